"""The checker's findings, in a manager's words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from scheduler.display.grid import DAY_RULES, Column, Grid, Row
from scheduler.display.labels import counted, day_label
from scheduler.engine import Customer, Rule

HEADINGS = {
    Rule.VISIT_COUNT: "Visits left out or added",
    Rule.MIN_GAP: "Visits closer than the minimum gap",
    Rule.MAX_PER_DAY: "Days with too many visits",
    Rule.MIN_PER_DAY: "Days with too few visits",
    Rule.CLOSED: "Visits on a closure",
    Rule.DAY_OFF: "Visits on a day off",
    Rule.PINNED: "Pins with no visit",
}


@dataclass(frozen=True)
class BrokenRule:
    heading: str
    cases: list[str]


def broken_rules(grid: Grid) -> list[BrokenRule]:
    columns = {str(column.day): column for column in grid.columns}
    cases: dict[Rule, list[str]] = {rule: [] for rule in HEADINGS}
    for rule, subject in grid.report.broken:
        case = _of_day(rule, columns[subject]) if rule in DAY_RULES else _of_row(rule, grid.rows[subject])
        cases[rule].append(case)
    return [BrokenRule(HEADINGS[rule], found) for rule, found in cases.items() if found]


def customer_label(customer: Customer) -> str:
    return f"{customer.code} {customer.name}".strip()


def _of_day(rule: Rule, column: Column) -> str:
    least, most = column.limits
    limit = {Rule.MIN_PER_DAY: f"the least is {least}", Rule.MAX_PER_DAY: f"the most is {most}"}
    return (
        f"{day_label(column.day)} has {counted(column.total, 'visit')}; {limit.get(rule, 'it is a day off')}"
    )


def _of_row(rule: Rule, row: Row) -> str:
    name = customer_label(row.customer)
    if rule == Rule.VISIT_COUNT:
        short = row.rhythm.visits - row.total
        change = f"{counted(short, 'visit')} left out" if short > 0 else f"{counted(-short, 'visit')} extra"
        return f"{name}: {change} ({row.total} of {row.rhythm.visits})"
    if rule == Rule.MIN_GAP:
        gap = counted(row.rhythm.min_gap, "working day")
        return f"{name}: too soon on {_days(row, row.too_soon)} (the minimum gap is {gap})"
    if rule == Rule.CLOSED:
        return f"{name}: closed on {_days(row, row.visits & row.customer.closed)}"
    return f"{name}: pinned on {_days(row, row.customer.pinned - row.visits)}"


def _days(row: Row, days: Iterable[date]) -> str:
    return ", ".join(day_label(day) for day in sorted(days) if day >= row.first_free_day)
