"""Starting a month's runs for a whole team. The request starts the first few, and the workers the rest."""

import logging
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.models import Batch, Executive, Run
from scheduler.models.team_jobs import WaitingStart
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.planning.opening import plan_as_usual
from scheduler.services.planning.start import AlreadyRunning
from scheduler.services.team.month_status import MonthStatus, month_statuses, waiting_starts
from scheduler.services.workers import dispatch
from scheduler.services.workers.execute import CRASHED, DATABASE_AWAY

log = logging.getLogger(__name__)

STARTS_AT_ONCE = 10


def days_left(month: date) -> tuple[date, date]:
    """The month, or the rest of it if it has begun."""
    start, end = month_of(month)
    today = timezone.localdate()
    return (today if start < today <= end else start), end


def plan_team(user: User, month: date, drafts_too: bool = False, whole_month: bool = False) -> int:
    """Have a run started for each executive who needs a plan. Gives their number."""
    chosen = [
        status.executive
        for status in month_statuses(user, month)
        if status.needs_plan or (drafts_too and status.is_untouched_draft)
    ]
    if not chosen:
        return 0
    start, end = month_of(month) if whole_month else days_left(month)
    with transaction.atomic():
        waiting_starts(user, month).exclude(refusal="").delete()
        batch = Batch.objects.create(start=start, end=end, created_by=user)
        waiting = [WaitingStart(batch=batch, executive=each, month=month) for each in chosen]
        # After a double click, each executive stays with the batch that came first.
        WaitingStart.objects.bulk_create(waiting, ignore_conflicts=True)
    start_next(batch.pk)
    return len(chosen)


def start_next(batch_id: int) -> None:
    """Start a few runs, and leave the rest to a job behind them, so that no worker is held for long."""
    waiting = WaitingStart.objects.filter(batch=batch_id, refusal="")
    for waiting_id in list(waiting.values_list("pk", flat=True)[:STARTS_AT_ONCE]):
        _start(waiting_id)
    if waiting.exists():
        dispatch.go_on_starting(batch_id)


def cancel_all(user: User, month: date) -> None:
    # What waits goes first, or a worker that is freed would take the next one.
    waiting_starts(user, month).filter(refusal="").delete()
    periods = [status.period.pk for status in month_statuses(user, month) if status.period]
    for run in Run.objects.filter(period__in=periods, state__in=Run.ACTIVE).only("pk").order_by("-pk"):
        dispatch.cancel(run)


@transaction.atomic
def _start(waiting_id: int) -> None:
    """The run is stored as its row goes, so a worker that is killed loses nothing and doubles nothing."""
    waiting = WaitingStart.objects.select_for_update().filter(pk=waiting_id, refusal="").first()
    if waiting is None:
        return
    try:
        with transaction.atomic():
            _plan(waiting)
    except AlreadyRunning:
        pass
    except Refused as refusal:
        waiting.refusal = str(refusal)
    except DATABASE_AWAY:
        raise
    except Exception:
        # Left waiting, it would be tried for ever, and those behind it never.
        log.exception("The run of executive %s could not start", waiting.executive_id)
        waiting.refusal = CRASHED
    if waiting.refusal:
        waiting.save(update_fields=["refusal"])
    else:
        waiting.delete()


def _plan(waiting: WaitingStart) -> None:
    """Time has passed since the click, so the executive may have left the team or been given a plan."""
    batch, user = waiting.batch, waiting.batch.created_by
    executive = user and managed(Executive, user).filter(pk=waiting.executive_id, active=True).first()
    if user and executive and not _is_settled(month_statuses(user, waiting.month, executive)[0]):
        start, end = month_of(waiting.month)
        plan_as_usual(user, executive, start, end, batch, whole_period=batch.start == start)


def _is_settled(status: MonthStatus) -> bool:
    return status.plan is not None and not status.holds_only_the_solvers_work
