"""The plan that bends the least when no plan keeps every rule.

In order: drop the fewest visits, from the least important class and spread over its customers; shorten
gaps by the fewest days; miss the days' least by the fewest visits; then the problem's own goals.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.problem import Mode
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.goals import goals_of
from scheduler.engine.spacing.model import Floats, Ints, Model, PlanArray
from scheduler.engine.spacing.native import library
from scheduler.engine.spacing.search import RankedSearch
from scheduler.engine.spacing.subproblem import Subproblem

ROUNDS = 2


def best_effort_plan(model: Model, budget: Budget, rng: Generator, *, exact: bool) -> PlanArray:
    """The pins must keep the closures and the days' most."""
    return _bend(model, goals_of(model), budget, rng, exact)


def least_bent_plan(model: Model, budget: Budget, rng: Generator) -> PlanArray:
    """A plan that bends as little, with no effort spent on its spacing."""
    return _bend(model, [], budget, rng, exact=True)


def _bend(model: Model, last_goals: list[Costs], budget: Budget, rng: Generator, exact: bool) -> PlanArray:
    if not (model.groups and model.days):
        return np.zeros((len(model.codes), model.days), dtype=bool)
    losses = losses_of(model)
    start = _fullest_plan(model, losses)
    search = _search_from(model, start, losses, last_goals, rng)
    search.run_briefly(budget, ROUNDS, exact=exact)
    return start if search.best.plan is None else search.best.plan


def _search_from(
    model: Model, start: PlanArray, losses: Ints, last_goals: list[Costs], rng: Generator
) -> RankedSearch:
    counts = model.visits.copy()
    np.minimum.at(counts, model.group_of, start.sum(1))
    drops = (counts < model.visits).any()
    # Between two plans that drop equally well, no customer's visits differ by more than one.
    fewest = np.maximum(counts - 1, 0) if drops else counts
    bent = replace(model.with_short_gaps(), fewest_visits=fewest, may_underload=True)
    nothing = Costs.nothing(bent)
    settled = [replace(nothing, count=_count_costs(losses))] if drops else []
    goals = [*settled, replace(nothing, shortfall=1), replace(nothing, underload=1), *last_goals]
    return RankedSearch(bent, goals, rng, start=start, settled=len(settled))


def losses_of(model: Model) -> Ints:
    """What each group loses without its first visit, its second, and so on; 0 past its number of visits.

    The sets of visits that fit the days form a matroid, so only the order of these costs matters.
    """
    classes = model.problem.classes
    is_weighted = model.problem.mode == Mode.WEIGHTED
    rising = sorted(range(len(classes)), key=lambda index: (classes[index].weight * is_weighted, -index))
    importance = np.argsort(rising)[model.class_index]
    most = int(model.visits.max(initial=0))
    nth_dropped = model.visits[:, None] - 1 - np.arange(most)
    exists = nth_dropped >= 0
    losses = np.zeros(exists.shape, dtype=np.int64)
    losses[exists] = 1 + np.unique((importance[:, None] * most + nth_dropped)[exists], return_inverse=True)[1]
    return losses


def _count_costs(losses: Ints) -> Floats:
    """The loss of each group by the number of visits that it does get."""
    return np.pad(losses, ((0, 0), (0, 1)))[:, ::-1].cumsum(1, dtype=float)[:, ::-1]


def _fullest_plan(model: Model, losses: Ints) -> PlanArray:
    """With gaps set aside, the best choice of visits is a minimum-cost flow from groups to days."""
    pins = model.pinned.sum(1)
    source, sink = model.groups + model.days, model.groups + model.days + 1
    flow = library("graph.python.min_cost_flow").SimpleMinCostFlow()
    add_arcs = flow.add_arcs_with_capacity_and_unit_cost

    groups, days = (model.open & ~model.pinned).nonzero()
    # Keeping a replan's previous dates only settles ties: all of them are worth less than any visit.
    scale = 2 * model.days + 2 if model.previous.any() else 1
    visits = add_arcs(groups, model.groups + days, model.sizes[groups], -1 * model.previous[groups, days])
    wanting, nth = ((losses > 0) & (np.arange(losses.shape[1]) >= pins[:, None])).nonzero()
    add_arcs(np.full_like(wanting, source), wanting, model.sizes[wanting], -scale * losses[wanting, nth])
    room, every_day = model.most - model.sizes @ model.pinned, model.groups + np.arange(model.days)
    add_arcs(every_day, np.full_like(every_day, sink), room, np.zeros_like(room))
    flow.set_nodes_supplies([source, sink], [room.sum(), -room.sum()])
    flow.solve_max_flow_with_min_cost()

    footprint = model.sizes[:, None] * model.pinned
    footprint[groups, days] = flow.flows(visits)
    return Subproblem.of(model, Costs.nothing(model)).deal(footprint)
