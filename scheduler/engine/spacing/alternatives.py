"""More plans, as good as possible, that differ by more than a swap of interchangeable customers."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Floats
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.goals import goals_of, values_of
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.search import RankedSearch
from scheduler.engine.spacing.subproblem import Cap, Subproblem


def with_alternatives(
    model: Model,
    best: PlanArray,
    wanted: int,
    budget: Budget,
    rng: Generator,
    *,
    exact: bool,
    is_proven: bool,
) -> list[PlanArray]:
    """The best plan and up to `wanted` others, best first. An unproven plan may lose its place."""
    plans = [best]
    # A tie with an unproven plan is as hard to find as that plan was, so only proven ones are matched.
    searches = [_most_different_tie, _next_best] if is_proven else [_next_best]
    for left in range(wanted, 0, -1):
        for make_search in searches:
            search = make_search(model, plans, rng)
            search.run_briefly(budget.share(max(0.5, 1 / left)), rounds=1, exact=exact)
            found = search.best.plan
            if found is not None and not any(are_alike(model, found, plan) for plan in plans):
                plans.append(found)
                break
        if budget.is_spent:
            break
    return sorted(plans, key=lambda plan: values_of(model, plan))


def are_alike(model: Model, plan: PlanArray, other: PlanArray) -> bool:
    return np.array_equal(_footprint(model, plan), _footprint(model, other))


def _footprint(model: Model, plan: PlanArray) -> Floats:
    """For each group and day, the visits of all the customers who are interchangeable with the group's."""
    by_twins = np.zeros((model.groups, model.days))
    np.add.at(by_twins, model.twins, Subproblem.of(model, Costs.nothing(model)).footprint(plan))
    return by_twins[model.twins]


def _most_different_tie(model: Model, plans: list[PlanArray], rng: Generator) -> RankedSearch:
    """A plan as good as the first, on the days that the plans so far use least."""
    goals = goals_of(model)
    alike = np.bincount(model.twins, model.sizes)[model.twins]
    used = sum(_footprint(model, plan) for plan in plans) / alike[:, None]
    likeness = replace(Costs.nothing(model), day=np.floor(3 * used + 2 * rng.random(used.shape)))
    return RankedSearch(model, [*goals, likeness], rng, start=plans[0], settled=len(goals))


def _next_best(model: Model, plans: list[PlanArray], rng: Generator) -> RankedSearch:
    """The best plan that overlaps each plan so far less than that plan overlaps itself."""
    caps = []
    for plan in plans:
        overlap = replace(Costs.nothing(model), day=_footprint(model, plan))
        caps.append(Cap(overlap, Subproblem.of(model, overlap).value(plan) - 1))
    return RankedSearch(model, goals_of(model), rng, caps=tuple(caps))
