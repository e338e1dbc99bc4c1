"""Where each executive's month stands."""

from dataclasses import dataclass
from datetime import date
from enum import Enum
from functools import cached_property

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, OuterRef, Q, QuerySet, Subquery

from scheduler.display.labels import day_label
from scheduler.models import Customer, Executive, Period, Plan, Run, TeamMeeting
from scheduler.models.team_jobs import WaitingStart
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
    month: date
    period: Period | None
    last_run_state: str | None
    start: WaitingStart | None = None

    @property
    def plan(self) -> Plan | None:
        return self.period.current if self.period else None

    @property
    def is_for_longer(self) -> bool:
        """Whether the plan's period is longer than the month."""
        return self.period is not None and (self.period.start, self.period.end) != month_of(self.month)

    @property
    def waits_to_start(self) -> bool:
        return self.start is not None and not self.start.refusal

    @property
    def refusal(self) -> str:
        """Why the team's button could not start a run, unless a plan has been made since."""
        if self.start is None or (self.plan and self.plan.created_at > self.start.batch.created_at):
            return ""
        return self.start.refusal

    @cached_property
    def state(self) -> MonthState:
        period = self.period
        if self.waits_to_start or self.last_run_state in Run.ACTIVE:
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

    @property
    def has_draft(self) -> bool:
        return self.state in (MonthState.DRAFT, MonthState.REVISED) and self.plan is not None

    @property
    def holds_only_the_solvers_work(self) -> bool:
        """An unpublished plan of just this month that nobody has edited, so planning again loses nothing."""
        period, plan = self.period, self.plan
        if not (period and plan) or period.published_id or self.is_for_longer:
            return False
        return bool(plan.status) and not plan.edited

    @property
    def is_untouched_draft(self) -> bool:
        return self.state == MonthState.DRAFT and self.holds_only_the_solvers_work


def month_statuses(user: User, month: date, only: Executive | None = None) -> list[MonthStatus]:
    """One status for each active executive. A longer period that covers the month counts as its plan."""
    start, end = month_of(month)
    executives = managed(Executive, user).filter(active=True).order_by("name", "pk")
    covering = managed(Period, user).filter(start__lte=start, end__gte=end)
    starts = waiting_starts(user, start).select_related("batch")
    if only:
        executives = executives.filter(pk=only.pk)
        covering, starts = covering.filter(executive=only), starts.filter(executive=only)
    last_run = Run.objects.filter(period=OuterRef("pk")).order_by("-pk").values("state")[:1]
    periods = (
        covering.annotate(last_run_state=Subquery(last_run))
        .select_related("current", "published")
        .defer(*(f"{plan}__{name}" for plan in ("current", "published") for name in Plan.BULKY))
    )
    by_executive = {period.executive_id: period for period in sorted(periods, key=_claim_to_the_month)}
    waiting = {each.executive_id: each for each in starts}
    statuses = []
    for executive in executives.annotate(count=Count("customers", filter=Q(customers__active=True))):
        period = by_executive.get(executive.pk)
        last_run_state = period.last_run_state if period else None
        statuses.append(
            MonthStatus(executive, executive.count, start, period, last_run_state, waiting.get(executive.pk))
        )
    return statuses


def waiting_starts(user: User, month: date) -> QuerySet[WaitingStart]:
    return WaitingStart.objects.filter(month=month, executive__in=managed(Executive, user).values("pk"))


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
