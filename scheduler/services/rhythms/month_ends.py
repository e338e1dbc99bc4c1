"""No gap across a month's end is under half the ideal, unless there is no plan otherwise.

The rule is tried while solving and is no part of the stored problem, so a manager's edit may overrule it.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from math import ceil
from time import monotonic
from typing import Any

from scheduler import engine
from scheduler.engine import Customer, Problem, Progress, Result
from scheduler.services.rhythms.gaps import open_positions, visits_fit

TRIES = 3  # each lets off the customers that the one before found in conflict
SHARE_KEPT_FOR_FALLBACK = 0.4  # of the time limit


def solve_across_month_end(
    problem: Problem,
    *,
    time_limit: float = 60,
    best_effort: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **options: Any,
) -> Result:
    """As `engine.solve`."""
    too_soon = {each.code: days for each in problem.customers if (days := days_too_soon(problem, each))}
    watch = _Watch(time_limit, on_progress, should_stop)
    for _ in range(TRIES):
        if not too_soon or watch.should_stop():
            break
        result = engine.solve(
            _closing(problem, too_soon),
            time_limit=watch.seconds_left,
            on_progress=watch.on_progress,
            should_stop=watch.should_stop,
            **options,
        )
        if result.has_plan:
            return replace(result, seconds=watch.seconds_spent)
        named = too_soon.keys() & {code for reason in result.reasons for code in reason.customers}
        too_soon = {code: days for code, days in too_soon.items() if named and code not in named}
    spent = watch.seconds_spent
    result = engine.solve(
        problem,
        time_limit=max(watch.seconds_left, time_limit * SHARE_KEPT_FOR_FALLBACK),
        best_effort=best_effort,
        on_progress=on_progress,
        should_stop=should_stop,
        **options,
    )
    return replace(result, seconds=spent + result.seconds)


def days_too_soon(problem: Problem, customer: Customer) -> frozenset[date]:
    """The first days of the period, as far as the customer's own rules can do without them."""
    if customer.last_visit_ago is None or problem.fixed_dates(customer):
        return frozenset()
    rhythm = problem.rhythm(customer)
    earliest = ceil(rhythm.ideal_gap / 2) - customer.last_visit_ago
    if earliest <= 0:
        return frozenset()
    open_days = open_positions(problem, customer)
    earliest = min([earliest, *(problem.positions[day] for day in problem.pins(customer))])
    while earliest > 0 and not visits_fit(open_days, rhythm.visits, rhythm.min_gap, earliest):
        earliest -= 1
    return frozenset(day for day in problem.days_to_plan if problem.positions[day] < earliest)


def _closing(problem: Problem, days: dict[str, frozenset[date]]) -> Problem:
    customers = (
        replace(each, closed=each.closed | days[each.code]) if each.code in days else each
        for each in problem.customers
    )
    return replace(problem, customers=tuple(customers))


class _Watch:
    """Ends the tries in time for the fallback if they find nothing, and keeps their failures quiet."""

    def __init__(
        self,
        time_limit: float,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._time_limit, self._report, self._is_cancelled = time_limit, on_progress, should_stop
        self._started, self._has_plan = monotonic(), False

    @property
    def seconds_spent(self) -> float:
        return monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return max(0, self._time_limit - self.seconds_spent)

    def on_progress(self, progress: Progress) -> None:
        self._has_plan |= progress.objective is not None
        if self._report and not progress.reasons:
            self._report(progress)

    def should_stop(self) -> bool:
        is_late = not self._has_plan and self.seconds_left < self._time_limit * SHARE_KEPT_FOR_FALLBACK
        return is_late or bool(self._is_cancelled and self._is_cancelled())
