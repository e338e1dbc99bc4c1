"""What the review page shows of a customer file."""

from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django.core.paginator import Paginator
from django.http import QueryDict

from scheduler.exchange.customers import VOCABULARY
from scheduler.exchange.tables import Fault, Table
from scheduler.exchange.tables.encodings import CODE_PAGES, is_unicode
from scheduler.exchange.tables.sheet import column_letter
from scheduler.exchange.tables.table import DATE_ORDERS
from scheduler.models import Upload
from scheduler.services.imports.compare import Comparison

ROWS_A_PAGE = 50
SAMPLE_ROWS = 3
SHOWN_NAMES = 30


@dataclass(frozen=True)
class FaultyCell:
    row: int
    column: int | None
    column_name: str
    text: str
    message: str


def review_context(comparison: Comparison, upload: Upload, query: QueryDict) -> dict[str, Any]:
    table = comparison.table
    return {
        "comparison": comparison,
        "preview": comparison.preview,
        "table": table,
        "questions": table.questions,
        "general_faults": [fault for fault in table.faults if not fault.row],
        "columns": [_column(table, column) for column in table.columns],
        "fields": VOCABULARY.fields.values(),
        "date_orders": DATE_ORDERS,
        "code_pages": None if table.sheet_name or is_unicode(bytes(upload.content)) else CODE_PAGES,
        "open_classes": list(islice(comparison.classes.open.values(), SHOWN_NAMES)),
        "open_executives": list(islice(comparison.executives.open.values(), SHOWN_NAMES)),
        **_tabs(comparison, query),
    }


def _column(table: Table, column: int) -> dict[str, Any]:
    return {
        "number": column,
        "letter": column_letter(column),
        "heading": table.headings.get(column, ""),
        "field": table.mapping.get(column, ""),
        "samples": [row.get(column, "") for row in islice(table.rows.values(), SAMPLE_ROWS)],
    }


def _tabs(comparison: Comparison, query: QueryDict) -> dict[str, Any]:
    preview = comparison.preview
    faults = sorted((fault for fault in comparison.table.faults if fault.row), key=_place)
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
    return {
        "tabs": {
            name: len(rows) for name, rows in lists.items() if rows or name not in ("problems", "deactivated")
        },
        "shown": shown,
        "page": page,
        "faulty_rows": len({fault.row for fault in faults}),
        "faulty_cells": _faulty_cells(comparison.table, list(page)) if shown == "problems" else [],
    }


def _place(fault: Fault) -> tuple[int, int]:
    return fault.row or 0, fault.column or 0


def _faulty_cells(table: Table, faults: list[Fault]) -> list[FaultyCell]:
    return [
        FaultyCell(
            row=row,
            column=column or None,
            column_name=table.column_name(column) if column else "",
            text=table.rows[row].get(column, "").replace("\n", "; "),
            message=" ".join(fault.message for fault in same_cell),
        )
        for (row, column), same_cell in groupby(faults, _place)
    ]
