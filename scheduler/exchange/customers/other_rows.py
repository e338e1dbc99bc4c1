"""Tells customers from the totals, remarks and repeated headings among them. No row is dropped unnamed."""

import re
from itertools import islice
from statistics import median_high

from scheduler.exchange.tables import Fault, Table
from scheduler.exchange.tables.sheet import SheetRow
from scheduler.notation.text import quoted

from .headings import VOCABULARY

_TOTAL = re.compile(
    r"(.{1,40} )?((sub-?)?totals?|(gesamt|zwischen)?summe|gesamt|sous-total|totaux|totales|totais)"
    r"( (customers|outlets|dealers|count|g[eé]n[eé]ral|geral))?[ :=\d]*(\(\d+ \w+\))?",
    re.IGNORECASE,
)
_ROW_COUNT = re.compile(r"\(?\d+ (rows?|records?|zeilen?|lignes?|filas?|linhas?)\)?", re.IGNORECASE)
_NAMED_IN_NOTE = 10
_SAMPLE_ROWS = 200
_FULL_ROW = 4  # where most rows fill this many cells, two words alone in a row are no customer


def customer_rows(table: Table, skipped: frozenset[int]) -> list[int]:
    sorter = _Sorter(table)
    kinds = {
        number: sorter.other_kind(number, row) for number, row in table.rows.items() if number not in skipped
    }
    if others := [f"{table.row_name(number)} ({kind})" for number, kind in kinds.items() if kind]:
        more = f" and {len(others) - _NAMED_IN_NOTE:,} more" if len(others) > _NAMED_IN_NOTE else ""
        table.notes.append(f"Not customers: {', '.join(others[:_NAMED_IN_NOTE])}{more}.")
    numbers = [number for number, kind in kinds.items() if not kind]
    if not numbers and not skipped:
        table.faults.append(Fault("There are no customers below the headings. Add a row for each."))
    _check_overflow(table, numbers)
    return numbers


class _Sorter:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.has_codes = bool(table.columns_of("code"))
        self.code_columns = (
            table.columns_of("code") or table.columns_of("name") or table.columns_of("last_name")
        )
        self.class_columns = table.columns_of("class")
        self.code_headings = {table.headings.get(column) for column in self.code_columns}
        widths = [len(row) for row in islice(table.rows.values(), _SAMPLE_ROWS) if len(row) > 1]
        self.usual_width = median_high(widths) if widths else 1
        self.in_footer = False

    def other_kind(self, number: int, row: SheetRow) -> str | None:
        code, class_name = _first(row, self.code_columns), _first(row, self.class_columns)
        if self._is_headings(code, class_name):
            self._check_same_headings(number, row)
            return "the headings again"
        was_in_footer, self.in_footer = self.in_footer, False
        if code and class_name and not class_name.isdigit():  # a number may be a total's count
            return None
        if row.keys().isdisjoint(self.table.mapping):
            return "nothing in the columns read"
        is_full = len(row) >= max(self.usual_width, _FULL_ROW)
        if _TOTAL.fullmatch(code or row[min(row)]) and not (code and is_full):
            return "a total"
        if len(row) == 1 and self._is_remark(code, row[min(row)], was_in_footer):
            self.in_footer = True
            return f"the remark {quoted(row[min(row)])}"
        return None

    def _is_remark(self, code: str, text: str, follows_remark: bool) -> bool:
        words = len(text.split())
        if not code:  # a name with no code is a customer at fault, but a line in a margin is not
            return words > 4 and self.usual_width > 1
        if text.startswith(("# ", "* ")) or _ROW_COUNT.fullmatch(text):
            return True
        if not self.has_codes:
            return words > 1 and self.usual_width >= _FULL_ROW
        return words > 2 or (words == 2 and (follows_remark or self.usual_width >= _FULL_ROW))

    def _is_headings(self, code: str, class_name: str) -> bool:
        if not self.class_columns:
            return bool(code) and code in self.code_headings
        return len(class_name) > 2 and VOCABULARY.is_heading(class_name) and VOCABULARY.is_heading(code)

    def _check_same_headings(self, number: int, row: SheetRow) -> None:
        if not VOCABULARY.mapping(row).items() <= VOCABULARY.mapping(self.table.headings).items():
            message = (
                f"Row {number} starts a second table with other headings. "
                "Put both under the same headings, or on sheets of their own."
            )
            self.table.faults.append(Fault(message))


def _first(row: SheetRow, columns: list[int]) -> str:
    for column in columns:
        if column in row:
            return row[column]
    return ""


def _check_overflow(table: Table, numbers: list[int]) -> None:
    """In text, a value past the headings means that an unquoted comma has shifted the row."""
    if table.width is None:
        return
    last = max([table.width, *table.mapping])
    for number in numbers:
        if (column := max(table.rows[number])) > last:
            message = (
                f"{quoted(table.rows[number][column])} has no heading, so the row may have slipped sideways. "
                "Put quotation marks around values that hold a comma, or give the column a heading."
            )
            table.faults.append(Fault(message, number))
