"""Reads .xlsx in one pass over its XML.

The libraries either hide number formats, error cells and unsaved formulas, which then misread silently,
or need a pass for each.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from . import limits
from .archive import Archive, check_rows_unparsed, elements, local_name
from .numbers import date_cell, number_text
from .sheet import UNSAVED_FORMULA, BrokenCell, Merge, Sheet, SheetFiller, SheetRow

_USUAL_PLACES = ("xl/workbook.xml", "xl/workbook.bin")
_PACKAGE_LINKS = "_rels/.rels"
_VALUE_END = re.compile(rb"</(?:v|is)>")
# East Asian and Thai versions of Excel have further built-in date formats.
_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd") | BUILTIN_FORMATS


def workbook_path(archive: Archive) -> str | None:
    """Where the package keeps its workbook, if it has one."""
    links = list(fromstring(archive.read(_PACKAGE_LINKS))) if _PACKAGE_LINKS in archive else []
    named = [link.get("Target", "") for link in links if link.get("Type", "").endswith("/officeDocument")]
    paths = (posixpath.normpath(path) for path in [*named, *_USUAL_PLACES])
    return next((path for path in paths if path in archive and not re.match("/?(word|ppt)/", path)), None)


def read_xlsx(archive: Archive, path: str) -> list[Sheet]:
    return list(_Workbook(archive, path).sheets())


class _Workbook:
    def __init__(self, archive: Archive, path: str) -> None:
        self.archive, self.filler = archive, SheetFiller()
        self.folder, name = posixpath.split(path)
        self.index = fromstring(archive.read(path))
        self.links = fromstring(archive.read(f"{self.folder}/_rels/{name}.rels"))
        self.strings = [
            _text(item) for xml in self._parts("sharedStrings") for _, item in elements(xml, "si")
        ]
        self.formats = {str(n): code for xml in self._parts("styles") for n, code in enumerate(_formats(xml))}
        self.from_1904 = any(
            setting.get("date1904") in ("1", "true") for setting in self.index.iterfind("{*}workbookPr")
        )
        # A program that cannot calculate saves 0 for every formula, and asks Excel to work them out.
        self.uncalculated = any(
            setting.get("fullCalcOnLoad") in ("1", "true") for setting in self.index.iterfind("{*}calcPr")
        )

    def sheets(self) -> Iterator[Sheet]:
        entries = self.index.findall("{*}sheets/{*}sheet")
        limits.check_sheet_count(len(entries))
        paths = self._paths("worksheet")
        for entry in entries:
            link = next((value for key, value in entry.items() if local_name(key) == "id"), None)
            if link in paths:
                sheet = Sheet(entry.attrib["name"], hidden=entry.get("state", "visible") != "visible")
                self._fill(sheet, self.archive.read(paths[link]))
                yield sheet

    def _paths(self, kind: str) -> dict[str, str]:
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(self.folder, link.attrib["Target"]))
            for link in self.links
            if link.get("Type", "").endswith(f"/{kind}")
        }

    def _parts(self, kind: str) -> list[bytes]:
        return [self.archive.read(path) for path in self._paths(kind).values() if path in self.archive]

    def _fill(self, sheet: Sheet, xml: bytes) -> None:
        check_rows_unparsed(xml, b"</row>", _VALUE_END)
        limits.check_cell_count(xml.count(b"</v>") + xml.count(b"</is>"))
        number, merges = 0, []
        for name, element in elements(xml, "row", "mergeCell"):
            if name == "row":
                number = int(element.get("r") or number + 1)
                self.filler.add_row(sheet, number, self._row(element))
            else:
                merges.append(_merge(element.attrib["ref"]))
        self.filler.merge(sheet, merges)

    def _row(self, row: Element) -> SheetRow:
        column, cells = 0, {}
        for cell in row:
            place = cell.get("r")
            column = column_index_from_string(place.rstrip("0123456789")) if place else column + 1
            if len(cell) and (text := self._cell(cell)):
                cells[column] = text
        return cells

    def _cell(self, cell: Element) -> str:
        kind, first = cell.get("t", "n"), cell[0]
        if len(cell) == 1:  # nearly all hold a value or a text, and nothing else
            if first.tag.endswith("}v") and first.text:
                return self._value(kind, first.text, cell.get("s", "0"))
            if first.tag.endswith("}is"):
                return _text(first)
        parts = {_short_name(part.tag): part for part in cell}
        if "is" in parts:
            return _text(parts["is"])
        value = (parts["v"].text or "") if "v" in parts else None
        if "f" in parts and self._is_unsaved(kind, value):
            return UNSAVED_FORMULA
        return self._value(kind, value, cell.get("s", "0")) if value else ""

    def _is_unsaved(self, kind: str, value: str | None) -> bool:
        return value is None or (kind != "str" and not value) or (self.uncalculated and value == "0")

    def _value(self, kind: str, value: str, style: str) -> str:
        match kind:
            case "s":
                return self.strings[int(value)]
            case "n":
                return number_text(float(value), self.formats.get(style, ""), self.from_1904)
            case "b":
                return "TRUE" if value.strip().lower() in ("1", "true") else "FALSE"
            case "d":
                is_time = ":" in value[:3]
                return (
                    value[:5]
                    if is_time
                    else date_cell(date.fromisoformat(value[:10]), self.formats.get(style, ""))
                )
            case "e":
                return BrokenCell(value)
        return _unescaped(value)


_short_name = lru_cache(maxsize=64)(local_name)


def _formats(styles_xml: bytes) -> list[str]:
    """The number format of each cell style."""
    styles = fromstring(styles_xml)
    own = {
        int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    codes = _FORMATS | own
    return [codes.get(int(style.get("numFmtId", 0)), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]


def _text(item: Element) -> str:
    """Plain or rich text, without the pronunciation guides that Japanese Excel adds."""
    return _unescaped(_run_text(item[0]) if len(item) == 1 else "".join(map(_run_text, item)))


def _run_text(run: Element) -> str:
    name = _short_name(run.tag)
    return run.text or "" if name == "t" else run.findtext("{*}t", "") if name == "r" else ""


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _merge(cells: str) -> Merge:
    return Merge(*(edge or 1 for edge in range_boundaries(cells)))
