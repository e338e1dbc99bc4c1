"""Which worker holds which run. Each change is one conditional update, so two workers never both win."""

import logging
from collections.abc import Mapping

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from scheduler.models import Run, Worker

log = logging.getLogger(__name__)

MAX_TRIES = 3
KEPT_DYING = (
    f"The worker stopped each of the {MAX_TRIES} times that it tried this run, perhaps for lack of memory. "
    "Try a shorter period or the usual method, or ask your admin to look at the log."
)
UNCLAIMED = {"worker": "", "early_visits": None}


def claim(run_id: int, worker: str) -> bool:
    queued = Run.objects.filter(pk=run_id, state=Run.State.QUEUED)
    return bool(
        queued.update(state=Run.State.RUNNING, worker=worker, tries=F("tries") + 1, started_at=timezone.now())
    )


def held_by(*workers: str) -> QuerySet[Run]:
    return Run.objects.filter(worker__in=workers)


def held_by_anyone() -> QuerySet[Run]:
    # Unlike `exclude`, this comparison can use the index.
    return Run.objects.filter(worker__gt="")


def hand_back(held: QuerySet[Run]) -> None:
    """The workers leave through no fault of their runs, so no try is spent."""
    with transaction.atomic():
        held.filter(state=Run.State.RUNNING).update(tries=F("tries") - 1)
        _requeue(held)


def take_back(held: QuerySet[Run]) -> None:
    """The workers died, and their runs may be the cause."""
    for run_id, worker, tries in held.values_list("pk", "worker", "tries"):
        log.warning("Run %s lost worker %s on try %s of %s", run_id, worker, tries, MAX_TRIES)
        with transaction.atomic():
            run = held_by(worker).filter(pk=run_id)
            run.filter(state=Run.State.RUNNING, tries__gte=MAX_TRIES).update(
                state=Run.State.FAILED, error=KEPT_DYING, finished_at=timezone.now()
            )
            _requeue(run)


def _requeue(held: QuerySet[Run]) -> None:
    held.filter(state=Run.State.RUNNING).update(
        state=Run.State.QUEUED, started_at=None, progress={}, **UNCLAIMED
    )
    held.update(**UNCLAIMED)


def living_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gt=Now() - settings.WORKER_LEASE)


@transaction.atomic
def renew_leases(pids: Mapping[str, int | None]) -> None:
    for name, pid in pids.items():
        Worker.objects.update_or_create(name=name, defaults={"pid": pid, "seen_at": Now()})


def sign_off(*workers: str) -> None:
    Worker.objects.filter(name__in=workers).delete()


def bury_the_silent() -> None:
    """Take back the runs of workers whose lease has run out, on whichever machine they were."""
    living = living_workers().values("name")
    take_back(held_by_anyone().exclude(worker__in=living))
    if (silent := Worker.objects.exclude(name__in=living)).exists():
        silent.delete()
