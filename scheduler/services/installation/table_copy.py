"""Replacing every row of one database with those of another, of either kind, at the same schema."""

from typing import Any

from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management.color import no_style
from django.db import connections, transaction
from django.db.models import Model

from scheduler.models import ApiToken, Installation, Invitation, TeamWorkbook, Worker

# A restore ends these: one may have been withdrawn since, and a user's id may be someone else's afterwards.
ENDED: tuple[type[Model], ...] = (Session, Invitation, ApiToken, TeamWorkbook)
# These belong to a running installation, not to the company's data.
LEFT_OUT: tuple[type[Model], ...] = (Installation, Worker, *ENDED)
_ROWS_IN_MEMORY = 50


def copy_tables(source: str, target: str) -> None:
    """Both databases check foreign keys only at the commit, so the order of tables does not matter."""
    models = [
        model
        for model in apps.get_models(include_auto_created=True)
        if model not in LEFT_OUT and not model._meta.proxy
    ]
    database = connections[target]
    with transaction.atomic(using=target), database.cursor() as cursor:
        emptied: list[type[Model]] = [*models, *ENDED]
        tables = [database.ops.quote_name(model._meta.db_table) for model in emptied]
        if database.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")
        for table in tables:
            cursor.execute(f"DELETE FROM {table}")
        for model in models:
            _copy_rows(model, source, cursor)
        for statement in database.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _copy_rows(model: type[Model], source: str, cursor: Any) -> None:
    """Plain SQL, because saving a model would stamp today's date on its `auto_now` fields."""
    fields, quote = model._meta.concrete_fields, cursor.db.ops.quote_name
    columns = ", ".join(quote(field.column) for field in fields)
    insert = (
        f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    )
    rows = model._base_manager.using(source).order_by("pk").values_list(*(field.attname for field in fields))
    cursor.executemany(
        insert,
        (
            [field.get_db_prep_save(value, cursor.db) for field, value in zip(fields, row, strict=True)]
            for row in rows.iterator(_ROWS_IN_MEMORY)
        ),
    )
