"""The one value that the page, the print view and the workbook all draw."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum, StrEnum
from functools import cached_property
from typing import NamedTuple

from scheduler.display.day_times import DayTimes
from scheduler.display.labels import Labels, period_label
from scheduler.display.travel import Basis, Distance
from scheduler.engine import Customer, DayOff, Problem, Report, Rhythm, Rule, Status, Visits

VISIT_SYMBOL = "X"
DAY_OFF_SYMBOLS: dict[str, str] = {
    DayOff.WEEKLY_OFF: "S",
    DayOff.HOLIDAY: "G",
    DayOff.HEAD_OFFICE: "H",
    DayOff.LEAVE: "L",
}
DAY_OFF_NAMES: dict[str, str] = {
    DayOff.WEEKLY_OFF: "Weekly off",
    DayOff.HOLIDAY: "General holiday",
    DayOff.HEAD_OFFICE: "Head office",
    DayOff.LEAVE: "Leave",
}
DAY_RULES = (Rule.MIN_PER_DAY, Rule.MAX_PER_DAY, Rule.DAY_OFF)
CLASS_COLOURS = 6


class Standing(Enum):
    """What may honestly be said of a plan: a short title, a tone and a sentence."""

    PROVEN = ("Best possible", "good", "Proven: no plan spaces these visits more evenly.")
    FEWEST_MOVES = ("Best possible", "good", "Proven: the fewest visits moved, then the most even spacing.")
    UNPROVEN = ("Good plan", "good", "It keeps every rule. It is not proven to be the best.")
    BEST_EFFORT = ("Best effort", "warn", "No plan was found that keeps every rule. This one bends some.")
    EDITED = ("Edited", "plain", "Changed by hand, and it keeps every rule. It is not proven to be the best.")
    BROKEN = ("Breaks rules", "warn", "Changed by hand, and it does not keep every rule.")
    EMPTY = ("By hand", "plain", "Pin the visits that you have promised, then choose Plan the rest.")

    def __init__(self, title: str, tone: str, sentence: str) -> None:
        self.title, self.tone, self.sentence = title, tone, sentence

    @classmethod
    def of(cls, status: Status | None, edited: bool = False, broken: int = 0) -> "Standing":
        if status is None:
            return cls.EMPTY if broken else cls.EDITED
        if edited:
            return cls.BROKEN if broken else cls.EDITED
        return {Status.OPTIMAL: cls.PROVEN, Status.RELAXED: cls.BEST_EFFORT}.get(status, cls.UNPROVEN)


class Look(StrEnum):
    FREE = "free"
    OFF = "off"
    CLOSED = "closed"
    FORBIDDEN = "forbidden"
    VISIT = "visit"
    UNEVEN = "uneven"
    BROKEN = "broken"


class Cell(NamedTuple):
    symbol: str
    look: Look
    pinned: bool = False

    @property
    def remark(self) -> str:
        """In words, whatever sets the cell apart from a plain visit or a free day."""
        return ", ".join(filter(None, (REMARKS.get(self.look), "pinned" * self.pinned))).capitalize()


REMARKS = {
    Look.CLOSED: "customer closed",
    Look.FORBIDDEN: "forbidden",
    Look.UNEVEN: "uneven gap",
    Look.BROKEN: "breaks a rule",
}
FREE_CELL = Cell("", Look.FREE)


@dataclass(frozen=True)
class Column:
    day: date
    off: DayOff | None
    note: str
    codes: tuple[str, ...]
    limits: tuple[int, int]
    broken: bool
    distance: Distance | None

    @property
    def km(self) -> float | None:
        return self.distance.km if self.distance else None

    @property
    def total(self) -> int:
        return len(self.codes)

    @property
    def symbol(self) -> str:
        return DAY_OFF_SYMBOLS[self.off] if self.off else ""


@dataclass(frozen=True)
class Row:
    customer: Customer
    address: str
    colour: int
    rhythm: Rhythm
    visits: frozenset[date]
    uneven: frozenset[date]
    too_soon: frozenset[date]
    forbidden: frozenset[date]
    deviation: int
    miscounted: bool
    first_free_day: date

    @property
    def total(self) -> int:
        return len(self.visits)

    def cell(self, column: Column) -> Cell:
        day = column.day
        if day in self.visits:
            return Cell(VISIT_SYMBOL, self._visit_look(column), day in self.customer.pinned)
        if day in self.customer.pinned and day >= self.first_free_day:
            return Cell(column.symbol, Look.BROKEN, pinned=True)
        if column.off:
            return Cell(column.symbol, Look.OFF)
        if day in self.customer.closed:
            return Cell("", Look.FORBIDDEN if day in self.forbidden else Look.CLOSED)
        return FREE_CELL

    def _visit_look(self, column: Column) -> Look:
        misplaced = column.off or column.day in self.customer.closed or column.day in self.too_soon
        if misplaced and column.day >= self.first_free_day:
            return Look.BROKEN
        return Look.UNEVEN if column.day in self.uneven else Look.VISIT


@dataclass(frozen=True)
class ClassBlock:
    name: str
    colour: int
    weight: int
    rows: tuple[Row, ...]
    deviation: int
    uneven_gaps: int

    @property
    def visits(self) -> int:
        return sum(row.total for row in self.rows)


@dataclass(frozen=True)
class Grid:
    problem: Problem
    report: Report
    standing: Standing
    labels: Labels
    columns: tuple[Column, ...]
    classes: tuple[ClassBlock, ...]
    travel_basis: Basis
    distance: Distance | None

    @cached_property
    def rows(self) -> dict[str, Row]:
        return {row.customer.code: row for block in self.classes for row in block.rows}

    @property
    def title(self) -> str:
        parts = (
            self.labels.executive or "Visit plan",
            self.labels.region,
            period_label(self.problem.start, self.problem.end),
            self.labels.version,
        )
        return " · ".join(filter(None, parts))

    @property
    def total(self) -> int:
        return sum(column.total for column in self.columns)

    @cached_property
    def months(self) -> list[tuple[Column, ...]]:
        """The columns in pages: all of a short period, or each calendar month of a long one."""
        if len(self.columns) <= 31:
            return [self.columns]
        pages: dict[date, list[Column]] = {}
        for column in self.columns:
            pages.setdefault(column.day.replace(day=1), []).append(column)
        return [tuple(columns) for columns in pages.values()]

    def times(self, day: date) -> DayTimes | None:
        """None without a clock, and on a day with no visits."""
        timetable = self.report.timetables.get(day)
        if timetable is None or not timetable.stops:
            return None
        return DayTimes.of(self.problem, day, timetable, self.travel_basis)

    def stops(self, column: Column) -> list[Row]:
        """The day's customers, in visiting order."""
        return [self.rows[code] for code in column.codes]


