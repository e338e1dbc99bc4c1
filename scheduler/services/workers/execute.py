"""One worker's try at one run, from the claim to the stored result."""

import logging
import threading
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from time import monotonic
from typing import Any
from uuid import uuid4

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from scheduler.engine import ProblemError, Progress, visits_to_json
from scheduler.engine.solver_missing import SolverMissing
from scheduler.models import Run
from scheduler.services.plans.versions import lock_period
from scheduler.services.workers import leases, solving
from scheduler.services.workers.solving import Solved

log = logging.getLogger(__name__)

REPORT_SECONDS = 0.25
DATABASE_AWAY = (OperationalError, InterfaceError)
CRASHED = "Planning stopped on an unexpected error. Try again; if it happens again, tell your admin."


@dataclass
class ThisWorker:
    name: str = field(default_factory=lambda: uuid4().hex)
    leaving: threading.Event = field(default_factory=threading.Event)


this_worker = ThisWorker()


def work_on(run_id: int) -> None:
    """Solve the run, unless it was cancelled or another worker has it."""
    if leases.claim(run_id, this_worker.name):
        run = Run.objects.select_related("period", "snapshot", "created_by").filter(pk=run_id).first()
        if run:
            Attempt(run).carry_out()


def reconnect() -> None:
    """Drop a connection that has failed, so that the next query opens a new one."""
    if not connection.in_atomic_block:
        connection.close()


class Attempt:
    """The solver has a thread of its own and never touches the database. The calling thread does that."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._held = leases.held_by(this_worker.name).filter(pk=run.pk)
        self._news = News()
        self._stop = threading.Event()
        self._solved: Future[Solved] = Future()

    def carry_out(self) -> None:
        started = monotonic()
        if self._prepare():
            threading.Thread(target=self._solve, name="solver", daemon=True).start()
        while not wait([self._solved], REPORT_SECONDS).done and not this_worker.leaving.is_set():
            self._report()
        self._stop.set()
        if self._solved.done() and self._end_patiently():
            log.info("Run %s %s in %.1f s", self._run.pk, self._run.state, monotonic() - started)
        else:
            leases.hand_back(self._held)
            log.info("Run %s is left to another worker", self._run.pk)

    def _prepare(self) -> bool:
        def report(progress: Progress) -> None:
            self._news.take(progress)
            self._report()

        try:
            solving.prepare(self._run, report, lambda: self._stop.is_set() or this_worker.leaving.is_set())
        except DATABASE_AWAY:
            raise  # the worker's loop hands the run back
        except Exception as error:
            self._solved.set_exception(error)
        return not (self._solved.done() or this_worker.leaving.is_set())

    def _solve(self) -> None:
        try:
            self._solved.set_result(solving.solve_run(self._run, self._news.take, self._stop.is_set))
        except BaseException as error:
            self._solved.set_exception(error)

    def _report(self) -> None:
        """Write the progress, and pass a cancel or a lost claim on to the solver."""
        running = self._held.filter(state=Run.State.RUNNING)
        fields = self._news.unwritten()
        try:
            if not (running.update(**fields) if fields else running.exists()):
                self._stop.set()
        except DATABASE_AWAY:
            reconnect()
        else:
            self._news.mark_written(fields)

    def _end_patiently(self) -> bool:
        """A finished solve waits out a database restart."""
        while True:
            try:
                return self._end()
            except DATABASE_AWAY as error:
                log.warning("Run %s waits for the database: %s", self._run.pk, error)
                reconnect()
            if this_worker.leaving.wait(1):
                return False

    def _end(self) -> bool:
        try:
            return self._store(self._solved.result())
        except (ProblemError, SolverMissing) as error:
            return self._store(None, str(error))
        except Exception as error:
            if isinstance(error, DATABASE_AWAY) and not self._solved.exception():
                raise
            log.exception("Run %s crashed", self._run.pk)
            return self._store(None, CRASHED)

    @transaction.atomic
    def _store(self, solved: Solved | None, error: str = "") -> bool:
        run = self._run
        if not self._held.exists():
            return False
        lock_period(run.period_id)
        state = self._held.select_for_update().values_list("state", flat=True).first()
        if state is None:
            return False
        ending: dict[str, Any] = {"state": state}
        if state == Run.State.RUNNING:
            final = Run.State.DONE if solved else Run.State.FAILED
            ending = {"state": final, "error": error, "finished_at": timezone.now()}
        self._held.update(**ending, **leases.UNCLAIMED, progress=self._news.progress)
        run.state = ending["state"]
        if solved:
            solving.store(run, solved)
        return True


class News:
    """What the solver has reported, as the values of a run's fields."""

    def __init__(self) -> None:
        self._latest: dict[str, Any] = {}
        self._written: dict[str, Any] = {}

    @property
    def progress(self) -> dict[str, Any]:
        return dict(self._latest.get("progress", {}))

    def take(self, report: Progress) -> None:
        first_distance = self.progress.get("first_distance_km")
        progress = {
            "stage": report.stage,
            "objective": report.objective,
            "bound": report.bound,
            "distance_km": report.distance_km,
            "first_distance_km": report.distance_km if first_distance is None else first_distance,
            "proven": report.proven,
            "reasons": [reason.message for reason in report.reasons],
        }
        early = {} if report.visits is None else {"early_visits": visits_to_json(report.visits)}
        # Replaced whole, never changed in place, because another thread reads it.
        self._latest = self._latest | early | {"progress": progress}

    def unwritten(self) -> dict[str, Any]:
        return {name: value for name, value in self._latest.items() if value != self._written.get(name)}

    def mark_written(self, fields: dict[str, Any]) -> None:
        self._written |= fields
