"""The plan that bends the least when no plan keeps every rule.

In order: drop the fewest visits, from the least important class, the least overdue first and spread over
its customers; shorten gaps by the fewest days; miss the days' least by the fewest visits; then the problem's
own goals.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.problem import Mode
from scheduler.engine.spacing.arrays import Floats, Ints
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.fullest import fullest_plan
from scheduler.engine.spacing.goals import goals_of
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.search import RankedSearch

ROUNDS = 2

Goals = Callable[[Model], list[Costs]]


def best_effort_plan(model: Model, budget: Budget, rng: Generator, *, exact: bool) -> PlanArray:
    """The pins must keep the closures and the days' most."""
    return _bend(model, goals_of, budget, rng, exact)


def least_bent_plan(model: Model, budget: Budget, rng: Generator) -> PlanArray:
    """A plan that bends as little, with no effort spent on its spacing."""
    return _bend(model, lambda _: [], budget, rng, exact=True)


def _bend(model: Model, last_goals: Goals, budget: Budget, rng: Generator, exact: bool) -> PlanArray:
    if not (model.groups and model.days):
        return np.zeros((len(model.codes), model.days), dtype=bool)
    # Visits can be dealt within a group only while none that depends on a free first due date is dropped.
    one_by_one = model.apart(model.choice_counts > 1)
    start = fullest_plan(one_by_one, losses_of(one_by_one), budget.share(0.3), rng)
    kept = Patterns(model, model.group_of, start).counts
    drops = (kept < model.visits[model.group_of]).any()
    if drops:
        search = _search_with_drops(one_by_one, start, kept, last_goals, rng)
    else:
        search = RankedSearch(_bent(model), _bending_goals(model) + last_goals(model), rng, start=start)
    search.run_briefly(budget, ROUNDS, exact=exact)
    return start if search.best.plan is None else search.best.plan


def _search_with_drops(
    model: Model, start: PlanArray, kept: Ints, last_goals: Goals, rng: Generator
) -> RankedSearch:
    """The start drops the best visits to drop, unless other first due dates would let more be kept."""
    is_settled = not (model.choice_counts > 1).any()
    counts = model.visits.copy()
    np.minimum.at(counts, model.group_of, kept)
    # Between two plans that drop equally well, no customer's visits differ by more than one.
    bent = replace(_bent(model), fewest_visits=np.maximum(counts - 1, 0) * is_settled)
    losses = replace(Costs.nothing(model), count=_count_costs(losses_of(model)))
    goals = [losses, *_bending_goals(model), *last_goals(model)]
    return RankedSearch(bent, goals, rng, start=start, settled=int(is_settled))


def _bent(model: Model) -> Model:
    return replace(model.with_short_gaps(), may_underload=True)


def _bending_goals(model: Model) -> list[Costs]:
    nothing = Costs.nothing(model)
    return [replace(nothing, shortfall=1), replace(nothing, underload=1)]


def losses_of(model: Model) -> Ints:
    """What each group loses without its first visit, its second, and so on; 0 past its number of visits.

    The sets of visits that fit the days form a matroid, so only the order of these costs matters.
    """
    classes = model.problem.classes
    is_weighted = model.problem.mode == Mode.WEIGHTED
    rising = sorted(range(len(classes)), key=lambda index: (classes[index].weight * is_weighted, -index))
    importance = np.argsort(rising)[model.class_index]
    importance = importance * (model.overdue.max(initial=0) + 1) + model.overdue
    most = int(model.visits.max(initial=0))
    nth_dropped = model.visits[:, None] - 1 - np.arange(most)
    exists = nth_dropped >= 0
    losses = np.zeros(exists.shape, dtype=np.int64)
    losses[exists] = 1 + np.unique((importance[:, None] * most + nth_dropped)[exists], return_inverse=True)[1]
    return losses


def _count_costs(losses: Ints) -> Floats:
    """The loss of each group by the number of visits that it does get."""
    return np.pad(losses, ((0, 0), (0, 1)))[:, ::-1].cumsum(1, dtype=float)[:, ::-1]
