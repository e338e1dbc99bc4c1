"""The largest files that are read. Anything past a limit is refused with a message."""

from .findings import UnreadableFile

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 250 * 2**20
MAX_XML_TAGS = 10_000_000
MAX_ROWS = 100_000  # filled rows of a sheet, besides its headings
MAX_TITLE_ROWS = 50  # how far down the headings are looked for
MAX_COLUMNS = 200  # that hold anything
WIDEST_ROW = 16_384  # as in Excel
MAX_SHEETS = 200
MAX_CELLS = 3_000_000
MAX_CHARACTERS = 60_000_000


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise too_large(f"is larger than {MAX_FILE_BYTES // 2**20} MB")


def check_row_count(rows: int) -> None:
    if rows > MAX_ROWS + 1:
        raise too_many_rows()


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise too_large(f"has more than {MAX_CELLS:,} filled cells")


def check_tag_count(tags: int) -> None:
    if tags > MAX_XML_TAGS:
        raise too_large("has too many cells, counting empty ones that carry formatting")


def check_sheet_count(sheets: int) -> None:
    if sheets > MAX_SHEETS:
        raise too_large(f"has more than {MAX_SHEETS} sheets")


def too_many_rows() -> UnreadableFile:
    return too_large(f"has more than {MAX_ROWS:,} rows")


def too_many_columns() -> UnreadableFile:
    return too_large(f"has more than {MAX_COLUMNS} columns")


def too_large(excess: str) -> UnreadableFile:
    return UnreadableFile(f"The file {excess}. Copy only what is needed to a new file, or split it.")
