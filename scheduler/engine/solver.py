"""The engine's entry points. They import NumPy and OR-Tools, so that merely checking a plan does not."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic

from scheduler.engine import limits
from scheduler.engine.budget import Budget
from scheduler.engine.errors import require_range
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Problem
from scheduler.engine.result import Method, Progress, Reason, Result, Status


def solve(
    problem: Problem,
    *,
    method: Method = Method.AUTO,
    time_limit: float = 60,
    seed: int = 0,
    best_effort: bool = False,
    alternatives: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Plan a period. An impossible one is a normal result, with reasons; only bad input raises."""
    require_range("time_limit", time_limit, 0, limits.MAX_TIME_LIMIT)
    require_range("alternatives", alternatives, 0, limits.MAX_ALTERNATIVES)
    from scheduler.engine.planner import Planner
    from scheduler.engine.spacing.or_tools import load_libraries

    if not _prepare_routes(problem, should_stop, on_progress):
        return Result(Status.UNKNOWN)
    load_libraries()
    started = monotonic()
    budget = Budget(started + time_limit, should_stop, on_progress)
    result = Planner(problem, Method(method), budget, seed, time_limit).plan(best_effort, alternatives)
    return replace(result, seconds=monotonic() - started)


def suggest_fixes(
    problem: Problem,
    reasons: Sequence[Reason],
    *,
    time_limit: float = 10,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[Fix, ...]:
    """A few changes, smallest first, each of which was seen to give a plan that keeps every rule."""
    from scheduler.engine.diagnosis.remedies import find_fixes

    if not reasons or (problem.has_clock and not _prepare_routes(problem, should_stop, None)):
        return ()
    return find_fixes(problem, reasons, Budget.of(time_limit, should_stop))


def _prepare_routes(
    problem: Problem, should_stop: Callable[[], bool] | None, on_progress: Callable[[Progress], None] | None
) -> bool:
    """Compiling and loading come before the clock starts. False if the wait was cancelled."""
    from scheduler.engine import travel

    if not travel.needs_routes(problem):
        return True
    if on_progress and not travel.is_compiled():
        on_progress(Progress(travel.compiling.STAGE))
    return travel.prepare(should_stop)
