"""Which columns an export has, and under which headings, so that it reads back unchanged."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from scheduler.exchange.customer_columns import COLUMNS, EXTRA, Column
from scheduler.exchange.tables import Answers, Table
from scheduler.exchange.tables.limits import MAX_COLUMNS
from scheduler.notation.text import folded

from .headings import OWN_MARK, VOCABULARY
from .roles import settle_roles
from .roles.code import is_serial_number

ExportedValue = str | float | None
# Always there, and in this order, for programs that read an export. Others follow if a customer uses them.
_FIXED = (
    *("code", "name", "class", "executive", "frequency", "closed_weekdays", "closed_dates", "address"),
    *("location", "active"),
)
_HEADINGS = {"minutes": "Visit length (minutes)"}
_NUMBERS = ("leeway", "max_shift", "minutes")


@dataclass(frozen=True)
class ExportColumn:
    key: str
    heading: str
    cells: list[ExportedValue]
    width: int = 16
    advice: str = ""
    is_text: bool = True


def export_columns(customers: Sequence[Any], executive_name: Callable[[Any], str]) -> list[ExportColumn]:
    """With no customers, they are the template's: all of the column table's."""
    columns = []
    for key in (*_FIXED, *(key for key in COLUMNS if key not in _FIXED)):
        for column in _written(COLUMNS[key], customers, executive_name):
            if key in _FIXED or not customers or any(cell not in (None, "") for cell in column.cells):
                columns.append(column)
    return _marked([*columns, *_own_columns(customers)][:MAX_COLUMNS])


def _written(
    column: Column, customers: Sequence[Any], executive_name: Callable[[Any], str]
) -> Iterator[ExportColumn]:
    key = column.key
    written = ExportColumn(
        key, _HEADINGS.get(key, column.label), [], column.width, column.advice, key not in _NUMBERS
    )
    if key == "location":
        for axis, example in (("latitude", 12.9716), ("longitude", 77.5946)):
            degrees = [getattr(customer, axis) for customer in customers]
            yield ExportColumn(
                axis, axis.title(), degrees, 12, f"In degrees, such as {example}", is_text=False
            )
    elif key == "frequency" and not any(customer.every_days for customer in customers):
        yield replace(
            written, heading="Visits", cells=[customer.visits for customer in customers], is_text=False
        )
    else:
        yield replace(
            written, cells=list(map(executive_name if key == "executive" else column.cell, customers))
        )


def _own_columns(customers: Sequence[Any]) -> list[ExportColumn]:
    columns: dict[str, ExportColumn] = {}
    for index, customer in enumerate(customers):
        for heading, text in customer.extra:
            if (key := folded(heading)) not in columns:
                columns[key] = ExportColumn(EXTRA, heading, [None] * len(customers))
            columns[key].cells[index] = text
    return list(columns.values())


def _marked(columns: list[ExportColumn]) -> list[ExportColumn]:
    """Marks each of the company's own columns that the import would take for something else."""
    own = [number for number, column in enumerate(columns, 1) if column.key == EXTRA]
    if not own:
        return columns
    lines = enumerate(zip(*(column.cells for column in columns), strict=True), 2)
    rows = {
        number: {n: str(cell) for n, cell in enumerate(line, 1) if cell not in (None, "")}
        for number, line in lines
    }
    headings = {number: column.heading for number, column in enumerate(columns, 1)}
    mistaken = {n for n in own if VOCABULARY.is_heading(headings[n]) or is_serial_number(headings[n])}
    mistaken |= {n for n in own if headings[n].endswith(OWN_MARK)}
    while True:
        headings |= {number: headings[number] + OWN_MARK for number in mistaken}
        table = Table(VOCABULARY, "", 1, headings, VOCABULARY.mapping(headings), rows)
        settle_roles(table, Answers())
        asked = [question for question in table.questions if question.topic.startswith("weeks")]
        mistaken = {n for n in own if (n in table.mapping or asked) and not headings[n].endswith(OWN_MARK)}
        if not mistaken:
            return [replace(column, heading=headings[number]) for number, column in enumerate(columns, 1)]
