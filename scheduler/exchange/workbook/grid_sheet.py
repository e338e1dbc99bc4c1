"""The customer-by-day sheet. Totals are values, so they show in viewers that never recalculate."""

from itertools import accumulate
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.worksheet.pagebreak import Break

from scheduler.display.cells import Look
from scheduler.display.grid import Column, Grid, Row
from scheduler.display.legend import legend
from scheduler.exchange.workbook.styles import CellMaker, cell_maker, cell_style, new_sheet

HEADINGS = {"Code": 11, "Customer": 28, "Class": 7, "Visits": 6.5}
DAY_WIDTH = 3.7
MONTH_A_PAGE_SCALE = 62  # per cent


def add_grid_sheet(workbook: Workbook, grid: Grid, title: str) -> None:
    sheet = new_sheet(workbook, title, [*HEADINGS.values(), *[DAY_WIDTH] * len(grid.columns), 7])
    _set_up_panes_and_pages(sheet, grid)
    make = cell_maker(sheet)
    sheet.append([make(grid.title, "sheet title")])
    sheet.append([make(f"{grid.standing.title}. {grid.standing.sentence}", "remark"), *_months(make, grid)])
    for cells in _header_rows(make, grid):
        sheet.append(cells)
    for row in grid.rows.values():
        sheet.append(_customer_row(make, row, grid.columns))
    sheet.append(_total_row(make, grid))
    if grid.distance:
        sheet.append(_distance_row(make, grid))
    sheet.append([])
    for cell, meaning in legend(grid):
        key = make(cell.symbol or None, cell_style(cell.look, pinned=cell.pinned))
        sheet.append([key, make(meaning, "remark")])


def _set_up_panes_and_pages(sheet: Any, grid: Grid) -> None:
    sheet.freeze_panes, sheet.print_title_rows = "E5", "1:4"
    if len(grid.months) > 1:
        # Excel ignores page breaks when it fits to pages, so a long plan prints at a fixed scale.
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.scale = False, MONTH_A_PAGE_SCALE
        sheet.print_title_cols = "A:D"
        for days in accumulate(map(len, grid.months[:-1])):
            sheet.col_breaks.append(Break(id=len(HEADINGS) + days))


def _months(make: CellMaker, grid: Grid) -> list[Cell | None]:
    """The rest of the second row: in a long plan, each month's name above its first day."""
    if len(grid.months) == 1:
        return []
    cells: list[Cell | None] = [None] * (len(HEADINGS) - 1)
    for first, *others in grid.months:
        cells += [make(f"{first.day:%B %Y}", "section"), *[None] * len(others)]
    return cells


def _header_rows(make: CellMaker, grid: Grid) -> tuple[list[Cell], list[Cell]]:
    weekdays = [*[None] * len(HEADINGS), *(f"{column.day:%a}"[:2] for column in grid.columns), None]
    headings = [make(text, "header left" if width > 10 else "header") for text, width in HEADINGS.items()]
    days = [make(column.day, "header day") for column in grid.columns]
    return [make(text, "header") for text in weekdays], [
        *headings,
        *days,
        make("Total", "header"),
    ]


def _customer_row(make: CellMaker, row: Row, columns: tuple[Column, ...]) -> list[Cell]:
    own = row.own_cells()
    days = (own.get(column.day, column.blank) for column in columns)
    return [
        make(row.customer.code, "text"),
        make(row.customer.name or None, "text"),
        make(row.customer.class_name, cell_style(Look.VISIT, row.colour)),
        make(row.required, "number"),
        *(make(day.symbol or None, cell_style(day.look, row.colour, day.pinned)) for day in days),
        make(row.total, Look.BROKEN if row.miscounted else "sum"),
    ]


def _total_row(make: CellMaker, grid: Grid) -> list[Cell]:
    required = sum(row.required for row in grid.rows.values())
    return [
        make("Total", "sum left"),
        *(make(value, "sum") for value in (None, None, required)),
        *(
            make(None if day.off and not day.total else day.total, Look.BROKEN if day.broken else "sum")
            for day in grid.columns
        ),
        make(grid.total, "sum"),
    ]


def _distance_row(make: CellMaker, grid: Grid) -> list[Cell]:
    distances = [None, None, *(column.km for column in grid.columns), grid.report.distance_km]
    labels = [make(text, "sum left") for text in ("km", grid.travel_basis.words)]
    return [*labels, *(make(km and round(km, 1), "sum km") for km in distances)]
