"""The customer-by-day sheet. Totals are values, so they show in viewers that never recalculate."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate

from openpyxl.worksheet.pagebreak import Break

from scheduler.display.cells import GridCell, Look
from scheduler.display.grid import Grid
from scheduler.display.labels import counted
from scheduler.display.legend import legend
from scheduler.exchange.workbook.book import NO_CELL, Book, BookSheet, CellXml
from scheduler.exchange.workbook.pages import print_at_scale, print_one_page_wide
from scheduler.exchange.workbook.styles import cell_style
from scheduler.exchange.workbook.tables import width_for

HEADINGS = {"Code": "header left", "Customer": "header left", "Class": "header", "Visits": "header"}
DAY_WIDTH, TOTAL_WIDTH = 3.7, 7
TITLE_HEIGHT = 21  # points


def add_grid_sheet(book: Book, grid: Grid, title: str) -> None:
    customers = grid.problem.customers
    heading_widths = [
        width_for((each.code for each in customers), 11, 20),
        width_for((each.name for each in customers), 28, 36),
        width_for((f"{block.name} " for block in grid.classes), 7, 24),
        6.5,
    ]
    sheet = book.add_sheet(title, [*heading_widths, *[DAY_WIDTH] * len(grid.columns), TOTAL_WIDTH])
    _set_up_panes_and_pages(sheet, grid, heading_widths)
    sheet.fill(_rows(book, grid), TITLE_HEIGHT)


def _set_up_panes_and_pages(sheet: BookSheet, grid: Grid, heading_widths: Sequence[float]) -> None:
    sheet.setup.freeze_panes, sheet.setup.print_title_rows = "E5", "1:4"
    if len(grid.months) == 1:
        print_one_page_wide(sheet)
        return
    print_at_scale(sheet, [*heading_widths, 31 * DAY_WIDTH, TOTAL_WIDTH], footer="")
    sheet.setup.print_title_cols = "A:D"
    for days in accumulate(map(len, grid.months[:-1])):
        sheet.setup.col_breaks.append(Break(id=len(HEADINGS) + days))


def _rows(book: Book, grid: Grid) -> Iterator[list[CellXml]]:
    yield [book.cell(grid.title, "sheet title")]
    yield [book.cell(f"{grid.verdict.title}. {grid.verdict.sentence}", "remark"), *_months(book, grid)]
    yield from _header_rows(book, grid)
    yield from _customer_rows(book, grid)
    yield _total_row(book, grid)
    if grid.distance:
        yield _distance_row(book, grid)
    yield []
    if not_due := len(grid.rows) - len(grid.due_rows):
        yield [book.cell(f"Not listed: {counted(not_due, 'customer')} not due in this period.", "remark")]
    for cell, meaning in legend(grid):
        if cell.appointment is None:  # here it looks like any pin, and the list of visits has its time
            yield [_day_cell(book, cell), book.cell(meaning, "remark")]


def _months(book: Book, grid: Grid) -> list[CellXml]:
    """The rest of the second row: in a long plan, each month's name above its first day."""
    if len(grid.months) == 1:
        return []
    cells = [NO_CELL] * (len(HEADINGS) - 1)
    for first, *others in grid.months:
        cells += [book.cell(f"{first.day:%B %Y}", "section"), *[NO_CELL] * len(others)]
    return cells


def _header_rows(book: Book, grid: Grid) -> Iterator[list[CellXml]]:
    weekdays = [*[None] * len(HEADINGS), *(f"{column.day:%a}"[:2] for column in grid.columns), None]
    yield [book.cell(text, "header") for text in weekdays]
    yield [
        *(book.cell(text, style) for text, style in HEADINGS.items()),
        *(book.cell(column.day, "header day") for column in grid.columns),
        book.cell("Total", "header"),
    ]


def _customer_rows(book: Book, grid: Grid) -> Iterator[list[CellXml]]:
    shared_cell, day_cell = cache(book.cell), cache(partial(_day_cell, book))
    blanks = {column.day: day_cell(column.blank) for column in grid.columns}
    for row in grid.due_rows:
        own = {day: day_cell(cell, row.colour) for day, cell in row.own_cells().items() if day in blanks}
        yield [
            book.cell(row.customer.code, "text"),
            book.cell(row.customer.name, "text"),
            shared_cell(row.customer.class_name, cell_style(Look.VISIT, row.colour)),
            shared_cell(row.required, "number"),
            *(blanks | own).values(),
            shared_cell(row.total, Look.BROKEN if row.miscounted else "sum"),
        ]


def _day_cell(book: Book, cell: GridCell, colour: int = 0) -> CellXml:
    return book.cell(cell.symbol, cell_style(cell.look, colour, cell.pinned))


def _total_row(book: Book, grid: Grid) -> list[CellXml]:
    required = sum(row.required for row in grid.rows.values())
    return [
        book.cell("Total", "sum left"),
        *(book.cell(value, "sum") for value in (None, None, required)),
        *(
            book.cell(None if day.off and not day.total else day.total, Look.BROKEN if day.broken else "sum")
            for day in grid.columns
        ),
        book.cell(grid.total, "sum"),
    ]


def _distance_row(book: Book, grid: Grid) -> list[CellXml]:
    distances = [None, None, *(column.km for column in grid.columns), grid.report.distance_km]
    labels = [book.cell(text, "sum left") for text in ("km", grid.travel_basis.words)]
    return [*labels, *(book.cell(km and round(km, 1), "sum km") for km in distances)]
