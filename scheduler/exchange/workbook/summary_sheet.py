"""The sheet of a plan's figures, with what it skips or breaks."""

from collections.abc import Iterator
from datetime import date

from scheduler.display.broken_rules import broken_rules
from scheduler.display.day_times import span_label
from scheduler.display.grid import Grid
from scheduler.display.punctuality import Punctuality, class_spacing, plan_notes
from scheduler.display.travel import duration_label
from scheduler.engine import Mode
from scheduler.exchange.workbook.book import Book, CellContent, CellXml
from scheduler.exchange.workbook.grid_sheet import TITLE_HEIGHT
from scheduler.exchange.workbook.pages import print_one_page_wide
from scheduler.exchange.workbook.tables import table_rows

WIDTHS = (30, 30, 12, 12, 12, 14, 30)


def add_summary_sheet(book: Book, grid: Grid) -> None:
    sheet = book.add_sheet("Summary", WIDTHS)
    print_one_page_wide(sheet, grid.title)
    sheet.fill(_rows(book, grid), TITLE_HEIGHT)


def _rows(book: Book, grid: Grid) -> Iterator[list[CellXml]]:
    yield [book.cell(grid.title, "sheet title")]
    yield [book.cell(f"{grid.verdict.title}. {grid.verdict.sentence}", "remark")]
    yield [book.cell(f"{Punctuality.of(grid)}." if grid.total else None, "remark")]
    for name, value in _facts(grid):
        yield [book.cell(name, "sum left"), book.cell(value, "day" if isinstance(value, date) else "text")]
    yield []
    uneven = "Early or late" if grid.has_intervals else "Uneven gaps"
    classes = [
        (c.name, len(c.rows), c.visits, c.weight, c.deviation, c.uneven_gaps, class_spacing(grid, c))
        for c in grid.classes
    ]
    yield from table_rows(
        book, ("Class", "Customers", "Visits", "Weight", "Deviation", uneven, "Spacing"), classes
    )
    yield [book.cell(grid.deviation_meaning, "remark")]
    lists = [(rule.heading, rule.cases) for rule in broken_rules(grid)]
    for heading, lines in (*lists, *((note.summary, note.lines) for note in plan_notes(grid))):
        yield []
        yield [book.cell(heading, "section")]
        yield from ([book.cell(line, "remark")] for line in lines)


def _facts(grid: Grid) -> Iterator[tuple[str, CellContent]]:
    problem = grid.problem
    yield "First day", problem.start
    yield "Last day", problem.end
    yield "Working days", len(problem.working_days)
    yield "Customers", len(problem.customers)
    yield "Visits", grid.total
    yield "Visits a day", f"{problem.min_per_day} to {problem.max_per_day}"
    yield "Priority", "By weight" if problem.mode == Mode.WEIGHTED else "Strict class order"
    yield "Weighted deviation", grid.report.objective
    if grid.distance:
        yield "Distance", str(grid.distance)
    if problem.workday:
        yield "Workday", span_label(problem.workday)
    if problem.workday and problem.lunch:
        yield "Lunch", span_label(problem.lunch)
    if grid.driving_minutes:
        yield "Driving", f"{duration_label(grid.driving_minutes)} {grid.travel_basis.words}"
