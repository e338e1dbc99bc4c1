"""Adds and updates customers by code from plain dictionaries, by the same rules as a spreadsheet."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple

from django.contrib.auth.models import User

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.customer_columns import COLUMNS, EXTRA, FORMER_CODE, empty_keeps
from scheduler.models import CustomerClass, Executive
from scheduler.notation import NotationError
from scheduler.notation.text import folded, quoted, tidy_lines
from scheduler.services.errors import Refused
from scheduler.services.imports.changes import Changes, Values
from scheduler.services.imports.names import class_names, executive_names
from scheduler.services.imports.roster import Roster
from scheduler.services.imports.store import customers_locked, store

MAX_ROWS = 10_000
FIELDS = (*COLUMNS, EXTRA, FORMER_CODE)


class RowError(NamedTuple):
    row: int  # its place in the list, from 0
    field: str
    message: str


class BadRows(Refused):
    def __init__(self, errors: list[RowError]) -> None:
        super().__init__("Nothing was stored. Mend the rows that have errors.")
        self.errors = errors


def upsert(user: User, rows: Sequence[Mapping[str, Any]], dry_run: bool = False) -> Changes:
    """A row has `FIELDS` for keys. An absent key leaves its field alone, and None or "" clears it.

    Values are as in a spreadsheet's cells. `executive` may also be an id, `location` a pair of numbers,
    and `extra` maps headings to texts. Raises BadRows, or Refused.
    """
    if len(rows) > MAX_ROWS:
        raise Refused(f"Send up to {MAX_ROWS:,} customers at a time.")
    errors: list[RowError] = []
    # Reading the values is most of the work, and on SQLite the lock keeps every other writer waiting.
    cleaned = [_cleaned(index, row, errors) for index, row in enumerate(rows)]
    with nullcontext() if dry_run else customers_locked(user):
        changes = _Upsert(user, cleaned, errors).changes
        if not dry_run:
            store(user, changes)
    return changes


class _Upsert:
    def __init__(self, user: User, cleaned: Sequence[Values], errors: list[RowError]) -> None:
        self.user, self.changes, self.errors = user, Changes(), errors
        self.roster = Roster(
            user, (row[key] for row in cleaned for key in ("code", FORMER_CODE) if key in row)
        )
        self.classes = class_names(self.roster.classes)
        self.executives = executive_names(self.roster.executives)
        self.new_codes: set[str] = set()
        faulty = {error.row for error in self.errors}
        for index, values in enumerate(cleaned):
            if index not in faulty:
                self._take(index, values)
        if self.errors:
            raise BadRows(sorted(self.errors))

    def _take(self, index: int, values: Values) -> None:
        field = "code"
        try:
            stored = self.roster.match(values)
            if stored is None:
                self._claim(values["code"])
            field = "class"
            if "class" in values or stored is None:
                values["class"] = self._class(values.get("class", ""))
            field = "executive"
            if "executive" in values:
                values["executive"] = self._executive(
                    values["executive"], stored.executive if stored else None
                )
            elif stored is None and not self.user.is_superuser:
                raise Refused("A new customer needs an executive. Name one of yours.")
            field = EXTRA
            self.changes.take(index, stored, values)
        except (Refused, NotationError) as error:
            self.errors.append(RowError(index, field, str(error)))

    def _claim(self, code: str) -> None:
        if folded(code) in self.new_codes:
            raise Refused(f"An earlier row has the code {quoted(code)} too. Give each customer their own.")
        self.new_codes.add(folded(code))

    def _class(self, name: str) -> CustomerClass:
        if found := self.classes.find(name):
            return found
        cause = f"There is no class {quoted(name)}." if name else "A new customer needs a class."
        raise Refused(f"{cause} Use one of: {', '.join(row.name for row in self.roster.classes)}.")

    def _executive(self, name: str | int, current: Executive | None) -> Executive:
        if isinstance(name, int):
            found = next((row for row in self.roster.executives if row.pk == name), None)
        else:
            found = self.executives.find(name, current)
        if found is None:
            raise Refused(f"{quoted(str(name))} is not exactly one of your executives. Give one's id.")
        return found


def _cleaned(index: int, row: Mapping[str, Any], errors: list[RowError]) -> Values:
    values: Values = {}
    for key, given in {"code": "", **row}.items():
        try:
            value = _clean(key, given)
        except NotationError as error:
            errors.append(RowError(index, key, str(error)))
        else:
            if not empty_keeps(key) or value not in (None, ""):
                values[key] = value
    return values


def _clean(key: str, given: Any) -> Any:
    if key not in FIELDS:
        raise NotationError(f"A customer has no such field. Use: {', '.join(FIELDS)}.")
    if key == EXTRA:
        if not isinstance(given, Mapping | None):
            raise NotationError("Give your own columns as an object of headings and texts.")
        pairs = [
            [_as_text(heading), cells.own_text(_as_text(text))] for heading, text in (given or {}).items()
        ]
        cells.checked_extra(pairs)
        return pairs
    if key == "location" and isinstance(given, list | tuple):
        given = ", ".join(map(_as_text, given))
    if key == "active" and isinstance(given, bool):
        return given
    if key == FORMER_CODE:
        return cells.optional_text(_as_text(given))
    if key == "executive" and type(given) is int:
        return given
    return COLUMNS[key].read(_as_text(given))


def _as_text(given: Any) -> str:
    if isinstance(given, Mapping | list | tuple | bool):
        raise NotationError("Give this as text or a number.")
    return "" if given is None else tidy_lines(str(given).encode(errors="replace").decode())
