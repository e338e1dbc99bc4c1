"""Customers from a table. It needs no database, so it cannot know which classes and executives exist."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from scheduler.exchange.customer_columns import AS_TYPED, EXTRA, Reading, empty_keeps
from scheduler.exchange.tables import Answers, Fault, Table, read_table
from scheduler.notation.text import folded, quoted

from .headings import VOCABULARY, fields_fed_by
from .made_codes import Known, made_codes
from .other_rows import customer_rows
from .readings import settle_reading
from .roles import settle_roles
from .roles.code import EMPTY_CODES, FROM_NAMES
from .values import ValueReader

_MAY_BE_NONE = {"frequency", "last_visit", "leeway", "max_shift", "minutes", "location"}


@dataclass(frozen=True, slots=True)
class CustomerRow:
    number: int
    values: dict[str, Any]  # as the column table reads them, for the fields that the row speaks of

    @property
    def code(self) -> str:
        return str(self.values.get("code", ""))


@dataclass(frozen=True)
class CustomerList:
    table: Table  # with the faults, questions and notes
    rows: list[CustomerRow] = field(default_factory=list)
    fields: frozenset[str] = frozenset()  # those that the file gives
    reading: Reading = AS_TYPED
    made_codes: list[CustomerRow] = field(default_factory=list)  # the rows whose code comes from their name

    def make_codes(self, known: Iterable[Known] = (), taken: Collection[str] = ()) -> None:
        made = {row.number for row in self.made_codes}
        given = {folded(row.code) for row in self.rows if row.number not in made}
        unlisted = (customer for customer in known if folded(customer.code) not in given)
        places = [(row.values.get("name", ""), row.values.get("address", "")) for row in self.made_codes]
        for row, code in zip(self.made_codes, made_codes(places, unlisted, {*taken, *given}), strict=True):
            row.values["code"] = code


def read_customers(content: bytes, answers: Answers) -> CustomerList:
    return customers_in(read_table(content, VOCABULARY, answers), answers)


def customers_in(
    table: Table, answers: Answers, keeps_own_columns: bool = False, twins: Collection[str] = ()
) -> CustomerList:
    """`twins` are stored codes that differ from another only in letter case."""
    roles = settle_roles(table, answers, keeps_own_columns)
    _check_columns(table, needs_code=not roles.codes_from_names)
    if table.faults:
        return CustomerList(table)
    numbers = customer_rows(table, answers.skipped_rows)
    table.rewrite(numbers, answers.replacements)
    reading = settle_reading(table, numbers, answers)
    fields = dict(ValueReader(table, numbers, reading, roles.weekdays).fields())
    rows = [CustomerRow(number, {}) for number in numbers]
    for key, values in fields.items():
        _fill(table, rows, key, values)
    _check_duplicates(table, rows, twins)
    uncoded = _without_codes(table, rows, roles.codes_from_names, answers)
    customers = CustomerList(table, rows, frozenset(fields), reading, uncoded)
    if uncoded:
        customers.make_codes()
    return customers


def _without_codes(
    table: Table, rows: list[CustomerRow], for_all: bool, answers: Answers
) -> list[CustomerRow]:
    """The rows whose code is made from their name. With stacked sheets, one may have no column of codes."""
    empty = {
        (row.number, column): row
        for row in rows
        if not row.code and (column := table.column_for(row.number, "code")) not in table.rows[row.number]
    }
    if not for_all and answers.replies.get(EMPTY_CODES) != FROM_NAMES:
        message = "This row's sheet has no column of codes. Give it one."
        table.faults += [Fault(message, number) for number, column in empty if column is None]
        return []
    table.faults[:] = [fault for fault in table.faults if (fault.row, fault.column) not in empty]
    message = "The name is empty, so no code can be made. Give the customer a name."
    table.faults += [
        Fault(message, row.number, table.column_for(row.number, "name"))
        for row in empty.values()
        if not row.values.get("name")
    ]
    return list(empty.values())


def _check_columns(table: Table, needs_code: bool) -> None:
    axes = {"latitude", "longitude"}
    required = {"code"} if needs_code else set()
    table.check_columns(required | axes if axes & set(table.mapping.values()) else required)
    for start, columns in (
        ("Kept as your own", table.columns_of(EXTRA)),
        ("Not read", [column for column in table.columns if column not in table.mapping]),
    ):
        if columns:
            names = ", ".join(map(table.column_name, columns))
            table.notes.append(f"{start}: column{'s' * (len(columns) > 1)} {names}.")


def _fill(table: Table, rows: list[CustomerRow], key: str, values: list[Any]) -> None:
    silent = (None, "") if empty_keeps(key) else () if key in _MAY_BE_NONE else (None,)
    columns = [column for column, held in table.mapping.items() if key in fields_fed_by(held)]
    is_stacked = bool(table.sections)
    for row, value in zip(rows, values, strict=True):
        if value not in silent and (not is_stacked or any(table.has_cell(row.number, n) for n in columns)):
            row.values[key] = value


def _check_duplicates(table: Table, rows: list[CustomerRow], twins: Collection[str]) -> None:
    first_rows: dict[str, int] = {}
    for row in rows:
        key = row.code if row.code in twins else folded(row.code)
        if key and (first := first_rows.setdefault(key, row.number)) != row.number:
            message = (
                f"The code {quoted(row.code)} is also in {table.row_name(first)}. "
                "Give each customer their own code."
            )
            table.faults.append(Fault(message, row.number, table.column_for(row.number, "code")))
