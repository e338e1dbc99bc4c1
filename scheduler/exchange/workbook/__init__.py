"""A plan as an Excel workbook: the grid, the visits day by day, and a summary."""

from scheduler.display.grid import Grid, build_grid
from scheduler.display.labels import Labels
from scheduler.display.verdict import Verdict
from scheduler.engine import Problem, Result, check
from scheduler.exchange.workbook.book import Book
from scheduler.exchange.workbook.day_sheet import add_day_sheet
from scheduler.exchange.workbook.grid_sheet import add_grid_sheet
from scheduler.exchange.workbook.summary_sheet import add_summary_sheet


def grid_workbook(grid: Grid) -> bytes:
    with Book() as book:
        add_grid_sheet(book, grid, "Plan")
        add_day_sheet(book, grid)
        add_summary_sheet(book, grid)
        return book.to_bytes()


def plan_workbook(problem: Problem, result: Result) -> bytes:
    """The workbook of a result that has a plan."""
    report = check(problem, result.visits, result.due)
    return grid_workbook(build_grid(problem, result.visits, report, Verdict.of(result.status), Labels()))
