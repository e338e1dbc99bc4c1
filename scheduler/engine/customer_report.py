"""How one customer's visits fit its count and gaps, or its due dates."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from scheduler.engine.due_dates import DueDates, within
from scheduler.engine.problem import Customer, Interval, Problem


@dataclass(frozen=True)
class OwedVisit:
    """A due date that is owed a visit, and the visit that serves it, if any does."""

    due: date
    visit: date | None
    deviation: int = 0


@dataclass(frozen=True)
class CustomerReport:
    """`uneven` holds the visits that add deviation; `too_soon` those that come under the minimum gap.

    The fields from `first_due` on are for a customer on an interval. Its `required` counts the owed due
    dates, and the pinned and fixed visits that serve none.
    """

    dates: tuple[date, ...]
    required: int
    deviation: int = 0
    uneven: frozenset[date] = frozenset()
    too_soon: frozenset[date] = frozenset()
    uneven_gaps: int = 0
    first_due: date | None = None
    owed: tuple[OwedVisit, ...] = ()
    lapsed: tuple[date, ...] = ()
    surplus: frozenset[date] = frozenset()  # visits that serve no due date, and are neither pinned nor fixed

    @property
    def missing(self) -> tuple[date, ...]:
        """The owed due dates that no visit serves."""
        return tuple(each.due for each in self.owed if each.visit is None)


def visit_counts_on(problem: Problem, day: date) -> bool:
    """A visit counts on a working day, and on any day of a replan's past."""
    return day in problem.positions and (day not in problem.days_off or day < problem.plan_from)


def report_on(
    problem: Problem, customer: Customer, visited: Sequence[date], picked: date | None = None
) -> CustomerReport:
    """With no first due date given or `picked`, the one that fits the visits best is taken."""
    dates = tuple([day for day in visited if visit_counts_on(problem, day)])
    if (interval := problem.interval(customer)) is None:
        return _on_a_count(problem, customer, dates)
    choices = problem.due_choices(customer, picked)
    if not dates and len(choices) == 1 and not choices[0].owed:  # most customers of a long interval
        return CustomerReport(dates, 0, first_due=choices[0].first, lapsed=choices[0].lapsed)
    settled = problem.pins(customer).union(dates[: bisect_left(dates, problem.plan_from)])
    closures = problem.closures(customer)
    serving = [day for day in dates if day not in closures or day < problem.plan_from]

    def report(dues: DueDates) -> CustomerReport:
        return _on_an_interval(interval, dues, dates, serving, settled)

    if len(choices) == 1:
        return report(choices[0])
    exact_fits = [dues for dues in choices if dues.owed == dates]
    return min(map(report, exact_fits or choices), key=_misfit)


def _on_a_count(problem: Problem, customer: Customer, dates: tuple[date, ...]) -> CustomerReport:
    rhythm = problem.rhythm(customer)
    if not dates or (not rhythm.visits and problem.is_served(customer)):
        return CustomerReport(dates, rhythm.visits)
    positions = [problem.positions[day] for day in dates]
    gaps = _gap_deviations(positions, len(problem.counted_days), rhythm.ideal_gap, customer.last_visit_ago)
    uneven = [day for day, deviation in zip((*dates, dates[-1]), gaps, strict=True) if deviation]
    too_soon = [
        dates[index]
        for index in range(max(1, bisect_left(dates, problem.plan_from)), len(dates))
        if positions[index] - positions[index - 1] < rhythm.min_gap
    ]
    return CustomerReport(
        dates, rhythm.visits, sum(gaps), frozenset(uneven), frozenset(too_soon), len(uneven)
    )


def _gap_deviations(positions: Sequence[int], days: int, ideal: int, last_visit_ago: int | None) -> list[int]:
    """The deviation of the gap before each visit, and last that of the tail of the period."""
    first, last = positions[0], positions[-1]
    lead_in = max(0, first + 1 - ideal) if last_visit_ago is None else abs(first + last_visit_ago - ideal)
    between = [abs(later - earlier - ideal) for earlier, later in pairwise(positions)]
    return [lead_in, *between, max(0, days - last - ideal)]


def _on_an_interval(
    interval: Interval, dues: DueDates, dates: tuple[date, ...], serving: list[date], settled: frozenset[date]
) -> CustomerReport:
    """`settled` visits are pinned or fixed: they are always allowed, and leave no room for another."""
    owed = []
    for due in dues.owed:
        if near := within(serving, due, dues.reach):
            shift, visit = min((abs((day - due).days), day) for day in settled.intersection(near) or near)
            owed.append(OwedVisit(due, visit, max(0, shift - interval.leeway)))
        else:
            owed.append(OwedVisit(due, None))
    others = set(dates).difference(each.visit for each in owed)
    uneven = frozenset(each.visit for each in owed if each.visit and each.deviation)
    return CustomerReport(
        dates,
        required=len(owed) + len(others & settled),
        deviation=sum(each.deviation for each in owed),
        uneven=uneven,
        uneven_gaps=len(uneven),
        first_due=dues.first,
        owed=tuple(owed),
        lapsed=dues.lapsed,
        surplus=frozenset(others - settled),
    )


def _misfit(report: CustomerReport) -> tuple[int, ...]:
    """Among equally good first due dates, that nearest to the visits is the natural one."""
    shifts = sum(abs((each.visit - each.due).days) for each in report.owed if each.visit)
    return len(report.surplus), len(report.missing), report.deviation, shifts