def legend(grid: Grid) -> list[tuple[Cell, str]]:
    """A sample and a meaning for each kind of cell that the grid holds."""
    rows, days_off = grid.rows.values(), set(grid.problem.days_off.values())
    special = {
        Cell(VISIT_SYMBOL, Look.UNEVEN): any(row.uneven for row in rows),
        Cell(VISIT_SYMBOL, Look.VISIT, pinned=True): any(row.customer.pinned for row in rows),
        Cell(VISIT_SYMBOL, Look.BROKEN): bool(grid.report.broken),
        Cell("", Look.CLOSED): any(row.customer.closed - row.forbidden for row in rows),
        Cell("", Look.FORBIDDEN): any(row.forbidden for row in rows),
    }
    return [
        (Cell(VISIT_SYMBOL, Look.VISIT), "Visit"),
        *((cell, cell.remark) for cell, present in special.items() if present),
        *((Cell(DAY_OFF_SYMBOLS[off], Look.OFF), DAY_OFF_NAMES[off]) for off in DayOff if off in days_off),
    ]


def class_colour(position: int) -> int:
    return position % CLASS_COLOURS


def build_grid(
    problem: Problem,
    visits: Visits,
    report: Report,
    standing: Standing,
    labels: Labels,
    forbidden: Collection[tuple[str, date]] = (),
) -> Grid:
    basis = labels.travel_basis or (Basis.ROAD if problem.matrix else Basis.STRAIGHT_LINES)
    located = {customer.code for customer in problem.customers if problem.place(customer.code)}
    columns = tuple(_columns(problem, visits, report, labels, basis, located))
    rows: dict[str, list[Row]] = {visit_class.name: [] for visit_class in problem.classes}
    for row in _rows(problem, report, labels, forbidden):
        rows[row.customer.class_name].append(row)
    classes = tuple(
        ClassBlock(
            name=visit_class.name,
            colour=class_colour(position),
            weight=visit_class.weight,
            rows=tuple(rows[visit_class.name]),
            deviation=report.deviations[visit_class.name],
            uneven_gaps=report.uneven_gaps[visit_class.name],
        )
        for position, visit_class in enumerate(problem.classes)
        if rows[visit_class.name]
    )
    if standing == Standing.PROVEN and report.moves is not None:
        standing = Standing.FEWEST_MOVES
    visited = [code in located for code, checked in report.customers.items() if checked.dates]
    distance = Distance.of(report.distance_km, basis, visited)
    return Grid(problem, report, standing, labels, columns, classes, basis, distance)


def _columns(
    problem: Problem, visits: Visits, report: Report, labels: Labels, basis: Basis, located: Collection[str]
) -> Iterator[Column]:
    broken_days = {subject for rule, subject in report.broken if rule in DAY_RULES}
    for day in problem.dates:
        off, codes = problem.days_off.get(day), tuple(visits.get(day, ()))
        yield Column(
            day=day,
            off=off,
            note=labels.holidays.get(day, DAY_OFF_NAMES[off]) if off else "",
            codes=codes,
            limits=(0, 0) if off else problem.limits_on(day),
            broken=str(day) in broken_days,
            distance=Distance.of(report.day_km.get(day), basis, [code in located for code in codes]),
        )


def _rows(
    problem: Problem, report: Report, labels: Labels, forbidden: Collection[tuple[str, date]]
) -> Iterator[Row]:
    colours = {each.name: class_colour(position) for position, each in enumerate(problem.classes)}
    miscounted = {subject for rule, subject in report.broken if rule == Rule.VISIT_COUNT}
    for customer in problem.customers:
        code, checked = customer.code, report.customers[customer.code]
        yield Row(
            customer=customer,
            address=labels.addresses.get(code, ""),
            colour=colours[customer.class_name],
            rhythm=problem.rhythm(customer),
            visits=frozenset(checked.dates),
            uneven=checked.uneven,
            too_soon=checked.too_soon,
            forbidden=frozenset(day for day in customer.closed if (code, day) in forbidden),
            deviation=checked.deviation,
            miscounted=code in miscounted,
            first_free_day=problem.replan.start if problem.replan else problem.start,
        )
