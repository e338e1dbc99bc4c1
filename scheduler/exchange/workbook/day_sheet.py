"""The list of visits, a row for each. A column that the company does not use is left out."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from scheduler.display.day_times import DayTimes, StopTimes
from scheduler.display.grid import DayColumn, Grid
from scheduler.display.travel import duration_label, time_label
from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.workbook.book import Book, CellContent, CellXml
from scheduler.exchange.workbook.pages import print_in_groups
from scheduler.exchange.workbook.styles import opening_a_group
from scheduler.exchange.workbook.tables import add_table_sheet, width_for

MINUTES_A_DAY = 24 * 60  # a spreadsheet's time is a fraction of a day
WIDEST_TEXT = 44
FILTER_BUTTON = 3  # letters of a heading's cell that its button covers


class Heading(NamedTuple):
    text: str
    width: float


class TextColumn(NamedTuple):
    heading: str
    by_code: Mapping[str, str]

    @property
    def sized(self) -> Heading:
        least = min(len(self.heading) + FILTER_BUTTON, WIDEST_TEXT)
        return Heading(self.heading, width_for(self.by_code.values(), least, WIDEST_TEXT))


def add_day_sheet(book: Book, grid: Grid) -> None:
    table = _VisitTable(book, grid)
    widths = [heading.width for heading in table.headings]
    sheet = add_table_sheet(book, "Day by day", widths, grid.total)
    footer = ". ".join(filter(None, (grid.title, grid.time_note)))
    days = [column.total for column in grid.columns if column.total]
    print_in_groups(sheet, widths, len(widths) - len(table.own_columns), days, footer)
    sheet.fill(table.rows())


class _VisitTable:
    """Each row has the visit, the customer, a note and then the company's own columns."""

    def __init__(self, book: Book, grid: Grid) -> None:
        self._grid, self._cell = grid, cache(book.cell)
        self._customer_columns, self.own_columns = list(_customer_columns(grid)), _own_columns(grid)
        self._notes = {column.day: list(_notes(grid, column)) for column in grid.columns}
        self._visit_headings = list(_visit_headings(grid))
        notes = {note for day in self._notes.values() for note in day}
        self.headings = [
            *self._visit_headings,
            *(column.sized for column in self._customer_columns),
            Heading("Note", width_for(notes, 18, WIDEST_TEXT)),
            *(column.sized for column in self.own_columns),
        ]

    def rows(self) -> Iterator[list[CellXml]]:
        centred = range(1, len(self._visit_headings))
        yield [
            self._cell(heading.text, "header" if index in centred else "header left")
            for index, heading in enumerate(self.headings)
        ]
        # A customer's cells are the same on each of its days.
        texts = cache(self._texts)
        for column in self._grid.columns:
            times = self._grid.times(column.day)
            for index, (code, note) in enumerate(zip(column.codes, self._notes[column.day], strict=True)):
                style = str if index else opening_a_group
                visit: list[tuple[CellContent, str]] = [(column.day, "same day"), (index + 1, "number")]
                if times:
                    visit += self._timed(times.stops[index])
                before_note, after_note = texts(code, style("text"))
                cells = [self._cell(value, style(name)) for value, name in visit]
                yield [*cells, *before_note, self._cell(note, style("text")), *after_note]

    def _timed(self, stop: StopTimes) -> Iterator[tuple[CellContent, str]]:
        yield stop.start / MINUTES_A_DAY, "time"
        yield stop.end / MINUTES_A_DAY, "time"
        if self._grid.driving_minutes:
            yield stop.drive, "number"

    def _texts(self, code: str, style: str) -> list[list[CellXml]]:
        return [
            [self._cell(column.by_code.get(code), style) for column in columns]
            for columns in (self._customer_columns, self.own_columns)
        ]


def _visit_headings(grid: Grid) -> Iterator[Heading]:
    yield from (Heading("Date", 16), Heading("Stop", 8))
    if grid.problem.has_clock:
        yield from (Heading("Start", 8), Heading("End", 8))
    if grid.driving_minutes:
        yield Heading("Drive (min)", 13)


def _customer_columns(grid: Grid) -> Iterator[TextColumn]:
    customers, details = grid.problem.customers, grid.labels.details
    yield TextColumn("Code", {each.code: each.code for each in customers})
    yield TextColumn("Customer", {each.code: each.name for each in customers})
    yield TextColumn("Class", {each.code: each.class_name for each in customers})
    yield TextColumn("Address", grid.labels.addresses)
    if grid.has_areas:
        yield TextColumn("Area", {each.code: each.area for each in customers})
    if phones := {code: each["phone"] for code, each in details.items() if "phone" in each}:
        yield TextColumn("Phone", phones)


def _own_columns(grid: Grid) -> list[TextColumn]:
    columns: dict[str, dict[str, str]] = {}
    for code, details in grid.labels.details.items():
        for heading, text in details.get(EXTRA, ()):
            columns.setdefault(heading, {})[code] = text
    return [TextColumn(heading, by_code) for heading, by_code in columns.items()]


def _notes(grid: Grid, column: DayColumn) -> Iterator[str]:
    times, stops = grid.times(column.day), grid.stops(column)
    for index, row in enumerate(stops):
        around = _around(times, index) if times else ()
        note = "; ".join(filter(None, (row.remark_on(column.day), *around)))
        yield note[:1].upper() + note[1:]


def _around(times: DayTimes, index: int) -> Iterator[str]:
    """What the day holds around one stop, besides driving."""
    stop = times.stops[index]
    if index == 0 and stop.drive:
        yield f"leave at {time_label(times.leave)}"
    if stop.lunch_before:
        yield "after lunch"
    if stop.wait:
        yield f"{duration_label(stop.wait)} wait"
    if index == len(times.stops) - 1 and times.drive_back:
        yield f"back at {time_label(times.back)}"
