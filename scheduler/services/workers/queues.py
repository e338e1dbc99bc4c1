"""A huey queue for each length of run, kept in the same kind of database as the data.

huey forgets a job as it hands it out, so a job only names a row, and the row says what is left to do.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings
from django.db import connection
from huey import PostgresHuey, SqliteHuey

from scheduler.models import Run

Job = Callable[[int], None]


class Lane:
    def __init__(self, name: str) -> None:
        self._huey = _open_huey(name)
        self._task = self._huey.task()(_call)

    def send(self, job: Job, row_id: int, priority: int = 0) -> None:
        self._task(job, row_id, priority=priority)

    def do_next(self) -> bool:
        """Do the first job, if there is one."""
        with connection.wrap_database_errors:
            task = self._huey.dequeue()
        if task is not None:
            task.execute()
        return task is not None

    def is_empty(self) -> bool:
        return not self._huey.pending(limit=1)

    def clear(self) -> None:
        self._huey.flush()

    def close(self) -> None:
        self._huey.storage.close()


@cache
def lane(length: Run.Length) -> Lane:
    return Lane(length.value)


def lanes_up_to(longest: Run.Length) -> list[Lane]:
    lengths = list(Run.Length)
    return [lane(length) for length in lengths[: lengths.index(longest) + 1]]


def all_lanes() -> list[Lane]:
    return lanes_up_to(Run.Length.LONG)


def _call(job: Job, row_id: int) -> None:
    job(row_id)


def _open_huey(name: str) -> Any:
    if connection.vendor == "sqlite":
        file = str(settings.DATA_DIR / "queue.sqlite3")
        return SqliteHuey(name, results=False, filename=file, fsync=False, timeout=30)
    return PostgresHuey(name, results=False, connection=_connect_to_postgres, blocking=False)


def _connect_to_postgres() -> Any:
    return connection.Database.connect(**connection.get_connection_params())  # type: ignore[attr-defined]
