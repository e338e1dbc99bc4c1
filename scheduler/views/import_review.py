"""What the review page shows of a customer file."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django.core.paginator import Paginator
from django.http import QueryDict

from scheduler.display.labels import counted
from scheduler.exchange.customers import VOCABULARY
from scheduler.exchange.customers.causes import Cause, sort_faults
from scheduler.exchange.tables import ALL_SHEETS, ALL_SHEETS_NAMED, Fault, Question, Table
from scheduler.exchange.tables.encodings import CODE_PAGES, is_unicode
from scheduler.exchange.tables.table import DATE_ORDERS
from scheduler.models import Upload
from scheduler.notation.text import quoted
from scheduler.services.imports.class_choice import MAX_NEW_CLASSES, USUAL_FREQUENCY
from scheduler.services.imports.compare import Comparison
from scheduler.services.imports.layouts import RECALLED
from scheduler.services.imports.remedies import remedies_for

ROWS_A_PAGE = 50
SAMPLE_ROWS = 3
SHOWN_CAUSES = 20
SHOWN_NAMES = 40
SHOWN_DAYS = 60  # each has a dozen boxes, and a form may send a thousand
_LEADING_TOPICS = ("code", "unit", "span", "weeks")
_TOGETHER = {ALL_SHEETS_NAMED: "All, with their names as a column", ALL_SHEETS: "All of them"}


@dataclass(frozen=True)
class FaultyCell:
    row: int
    row_name: str
    column: int | None
    column_name: str
    text: str
    message: str


def review_context(comparison: Comparison, upload: Upload, query: QueryDict) -> dict[str, Any]:
    table, faults = comparison.table, sort_faults(comparison.table)
    if leading := _leading_questions(table.questions):
        return {"questions": leading, "open_points": len(leading), **_how_it_is_read(comparison, upload)}
    one_by_one = next((cause for cause in faults.causes if cause.name == query.get("cause")), None)
    return {
        "general_faults": faults.general,
        "faulty_rows": len({fault.row for fault in faults.single}),
        "days": comparison.executives.days[:SHOWN_DAYS],
        **_open_points(comparison, faults.causes),
        **_how_it_is_read(comparison, upload),
        **_tabs(comparison, one_by_one.faults if one_by_one else faults.single, query),
    }


def _leading_questions(questions: list[Question]) -> list[Question]:
    """Those to ask alone, because what else there is to ask depends on their answers."""
    if about_sheets := [question for question in questions if question.topic == "sheet"]:
        return about_sheets
    return questions if any(question.topic.startswith(_LEADING_TOPICS) for question in questions) else []


def _open_points(comparison: Comparison, causes: list[Cause]) -> dict[str, Any]:
    classes, executives = comparison.classes, comparison.executives
    open_classes = list(classes.names.open.values())
    points = {
        "questions": comparison.table.questions,
        "causes": [_cause(comparison.table, cause) for cause in causes[:SHOWN_CAUSES]],
        "open_classes": open_classes if len(open_classes) <= MAX_NEW_CLASSES else [],
        "open_executives": list(islice(executives.names.open.values(), SHOWN_NAMES)),
        "needs_class": classes.needs_default,
        "needs_executive": executives.needs_default,
    }
    count = len(comparison.table.questions) + len(causes) + sum(map(bool, list(points.values())[2:]))
    return points | {
        "open_points": count,
        "only_new_executives": not executives.names.known
        and all(name.suggested for name in executives.names.open.values()),
        "more_executives": max(0, len(executives.names.open) - SHOWN_NAMES),
        "usual_frequency": USUAL_FREQUENCY,
    }


def _cause(table: Table, cause: Cause) -> dict[str, Any]:
    return {
        "name": cause.name,
        "rows": len(cause.rows),
        "column": table.column_name(cause.column) if cause.column else "",
        "first_row": table.row_name(cause.rows[0]),
        "message": cause.faults[0].message,
        "is_alike": cause.text is not None,
        "remedies": remedies_for(table, cause),
    }


def _readings(comparison: Comparison) -> Iterator[str]:
    """The answers that have no box of their own on the page."""
    table, classes = comparison.table, comparison.classes
    if classes.classless and not classes.needs_default:
        yield f"New customers' class: {classes.for_all or 'made from their frequencies'}."
    for names in (classes.names, comparison.executives.names):
        yield from (f"{quoted(name)} means {row}." for name, row in names.meant.items() if row.pk)
    replaced = defaultdict(list)
    for column, old, new in comparison.answers.get("replacements", []):
        replaced[column, new].append(old)
    for (column, new), olds in replaced.items():
        old, new = (quoted(text) if text else "an empty cell" for text in (olds[0], new))
        others = f" and {counted(len(olds) - 1, 'other text')} are" if olds[1:] else " is"
        yield f"In column {table.column_name(column)}, {old}{others} read as {new}."


def _how_it_is_read(comparison: Comparison, upload: Upload) -> dict[str, Any]:
    table = comparison.table
    sheets = {name: name for name in table.sheet_names if name}
    return {
        "comparison": comparison,
        "preview": comparison.preview,
        "table": table,
        "is_recalled": upload.answers.get(RECALLED),
        "has_answers": any(upload.answers.values()),
        "skipped": [table.row_name(row).removeprefix("row ") for row in upload.answers.get("skipped", [])],
        "readings": list(islice(_readings(comparison), SHOWN_NAMES)),
        "sheets": sheets | _TOGETHER if len(sheets) > 1 else sheets,
        "columns": [_column(table, column) for column in table.columns],
        "fields": VOCABULARY.fields.values(),
        "date_orders": DATE_ORDERS,
        "code_pages": None if table.sheet_name or is_unicode(bytes(upload.content)) else CODE_PAGES,
    }


def _column(table: Table, column: int) -> dict[str, Any]:
    return {
        "number": column,
        "letter": table.column_name(column).split()[0],
        "heading": table.headings.get(column, ""),
        "field": table.mapping.get(column, ""),
        "samples": [row.get(column, "") for row in islice(table.rows.values(), SAMPLE_ROWS)],
    }


def _tabs(comparison: Comparison, faults: list[Fault], query: QueryDict) -> dict[str, Any]:
    preview, table = comparison.preview, comparison.table
    lists: dict[str, list[Any]] = {
        "problems": faults,
        "new": preview.added,
        "changed": preview.changed,
        "deactivated": preview.deactivated,
        "unchanged": preview.unchanged,
    }
    filled = {name: rows for name, rows in lists.items() if rows}
    shown = query["show"] if query.get("show") in filled else next(iter(filled), "new")
    page = Paginator(lists[str(shown)], ROWS_A_PAGE).get_page(query.get("page"))
    tabs = {
        name: len(rows) for name, rows in lists.items() if rows or name not in ("problems", "deactivated")
    }
    return {
        "tabs": tabs if filled else {},
        "shown": shown,
        "page": page,
        "faulty_cells": _faulty_cells(table, list(page)) if shown == "problems" else [],
        "entries": [] if shown == "problems" else [(table.row_name(e.row or 0)[4:], e) for e in page],
    }


def _faulty_cells(table: Table, faults: list[Fault]) -> list[FaultyCell]:
    return [
        FaultyCell(
            row=row,
            row_name=table.row_name(row),
            column=column or None,
            column_name=table.column_name(column) if column else "",
            text=table.rows[row].get(column, "").replace("\n", "; "),
            message=" ".join(fault.message for fault in same_cell),
        )
        for (row, column), same_cell in groupby(faults, Fault.place)
    ]
