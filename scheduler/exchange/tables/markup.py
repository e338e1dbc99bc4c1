"""Web pages and XML that business systems export under the name .xls.

Nothing that such a file refers to is ever loaded, and no entity that it declares is expanded.
"""

import codecs
import re
from email import message_from_bytes

from . import limits, ods
from .encodings import decode, is_unicode
from .findings import UnreadableFile
from .sheet import Sheet
from .spreadsheet_ml import read_spreadsheet_ml
from .web_page import read_web_page

_START = 4096
_MARKUP = re.compile(
    r"\s*<(\?xml|\?mso|!doctype|!--|(html|table|meta|head|body|style|div|title|link|script|form|center|font"
    r"|span|br|p|b|h\d|(ss:)?workbook)[\s>/])",
    re.IGNORECASE,
)
_WEB_ARCHIVE = re.compile(r"\s*(mime-version|from|content-type|subject):.*?multipart/related", re.I | re.S)
_CHARSET = re.compile(rb"""(?:charset|encoding)\s?=\s?["']?([\w-]{1,30})""", re.IGNORECASE)
_ROOT = re.compile(r"<(?![?!])(?:[\w.-]+:)?([\w.-]+)")
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?\w{1,20};)", re.S)


def is_markup(content: bytes) -> bool:
    start = _start(content)
    return bool(_MARKUP.match(start) or _WEB_ARCHIVE.match(start))


def read_markup(content: bytes, encoding: str | None) -> list[Sheet]:
    if _WEB_ARCHIVE.match(_start(content)):
        return _read_web_archive(content, encoding)
    text = _decoded(content, encoding)
    limits.check_tag_count(text.count("<"))
    root = _ROOT.search(text)
    match root and root[1]:
        case "Workbook":
            return read_spreadsheet_ml(_safe_xml(text))
        case "document" if "opendocument.spreadsheet" in text:
            return ods.read_ods(_safe_xml(text))
    if sheet := read_web_page(text):
        return [sheet]
    raise _no_table()


def _start(content: bytes) -> str:
    """Enough to tell the kind of file, in any encoding."""
    return content[:_START].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")


def _decoded(content: bytes, encoding: str | None, declared: str | None = None) -> str:
    """Exports often declare one encoding and are UTF-8 all the same, so Unicode goes first."""
    if encoding or is_unicode(content):
        return decode(content, encoding)
    if not declared and (found := _CHARSET.search(content[:_START])):
        declared = found[1].decode()
    try:
        name = codecs.lookup(declared or "").name
        if name.startswith(("cp", "iso", "gb", "big5", "shift", "euc", "koi", "mac")):
            return content.decode("cp1252" if name == "iso8859-1" else name)  # as browsers do
    except (LookupError, UnicodeError):
        pass
    return decode(content)


def _safe_xml(text: str) -> bytes:
    if "<!DOCTYPE" in text:
        raise UnreadableFile(
            "The file is XML with a DOCTYPE, which is never read. Open it in Excel and save it as .xlsx."
        )
    # Hand-made exports write "Radio & TV" as it is.
    text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", _DECLARATION.sub("", text))
    return text.strip().encode(errors="replace")


def _read_web_archive(content: bytes, encoding: str | None) -> list[Sheet]:
    """An MHTML file holds a page for each sheet."""
    sheets: list[Sheet] = []
    for part in message_from_bytes(content.removeprefix(codecs.BOM_UTF8).lstrip()).walk():
        page = part.get_payload(decode=True) if part.get_content_type() == "text/html" else None
        if not isinstance(page, bytes):
            continue
        if sheet := read_web_page(_decoded(page, encoding, part.get_content_charset())):
            sheet.name = f"Page {len(sheets) + 1}"
            sheets.append(sheet)
            limits.check_sheet_count(len(sheets))
            limits.check_cell_count(sum(len(row) for each in sheets for row in each.rows.values()))
    if not sheets:
        raise _no_table()
    return sheets


def _no_table() -> UnreadableFile:
    return UnreadableFile(
        "The file is a web page or XML with no table in it. Open it in Excel and save it as .xlsx."
    )
