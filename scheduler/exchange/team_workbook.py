"""A team's month as one workbook: a summary, then each executive's grid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from scheduler.display.grid import Grid
from scheduler.display.labels import period_label
from scheduler.exchange.workbook.book import Book
from scheduler.exchange.workbook.grid_sheet import add_grid_sheet
from scheduler.exchange.workbook.pages import print_one_page_wide
from scheduler.exchange.workbook.tables import add_table_sheet, table_rows

WORD_COLUMNS = {"Executive": 26, "Region": 20, "State": 21, "Period": 22, "Plan": 15}
FIGURE_WIDTH = 14


@dataclass(frozen=True)
class Member:
    name: str
    region: str
    state: str
    customers: int
    grid: Grid | None


def team_workbook(members: Sequence[Member], sheet_done: Callable[[], None] = lambda: None) -> bytes:
    with Book() as book:
        _add_summary(book, members)
        for member in members:
            if member.grid:
                add_grid_sheet(book, member.grid, member.name)
                sheet_done()
        return book.to_bytes()


def _add_summary(book: Book, members: Sequence[Member]) -> None:
    figures = [_figures(member) for member in members]
    headings = list(dict.fromkeys(name for each in sorted(figures, key=len, reverse=True) for name in each))
    rows = [
        [*_words(member), *map(each.get, headings)] for member, each in zip(members, figures, strict=True)
    ]
    totals = [round(sum(each.get(name, 0) for each in figures), 1) for name in headings]
    widths = WORD_COLUMNS | {name: max(FIGURE_WIDTH, len(name) + 4) for name in headings}
    sheet = add_table_sheet(book, "Summary", list(widths.values()), len(rows))
    print_one_page_wide(sheet)
    sums = [book.cell(total, "sum") for total in (*[None] * (len(WORD_COLUMNS) - 1), *totals)]
    sheet.fill([*table_rows(book, widths, rows), [book.cell("Total", "sum left"), *sums]])


def _words(member: Member) -> list[str]:
    grid = member.grid
    plan = [period_label(grid.problem.start, grid.problem.end), grid.verdict.title] if grid else ["", ""]
    return [member.name, member.region, member.state, *plan]


def _figures(member: Member) -> dict[str, Any]:
    grid = member.grid
    if grid is None:
        return {"Customers": member.customers}
    distance = grid.distance
    return {
        "Customers": len(grid.rows),
        "Visits": grid.total,
        **{f"Class {block.name} visits": block.visits for block in grid.classes},
        "Early or late" if grid.has_intervals else "Uneven gaps": sum(
            block.uneven_gaps for block in grid.classes
        ),
        "Broken rules": len(grid.report.broken),
        **({} if distance is None else {f"Km {distance.basis.words}": round(distance.km, 1)}),
    }
