"""Order each day's visits, keep the clock, and choose days that need less travel.

Importing this package does not import Numba. Only `routing`, which runs the compiled search, does.
"""

from scheduler.engine.budget import Budget
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.travel.areas import goes_by_area
from scheduler.engine.travel.compiling import COMPILING, compile_in_background, is_compiled, prepare
from scheduler.engine.travel.ordering import order_days

__all__ = [
    "COMPILING",
    "compile_in_background",
    "is_compiled",
    "keep_the_clock",
    "needs_routes",
    "order_days",
    "prepare",
]


def needs_routes(problem: Problem) -> bool:
    return problem.has_travel or problem.has_clock or goes_by_area(problem)


def keep_the_clock(problem: Problem, visits: Visits, budget: Budget, seed: int) -> Visits:
    """Give the visits an order, and other days if need be. Those that find no time are left out."""
    if not prepare(lambda: budget.is_spent):
        return {day: codes if day < problem.plan_from else [] for day, codes in visits.items()}
    from scheduler.engine.travel import routing

    return routing.keep_the_clock(problem, visits, budget, seed)
