"""Handing runs to the workers."""

import logging
from functools import partial

from django.db import transaction
from django.utils import timezone

from scheduler.engine import Method
from scheduler.models import Run
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.workers import jobs, leases
from scheduler.services.workers.execute import work_on
from scheduler.services.workers.queues import lane

__all__ = ["cancel", "enqueue", "in_background", "in_spare_time", "resend_lost", "work_on", "workers_alive"]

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


def cancel(run: Run) -> None:
    """The run is cancelled at once and for good. Its worker then stores the best plan so far."""
    active = Run.objects.filter(pk=run.pk, state__in=Run.ACTIVE)
    active.update(state=Run.State.CANCELLED, finished_at=timezone.now())


def workers_alive() -> bool:
    return leases.living_workers().exists()


def resend_lost() -> None:
    """A queued run whose lane is empty lost its job, or was handed back. A second job does no harm."""
    for length in Run.Length:
        if lane(length).is_empty():
            waiting = Run.objects.filter(state=Run.State.QUEUED, length=length)
            for run in waiting.only("batch_id", "length").order_by("pk"):
                _send_run(run)


def _length_of(run: Run) -> Run.Length:
    """A plain month is proven in moments. Other searches may go on until their time limit."""
    problem, days = run.snapshot.problem_json, (run.period.end - run.period.start).days + 1
    if days > MOST_DAYS_OF_A_MONTH or run.time_limit > DEFAULT_TIME_LIMIT or run.method == Method.PAPER:
        return Run.Length.LONG
    is_plain = run.method == Method.AUTO and not run.alternatives and "base" not in problem
    is_small = len(problem["customers"]) <= MOST_QUICK_CUSTOMERS
    return Run.Length.QUICK if is_plain and is_small else Run.Length.MEDIUM


def _send_run(run: Run) -> None:
    _send("run", run.pk, Run.Length(run.length), IN_A_BATCH if run.batch_id else SINGLE)


def _send(job_name: str, row_id: int, length: Run.Length, priority: int) -> None:
    try:
        lane(length).send(job_name, row_id, priority)
    except Exception as error:
        # The row is committed, so the request has succeeded whatever the queue does.
        log.warning("The queue did not take a job: %s", error)
