"""A huey queue for each length of run, kept in the same kind of database as the data.

huey forgets a job as it hands it out, so a job only names a row, and the row says what is left to do.
"""

import logging
import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection
from huey.storage import PostgresStorage, SqliteStorage

from scheduler.models import Run
from scheduler.services.workers import jobs

log = logging.getLogger(__name__)

WAIT_SECONDS = 30


class Lane:
    def __init__(self, name: str) -> None:
        self._storage = _open_storage(name)

    def send(self, job_name: str, row_id: int, priority: int = 0) -> None:
        self._storage.enqueue(jobs.write(job_name, row_id), priority)

    def do_next(self) -> bool:
        """Do the first job, if there is one."""
        with connection.wrap_database_errors:
            message = self._storage.dequeue()
        if message is not None:
            job, row_id = jobs.read(bytes(message))
            job(row_id)
        return message is not None

    def is_empty(self) -> bool:
        return not self._storage.enqueued_items(1)

    def clear(self) -> None:
        self._storage.flush_all()

    def close(self) -> None:
        self._storage.close()


@cache
def lane(length: Run.Length) -> Lane:
    return Lane(length.value)


def lanes_up_to(longest: Run.Length) -> list[Lane]:
    lengths = list(Run.Length)
    return [lane(length) for length in lengths[: lengths.index(longest) + 1]]


def all_lanes() -> list[Lane]:
    return lanes_up_to(Run.Length.LONG)


def prepare_queues() -> None:
    """The queue file is written without waiting for the disk, so a power cut can damage it.

    Nothing is lost with it: each waiting run is sent again from its row.
    """
    file = _queue_file()
    if connection.vendor == "sqlite" and file.exists() and _is_damaged(file):
        log.warning("The queue file %s was damaged, so a new one takes its place", file)
        for ending in ("-wal", "-shm", ""):
            file.with_name(file.name + ending).unlink(missing_ok=True)
    all_lanes()  # Opening a lane creates huey's tables.


def _is_damaged(file: Path) -> bool:
    try:
        with closing(sqlite3.connect(file, timeout=WAIT_SECONDS)) as database:
            return bool(database.execute("PRAGMA integrity_check").fetchone()[0] != "ok")
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        return getattr(error, "sqlite_errorcode", None) != sqlite3.SQLITE_BUSY


def _queue_file() -> Path:
    folder: Path = settings.DATA_DIR
    return folder / "queue.sqlite3"


def _open_storage(name: str) -> Any:
    if connection.vendor == "sqlite":
        return SqliteStorage(name, filename=str(_queue_file()), fsync=False, timeout=WAIT_SECONDS)
    return PostgresStorage(name, connection=_connect_to_postgres, blocking=False)


def _connect_to_postgres() -> Any:
    return connection.Database.connect(**connection.get_connection_params())  # type: ignore[attr-defined]
