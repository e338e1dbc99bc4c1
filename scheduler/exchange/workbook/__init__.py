"""A plan as an Excel workbook: the grid, the visits day by day, and a summary."""

from scheduler.display.grid import Grid, Standing, build_grid
from scheduler.display.labels import Labels
from scheduler.engine import Problem, Result, check
from scheduler.exchange.workbook.grid_sheet import add_grid_sheet
from scheduler.exchange.workbook.list_sheets import add_day_sheet, add_summary_sheet, add_table_sheet
from scheduler.exchange.workbook.styles import new_workbook, to_bytes

__all__ = ["add_grid_sheet", "add_table_sheet", "grid_workbook", "new_workbook", "plan_workbook", "to_bytes"]


def grid_workbook(grid: Grid) -> bytes:
    workbook = new_workbook()
    add_grid_sheet(workbook, grid, "Plan")
    add_day_sheet(workbook, grid)
    add_summary_sheet(workbook, grid)
    return to_bytes(workbook)


def plan_workbook(problem: Problem, result: Result) -> bytes:
    """The workbook of a result that has a plan."""
    report = check(problem, result.visits)
    return grid_workbook(build_grid(problem, result.visits, report, Standing.of(result.status), Labels()))
