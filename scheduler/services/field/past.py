"""The part of a period that the visit history has settled, which planning and editing must leave alone."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import Max, QuerySet
from django.utils import timezone

from scheduler.display.labels import counted, day_label
from scheduler.engine.problem import dates_between
from scheduler.models import Outcome, Period, Plan
from scheduler.models.history import PlannedVisit
from scheduler.services.company.codes import todays_codes
from scheduler.services.field.customer_history import made_by
from scheduler.services.field.visit_history import agenda_of


def outcomes_of(period: Period) -> QuerySet[Outcome]:
    span = (period.start, period.end)
    return Outcome.objects.filter(executive=period.executive_id, executive__isnull=False, date__range=span)


def published_beside(period: Period) -> QuerySet[Period]:
    """The executive's published periods that share a date with this one, itself included."""
    sharing = Period.objects.filter(start__lte=period.end, end__gte=period.start, published__isnull=False)
    return sharing.filter(executive=period.executive_id, executive__isnull=False)


def first_open_day(period: Period) -> date:
    """The first date that is not yet fact: after every marked visit, and today once a plan has been lived.

    For a period that is over, it is the day after its end.
    """
    today, candidates = timezone.localdate(), [period.start]
    if period.start < today and _has_been_lived(period, today):
        candidates.append(min(today, period.end + timedelta(1)))
    if last := outcomes_of(period).filter(kind__in=Outcome.MARKED).aggregate(last=Max("date"))["last"]:
        candidates.append(last + timedelta(1))
    return max(candidates)


def _has_been_lived(period: Period, today: date) -> bool:
    planned = PlannedVisit.objects.filter(executive=period.executive_id, executive__isnull=False)
    return (
        published_beside(period).filter(start__lt=today).exists()
        or planned.filter(date__range=(period.start, period.end), date__lt=today).exists()
    )


def first_editable_day(plan: Plan) -> date:
    return max(plan.problem.plan_from, first_open_day(plan.period))


def rewritten_past(plan: Plan) -> list[str]:
    """The past days on which publishing this plan would put or drop visits against what happened."""
    period = plan.period
    days = dates_between(plan.first_day, first_open_day(period) - timedelta(1))
    if not (days and period.executive):
        return []
    agenda, given_before = agenda_of(period.executive, days[0], days[-1]), _last_version(period)
    made_on = made_by(period.executive, days[0], days[-1], plan.snapshot.choices.day_marks)
    lines = []
    for day, planned in _own_visits(plan, days).items():
        lived = agenda.visits_on(day)
        # A replan rightly drops what was missed. An unplanned visit stays whatever the plan holds.
        made = set(made_on[day]).intersection(v.code for v in lived if v.in_plan)
        differing = (made - planned) | (planned - {visit.code for visit in lived})
        is_restored = agenda.plan_on(day) is None and given_before.get(day) == planned
        if differing and not is_restored:
            lines.append(f"{day_label(day)}: {counted(len(differing), 'visit')} unlike what happened")
    return lines


def _last_version(period: Period) -> dict[date, set[str]]:
    """The visits of a withdrawn plan, which may be published again as they were."""
    last = None if period.published_id else period.plans.filter(withdrawn=True).order_by("version").last()
    return _own_visits(last, last.visits) if last else {}


def _own_visits(plan: Plan, days: Iterable[date]) -> dict[date, set[str]]:
    """By today's codes, and without those that a colleague made."""
    new_codes, by_colleagues = todays_codes(plan.snapshot), plan.snapshot.by_colleagues
    return {
        day: {new_codes.get(c, c) for c in plan.visits.get(day, ()) if (c, day) not in by_colleagues}
        for day in days
    }
