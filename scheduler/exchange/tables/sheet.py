"""A sheet as sparse rows of text, so that one far-away cell costs no more than a near one."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.exchange.safe_cells import original_csv_field
from scheduler.notation.text import tidy_lines

from . import limits

SheetRow = dict[int, str]  # the filled cells, by column number from 1

_ERROR_VALUE = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|CALC!|NV|WERT!|BEZUG!|N/D|##+)")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep a code's leading zeros
_RULE_MARKS = "-=_`+|:─━═│┼├┤┌┐└┘┬┴ "


class Merge(NamedTuple):
    column: int
    row: int
    last_column: int
    last_row: int


class DateCell(str):
    """A date cell, as ISO text, or as "Aug 2027" where it shows only a month."""


class BrokenCell(str):
    """An error value such as #N/A, or a formula whose result was not saved."""


UNSAVED_FORMULA = BrokenCell("=…")


@dataclass
class Sheet:
    name: str  # empty for text, which has no sheets
    hidden: bool = False
    rows: dict[int, SheetRow] = field(default_factory=dict)  # the filled rows, by number from 1
    widths: dict[int, int] = field(default_factory=dict)  # in text, each row's fields, empty ones included
    spans: dict[int, list[range]] = field(default_factory=dict)  # by row, the columns of each wide cell
    notes: list[str] = field(default_factory=list)  # about how it was read


def is_error_value(text: str) -> bool:
    return bool(_ERROR_VALUE.fullmatch(text))


def typed_cell(text: str) -> str:
    """A cell of a file that has only text, in which errors and protected codes are spelled out."""
    if text[0] == "#" and is_error_value(text.strip()):
        return BrokenCell(text.strip())
    if text[0] == "=" and (formula := _TEXT_FORMULA.fullmatch(text)):
        return formula[1]
    return original_csv_field(text)


def column_letter(column: int) -> str:
    rest, letter = divmod(column - 1, 26)
    return (column_letter(rest) if rest else "") + chr(ord("A") + letter)


class SheetFiller:
    """Puts one file's cells into its sheets, and stops at the limits."""

    def __init__(self) -> None:
        self._cells = self._characters = 0

    def add_row(self, sheet: Sheet, number: int, cells: SheetRow) -> None:
        self._spend(len(cells), sum(map(len, cells.values())))
        row = dict(cells) if _are_tidy(cells) else _tidied(cells)
        if row and not _is_rule(row):
            sheet.rows[number] = row
            limits.check_row_count(len(sheet.rows))

    def merge(self, sheet: Sheet, merges: Iterable[Merge]) -> None:
        """A cell merged over several rows belongs to each of them. One merged sideways may be a heading."""
        numbers: list[int] = []
        for column, first, last_column, last in merges:
            if not (text := sheet.rows.get(first, {}).get(column)):
                continue
            if last_column > column and len(spans := sheet.spans.setdefault(first, [])) < limits.MAX_COLUMNS:
                spans.append(range(column, min(last_column + 1, column + limits.MAX_COLUMNS // 4)))
            if last > first:
                numbers = numbers or sorted(sheet.rows)
                below = numbers[bisect_right(numbers, first) : bisect_right(numbers, last)]
                self._spend(len(below), len(below) * len(text))
                for number in below:
                    sheet.rows[number][column] = text

    def _spend(self, cells: int, characters: int) -> None:
        self._cells += cells
        self._characters += characters
        limits.check_cell_count(self._cells)
        if self._characters > limits.MAX_CHARACTERS:
            raise limits.too_large(f"holds more than {limits.MAX_CHARACTERS:,} characters")


def _are_tidy(cells: SheetRow) -> bool:
    """Most rows are, and one look at the whole row is quicker than one at each cell."""
    line = f" {' '.join(cells.values())} "  # an empty cell or a stray space shows as two spaces
    return line.isascii() and line.isprintable() and "  " not in line


def _tidied(cells: SheetRow) -> SheetRow:
    tidied = ((column, tidy_lines(text) if type(text) is str else text) for column, text in cells.items())
    return {column: text for column, text in tidied if text}


def _is_rule(row: SheetRow) -> bool:
    """A line drawn with characters, as in a printed report."""
    if next(iter(row.values()))[0] not in _RULE_MARKS:
        return False
    return not any(text.strip(_RULE_MARKS) for text in row.values()) and max(map(len, row.values())) > 2
