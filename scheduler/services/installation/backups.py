"""A backup is a SQLite database, whichever database it came from, so one format also serves for moving."""

import logging
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from scheduler.models import Customer, Executive, Period
from scheduler.services.errors import Refused
from scheduler.services.field import feed_links
from scheduler.services.installation import upgrades
from scheduler.services.installation.table_copy import LEFT_OUT, copy_tables
from scheduler.services.workers import leases

log = logging.getLogger(__name__)

# SQLite keeps four bytes of its header for saying whose file it is.
_MARK, _MARK_AT = b"TWeb", 68


def back_up(file: Path) -> None:
    """One consistent moment, even while others write. Only an earlier backup is ever replaced."""
    if not _has_schema():
        raise Refused("There is no Tourweb data here. Set TOURWEB_DATA or DATABASE_URL as the server has it.")
    if file.exists() and not _is_backup(file):
        raise Refused(f"{file} exists and is not a Tourweb backup. Choose another name.")
    if not file.parent.is_dir():
        raise Refused(f"There is no folder {file.parent}. Make it, or choose another.")
    with _scratch_file(file.parent) as draft:
        (_copy_sqlite if connection.vendor == "sqlite" else _copy_postgres)(draft)
        _seal(draft)
        draft.replace(file)


class Restored(NamedTuple):
    safety_copy: Path | None  # of the data that was replaced, if there was any
    ended_links: int


def restore(file: Path, *, overwrite: bool, keep_links: bool = False) -> Restored:
    """All or nothing. A calendar link may have been revoked since, so only those that work now stay."""
    if not _is_backup(file):
        raise Refused(f"{file} is not a Tourweb backup. Give a file that `tourweb backup` wrote.")
    if _has_data() and not overwrite:
        raise Refused("This installation has data already. To replace it with the backup, add --overwrite.")
    with _scratch_file(settings.DATA_DIR) as copy:
        shutil.copyfile(file, copy)
        _refuse_damage(copy, file)
        with _attached(copy) as alias:
            upgrades.migrate(alias)
            upgrades.prepare_database()
            replaced = _keep_safety_copy("before-restore") if _has_data() else None
            with transaction.atomic():
                working_links = feed_links.working_tokens()
                copy_tables(alias, DEFAULT_DB_ALIAS)
                ended_links = 0 if keep_links else feed_links.revoke_all_but(working_links)
                leases.hand_back(leases.held_by_anyone())
    return Restored(replaced, ended_links)


def back_up_before_upgrade(using: str, plan: list[Any], **signal: Any) -> None:
    """Receives `pre_migrate`, so that no way of migrating goes round it."""
    if plan and using == DEFAULT_DB_ALIAS and connection.vendor == "sqlite" and _has_schema():
        log.info("Upgrading. The data as it was is in %s", _keep_safety_copy("before-upgrade"))


def _keep_safety_copy(reason: str) -> Path:
    folder: Path = settings.DATA_DIR / "backups"
    folder.mkdir(exist_ok=True)
    file = folder / f"{reason}-{timezone.localtime():%Y%m%d-%H%M%S-%f}.sqlite3"
    back_up(file)
    return file


def _has_schema() -> bool:
    return any(app == "scheduler" for app, _ in MigrationRecorder(connection).applied_migrations())


def _has_data() -> bool:
    return _has_schema() and any(
        model._default_manager.exists() for model in (User, Executive, Customer, Period)
    )


def _is_backup(file: Path) -> bool:
    with file.open("rb") as opened:
        header = opened.read(_MARK_AT + len(_MARK))
    return header.startswith(b"SQLite format 3") and header[_MARK_AT:] == _MARK


def _refuse_damage(copy: Path, shown: Path) -> None:
    try:
        with closing(sqlite3.connect(copy)) as database:
            verdict = database.execute("PRAGMA integrity_check").fetchone()[0]
    except sqlite3.Error as error:
        verdict = error
    if verdict != "ok":
        raise Refused(f"{shown} is damaged or cut short, so nothing was changed. Use another backup.")


def _copy_sqlite(draft: Path) -> None:
    connection.ensure_connection()
    with closing(sqlite3.connect(draft)) as target:
        connection.connection.backup(target)


def _copy_postgres(draft: Path) -> None:
    if upgrades.is_behind():
        raise Refused("This data is from an older Tourweb. Back it up with that version, or with pg_dump.")
    with _attached(draft) as alias:
        upgrades.migrate(alias)
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            copy_tables(DEFAULT_DB_ALIAS, alias)


def _seal(draft: Path) -> None:
    """Leave one marked file, with no secret that would open a session on the running site."""
    with closing(sqlite3.connect(draft, isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode=DELETE")
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
        for table in tables & {model._meta.db_table for model in LEFT_OUT}:
            database.execute(f'DELETE FROM "{table}"')
        database.execute(f"PRAGMA application_id={int.from_bytes(_MARK)}")
        database.execute("VACUUM")


@contextmanager
def _scratch_file(folder: Path) -> Iterator[Path]:
    """Readable by its owner alone."""
    descriptor, name = tempfile.mkstemp(dir=folder, prefix=".tourweb-", suffix=".part")
    os.close(descriptor)
    try:
        yield Path(name)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def _attached(file: Path) -> Iterator[str]:
    """Gives an alias by which Django knows the file as one more database."""
    alias = file.name
    chosen = {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": file}}
    connections.settings[alias] = connections.configure_settings(chosen)[DEFAULT_DB_ALIAS]
    try:
        yield alias
    finally:
        connections[alias].close()
        del connections[alias], connections.settings[alias]
