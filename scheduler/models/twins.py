"""Codes and class names are unique whatever their letter case, in any alphabet.

SQLite, and PostgreSQL in some locales, fold only ASCII, so each row stores its folded text as a key.
Older data may hold twins such as É1 and é1. All but the first have their id after the key, until renamed.
"""

from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from scheduler.notation.text import folded

Row = TypeVar("Row", bound=Model)
TWIN_MARK = "\n"  # folded text never holds one


def key_for(text: str, stored_key: str) -> str:
    key = folded(text)
    return stored_key if stored_key.partition(TWIN_MARK)[0] == key else key


def alike(rows: QuerySet[Row], column: str, text: str) -> QuerySet[Row]:
    """The rows whose `column` folds as the text does."""
    key = folded(text)
    return rows.filter(Q(**{f"{column}_key": key}) | Q(**{f"{column}_key__startswith": key + TWIN_MARK}))


def is_taken(row: Model, column: str) -> bool:
    """Whether another row has this text. A twin that keeps its own text can still be edited."""
    rows, text = type(row)._default_manager.all(), getattr(row, column)
    if row.pk and rows.filter(pk=row.pk, **{column: text}).exists():
        return False
    return alike(rows, column, text).exclude(pk=row.pk).exists()


def twins_among(rows: QuerySet[Row], column: str) -> list[list[str]]:
    """Each set of texts that differ only in letter case."""
    marked = rows.filter(**{f"{column}_key__contains": TWIN_MARK}).values_list(column, flat=True)
    sets = (
        alike(rows, column, key).values_list(column, flat=True) for key in sorted(set(map(folded, marked)))
    )
    return [texts for texts in map(sorted, sets) if len(texts) > 1]
