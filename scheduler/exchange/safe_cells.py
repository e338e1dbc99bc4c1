"""The one safe writer: users' text stays text in workbook cells, CSV fields, sheet titles and file names."""

import re
from collections.abc import Collection
from itertools import count
from typing import Any

from openpyxl.cell import Cell, WriteOnlyCell

MAX_CELL_LENGTH = 32_767
MAX_TITLE_LENGTH = 31
MAX_FILE_NAME_LENGTH = 100
MAX_FOOTER_LENGTH = 200  # of Excel's 255, which include the page number

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_TITLE = re.compile(r"[\\/*?:\[\]]")
_NOT_IN_FILE_NAME = re.compile(r'[\\/*?:"<>|;%]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
# What a spreadsheet would run, take for an error value, or strip an apostrophe from.
_NOT_PLAIN_TEXT = re.compile(r"'*(?:[-=+@\t\r]|#[A-Z])|'+\d+$")
# Spreadsheets read "_x0041_" as "A" unless its underscore is itself escaped.
_ESCAPE_START = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def safe_cell(sheet: Any, value: Any) -> Cell:
    """A cell for a write-only sheet. Text is never taken for a formula or an error value."""
    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value)
    text = cell_text(value)
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if needs_quote(text):
        cell.quotePrefix = True
    return cell


def cell_text(value: str) -> str:
    """The text as a cell can hold it."""
    text = _ESCAPE_START.sub("_x005F_", _NOT_IN_XML.sub(" ", value))
    return text if len(text) <= MAX_CELL_LENGTH else f"{text[: MAX_CELL_LENGTH - 1]}…"


def needs_quote(text: str) -> bool:
    """Whether a cell must be marked as text, so that it stays text when someone edits it."""
    return _NOT_PLAIN_TEXT.match(text) is not None


def safe_footer(text: str) -> str:
    """In a page's footer an ampersand starts a command, such as for the file's path."""
    while len(footer := _printable(text).replace("&", "&&")) > MAX_FOOTER_LENGTH:
        text = text[: len(text) * 9 // 10]
    return footer


def safe_csv_field(text: str) -> str:
    """CSV has no types, so text that a spreadsheet would run gets a leading apostrophe."""
    return f"'{text}" if _NOT_PLAIN_TEXT.match(text) else text


def original_csv_field(field: str) -> str:
    """Undoes `safe_csv_field`."""
    return field[1:] if field.startswith("'") and _NOT_PLAIN_TEXT.match(field) else field


def safe_sheet_title(name: str, taken: Collection[str]) -> str:
    """A title that Excel accepts and that differs, ignoring case, from those taken."""
    title = _printable(_NOT_IN_TITLE.sub(" ", name)).strip("' ") or "Sheet"
    used = {other.casefold() for other in taken} | {"history"}  # Excel keeps "History" for itself
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    titles = (_shortened(title, MAX_TITLE_LENGTH - len(ending)).rstrip("' ") + ending for ending in endings)
    return next(title for title in titles if title.casefold() not in used)


def safe_file_name(name: str) -> str:
    """A name that every system can save. Its extension survives shortening."""
    name = _printable(_NOT_IN_FILE_NAME.sub(" ", name)).strip(". ") or "download"
    if len(name) > MAX_FILE_NAME_LENGTH:
        extension = match[0] if (match := re.search(r"\.\w{1,5}$", name)) else ""
        name = name[: MAX_FILE_NAME_LENGTH - len(extension)].rstrip(". ") + extension
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def _printable(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _shortened(text: str, length: int) -> str:
    """Excel counts in UTF-16 units, in which an emoji is two."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")
