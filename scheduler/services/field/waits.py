"""How long ago each customer's last visit was when a period starts, so that its rhythm carries on."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from scheduler.engine.problem import dates_between
from scheduler.models import Executive
from scheduler.services.company.working_days import work_calendar
from scheduler.services.field.customer_history import LastVisit
from scheduler.services.field.visit_history import plans_in_force

# After a longer unplanned stretch, nobody knows when a customer was really last seen.
LONGEST_BREAK = timedelta(14)
# A customer that is owed visits every month, and has had none for this long, starts afresh.
LONGEST_WAIT = timedelta(93)


def last_visits_ago(executive: Executive, last: Mapping[str, LastVisit], start: date) -> dict[str, int]:
    """Working days from each last visit to `start`; 1 is the working day before it."""
    recent = {code: visit for code, visit in last.items() if visit.day >= start - LONGEST_WAIT}
    if not recent:
        return {}
    dates = dates_between(min(visit.day for visit in recent.values()), start - timedelta(1))
    planned = planned_days([executive], dates[0], dates[-1])[executive.pk]
    working_days = _working_days(executive, dates, planned)
    planned_until = max(planned, default=date.min)
    return {
        code: len(working_days) - bisect_right(working_days, visit.day) + 1
        for code, visit in recent.items()
        if max(visit.day, visit.planned_until or date.min, planned_until) >= start - LONGEST_BREAK
    }


def planned_days(executives: Sequence[Executive], first: date, last: date) -> dict[int, dict[date, bool]]:
    """By executive, for each date that a plan rules, whether it is a working day in that plan."""
    spans = plans_in_force(executives, first, last).values_list(
        "period__executive",
        "snapshot__problem_json__start",
        "period__end",
        "snapshot__problem_json__days_off",
    )
    days: dict[int, dict[date, bool]] = {executive.pk: {} for executive in executives}
    for executive, start, end, days_off in reversed(spans):
        ruled = dates_between(max(first, date.fromisoformat(start)), min(last, end))
        days[executive] |= {day: str(day) not in (days_off or ()) for day in ruled}
    return days


def _working_days(executive: Executive, dates: list[date], planned: Mapping[date, bool]) -> list[date]:
    unplanned = [day for day in dates if day not in planned]
    days_off = work_calendar(executive, unplanned[0], unplanned[-1]).days_off if unplanned else {}
    return [day for day in dates if planned.get(day, day not in days_off)]
