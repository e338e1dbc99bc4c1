"""Where counts depart from the paper: across a month's end, and where closures leave no room for a gap."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from math import ceil

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Customer, Problem


def has_unset_gap(problem: Problem, customer: Customer) -> bool:
    """Whether its minimum gap is the automatic one. Only that may be shortened without asking."""
    owner = problem.class_of(customer) if customer.visits is None else customer
    return owner.min_gap is None and not problem.interval(customer)


def shorten_unset_gaps(problem: Problem) -> tuple[Problem, list[Note]]:
    customers, lines = [], []
    for customer in problem.customers:
        if (gap := _shorter_gap(problem, customer)) is not None:
            usual = problem.rhythm(customer)
            lines.append(f"{customer_label(customer)}: {counted(gap, 'working day')}, not {usual.min_gap}")
            customer = replace(customer, visits=usual.visits, min_gap=gap, ideal_gap=usual.ideal_gap)
        customers.append(customer)
    if not lines:
        return problem, []
    summary = f"The minimum gap is shorter for {counted(len(lines), 'customer')} with few open days"
    return replace(problem, customers=tuple(customers)), [Note(summary, tuple(lines))]


def days_too_soon(problem: Problem, customer: Customer) -> frozenset[date]:
    """Those under half the ideal gap after the last visit, as far as the customer can do without them."""
    if customer.last_visit_ago is None or problem.fixed_dates(customer):
        return frozenset()
    rhythm = problem.rhythm(customer)
    earliest = ceil(rhythm.ideal_gap / 2) - customer.last_visit_ago
    if earliest <= 0:
        return frozenset()
    open_days = _open_positions(problem, customer)
    earliest = min([earliest, *(problem.positions[day] for day in problem.pins(customer))])
    while earliest > 0 and not _visits_fit(open_days, rhythm.visits, rhythm.min_gap, earliest):
        earliest -= 1
    return frozenset(day for day in problem.days_to_plan if problem.positions[day] < earliest)


def _open_positions(problem: Problem, customer: Customer) -> list[int]:
    """The days still to plan on which the customer is open, numbered as gaps count them."""
    closures = problem.closures(customer)
    return [problem.positions[day] for day in problem.days_to_plan if day not in closures]


def _visits_fit(positions: Sequence[int], visits: int, gap: int, earliest: int = 0) -> bool:
    for position in positions:
        if position >= earliest:
            visits, earliest = visits - 1, position + gap
    return visits <= 0


def _shorter_gap(problem: Problem, customer: Customer) -> int | None:
    """The longest gap that fits, if the usual one does not and closures are the cause."""
    if not ((customer.closed or customer.hours) and has_unset_gap(problem, customer)):
        return None
    usual, visits = problem.rhythm(customer).min_gap, problem.visits_owed(customer)
    fixed = problem.fixed_dates(customer)

    def fits(positions: Sequence[int], gap: int) -> bool:
        return _visits_fit(positions, visits, gap, problem.positions[fixed[-1]] + gap if fixed else 0)

    open_days = _open_positions(problem, customer)
    if fits(open_days, usual) or not fits([problem.positions[day] for day in problem.days_to_plan], usual):
        return None
    return next((gap for gap in range(usual - 1, 0, -1) if fits(open_days, gap)), None)
