"""Planning, following and publishing a month for all of a manager's executives."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, QuerySet

from scheduler.exchange.team_workbook import Member, team_workbook
from scheduler.models import Batch, Period, Plan, Run
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.planning.start import AlreadyRunning, plan_period
from scheduler.services.plans import versions
from scheduler.services.plans.build_problem import Region
from scheduler.services.team.month_status import MonthState, MonthStatus, month_statuses
from scheduler.services.workers import dispatch

BULKY_RUN_FIELDS = ("result_json", "fixes_json", "early_visits", "marks_json")


@dataclass(frozen=True)
class TeamRow:
    status: MonthStatus
    run: Run | None
    reason: str

    @property
    def is_planning(self) -> bool:
        return self.status.state == MonthState.PLANNING

    @property
    def has_later_run(self) -> bool:
        """Whether a run since the plan was made ended without replacing it."""
        plan = self.status.period.current if self.status.period else None
        return bool(plan and self.run and self.run.created_at > plan.created_at)


@dataclass(frozen=True)
class Draft:
    status: MonthStatus
    plan: Plan
    replaces_published: bool

    @property
    def key(self) -> str:
        """Names the plan as the manager saw it, so that a later edit is not published unseen."""
        return f"{self.plan.pk}:{self.plan.revision}"


def plan_team(user: User, month: date, drafts_too: bool = False) -> tuple[int, list[str]]:
    """Start a run for each executive who needs a plan. Gives the number started, and why others were not."""
    chosen = [
        status.executive
        for status in month_statuses(user, month)
        if status.needs_plan or (drafts_too and is_untouched_draft(status, month))
    ]
    if not chosen:
        return 0, []
    start, end = month_of(month)
    batch, started, refusals = Batch.objects.create(start=start, end=end, created_by=user), 0, []
    # No transaction spans the loop: the workers begin at once, and one refusal undoes nothing else.
    for executive in chosen:
        region = Region(executive, start, end)
        try:
            plan_period(user, region, region.usual_choices(), batch=batch)
            started += 1
        except AlreadyRunning:
            continue
        except Refused as refusal:
            refusals.append(f"{executive}: {refusal}")
    return started, refusals


def is_untouched_draft(status: MonthStatus, month: date) -> bool:
    """A draft of just this month, as the solver left it, so planning again loses nobody's work."""
    period = status.period
    if status.state != MonthState.DRAFT or not (period and period.current):
        return False
    return (period.start, period.end) == month_of(month) and bool(
        period.current.status and not period.current.edited
    )


def team_rows(user: User, month: date) -> list[TeamRow]:
    statuses = [status for status in month_statuses(user, month) if status.state != MonthState.NO_CUSTOMERS]
    latest = {run.period_id: run for run in _latest_runs(statuses).defer(*BULKY_RUN_FIELDS)}
    stuck = _latest_runs([status for status in statuses if status.state == MonthState.STUCK])
    reasons = {run.period_id: _reason(run) for run in stuck}
    periods = [status.period.pk if status.period else 0 for status in statuses]
    return [
        TeamRow(status, latest.get(period), reasons.get(period, ""))
        for status, period in zip(statuses, periods, strict=True)
    ]


def cancel_all(user: User, month: date) -> None:
    # Waiting runs go first, or a worker that is freed would take the next one.
    for run in _latest_runs(month_statuses(user, month)).filter(state__in=Run.ACTIVE).order_by("-pk"):
        dispatch.cancel(run)


def drafts(user: User, month: date) -> list[Draft]:
    start, end = month_of(month)
    published = managed(Period, user).filter(published__isnull=False, start__lte=end, end__gte=start)
    served = set(published.values_list("executive", flat=True))
    return [
        Draft(status, status.period.current, status.executive.pk in served)
        for status in month_statuses(user, month)
        if has_draft(status) and status.period and status.period.current
    ]


def has_draft(status: MonthStatus) -> bool:
    plan = status.period.current if status.period else None
    return status.state != MonthState.PLANNING and plan is not None and not plan.is_published


@transaction.atomic
def publish_together(user: User, month: date, keys: Collection[str], confirmed: Collection[str]) -> int:
    """Publish all of the named drafts or none. One that breaks rules must be among the confirmed."""
    wanted = {*keys, *confirmed}
    chosen = [draft for draft in drafts(user, month) if draft.key in wanted]
    if not wanted:
        raise Refused("Tick the plans to publish.")
    if len(chosen) < len(wanted):
        raise versions.Clash("Some of these plans have changed since your page was drawn. Check them again.")
    # In a fixed order, so that two managers never wait for each other's locks.
    for draft in sorted(chosen, key=lambda each: each.plan.period_id):
        _publish(user, draft, draft.key in confirmed)
    return len(chosen)


def workbook_of(user: User, month: date) -> bytes:
    statuses = month_statuses(user, month)
    current = Plan.objects.filter(pk__in=[status.period.current_id for status in statuses if status.period])
    by_period = {plan.period_id: plan for plan in current.select_related("snapshot__period")}
    return team_workbook(
        [_member(status, by_period.get(status.period.pk) if status.period else None) for status in statuses]
    )


def _publish(user: User, draft: Draft, confirmed: bool) -> None:
    try:
        versions.publish(user, draft.plan, revision=draft.plan.revision, despite_broken_rules=confirmed)
    except Refused as refusal:
        raise Refused(f"{draft.status.executive}: {refusal}") from refusal


def _member(status: MonthStatus, plan: Plan | None) -> Member:
    state = status.state.title
    if plan:
        state = f"Published, version {plan.version}" if plan.is_published else "Draft"
    executive = status.executive
    return Member(executive.name, executive.region, state, status.customers, plan.grid if plan else None)


def _latest_runs(statuses: Sequence[MonthStatus]) -> QuerySet[Run]:
    periods = Period.objects.filter(pk__in=[status.period.pk for status in statuses if status.period])
    return Run.objects.filter(pk__in=periods.annotate(latest=Max("runs")).values("latest"))


def _reason(run: Run) -> str:
    if run.result and run.result.reasons:
        return run.result.reasons[0].message
    return run.error or "No plan was found in the time allowed."
