"""Where each executive's month stands."""

from dataclasses import dataclass
from datetime import date
from enum import Enum

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Max, Q

from scheduler.display.labels import day_label
from scheduler.models import Customer, Executive, Period, Plan, Run, TeamMeeting
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of, work_calendar
from scheduler.services.errors import Refused


class MonthState(Enum):
    NO_CUSTOMERS = ("No customers", "plain")
    UNPLANNED = ("Needs a plan", "warn")
    PLANNING = ("Planning…", "plain")
    STUCK = ("Needs a decision", "bad")
    DRAFT = ("Draft", "")
    REVISED = ("Published, with a newer draft", "")
    PUBLISHED = ("Published", "good")

    def __init__(self, title: str, tone: str) -> None:
        self.title, self.tone = title, tone


@dataclass(frozen=True)
class MonthStatus:
    executive: Executive
    customers: int
    period: Period | None
    last_run_state: str | None

    @property
    def state(self) -> MonthState:
        period = self.period
        if self.last_run_state in Run.ACTIVE:
            return MonthState.PLANNING
        if period and period.published_id:
            return MonthState.PUBLISHED if period.published_id == period.current_id else MonthState.REVISED
        if period and period.current_id:
            return MonthState.DRAFT
        if self.last_run_state in (Run.State.DONE, Run.State.FAILED):
            return MonthState.STUCK
        return MonthState.UNPLANNED if self.customers else MonthState.NO_CUSTOMERS

    @property
    def needs_plan(self) -> bool:
        return self.state in (MonthState.UNPLANNED, MonthState.STUCK)


def month_statuses(user: User, month: date) -> list[MonthStatus]:
    """One status for each active executive. A longer period that covers the month counts as its plan."""
    start, end = month_of(month)
    covering = (
        managed(Period, user).filter(start__lte=start, end__gte=end).select_related("current", "published")
    )
    periods = list(
        covering.defer(*(f"{plan}__{name}" for plan in ("current", "published") for name in Plan.BULKY))
    )
    periods.sort(key=_claim_to_the_month)
    by_executive = {period.executive_id: period for period in periods}
    last_runs = covering.annotate(last_run=Max("runs")).values("last_run")
    states = dict(Run.objects.filter(pk__in=last_runs).values_list("period", "state"))
    executives = managed(Executive, user).filter(active=True).order_by("name", "pk")
    statuses = []
    for executive in executives.annotate(count=Count("customers", filter=Q(customers__active=True))):
        period = by_executive.get(executive.pk)
        statuses.append(
            MonthStatus(executive, executive.count, period, states.get(period.pk) if period else None)
        )
    return statuses


def _claim_to_the_month(period: Period) -> tuple[object, ...]:
    """Of periods that cover a month, the last published, as on the executive's phone; else the shortest."""
    published = period.published.published_at if period.published else None
    return bool(published), published, period.current_id is not None, period.start - period.end


def stranded_customers(user: User) -> int:
    """Active customers whom no active executive visits."""
    return managed(Customer, user).filter(active=True).exclude(executive__active=True).count()


def team_meetings(user: User, month: date) -> list[date]:
    return list(managed(TeamMeeting, user).filter(date__range=month_of(month)).dates("date", "day"))


@transaction.atomic
def set_team_meeting(user: User, month: date, day: date | None) -> None:
    """Give all of the user's executives this one meeting in the month, or none."""
    executives = managed(Executive, user).select_related("calendar")
    if day and not any(work_calendar(each, day, day).is_changeable(day) for each in executives):
        raise Refused(f"{day_label(day)} is a weekly off or a holiday. Choose a working day.")
    managed(TeamMeeting, user).filter(date__range=month_of(month)).delete()
    if day:
        meetings = [TeamMeeting(executive=executive, date=day) for executive in executives]
        TeamMeeting.objects.bulk_create(meetings, ignore_conflicts=True)
