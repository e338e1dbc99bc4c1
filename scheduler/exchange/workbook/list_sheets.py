"""The sheets that are plain tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from scheduler.display.broken_rules import broken_rules
from scheduler.display.grid import Grid
from scheduler.engine import Mode
from scheduler.exchange.workbook.styles import cell_maker, new_sheet, styled

STYLES = {str: "text", date: "day", float: "decimal"}
DAY_COLUMNS = {"Date": 18, "Stop": 8, "Code": 12, "Customer": 32, "Class": 9, "Address": 44, "Note": 30}
CLASS_COLUMNS = {"Class": 30, "Customers": 16, "Visits": 12, "Weight": 12, "Deviation": 12, "Uneven gaps": 14}
DEVIATION = "Deviation is the working days by which gaps differ from the ideal. 0 is evenly spaced."


def add_table_sheet(
    workbook: Workbook, title: str, widths: Mapping[str, float], rows: Iterable[Sequence[Any]]
) -> None:
    """One table with a frozen, filterable header. `widths` maps each heading to its column's width."""
    rows = list(rows)
    sheet = new_sheet(workbook, title, list(widths.values()))
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{len(rows) + 1}"
    _append_table(sheet, widths, rows)


def add_day_sheet(workbook: Workbook, grid: Grid) -> None:
    add_table_sheet(workbook, "Day by day", DAY_COLUMNS, _visit_rows(grid))


def add_summary_sheet(workbook: Workbook, grid: Grid) -> None:
    sheet = new_sheet(workbook, "Summary", list(CLASS_COLUMNS.values()))
    sheet.append([styled(sheet, grid.title, "sheet title")])
    sheet.append([styled(sheet, f"{grid.standing.title}. {grid.standing.sentence}", "remark")])
    sheet.append([])
    for name, value in _facts(grid):
        style = "day" if isinstance(value, date) else "text"
        sheet.append([styled(sheet, name, "sum left"), styled(sheet, value, style)])
    sheet.append([])
    classes = [(c.name, len(c.rows), c.visits, c.weight, c.deviation, c.uneven_gaps) for c in grid.classes]
    _append_table(sheet, CLASS_COLUMNS, classes)
    sheet.append([styled(sheet, DEVIATION, "remark")])
    for rule in broken_rules(grid):
        sheet.append([])
        sheet.append([styled(sheet, rule.heading, "section")])
        for case in rule.cases:
            sheet.append([styled(sheet, case, "remark")])


def _append_table(sheet: Any, headings: Iterable[str], rows: Sequence[Sequence[Any]]) -> None:
    make = cell_maker(sheet)
    wordy = {index for row in rows[:1] for index, value in enumerate(row) if isinstance(value, str | date)}
    sheet.append([make(text, "header left" if i in wordy else "header") for i, text in enumerate(headings)])
    for row in rows:
        sheet.append([make(None if v == "" else v, STYLES.get(type(v), "number")) for v in row])


def _visit_rows(grid: Grid) -> Iterator[Sequence[Any]]:
    for column in grid.columns:
        for stop, row in enumerate(grid.stops(column), start=1):
            customer, note = row.customer, row.visit_cell(column.day).remark
            yield column.day, stop, customer.code, customer.name, customer.class_name, row.address, note


def _facts(grid: Grid) -> Iterator[tuple[str, Any]]:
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
