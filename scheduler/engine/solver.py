"""The engine's entry points. They import NumPy and OR-Tools, so that merely checking a plan does not."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic

from scheduler.engine import limits
from scheduler.engine.budget import Budget
from scheduler.engine.errors import require_range
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Problem
from scheduler.engine.result import Method, Progress, Reason, Result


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

    load_libraries()
    started = monotonic()
    budget = Budget(started + time_limit, should_stop, on_progress)
    planner = Planner(problem, Method(method), budget, seed, time_limit)
    result = planner.plan(best_effort, alternatives)
    return replace(result, seconds=monotonic() - started - planner.seconds_preparing)


def suggest_fixes(
    problem: Problem,
    reasons: Sequence[Reason],
    *,
    time_limit: float = 10,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[Fix, ...]:
    """A few changes, smallest first, each of which was seen to give a plan that keeps every rule."""
    from scheduler.engine.diagnosis.remedies import find_fixes
    from scheduler.engine.travel import prepare

    if not reasons or (problem.has_clock and not prepare(should_stop)):
        return ()
    return find_fixes(problem, reasons, Budget.of(time_limit, should_stop))
