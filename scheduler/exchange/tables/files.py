"""Tells what a file is by its content, since extensions lie."""

from collections.abc import Callable
from subprocess import SubprocessError

from . import limits, ods, xlsx
from .archive import Archive
from .calamine import read_with_calamine
from .delimited import read_delimited
from .encodings import decode, not_a_table
from .findings import UnreadableFile
from .markup import is_markup, read_markup
from .sheet import Sheet
from .xls import read_xls

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PDF = b"%PDF"
_LOCKED_PART = "EncryptedPackage".encode("utf-16-le")
_LOCKED = (
    "The workbook is encrypted with a password. Save a copy without one. If Excel opens it without asking, "
    "it has Excel's built-in default password: switch off Review → Protect Workbook, and save it as .xlsx."
)


def read_sheets(
    content: bytes, is_heading: Callable[[str], bool], encoding: str | None = None
) -> list[Sheet]:
    """The sheets that hold anything. `is_heading` helps to find the delimiter of a text file."""
    limits.check_file_size(len(content))
    if content.startswith(_PDF):
        raise not_a_table()
    if content.startswith((_ZIP, _OLD_OFFICE)) or is_markup(content):
        sheets = _read_workbook(content, encoding)
    else:
        sheets = [read_delimited(decode(content, encoding), is_heading)]
    if not any(sheet.rows for sheet in sheets):
        raise UnreadableFile("The file is empty. Check that it is the right one, and that it was saved.")
    return [sheet for sheet in sheets if sheet.rows]


def _read_workbook(content: bytes, encoding: str | None) -> list[Sheet]:
    try:
        if content.startswith(_ZIP):
            return _read_zipped(content)
        return read_xls(content) if content.startswith(_OLD_OFFICE) else read_markup(content, encoding)
    except UnreadableFile:
        raise
    except Exception as error:  # damage surfaces as any kind of error, from zlib's to a missing key
        if _LOCKED_PART in content or "encrypted" in str(error):
            raise UnreadableFile(_LOCKED) from error
        raise UnreadableFile(
            "The file is damaged or is not a workbook. Open it in Excel and save it again as .xlsx."
        ) from error


def _read_zipped(content: bytes) -> list[Sheet]:
    archive = Archive(content)
    if path := xlsx.workbook_path(archive):
        return _read_xlsb(content) if path.endswith(".bin") else xlsx.read_xlsx(archive, path)
    if ods.is_locked(archive):
        raise UnreadableFile(_LOCKED)
    if ods.CONTENT in archive:
        return ods.read_ods(archive.read(ods.CONTENT))
    raise not_a_table()


def _read_xlsb(content: bytes) -> list[Sheet]:
    try:
        return read_with_calamine(content, "an Excel binary workbook (.xlsb)")
    except SubprocessError as error:
        raise UnreadableFile(
            "The file is an Excel binary workbook (.xlsb) that cannot be read. Save it as .xlsx."
        ) from error
