"""Handing runs to the workers."""

import logging
from functools import partial

from django.db import transaction
from django.utils import timezone

from scheduler.engine import Method
from scheduler.models import Run
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.models.team_jobs import TeamWorkbook, WaitingStart
from scheduler.services.workers import jobs, leases
from scheduler.services.workers.execute import work_on
from scheduler.services.workers.queues import lane

__all__ = [
    "cancel",
    "enqueue",
    "go_on_starting",
    "in_background",
    "in_spare_time",
    "resend_lost",
    "work_on",
    "workers_alive",
]

log = logging.getLogger(__name__)

MOST_DAYS_OF_A_MONTH = 35
MOST_QUICK_CUSTOMERS = 5_000
# Someone is watching a single run, so it goes ahead of a team's.
SINGLE, IN_A_BATCH, BEHIND_EVERY_RUN = 1, 0, -1


def enqueue(run: Run) -> None:
    run.length = _length_of(run)
    run.save(update_fields=["length"])
    transaction.on_commit(partial(_send_run, run))


def in_background(job: jobs.Job, row_id: int) -> None:
    """On commit, have a worker call `job(row_id)` at most once. `jobs.JOBS` must list it."""
    transaction.on_commit(partial(_send, jobs.name_of(job), row_id, Run.Length.MEDIUM, SINGLE))


def in_spare_time(job: jobs.Job, row_id: int) -> None:
    """As `in_background`, but behind every run that waits.

    This is for work that takes minutes. The job does a few seconds of it and queues itself again,
    so that a run which arrives meanwhile waits for one slice at most.
    """
    transaction.on_commit(partial(_send, jobs.name_of(job), row_id, Run.Length.MEDIUM, BEHIND_EVERY_RUN))


def go_on_starting(batch_id: int) -> None:
    """On commit, have a worker start more of the batch's runs, in turn with those that wait already."""
    transaction.on_commit(partial(_send_start, batch_id))


def cancel(run: Run) -> None:
    """The run is cancelled at once and for good. Its worker then stores the best plan so far."""
    active = Run.objects.filter(pk=run.pk, state__in=Run.ACTIVE)
    active.update(state=Run.State.CANCELLED, finished_at=timezone.now())


def workers_alive() -> bool:
    return leases.living_workers().exists()


def resend_lost() -> None:
    """A waiting row whose lane is empty lost its job, or was handed back. A second job does no harm."""
    empty = [length for length in Run.Length if lane(length).is_empty()]
    waiting = Run.objects.filter(state=Run.State.QUEUED, length__in=empty)
    for run in waiting.only("batch_id", "length").order_by("pk"):
        _send_run(run)
    if Run.Length.QUICK in empty:
        for batch_id in set(WaitingStart.objects.filter(refusal="").values_list("batch", flat=True)):
            _send_start(batch_id)
    if Run.Length.MEDIUM in empty:
        for workbook_id in list(TeamWorkbook.objects.filter(worker="").values_list("pk", flat=True)):
            _send("team_workbook", workbook_id, Run.Length.MEDIUM, SINGLE)


def _length_of(run: Run) -> Run.Length:
    """A plain month is proven in moments. Other searches may go on until their time limit."""
    problem, days = run.snapshot.problem_json, (run.period.end - run.period.start).days + 1
    if days > MOST_DAYS_OF_A_MONTH or run.time_limit > DEFAULT_TIME_LIMIT or run.method == Method.PAPER:
        return Run.Length.LONG
    has_routes = "base" in problem or "workday" in problem or any("area" in c for c in problem["customers"])
    is_plain = run.method == Method.AUTO and not run.alternatives and not has_routes
    is_small = len(problem["customers"]) <= MOST_QUICK_CUSTOMERS
    return Run.Length.QUICK if is_plain and is_small else Run.Length.MEDIUM


def _send_run(run: Run) -> None:
    _send("run", run.pk, Run.Length(run.length), IN_A_BATCH if run.batch_id else SINGLE)


def _send_start(batch_id: int) -> None:
    _send("team_start", batch_id, Run.Length.QUICK, IN_A_BATCH)


def _send(job_name: str, row_id: int, length: Run.Length, priority: int) -> None:
    try:
        lane(length).send(job_name, row_id, priority)
    except Exception as error:
        # The row is committed, so the request has succeeded whatever the queue does.
        log.warning("The queue did not take a job: %s", error)
