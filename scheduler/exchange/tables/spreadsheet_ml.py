"""Reads SpreadsheetML, the XML workbook of Excel 2003."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element

from . import limits
from .archive import check_rows_unparsed, elements, local_name
from .numbers import date_cell, number_text, time_text
from .sheet import UNSAVED_FORMULA, BrokenCell, Merge, Sheet, SheetFiller, SheetRow

_VALUE_END = re.compile(rb"Data>")
_YEAR_OF_TIMES = 1899  # a time of day is saved with a date in this year


def read_spreadsheet_ml(xml: bytes) -> list[Sheet]:
    check_rows_unparsed(xml, b"Row>", _VALUE_END)
    workbook = _Workbook()
    for name, element in elements(xml, "Style", "Row", "Worksheet"):
        {"Style": workbook.add_style, "Row": workbook.add_row, "Worksheet": workbook.end_sheet}[name](element)
    return workbook.sheets


class _Workbook:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.formats: dict[str, str] = {}
        self.filler = SheetFiller()
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.sheet, self.number = Sheet(""), 0
        self.merges: list[Merge] = []

    def add_style(self, style: Element) -> None:
        settings, own = _settings(style), style.find("{*}NumberFormat")
        code = self.formats.get(settings.get("Parent", "")) if own is None else _settings(own).get("Format")
        # Named formats, such as "Short Date" and "General Number", add nothing to the value.
        is_named = re.fullmatch(r"[A-Z][a-z]+([ /][A-Z][a-z]+)?", code or "")
        self.formats[settings.get("ID", "")] = "" if is_named else code or ""

    def add_row(self, row: Element) -> None:
        settings = _settings(row)
        self.number = max(int(settings.get("Index", 0)), self.number + 1)
        self.filler.add_row(self.sheet, self.number, self._cells(row))
        self.number += max(0, int(settings.get("Span", 0)))

    def end_sheet(self, worksheet: Element) -> None:
        self.sheet.name = _settings(worksheet).get("Name") or f"Sheet{len(self.sheets) + 1}"
        self.sheet.hidden = "Hidden" in worksheet.findtext("{*}WorksheetOptions/{*}Visible", "")
        self.filler.merge(self.sheet, self.merges)
        self.sheets.append(self.sheet)
        limits.check_sheet_count(len(self.sheets))
        self._start_sheet()

    def _cells(self, row: Element) -> SheetRow:
        column, cells = 0, {}
        for cell in row:
            settings = _settings(cell)
            column = max(int(settings.get("Index", 0)), column + 1)
            if column > limits.WIDEST_ROW:
                raise limits.too_many_columns()
            if text := self._cell(cell, settings):
                cells[column] = text
            across, down = (max(0, int(settings.get(way, 0))) for way in ("MergeAcross", "MergeDown"))
            if across or down:
                self.merges.append(Merge(column, self.number, column + across, self.number + down))
            column += across
        return cells

    def _cell(self, cell: Element, settings: dict[str, str]) -> str:
        data = cell.find("{*}Data")
        if data is None:
            return UNSAVED_FORMULA if "Formula" in settings else ""
        text, number_format = "".join(data.itertext()), self.formats.get(settings.get("StyleID", ""), "")
        try:
            return _value(_settings(data).get("Type", ""), text, number_format)
        except ValueError:  # exports call a whole column "Number", whatever each cell holds
            return text


def _value(kind: str, text: str, number_format: str) -> str:
    match kind:
        case "Number" if not re.fullmatch(r"0\d+", text):
            return number_text(float(text), number_format)
        case "DateTime":
            moment = datetime.fromisoformat(text.strip())
            is_time = moment.year == _YEAR_OF_TIMES
            return time_text(moment.time()) if is_time else date_cell(moment.date(), number_format)
        case "Boolean" if text:
            return "TRUE" if text.strip().lower() in ("1", "true") else "FALSE"
        case "Error":
            return BrokenCell(text)
    return text


def _settings(element: Element) -> dict[str, str]:
    return {local_name(key): value for key, value in element.items()}
