"""What a problem asks to minimise, in order of rank."""

from dataclasses import replace
from math import isfinite

import numpy as np

from scheduler.engine.checker import check
from scheduler.engine.problem import Mode
from scheduler.engine.spacing.costs import Costs, unvisited
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.subproblem import Subproblem

RANK_RATIO = 12
MAX_BLEND = 1e7


def goals_of(model: Model) -> list[Costs]:
    """A replan's moves, then spacing: all classes at once, or one after another."""
    nothing = Costs.nothing(model)
    moves = [replace(nothing, day=-model.previous.astype(float))] if model.previous.any() else []
    if model.problem.mode == Mode.WEIGHTED or not model.groups:
        return [*moves, replace(nothing, deviation=model.weights / _weight_unit(model))]
    classes = np.bincount(model.class_index).nonzero()[0]
    return moves + [replace(nothing, deviation=1.0 * (model.class_index == index)) for index in classes]


def values_of(model: Model, plan: PlanArray) -> list[float]:
    """Of two plans, the one with the lesser list is the better."""
    goals = goals_of(model)
    return Subproblem.of(model, goals[0]).values(plan, goals)


def blend(goals: list[Costs]) -> Costs:
    """One goal that roughly keeps the ranks. It guides the heuristic, and proves nothing."""
    ratio = min(RANK_RATIO, MAX_BLEND ** (1 / len(goals)))
    blended = goals[-1]
    for goal in reversed(goals[:-1]):
        blended = blended.plus(goal, ratio * blended.largest_rate)
    return blended


def objective_of(model: Model, plan: PlanArray) -> int:
    return int(Subproblem.of(model, Costs.spacing(model)).value(plan)) + _past_objective(model)


def objective_bound(model: Model, bound: float) -> int | None:
    """Turn a bound on the first goal into one on the weighted objective, if that is what it is about."""
    if model.problem.mode != Mode.WEIGHTED or model.previous.any() or not isfinite(bound):
        return None
    return _weight_unit(model) * max(0, int(bound)) + _past_objective(model)


def _past_objective(model: Model) -> int:
    """The part of the objective that no plan can change."""
    if model.problem.replan is None:
        return 0
    problem = model.problem
    so_far = check(problem, model.problem.replan.fixed)
    # A pattern on an interval is priced with its past. One of counted visits replaces only the tail.
    still_open = int(unvisited(model, np.arange(model.groups)) * model.sizes @ model.weights)
    for code in model.codes_of(model.on_interval[model.group_of]):
        still_open += problem.class_of(problem.customer(code)).weight * so_far.customers[code].deviation
    return so_far.objective - still_open


def _weight_unit(model: Model) -> int:
    """Dividing the weights by their common factor lets bounds round up further."""
    return int(np.gcd.reduce(model.weights.astype(np.int64))) or 1
