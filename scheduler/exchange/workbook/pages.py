"""How a sheet prints: on landscape A4, with a line at the foot that says what it is."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from scheduler.exchange.safe_cells import safe_footer
from scheduler.exchange.workbook.book import ROW_HEIGHT, BookSheet

A4 = 9
MARGIN, FOOT_MARGIN = 0.4, 0.65  # inches
# What is left of the page, in points. Programs differ a little, so some is kept in hand.
PAGE_WIDTH, PAGE_HEIGHT = 0.98 * (842 - 2 * 72 * MARGIN), 0.98 * (595 - 72 * (MARGIN + FOOT_MARGIN))
# A column's width is given in letters. They are this wide where another font stands in for Calibri.
POINTS_A_LETTER = 7
SMALLEST_LEGIBLE_SCALE = 0.62


def print_one_page_wide(sheet: BookSheet, footer: str = "") -> None:
    page, margins = sheet.setup.page_setup, sheet.setup.page_margins
    sheet.setup.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.orientation, page.paperSize, page.fitToWidth, page.fitToHeight = "landscape", A4, 1, 0
    margins.left = margins.right = margins.top = MARGIN
    margins.bottom, margins.footer = FOOT_MARGIN, 0.3
    foot: Any = sheet.setup.oddFooter
    foot.left.text, foot.right.text = safe_footer(footer), "Page &P of &N"


def print_at_scale(sheet: BookSheet, widths: Sequence[float], footer: str) -> float:
    """Excel ignores page breaks when it fits to pages, so a sheet with breaks needs a fixed scale."""
    print_one_page_wide(sheet, footer)
    percent = min(100, int(100 * PAGE_WIDTH / (POINTS_A_LETTER * sum(widths))))
    sheet.setup.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=False)
    sheet.setup.page_setup.scale = percent
    return percent / 100


def print_in_groups(
    sheet: BookSheet, widths: Sequence[float], needed: int, sizes: Sequence[int], footer: str
) -> None:
    """For a table under one header row, whose rows come in groups of these sizes that should stay together.

    The first `needed` columns are printed, and as many more as stay legible.
    """
    most_letters = PAGE_WIDTH / POINTS_A_LETTER / SMALLEST_LEGIBLE_SCALE
    printed = max(needed, sum(letters <= most_letters for letters in accumulate(widths)))
    scale = print_at_scale(sheet, widths[:printed], footer)
    sheet.setup.print_area = f"A1:{get_column_letter(printed)}{1 + sum(sizes)}"
    for rows_above in page_ends(sizes, int(PAGE_HEIGHT / scale / ROW_HEIGHT) - 1):
        sheet.setup.row_breaks.append(Break(id=1 + rows_above))


def page_ends(sizes: Sequence[int], rows_a_page: int) -> Iterator[int]:
    """The rows after which a page ends. A group that is longer than a page has its pages to itself."""
    rows, on_page = 0, 0
    for size in sizes:
        if on_page and on_page + size > rows_a_page:
            yield rows
            on_page = 0
        rows, on_page = rows + size, on_page + size
