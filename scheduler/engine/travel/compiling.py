"""Compile the route search once after an install, in a process of its own.

That way a cancel need not wait for the compiler, and a worker can have it done without importing Numba.
"""

import sys
import time
from collections.abc import Callable
from contextlib import closing
from datetime import date
from functools import cache
from math import inf
from pathlib import Path
from threading import Thread

from scheduler.engine.budget import Budget
from scheduler.engine.problem import Customer, Problem, VisitClass
from scheduler.engine.travel.compile_cache import DONE, cache_folder, is_filled

COMPILING = "Preparing the route search (only once after an install)"
POLL_SECONDS = 0.05
LONGEST_WAIT_SECONDS = 600  # for another process that is compiling


def is_compiled() -> bool:
    folder = cache_folder()
    return bool(_load.cache_info().currsize) or (folder is not None and is_filled(folder))


def prepare(should_stop: Callable[[], bool] | None = None) -> bool:
    """Make the search ready to run in this process. False if that was cancelled."""
    compiler = compile_in_background()
    while compiler and compiler.is_alive():
        if should_stop and should_stop():
            return False
        time.sleep(POLL_SECONDS)
    _load()
    return True


def compile_in_background() -> Thread | None:
    """The thread that waits for the compiler, or None if there is nothing to do or nowhere to keep it."""
    if is_compiled() or cache_folder() is None:
        return None
    thread = Thread(target=_run_compiler, daemon=True)
    thread.start()
    return thread


def _run_compiler() -> None:
    """Should it fail, `_load` compiles in this process, where the error can be seen."""
    import subprocess

    root, nothing = Path(__file__).parents[3], subprocess.DEVNULL
    command = [sys.executable, "-m", "scheduler.engine.travel"]
    subprocess.run(command, cwd=root, stdin=nothing, stdout=nothing, stderr=nothing, check=False)


@cache
def _load() -> None:
    """Numba compiles or loads a function when it is first called, so a tiny problem is searched."""
    from scheduler.engine.travel.routing import keep_the_clock

    day, customers = date(2024, 1, 1), (Customer("1", "A"),)
    problem = Problem(day, day, 0, 1, (VisitClass("A", 1, 1),), customers, workday=(0, 60))
    keep_the_clock(problem, {day: ["1"]}, Budget(inf), 0)


def compile_once() -> None:
    """Of processes that start together, one compiles. SQLite gives a lock that ends with its holder."""
    if (folder := cache_folder()) is None or is_filled(folder):
        return
    import sqlite3

    with closing(sqlite3.connect(folder / "lock", timeout=LONGEST_WAIT_SECONDS)) as lock:
        lock.execute("begin exclusive")
        if not is_filled(folder):
            _load()
            (folder / DONE).touch()
