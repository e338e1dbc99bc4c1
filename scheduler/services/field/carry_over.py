"""Each customer's last visit before a period, so that its rhythm carries on."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import date, timedelta

from scheduler.engine import Visits
from scheduler.engine.limits import MAX_GAP
from scheduler.engine.problem import dates_between
from scheduler.models import Executive, Outcome, Plan
from scheduler.services.company.working_days import work_calendar

# After a longer unplanned stretch, nobody knows when a customer was really last seen.
LONGEST_BREAK = timedelta(14)


def last_visits_ago(executive: Executive, start: date) -> dict[str, int]:
    """Working days from each customer's last visit to `start`; 1 is the working day before it."""
    plan = _previous_plan(executive, start)
    if plan is None:
        return {}
    earlier, eve = plan.snapshot.problem, start - timedelta(1)
    working_days = _working_days_since(plan, executive, eve)
    ago = {c.code: c.last_visit_ago + len(working_days) for c in earlier.customers if c.last_visit_ago}
    # Outcomes are matched by code, so a visit that a colleague marked done before a handover counts too.
    outcomes = Outcome.objects.filter(
        date__range=(earlier.start, eve), code__in=executive.customers.values("code")
    )
    for day, codes in sorted(visits_made(plan.visits, outcomes).items()):
        if day < start:
            ago |= dict.fromkeys(codes, len(working_days) - bisect_right(working_days, day) + 1)
    return {code: min(days, MAX_GAP) for code, days in ago.items()}


def visits_made(planned: Visits, outcomes: Iterable[Outcome]) -> dict[date, list[str]]:
    """The planned visits less the missed, plus those done unplanned. An unmarked visit counts as made."""
    made = {day: list(codes) for day, codes in planned.items()}
    for outcome in outcomes:
        codes = made.setdefault(outcome.date, [])
        if outcome.kind == Outcome.Kind.MISSED and outcome.code in codes:
            codes.remove(outcome.code)
        elif outcome.kind == Outcome.Kind.DONE and outcome.code not in codes:
            codes.append(outcome.code)
    return made


def _previous_plan(executive: Executive, start: date) -> Plan | None:
    periods = executive.periods.filter(
        published__isnull=False, start__lt=start, end__gte=start - LONGEST_BREAK
    )
    period = (
        periods.select_related("published__snapshot").order_by("-end", "-published__published_at").first()
    )
    return period.published if period else None


def _working_days_since(plan: Plan, executive: Executive, last: date) -> list[date]:
    earlier = plan.snapshot.problem
    days = [day for day in earlier.working_days if day <= last]
    if earlier.end < last:
        after = earlier.end + timedelta(1)
        days_off = work_calendar(executive, after, last).days_off
        days += [day for day in dates_between(after, last) if day not in days_off]
    return days
