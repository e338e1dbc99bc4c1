"""The checker's findings, in a manager's words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from math import ceil

from scheduler.display.day_times import span_label
from scheduler.display.grid import DAY_RULES, DayColumn, Grid
from scheduler.display.labels import Note, counted, day_label
from scheduler.display.rows import Row
from scheduler.display.travel import time_label
from scheduler.engine import Customer, Rule

HEADINGS = {
    Rule.VISIT_COUNT: "Visits left out or added",
    Rule.MIN_GAP: "Visits closer than the minimum gap",
    Rule.MAX_PER_DAY: "Days with too many visits",
    Rule.MIN_PER_DAY: "Days with too few visits",
    Rule.CLOSED: "Visits on a closure",
    Rule.DAY_OFF: "Visits on a day off",
    Rule.PINNED: "Pins with no visit",
    Rule.HOURS: "Visits outside their hours",
    Rule.WORKDAY: "Days that end late",
    Rule.UNKNOWN_OR_REPEATED: "Days that list a customer twice",
}


@dataclass(frozen=True)
class BrokenRule:
    heading: str
    cases: list[str]

    @property
    def note(self) -> Note:
        if len(self.cases) == 1:
            return Note(self.cases[0])
        return Note(f"{self.heading} ({len(self.cases):,})", self.cases)


def broken_rules(grid: Grid) -> list[BrokenRule]:
    if not grid.report.broken:
        return []
    columns = {str(column.day): column for column in grid.columns}
    cases: dict[Rule, list[str]] = {rule: [] for rule in HEADINGS}
    for rule, subject in grid.report.broken:
        case = (
            _of_day(grid, rule, columns[subject])
            if rule in DAY_RULES
            else _of_row(grid, rule, grid.rows[subject])
        )
        cases[rule].append(case)
    return [BrokenRule(HEADINGS[rule], found) for rule, found in cases.items() if found]


def customer_label(customer: Customer) -> str:
    return f"{customer.code} {customer.name}".strip()


def clock_faults(grid: Grid, day: date) -> list[str]:
    """What the day's order and times break, if anything."""
    times = grid.times(day)
    if times is None:
        return []
    late = [grid.rows[stop.code] for stop in times.stops if not stop.keeps_hours]
    faults = [f"{customer_label(row.customer)} is {_out_of_hours(grid, row, day)}" for row in late]
    return faults if times.keeps_workday else [*faults, _late_return(grid, day)]


def _of_day(grid: Grid, rule: Rule, column: DayColumn) -> str:
    if rule == Rule.WORKDAY:
        return _late_return(grid, column.day)
    if rule == Rule.UNKNOWN_OR_REPEATED:
        return day_label(column.day)
    least, most = column.limits
    limit = {Rule.MIN_PER_DAY: f"the least is {least}", Rule.MAX_PER_DAY: f"the most is {most}"}
    return (
        f"{day_label(column.day)} has {counted(column.total, 'visit')}; {limit.get(rule, 'it is a day off')}"
    )


def _late_return(grid: Grid, day: date) -> str:
    back, (_, closing) = grid.report.timetables[day].back, grid.problem.workday_on(day)
    # Rounded up, or half a minute late would read as on time.
    return f"{day_label(day)} ends at {time_label(ceil(back))}; the workday ends at {time_label(closing)}"


def _of_row(grid: Grid, rule: Rule, row: Row) -> str:
    name = customer_label(row.customer)
    if rule == Rule.VISIT_COUNT:
        return f"{name}: {_unserved(row) or _miscount(row)}"
    if rule == Rule.MIN_GAP:
        gap = counted(row.rhythm.min_gap, "working day")
        return f"{name}: too soon on {_days(row, row.checked.too_soon)} (the minimum gap is {gap})"
    if rule == Rule.CLOSED:
        return f"{name}: closed on {_days(row, row.visits & row.closures)}"
    if rule == Rule.HOURS:
        days = (day for day in sorted(row.out_of_hours) if day >= row.problem.plan_from)
        return f"{name}: {'; '.join(_out_of_hours(grid, row, day) for day in days)}"
    return f"{name}: pinned on {_days(row, row.pins - row.visits)}"


def _miscount(row: Row) -> str:
    short = row.required - row.total
    change = f"{counted(short, 'visit')} left out" if short > 0 else f"{counted(-short, 'visit')} extra"
    return f"{change} ({row.total} of {row.required})"


def _unserved(row: Row) -> str:
    """Empty for a customer whose visits are counted."""
    missing, surplus = ", ".join(map(day_label, row.checked.missing)), _days(row, row.checked.surplus)
    return "; ".join(
        filter(None, (missing and f"no visit for {missing}", surplus and f"not due on {surplus}"))
    )


def _out_of_hours(grid: Grid, row: Row, day: date) -> str:
    stop = next(stop for stop in grid.report.timetables[day].stops if stop.code == row.customer.code)
    reached = f"reached at {time_label(ceil(stop.arrive))} on {day_label(day)}"
    if (appointment := row.customer.appointments.get(day)) is not None:
        return f"{reached}, after the appointment at {time_label(appointment)}"
    if row.customer.hours is None:
        return f"{reached}, too late in the day"
    if not (spans := row.customer.hours.get(day.weekday())):
        return f"not open on {day_label(day)}"
    minutes = row.problem.visit_minutes(row.customer)
    return f"{reached}, with no room for {minutes} min in its hours ({', '.join(map(span_label, spans))})"


def _days(row: Row, days: Iterable[date]) -> str:
    return ", ".join(day_label(day) for day in sorted(days) if day >= row.problem.plan_from)
