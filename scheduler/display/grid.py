"""The one value that the page, the print view and the workbook all draw."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from scheduler.display.cells import FREE_CELL, GridCell, Look
from scheduler.display.day_times import DayTimes, driving_note
from scheduler.display.labels import Labels, period_label
from scheduler.display.rows import Row
from scheduler.display.travel import Basis, Distance
from scheduler.display.verdict import Verdict
from scheduler.engine import DayOff, Problem, Report, Rule, Visits
from scheduler.notation.text import searchable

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
DAY_RULES = (Rule.MIN_PER_DAY, Rule.MAX_PER_DAY, Rule.DAY_OFF, Rule.WORKDAY, Rule.UNKNOWN_OR_REPEATED)
NO_DAYS: frozenset[date] = frozenset()
CLASS_COLOURS = 6
LONGEST_SHORT_NAME = 3


@dataclass(frozen=True)
class DayColumn:
    day: date
    off: DayOff | None
    note: str
    codes: tuple[str, ...]
    limits: tuple[int, int]
    broken: bool  # it has too many visits or too few, or is a day off
    ends_late: bool
    basis: Basis
    distance: Distance | None

    @property
    def km(self) -> float | None:
        return self.distance.km if self.distance else None

    @property
    def total(self) -> int:
        return len(self.codes)

    @property
    def blank(self) -> GridCell:
        """The cell of a customer who has nothing of its own on this day."""
        return GridCell(DAY_OFF_SYMBOLS[self.off], Look.OFF) if self.off else FREE_CELL


@dataclass(frozen=True)
class ClassBlock:
    name: str
    colour: int
    weight: int
    rows: tuple[Row, ...]
    deviation: int
    uneven_gaps: int

    @cached_property
    def visits(self) -> int:
        return sum(row.total for row in self.rows)


@dataclass(frozen=True)
class Grid:
    problem: Problem
    report: Report
    verdict: Verdict
    labels: Labels
    columns: tuple[DayColumn, ...]
    classes: tuple[ClassBlock, ...]
    travel_basis: Basis
    distance: Distance | None

    @cached_property
    def rows(self) -> dict[str, Row]:
        return {row.customer.code: row for block in self.classes for row in block.rows}

    @cached_property
    def due_rows(self) -> list[Row]:
        """With long intervals most customers are not due, and their empty rows would hide the plan."""
        return [row for row in self.rows.values() if not row.is_resting]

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
    def months(self) -> list[tuple[DayColumn, ...]]:
        """The columns in pages: all of a short period, or each calendar month of a long one."""
        if len(self.columns) <= 31:
            return [self.columns]
        pages: dict[date, list[DayColumn]] = {}
        for column in self.columns:
            pages.setdefault(column.day.replace(day=1), []).append(column)
        return [tuple(columns) for columns in pages.values()]

    def times(self, day: date) -> DayTimes | None:
        """None without a clock, and on a day with no visits."""
        return self._times.get(day)

    @cached_property
    def _times(self) -> dict[date, DayTimes]:
        timetables = self.report.timetables
        return {
            each.day: DayTimes.of(self.problem, each.day, timetables[each.day], each.basis)
            for each in self.columns
            if each.codes and each.day in timetables
        }

    def stops(self, column: DayColumn) -> list[Row]:
        """The day's customers, in visiting order."""
        return [self.rows[code] for code in column.codes]

    def stops_by_area(self, column: DayColumn) -> list[tuple[str, list[Row]]]:
        """The same, cut wherever the area changes. A day whose stops all have a location stays whole."""
        stops = self.stops(column)
        if not (self.has_areas and any(row.customer.area and not row.customer.location for row in stops)):
            return [("", stops)]
        return [
            (area or "No area", list(rows)) for area, rows in groupby(stops, lambda row: row.customer.area)
        ]

    def rows_named(self, search: str) -> list[Row]:
        """Those whose code, name or area holds the text."""
        wanted = searchable(search)
        return [
            row
            for code, row in self.rows.items()
            if wanted in searchable(f"{code} {row.customer.name} {row.customer.area}")
        ]

    def areas(self, column: DayColumn) -> list[str]:
        """Those that the day goes through, in order."""
        visited = (row.customer.area for row in self.stops(column)) if self.has_areas else ()
        return list(filter(None, dict.fromkeys(visited)))

    @property
    def has_short_class_names(self) -> bool:
        """Whether they are letters, which take next to no room beside a customer's name."""
        return all(len(block.name) <= LONGEST_SHORT_NAME for block in self.classes)

    @cached_property
    def has_areas(self) -> bool:
        return any(customer.area for customer in self.problem.customers)

    @cached_property
    def has_intervals(self) -> bool:
        return any(row.checked.first_due for row in self.rows.values())

    @cached_property
    def has_counts(self) -> bool:
        return any(row.checked.required and not row.checked.first_due for row in self.rows.values())

    @property
    def deviation_meaning(self) -> str:
        of_counts = (
            "the working days by which gaps differ from the ideal, those at the period's two ends included"
        )
        of_intervals = "the days by which visits miss their due dates, beyond the leeway"
        kinds = [of_counts] * (self.has_counts or not self.has_intervals) + [
            of_intervals
        ] * self.has_intervals
        return f"A class's deviation adds up {', and '.join(kinds)}."

    @cached_property
    def driving_minutes(self) -> int:
        """0 without a clock."""
        return sum(times.driving for times in self._times.values())

    @property
    def time_note(self) -> str:
        """How far the times can be trusted. Empty without a clock."""
        if not self.problem.has_clock:
            return ""
        return driving_note(self.problem, self.travel_basis, self.driving_minutes)


