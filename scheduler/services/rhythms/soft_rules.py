"""Two rules that hold unless there is no plan otherwise.

No gap across a month's end is under half the ideal, and a standing visit whose day has room is on that day.
They are tried as closures while solving. The stored problem lacks them, so an edit may overrule them.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from time import monotonic
from typing import Any

from scheduler import engine
from scheduler.engine import Problem, Progress, Result, travel
from scheduler.engine.problem import dates_by_code
from scheduler.services.rhythms.displaced import days_off_standing
from scheduler.services.rhythms.gaps import days_too_soon

DaysByCode = dict[str, frozenset[date]]

TRIES = 4  # each lets off the customers that the one before found in conflict
SHARE_KEPT_FOR_FALLBACK = 0.4  # of the time limit
# A search for a timetable that does not exist never ends by itself, so each try has only this share for it.
SHARE_FOR_A_TIMETABLE = 0.2


def solve_with_soft_rules(
    problem: Problem,
    *,
    time_limit: float = 60,
    best_effort: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    **options: Any,
) -> Result:
    """As `engine.solve`."""
    too_soon = {each.code: days_too_soon(problem, each) for each in problem.customers}
    off_standing = days_off_standing(problem)
    barred = _unless_planned_before(problem, too_soon | off_standing)
    if barred and travel.needs_routes(problem):
        _prepare_routes(on_progress, should_stop)
    watch = _Watch(problem.has_clock, time_limit, on_progress, should_stop)
    for _ in range(TRIES):
        watch.start_a_try()
        if not barred or watch.should_stop():
            break
        result = engine.solve(
            _closing(problem, barred),
            time_limit=watch.seconds_left,
            on_progress=watch.on_progress,
            should_stop=watch.should_stop,
            **options,
        )
        if result.has_plan:
            return replace(result, seconds=watch.seconds_spent)
        named = _in_conflict(problem, result)
        let_off = barred.keys() & named or barred.keys() & off_standing.keys() or barred.keys()
        barred = {code: days for code, days in barred.items() if code not in let_off}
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


def _prepare_routes(
    on_progress: Callable[[Progress], None] | None, should_stop: Callable[[], bool] | None
) -> None:
    """Before the tries are timed, or loading the route search would use up the first."""
    if on_progress and not travel.is_compiled():
        on_progress(Progress(travel.COMPILING))
    travel.prepare(should_stop)


def _in_conflict(problem: Problem, result: Result) -> set[str]:
    """Those that the reasons name, and under a clock those who compete with them for the same hours."""
    named = {code for reason in result.reasons for code in reason.customers}
    hours = [each.hours for each in problem.customers if each.code in named and each.hours]
    return named | {each.code for each in problem.customers if problem.has_clock and each.hours in hours}


def _unless_planned_before(problem: Problem, days: DaysByCode) -> DaysByCode:
    """A replan leaves a visit where it is, even if a manager put it there against these rules."""
    before = dates_by_code(problem.replan.previous or {}) if problem.replan else {}
    return {code: left for code, each in days.items() if (left := each.difference(before.get(code, ())))}


def _closing(problem: Problem, days: DaysByCode) -> Problem:
    customers = (
        replace(each, closed=each.closed | days[each.code]) if each.code in days else each
        for each in problem.customers
    )
    return replace(problem, customers=tuple(customers))


class _Watch:
    """Ends the tries in time for the fallback if they find nothing, and keeps their failures quiet."""

    def __init__(
        self,
        has_clock: bool,
        time_limit: float,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._time_limit, self._report, self._is_cancelled = time_limit, on_progress, should_stop
        self._has_clock = has_clock
        self._started: float | None = None  # loading the solver is outside the time limit
        self.start_a_try()

    def start_a_try(self) -> None:
        self._has_plan, self._patience = False, self._time_limit * (1 - SHARE_KEPT_FOR_FALLBACK)
        if self._has_clock:
            self._patience = min(
                self._patience, self.seconds_spent + self._time_limit * SHARE_FOR_A_TIMETABLE
            )

    @property
    def seconds_spent(self) -> float:
        return 0 if self._started is None else monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return max(0, self._time_limit - self.seconds_spent)

    def on_progress(self, progress: Progress) -> None:
        if self._started is None:
            self._started = monotonic()
        # Spacing is reported before anyone knows whether it has a timetable.
        self._has_plan |= (progress.visits if self._has_clock else progress.objective) is not None
        if self._report and not progress.reasons:
            self._report(progress)

    def should_stop(self) -> bool:
        is_late = not self._has_plan and self.seconds_spent > self._patience
        return is_late or bool(self._is_cancelled and self._is_cancelled())
