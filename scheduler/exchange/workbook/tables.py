"""What the sheets that are plain tables share."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from openpyxl.utils import get_column_letter

from scheduler.exchange.workbook.book import Book, BookSheet, CellContent, CellXml

STYLES = {str: "text", date: "day", float: "decimal"}


def add_table_sheet(book: Book, title: str, widths: Sequence[float], row_count: int) -> BookSheet:
    """For a table whose header is frozen, filters it, and is repeated on each printed page."""
    sheet = book.add_sheet(title, widths)
    sheet.setup.freeze_panes, sheet.setup.print_title_rows = "A2", "1:1"
    sheet.setup.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{row_count + 1}"
    return sheet


def table_rows(
    book: Book, headings: Iterable[str], rows: Sequence[Sequence[CellContent]]
) -> Iterator[list[CellXml]]:
    wordy = {index for row in rows[:1] for index, value in enumerate(row) if isinstance(value, str | date)}
    yield [book.cell(text, "header left" if i in wordy else "header") for i, text in enumerate(headings)]
    for row in rows:
        yield [book.cell(value, STYLES.get(type(value), "number")) for value in row]


def width_for(texts: Iterable[str], least: float, most: float) -> float:
    return min(max(least, max(map(len, texts), default=0) + 1), most)
