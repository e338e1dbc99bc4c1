"""The customer list as a workbook or CSV that reads back unchanged. With no customers it is the template."""

import csv
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO
from itertools import zip_longest
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from scheduler.exchange.safe_cells import safe_cell, safe_csv_field
from scheduler.exchange.tables.layout import GUIDE_SHEET
from scheduler.exchange.tables.limits import MAX_ROWS

from .export_columns import ExportColumn, ExportedValue, export_columns


def customers_csv(columns: Sequence[ExportColumn]) -> bytes:
    text = StringIO()
    writer = csv.writer(text)
    for row in [[column.heading for column in columns], *_rows(columns)]:
        writer.writerow(safe_csv_field(value) if isinstance(value, str) else value for value in row)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def customers_workbook(
    columns: Sequence[ExportColumn], classes: Sequence[str], executives: Sequence[str]
) -> bytes:
    workbook = Workbook(write_only=True)
    sheet = _new_sheet(workbook, "Customers")
    _lay_out(sheet, columns)
    keys = [column.key for column in columns]
    _offer(sheet, keys.index("class"), "D", len(classes))
    _offer(sheet, keys.index("executive"), "E", len(executives))
    sheet.append([_heading(sheet, column.heading) for column in columns])
    for row in _rows(columns):
        sheet.append([_cell(sheet, value) for value in row])
    _write_guide(_new_sheet(workbook, GUIDE_SHEET), classes, executives)
    content = BytesIO()
    workbook.save(content)
    return content.getvalue()


def _rows(columns: Sequence[ExportColumn]) -> Iterable[Sequence[ExportedValue]]:
    return zip(*(column.cells for column in columns), strict=True)


def _new_sheet(workbook: Workbook, title: str) -> Any:
    """A sheet that prints one landscape page wide."""
    sheet = workbook.create_sheet(title)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    return sheet


def _lay_out(sheet: Any, columns: Sequence[ExportColumn]) -> None:
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}1"
    for number, column in enumerate(columns, 1):
        dimensions = sheet.column_dimensions[get_column_letter(number)]
        dimensions.width = max(column.width, min(len(column.heading), 30)) + 2
        if column.is_text:
            dimensions.number_format = "@"  # so that 0042 keeps its zeros when typed


def _offer(sheet: Any, index: int, guide_column: str, count: int) -> None:
    """A drop-down list of the names on the guide sheet."""
    if count:
        names = f"'{GUIDE_SHEET}'!${guide_column}$2:${guide_column}${count + 1}"
        letter = get_column_letter(index + 1)
        choices = DataValidation("list", names, allow_blank=True, sqref=f"{letter}2:{letter}{MAX_ROWS + 1}")
        sheet.data_validations.append(choices)


def _write_guide(sheet: Any, classes: Sequence[str], executives: Sequence[str]) -> None:
    for letter, width in zip("ABCDE", (22, 76, 3, 14, 30), strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.append(
        [
            _heading(sheet, text) if text else None
            for text in ("Column", "What it holds", "", "Classes", "Executives")
        ]
    )
    columns = export_columns([], str)
    headings = [*(column.heading for column in columns), "Any other"]
    advice = [*(column.advice for column in columns), "Kept as your own column, and shown with the customer."]
    for line in zip_longest(headings, advice, [], classes, executives):
        sheet.append([_cell(sheet, text) for text in line])


def _cell(sheet: Any, value: ExportedValue) -> Any:
    if not isinstance(value, str):
        return value
    if not value:
        return None
    cell = safe_cell(sheet, value)
    cell.number_format = "@"
    return cell


def _heading(sheet: Any, text: str) -> Any:
    cell = safe_cell(sheet, text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor="0F766E")
    return cell
