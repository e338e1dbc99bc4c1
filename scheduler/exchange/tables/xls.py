"""Reads the .xls files of Excel 97 to 2003."""

from collections.abc import Iterator
from io import StringIO
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from . import limits
from .calamine import read_with_calamine
from .findings import UnreadableFile
from .numbers import number_text
from .sheet import BrokenCell, Merge, Sheet, SheetFiller


def read_xls(content: bytes) -> list[Sheet]:
    _check_no_loop(content)
    try:
        return _read_with_xlrd(content)
    except UnreadableFile:
        raise
    except Exception as error:  # xlrd meets a bent rule with any kind of error
        if "encrypted" in str(error):
            raise
        return read_with_calamine(content, "an .xls that bends the format's rules")


def _read_with_xlrd(content: bytes) -> list[Sheet]:
    with xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=StringIO()
    ) as book:
        limits.check_sheet_count(book.nsheets)
        return list(_sheets(book))


def _check_no_loop(content: bytes) -> None:
    """In a small damaged file the chain of sectors can be a loop, which xlrd would follow for ever."""
    document = CompDoc(content, logfile=StringIO())
    for stream in document.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < document.min_size_std_stream:
            sector, seen = stream.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise CompDocError("The sectors form a loop.")
                seen.add(sector)
                sector = document.SSAT[sector]


def _sheets(book: Any) -> Iterator[Sheet]:
    filler = SheetFiller()
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        for number, row in enumerate(source.get_rows(), 1):
            filler.add_row(
                sheet, number, {n: _cell(cell, book) for n, cell in enumerate(row, 1) if cell.value != ""}
            )
        merges = [Merge(left + 1, top + 1, right, bottom) for top, bottom, left, right in source.merged_cells]
        filler.merge(sheet, merges)
        book.unload_sheet(index)
        yield sheet


def _cell(cell: Any, book: Any) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            own_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
            number_format = own_format or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")
            return number_text(float(cell.value), number_format, bool(book.datemode))
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        case xlrd.XL_CELL_ERROR:
            return BrokenCell(xlrd.error_text_from_code[cell.value])
    return str(cell.value)
