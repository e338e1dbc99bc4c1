"""A workbook that is quick to write.

openpyxl writes the styles and each sheet's set-up. The rows are put in as ready-made XML, because a large
plan has some 150,000 cells, and openpyxl takes seconds to build and write an element for each.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from io import BytesIO
from tempfile import SpooledTemporaryFile
from types import TracebackType
from typing import IO, Self
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter

from scheduler.exchange.safe_cells import cell_text, needs_quote, safe_sheet_title
from scheduler.exchange.workbook.styles import named_styles

CellContent = str | int | float | date | None
CellXml = str
"""All of a cell's XML that follows its address, so that like cells can share it."""

NO_CELL: CellXml = "/>"
DAY_ZERO = date(1899, 12, 30)  # a spreadsheet counts its dates from here
ROW_HEIGHT = 15  # points
MOST_BYTES_IN_MEMORY = 16_000_000
CHUNK_BYTES = 1_000_000
_SHEET_FILE = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_NO_ROWS = re.compile(rb"<sheetData\s*/>|<sheetData></sheetData>")


class BookSheet:
    """`setup` takes the panes, the filter and the page settings, but no cells."""

    def __init__(self, workbook: Workbook, title: str, widths: Sequence[float], rows_file: IO[bytes]) -> None:
        self.setup = workbook.create_sheet(safe_sheet_title(title, workbook.sheetnames))
        self.setup.sheet_view.showGridLines = False
        self._letters = [get_column_letter(number) for number in range(1, len(widths) + 1)]
        for letter, width in zip(self._letters, widths, strict=True):
            self.setup.column_dimensions[letter].width = width
        self._rows_file, self._first_byte, self._last_byte, self._last_row = rows_file, 0, 0, 1

    def fill(self, rows: Iterable[Sequence[CellXml]], title_height: float = ROW_HEIGHT) -> None:
        """Give the sheet all its rows. They have a fixed height, so that it is known how many fill a page."""
        openings = [f'<c r="{letter}' for letter in self._letters]
        self._first_byte, height = self._rows_file.tell(), title_height
        for self._last_row, row in enumerate(rows, start=1):
            number = f'{self._last_row}"'
            cells = "".join([opening + number + cell for opening, cell in zip(openings, row, strict=False)])
            self._rows_file.write(f'<row r="{number} ht="{height}" customHeight="1">{cells}</row>'.encode())
            height = ROW_HEIGHT
        self._last_byte = self._rows_file.tell()

    def write(self, without_rows: bytes, target: IO[bytes]) -> None:
        before, after = _NO_ROWS.split(without_rows)
        extent = f'<dimension ref="A1:{self._letters[-1]}{self._last_row}"'.encode()
        target.write(before.replace(b'<dimension ref="A1:A1"', extent) + b"<sheetData>")
        self._rows_file.seek(self._first_byte)
        while left := self._last_byte - self._rows_file.tell():
            target.write(self._rows_file.read(min(left, CHUNK_BYTES)))
        target.write(b"</sheetData>" + after)


class Book:
    def __init__(self) -> None:
        self._workbook = Workbook()
        self._workbook.remove(self._workbook.worksheets[0])
        self._styles = {style.name: style for style in named_styles()}
        self._style_ids: dict[tuple[str, bool], int] = {}
        self._sheets: list[BookSheet] = []

    def __enter__(self) -> Self:
        self._rows_file = SpooledTemporaryFile(MOST_BYTES_IN_MEMORY)
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._rows_file.close()

    def add_sheet(self, title: str, widths: Sequence[float]) -> BookSheet:
        self._sheets.append(BookSheet(self._workbook, title, widths, self._rows_file))
        return self._sheets[-1]

    def cell(self, value: CellContent, style: str) -> CellXml:
        """Text is never taken for a formula or an error value."""
        if value is None or value == "":
            return f' s="{self._style_id(style)}"/>'
        if isinstance(value, str):
            text = cell_text(value)
            content = f'<is><t xml:space="preserve">{escape(text)}</t></is>'
            return f' s="{self._style_id(style, needs_quote(text))}" t="inlineStr">{content}</c>'
        number = (value - DAY_ZERO).days if isinstance(value, date) else value
        return f' s="{self._style_id(style)}"><v>{number}</v></c>'

    def to_bytes(self) -> bytes:
        without_rows, whole = BytesIO(), BytesIO()
        self._workbook.save(without_rows)
        with ZipFile(without_rows) as source, ZipFile(whole, "w", ZIP_DEFLATED, compresslevel=2) as target:
            for name in source.namelist():
                with target.open(name, "w") as part:
                    if sheet_file := _SHEET_FILE.fullmatch(name):
                        self._sheets[int(sheet_file[1]) - 1].write(source.read(name), part)
                    else:
                        part.write(source.read(name))
        return whole.getvalue()

    def _style_id(self, name: str, is_quoted: bool = False) -> int:
        if (name, is_quoted) not in self._style_ids:
            sample = Cell(self._workbook.worksheets[0], row=1, column=1)
            sample.style = self._styles[name]
            sample.quotePrefix = is_quoted
            self._style_ids[name, is_quoted] = sample.style_id
        return self._style_ids[name, is_quoted]
