"""Bringing a database up to this version's schema."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.executor import MigrationExecutor

from scheduler.services.errors import Refused
from scheduler.services.workers.queues import prepare_queues

_POSTGRES_LOCK = int.from_bytes(b"tourweb")


def prepare_database() -> None:
    """Any number of processes may start at once. One does the work while the others wait."""
    with _postgres_lock() if connection.vendor == "postgresql" else _file_lock():
        migrate()
        prepare_queues()


def migrate(alias: str = DEFAULT_DB_ALIAS) -> None:
    if is_behind(alias):
        call_command("migrate", database=alias, interactive=False, verbosity=0)


def is_behind(alias: str = DEFAULT_DB_ALIAS) -> bool:
    executor = MigrationExecutor(connections[alias])
    loader = executor.loader
    if any(key[0] == "scheduler" and key not in loader.disk_migrations for key in loader.applied_migrations):
        raise Refused("This data was written by a newer version of Tourweb. Upgrade Tourweb to use it.")
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))


@contextmanager
def _file_lock() -> Iterator[None]:
    with (settings.DATA_DIR / "start.lock").open("ab") as file:
        locks.lock(file, locks.LOCK_EX)
        yield


@contextmanager
def _postgres_lock() -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_POSTGRES_LOCK])
    try:
        yield
    finally:
        connection.close()  # The lock ends with the session.
