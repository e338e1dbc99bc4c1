"""Reads .ods, whose cells carry both their value and the text that is shown."""

import re
from datetime import date
from xml.etree.ElementTree import Element

from . import limits
from .archive import Archive, check_rows_unparsed, elements
from .findings import UnreadableFile
from .numbers import month_cell, number_text
from .sheet import UNSAVED_FORMULA, BrokenCell, DateCell, Merge, Sheet, SheetFiller, SheetRow, is_error_value

CONTENT = "content.xml"
_MANIFEST = "META-INF/manifest.xml"
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{space}:1.0}}" for space in ("office", "style", "table", "text")
)
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
_VALUE = re.compile(rb"value-type=")
_CODE = re.compile(r"(?!\d{1,3}(\s\d{3})+$)[\w\s/()+-]+")  # but not 1 001, with its thousands set apart
_TIME = re.compile(r"PT(\d+)H(\d+)M")


def is_locked(archive: Archive) -> bool:
    return _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST)


def read_ods(xml: bytes) -> list[Sheet]:
    check_rows_unparsed(xml, b"</table:table-row>", _VALUE)
    document = _Document()
    for name, element in elements(xml, "style", "table-row", "table", "text"):
        if name == "style":
            document.add_style(element)
        elif name == "table-row":
            document.add_row(element)
        elif name == "table":
            document.end_sheet(element)
        elif element.tag == f"{_OFFICE}text":
            raise UnreadableFile("The file is a text document. Copy its table and paste the rows instead.")
    return document.sheets


class _Document:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.filler = SheetFiller()
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.sheet, self.number = Sheet(""), 1
        self.merges: list[Merge] = []

    def add_style(self, style: Element) -> None:
        if any(setting.get(f"{_TABLE}display") == "false" for setting in style):
            self.hidden_styles.add(style.attrib[f"{_STYLE}name"])

    def add_row(self, row: Element) -> None:
        repeats = _count(row, "number-rows-repeated")
        if cells := self._cells(row):
            limits.check_row_count(repeats)
            for number in range(self.number, self.number + repeats):
                self.filler.add_row(self.sheet, number, cells)
        self.number += repeats

    def end_sheet(self, table: Element) -> None:
        self.sheet.name = table.get(f"{_TABLE}name") or f"Sheet{len(self.sheets) + 1}"
        self.sheet.hidden = table.get(f"{_TABLE}style-name") in self.hidden_styles
        self.filler.merge(self.sheet, self.merges)
        self.sheets.append(self.sheet)
        limits.check_sheet_count(len(self.sheets))
        self._start_sheet()

    def _cells(self, row: Element) -> SheetRow:
        column = 1
        cells: SheetRow = {}
        for cell in row:
            after = column + _count(cell, "number-columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (text := _cell(cell)):
                cells.update(dict.fromkeys(range(column, min(after, limits.WIDEST_ROW + 1)), text))
                width, height = _count(cell, "number-columns-spanned"), _count(cell, "number-rows-spanned")
                if width * height > 1:
                    self.merges.append(
                        Merge(column, self.number, column + width - 1, self.number + height - 1)
                    )
            column = after
        return cells


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _cell(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(_text(line) for line in cell if line.tag == f"{_TEXT}p")
    # Each program marks an error in its own way, and some only show it.
    if "error" in (kind, cell.get(_LIBREOFFICE_TYPE)) or (cell.get(f"{_TABLE}formula") and _is_error(shown)):
        return BrokenCell(shown)
    match kind:
        case "date":
            return _date(date.fromisoformat(cell.attrib[f"{_OFFICE}date-value"][:10]), shown)
        case "time" if clock := _TIME.match(cell.get(f"{_OFFICE}time-value", "")):
            return f"{clock[1]:0>2}:{clock[2]:0>2}"
        case "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].upper()
        case "float" | "percentage" | "currency":
            return _number(float(cell.attrib[f"{_OFFICE}value"]), shown)
        case None if not len(cell) and cell.get(f"{_TABLE}formula"):
            return UNSAVED_FORMULA
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _is_error(shown: str) -> bool:
    return is_error_value(shown) or bool(re.fullmatch(r"Err:\d+", shown))


def _date(day: date, shown: str) -> DateCell:
    numbers = [int(digits) for digits in re.findall(r"[0-9]{1,4}", shown)]
    years = [number for number in numbers if number in (day.year, day.year % 100)]
    has_month_name = any(map(str.isalpha, shown))
    is_month = day.day == 1 and years and len(numbers) == (1 if has_month_name else 2)
    return month_cell(day) if is_month else DateCell(day)


def _number(number: float, shown: str) -> str:
    """A whole number shown as 0042, C-042 or 30 days is read as shown."""
    text = number_text(number)
    is_code = _CODE.fullmatch(shown) and re.sub(r"\D", "", shown).lstrip("0") == text
    return shown if is_code else text


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return _SPACES.get(element.tag, element.text or "") + inner
