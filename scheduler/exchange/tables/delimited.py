"""Reads CSV, tab-separated text and rows pasted from a spreadsheet."""

import csv
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import StringIO
from itertools import islice, pairwise

from . import limits
from .findings import UnreadableFile
from .sheet import Sheet, SheetFiller, typed_cell

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_FILLED_LINE = re.compile(r'[^\s,;|"][^\r\n]*')
_DASHED = re.compile(r" *+[-=]{2,}+(?: ++[-=]++)++ *")
_SAMPLE_LENGTH = 64_000
_MAX_LINES = 1_100_000  # a spreadsheet may save every one of its 1,048,576 rows


def read_delimited(text: str, is_heading: Callable[[str], bool]) -> Sheet:
    _check_length(text)
    declared = _DECLARED.match(text)
    if declared and declared[1] not in '"\r ':
        # Excel hides this line, so it has no row number.
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(text[:_SAMPLE_LENGTH], mark, is_heading))
    sheet, filler = Sheet(""), SheetFiller()
    gaps = _column_gaps(text[:_SAMPLE_LENGTH], delimiter)
    for number, fields in enumerate(_cut(text, gaps) if gaps else _records(text, delimiter), 1):
        if len(fields) > limits.WIDEST_ROW:
            raise limits.too_many_columns()
        if any(fields):
            sheet.widths[number] = len(fields)
            filler.add_row(
                sheet, number, {n: typed_cell(field) for n, field in enumerate(fields, 1) if field}
            )
    return sheet


def _check_length(text: str) -> None:
    lines = max(text.count("\n"), text.count("\r"))
    if lines > _MAX_LINES:
        raise limits.too_many_rows()
    if lines > limits.MAX_ROWS and '"' not in text:  # with no quotes, a line is a row
        limits.check_row_count(sum(1 for _ in _FILLED_LINE.finditer(text)))


def _fit(sample: str, delimiter: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    """The right delimiter sets the most headings apart; failing that, it splits the most rows."""
    reader = csv.reader(StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(filter(None, reader), limits.MAX_TITLE_ROWS) if len(row) > 1]
    headings = max((sum(map(is_heading, row[: limits.MAX_COLUMNS])) for row in rows), default=0)
    return headings if headings > 1 else 0, len(rows)


def _column_gaps(sample: str, delimiter: str) -> list[tuple[int, int]]:
    """In a printed report, a dashed line under each heading shows where the columns are parted."""
    for headings, line in pairwise(sample.splitlines()[: limits.MAX_TITLE_ROWS]):
        if delimiter not in headings and _DASHED.fullmatch(line):
            return [gap.span() for gap in re.finditer("(?<=[-=]) ++(?=[-=])", line)][: limits.MAX_COLUMNS]
    return []


def _cut(text: str, gaps: list[tuple[int, int]]) -> Iterator[list[str]]:
    for line in text.splitlines():
        reached = gaps[: bisect_left(gaps, (len(line), 0))]
        if any(line[start:end].strip() for start, end in reached):
            yield [line]  # a title or a footer, which runs across the columns
        else:
            yield [
                line[start:end].strip() for start, end in pairwise([0, *(end for _, end in reached), None])
            ]


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        start = reader.line_num
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            yield _loosely_quoted(lines[start : reader.line_num], delimiter, start + 1)


def _loosely_quoted(lines: list[str], delimiter: str, number: int) -> list[str]:
    """Text after a closing quote is harmless. A quote left open would swallow the rows below."""
    if len(lines) == 1 and lines[0].count('"') % 2 == 0:
        with suppress(csv.Error):
            return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    raise UnreadableFile(
        f'Line {number} has a quotation mark (") that is not closed, or a value too long to read. '
        "Correct it, or save the file as .xlsx."
    )
