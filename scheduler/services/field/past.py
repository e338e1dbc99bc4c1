"""The part of a period that has happened, which planning and editing must leave alone."""

from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from scheduler.display.labels import counted, day_label
from scheduler.engine.problem import dates_between
from scheduler.models import Outcome, Period, Plan
from scheduler.services.field.visit_history import Agenda, State, agenda_of


def outcomes_of(period: Period) -> QuerySet[Outcome]:
    return Outcome.objects.filter(executive=period.executive_id, date__range=(period.start, period.end))


def published_beside(period: Period) -> QuerySet[Period]:
    """The executive's published periods that share a date with this one, itself included."""
    sharing = Period.objects.filter(start__lte=period.end, end__gte=period.start, published__isnull=False)
    return sharing.filter(executive=period.executive_id, executive__isnull=False)


def first_open_day(period: Period) -> date:
    """The first date that is not yet fact: after every marked visit, and today in a period being worked."""
    today, candidates = timezone.localdate(), [period.start]
    if today <= period.end and published_beside(period).filter(start__lt=today).exists():
        candidates.append(today)
    if last := outcomes_of(period).exclude(kind=Outcome.Kind.UNMARKED).order_by("date").last():
        candidates.append(last.date + timedelta(1))
    return max(candidates)


def first_editable_day(plan: Plan) -> date:
    return max(plan.problem.plan_from, first_open_day(plan.period))


def _past_days(period: Period) -> list[tuple[date, Agenda]]:
    """The dates that are fact, each with the agenda that tells what was planned and done on it."""
    dates = dates_between(period.start, first_open_day(period) - timedelta(1))
    if not (dates and period.executive):
        return []
    agenda = agenda_of(period.executive, dates[0], dates[-1])
    return [(day, agenda) for day in dates]


def plans_lived(period: Period) -> dict[date, Plan]:
    """For each past date, the published plan that the executive worked from."""
    return {day: plan for day, agenda in _past_days(period) if (plan := agenda.plan_on(day))}


def rewritten_past(plan: Plan) -> list[str]:
    """The past days on which publishing this plan would put or drop visits against what happened."""
    lines = []
    for day, agenda in _past_days(plan.period):
        lived, planned = agenda.visits_on(day), set(plan.visits.get(day, ()))
        # A replan rightly drops what was missed, and what stood unmarked on a day of leave.
        made = {State.DONE} if day in plan.problem.days_off else {State.DONE, State.UNMARKED}
        dropped = {visit.code for visit in lived if visit.state in made} - planned
        if differing := dropped | (planned - {visit.code for visit in lived}):
            lines.append(f"{day_label(day)}: {counted(len(differing), 'visit')} unlike what happened")
    return lines
