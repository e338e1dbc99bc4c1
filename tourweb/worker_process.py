"""One worker: `python -m tourweb.worker_process NAME LONGEST`, as the supervisor starts it.

Its standard input is a pipe from the supervisor. When that closes, by a clean stop or a kill, it leaves.
"""

import logging
import os
import sys
import threading
import time
from contextlib import suppress
from datetime import date

from django.db import Error as DatabaseError

from scheduler import engine
from scheduler.engine.solver_missing import SolverMissing
from tourweb import startup

log = logging.getLogger("tourweb.worker")

NICENESS = 10
LEAVING_SECONDS = 4


def main(name: str, longest: str) -> None:
    leaving = threading.Event()
    startup.on_stop_signal(leaving.set)
    threading.Thread(target=_watch_supervisor, args=[_take_standard_input(), leaving], daemon=True).start()
    startup.load_django()
    from scheduler import tasks
    from scheduler.models import Run
    from scheduler.services.workers import leases
    from scheduler.services.workers.execute import this_worker

    this_worker.name, this_worker.leaving = name, leaving
    _warm_up()
    if sys.platform != "win32":
        os.nice(NICENESS)
    if longest != Run.Length.QUICK:
        _warm_up_the_route_search()
    log.info("Worker %s is ready for runs up to %s", name, longest)
    tasks.work_until(leaving, Run.Length(longest))
    with suppress(DatabaseError):
        leases.sign_off(name)
    # A solver thread may still be inside native code, which an orderly exit would crash.
    os._exit(0)


def _warm_up() -> None:
    """The engine loads its libraries on first use, which no manager should wait for.

    If that fails the worker carries on, so that runs end with a message instead of waiting for ever.
    """
    week, customers = (date(2024, 1, 1), date(2024, 1, 7)), (engine.Customer("1", "A"),)
    try:
        engine.solve(engine.Problem(*week, 0, 1, (engine.VisitClass("A", 2, 1),), customers))
    except SolverMissing as error:
        log.error("%s", error)
    except Exception:
        log.exception("The solver does not work on this machine. Install Tourweb again.")


def _warm_up_the_route_search() -> None:
    """It is compiled once after an install, beside the work. Only a company that uses it gives it memory."""
    from scheduler.engine import travel
    from scheduler.models import Executive

    try:
        is_compiling = travel.compile_in_background() is not None
        if not is_compiling and Executive.objects.exclude(latitude=None, workday="").exists():
            travel.prepare()
    except Exception as error:
        log.warning("The route search is left until a run needs it: %s", error)


def _take_standard_input() -> int:
    """On Windows, loading a DLL hangs while another thread reads descriptor 0."""
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return pipe


def _watch_supervisor(pipe: int, leaving: threading.Event) -> None:
    with suppress(OSError):
        os.read(pipe, 1)
    leaving.set()
    time.sleep(LEAVING_SECONDS)
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