def with_idle_days(columns: Iterable[DayColumn]) -> list[list[DayColumn]]:
    """Each day of visits with the days without any that follow it. The first also has those before it."""
    groups: list[list[DayColumn]] = [[]]
    for column in columns:
        if column.codes and any(each.codes for each in groups[-1]):
            groups.append([])
        groups[-1].append(column)
    return groups


def class_colour(position: int) -> int:
    return position % CLASS_COLOURS


def build_grid(
    problem: Problem,
    visits: Visits,
    report: Report,
    verdict: Verdict,
    labels: Labels,
    forbidden: Collection[tuple[str, date]] = (),
) -> Grid:
    basis = labels.travel_basis or (Basis.ROAD if problem.matrix else Basis.STRAIGHT_LINES)
    located = (
        {each.code for each in problem.customers if problem.place(each.code)} if problem.has_travel else ()
    )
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
    if verdict == Verdict.PROVEN and report.moves is not None:
        verdict = Verdict.FEWEST_MOVES
    visited = [code in located for code, checked in report.customers.items() if checked.dates]
    distance = Distance.of(report.distance_km, basis, visited)
    return Grid(problem, report, verdict, labels, columns, classes, basis, distance)


def _columns(
    problem: Problem, visits: Visits, report: Report, labels: Labels, basis: Basis, located: Collection[str]
) -> Iterator[DayColumn]:
    broken = set(report.broken)
    broken_days = {subject for rule, subject in broken if rule in DAY_RULES and rule != Rule.WORKDAY}
    for day in problem.dates:
        off, codes = problem.days_off.get(day), tuple(visits.get(day, ()))
        own_basis, is_located = labels.basis_of(basis, codes), [code in located for code in codes]
        yield DayColumn(
            day=day,
            off=off,
            note=labels.holidays.get(day, DAY_OFF_NAMES[off]) if off else "",
            codes=codes,
            limits=(0, 0) if off else problem.limits_on(day),
            broken=str(day) in broken_days,
            ends_late=(Rule.WORKDAY, str(day)) in broken,
            basis=own_basis,
            distance=Distance.of(report.day_km.get(day), own_basis, is_located),
        )


def _rows(
    problem: Problem, report: Report, labels: Labels, forbidden: Collection[tuple[str, date]]
) -> Iterator[Row]:
    colours = {each.name: class_colour(position) for position, each in enumerate(problem.classes)}
    miscounted = {subject for rule, subject in report.broken if rule == Rule.VISIT_COUNT}
    forbidden_days = _days_by_code(forbidden)
    out_of_hours = _days_by_code(
        (stop.code, day)
        for day, timetable in report.timetables.items()
        for stop in timetable.stops
        if not stop.keeps_hours
    )
    for customer in problem.customers:
        code = customer.code
        yield Row(
            problem=problem,
            customer=customer,
            checked=report.customers[code],
            address=labels.addresses.get(code, ""),
            colour=colours[customer.class_name],
            miscounted=code in miscounted,
            forbidden=forbidden_days.get(code, NO_DAYS),
            out_of_hours=out_of_hours.get(code, NO_DAYS),
        )


def _days_by_code(cells: Iterable[tuple[str, date]]) -> dict[str, frozenset[date]]:
    days = defaultdict(list)
    for code, day in cells:
        days[code].append(day)
    return {code: frozenset(each) for code, each in days.items()}
