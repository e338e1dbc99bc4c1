"""How each executive's planning is going, or how it went."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.contrib.auth.models import User
from django.db.models import Max, QuerySet

from scheduler.models import Period, Run
from scheduler.services.team.month_status import MonthState, MonthStatus, month_statuses

BULKY_RUN_FIELDS = ("result_json", "fixes_json", "early_visits", "marks_json")


@dataclass(frozen=True)
class TeamRow:
    status: MonthStatus
    run: Run | None
    reason: str  # why the run found no plan

    @property
    def is_planning(self) -> bool:
        return self.status.state == MonthState.PLANNING

    @property
    def is_waiting(self) -> bool:
        return self.status.waits_to_start or bool(self.run and self.run.state == Run.State.QUEUED)

    @property
    def has_later_run(self) -> bool:
        """Whether a run since the plan was made ended without replacing it."""
        plan = self.status.plan
        return bool(plan and self.run and self.run.created_at > plan.created_at)


def team_rows(user: User, month: date) -> list[TeamRow]:
    statuses = [status for status in month_statuses(user, month) if status.state != MonthState.NO_CUSTOMERS]
    latest = {run.period_id: run for run in _latest_runs(statuses).defer(*BULKY_RUN_FIELDS)}
    stuck = _latest_runs([status for status in statuses if status.state == MonthState.STUCK])
    reasons = {run.period_id: why_no_plan(run)[0] for run in stuck}
    periods = [status.period.pk if status.period else 0 for status in statuses]
    return [
        TeamRow(status, latest.get(period), reasons.get(period, ""))
        for status, period in zip(statuses, periods, strict=True)
    ]


def why_no_plan(run: Run) -> list[str]:
    if run.result and run.result.reasons:
        return [reason.message for reason in run.result.reasons]
    return [run.error or "No plan was found in the time allowed."]


def _latest_runs(statuses: Sequence[MonthStatus]) -> QuerySet[Run]:
    periods = Period.objects.filter(pk__in=[status.period.pk for status in statuses if status.period])
    return Run.objects.filter(pk__in=periods.annotate(latest=Max("runs")).values("latest"))
