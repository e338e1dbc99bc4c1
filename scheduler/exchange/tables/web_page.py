"""Reads the tables of a web page into one sheet, one below the other, as Excel does."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from . import limits
from .findings import UnreadableFile
from .sheet import Merge, Sheet, SheetFiller, SheetRow, typed_cell

_ROW_START = re.compile(r"<t[rR][\s>]|<TR[\s>]")
_BREAKS = {"br", "p", "div", "li"}
_UNSEEN = {"script", "style"}
_DEEPEST = 50  # tables within tables


def read_web_page(text: str) -> Sheet | None:
    limits.check_row_count(len(_ROW_START.findall(text)) - limits.MAX_TITLE_ROWS)
    page = _Page()
    page.feed(text)
    if any(table.in_row for table in page.open_tables) or _ROW_START.search(page.rawdata):
        raise UnreadableFile(
            "The file is a web page that ends in the middle of its table. "
            "Export it again, or open it in Excel and save it as .xlsx."
        )
    page.close_tables()
    return page.sheet if page.sheet.rows else None


@dataclass
class _Table:
    rows: list[SheetRow] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered_until: dict[int, int] = field(default_factory=dict)  # by column, the last row of a tall cell
    in_row: bool = False
    column: int = 0
    next_column: int = 1
    pieces: list[str] | None = None  # the text of the open cell

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append({})
        self.in_row, self.next_column = True, 1

    def start_cell(self, width: int, height: int) -> None:
        self.end_cell()
        if not self.in_row:
            self.start_row()
        number, self.column = len(self.rows), self.next_column
        while self.covered_until.get(self.column, 0) >= number:
            self.column += 1
        if self.column > 2 * limits.MAX_COLUMNS:
            raise limits.too_many_columns()
        self.pieces, self.next_column = [], self.column + width
        if width > 1 or height > 1:
            self.merges.append(Merge(self.column, number, self.next_column - 1, number + height - 1))
        if height > 1:
            self.covered_until |= dict.fromkeys(range(self.column, self.next_column), number + height - 1)

    def end_cell(self) -> None:
        if self.pieces and (text := "".join(self.pieces).strip()):
            self.rows[-1][self.column] = typed_cell(text)
        self.pieces = None


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheet, self.filler = Sheet(""), SheetFiller()
        self.open_tables: list[_Table] = []
        self.last_row = 0
        self.is_unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.is_unseen = tag in _UNSEEN
        if tag == "table":
            self.open_tables.append(_Table())
            if len(self.open_tables) > _DEEPEST:
                raise limits.too_large(f"has tables more than {_DEEPEST} deep")
        elif tag in _BREAKS:
            self._add_text("\n")
        elif self.open_tables and tag == "tr":
            self.open_tables[-1].start_row()
        elif self.open_tables and tag in ("td", "th"):
            spans = dict(attrs)
            self.open_tables[-1].start_cell(
                min(_span(spans.get("colspan")), limits.MAX_COLUMNS), _span(spans.get("rowspan"))
            )

    def handle_endtag(self, tag: str) -> None:
        self.is_unseen = False
        if tag in ("body", "html"):
            self.close_tables()
        elif self.open_tables and tag == "table":
            self._close_table()
        elif self.open_tables and tag in ("td", "th", "tr"):
            self.open_tables[-1].end_cell()
            self.open_tables[-1].in_row &= tag != "tr"

    def handle_data(self, data: str) -> None:
        if not self.is_unseen:
            self._add_text(data.replace("\r", " ").replace("\n", " "))

    def close_tables(self) -> None:
        while self.open_tables:
            self._close_table()

    def _add_text(self, text: str) -> None:
        if self.open_tables and (pieces := self.open_tables[-1].pieces) is not None:
            pieces.append(text)

    def _close_table(self) -> None:
        table = self.open_tables.pop()
        table.end_cell()
        if self.open_tables and all(len(row) <= 1 for row in table.rows):  # only the lines of one cell
            self._add_text("\n".join(text for row in table.rows for text in row.values()))
            return
        above = self.last_row
        for number, row in enumerate(table.rows, above + 1):
            self.filler.add_row(self.sheet, number, row)
        self.last_row += len(table.rows)
        self.filler.merge(
            self.sheet,
            [
                merge._replace(row=above + merge.row, last_row=min(above + merge.last_row, self.last_row))
                for merge in table.merges
            ],
        )
        self.last_row += 1  # an empty row sets the next table apart


def _span(value: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", value or "")
    return max(1, int(digits[1])) if digits else 1
