"""A quick first gain: alike customers trade patterns until each day gathers in one part of the region."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.distance import BASE, EARTH_RADIUS_KM
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.pattern_tables import fitted_windows
from scheduler.engine.travel.priorities import bends_no_rule
from scheduler.engine.travel.records import NO_AREA, NOWHERE

ROUNDS = 150
SHUFFLES = 5  # the first rounds trade blindly, so that each call ends somewhere else
MOST_AREAS = 64  # that are told apart


def gather(model: Model, plan: PlanArray, geography: Geography, rng: Generator, budget: Budget) -> PlanArray:
    """As in k-means, a trade brings visits nearer their days' centres. It changes no load and no spacing."""
    points, rows = _points(geography), np.flatnonzero(bends_no_rule(model, plan))
    kinds = 2 * _kinds(model)[model.group_of] + (geography.places == NOWHERE)
    # A trade only moves a pattern to another customer, so the patterns stay as they are.
    patterns, load = plan.astype(np.float32), np.maximum(plan.sum(0), 1)[:, None].astype(np.float32)
    owners, held = np.arange(len(plan)), np.arange(len(plan))
    may_follow = _due_dates_test(model, plan)
    for number in range(ROUNDS if points.any() else SHUFFLES):
        if budget.is_spent:
            break
        one, other = _pairs(rows, kinds, rng)
        if number >= SHUFFLES:
            pull = patterns @ (patterns.T @ points[owners] / load)
            gains = ((points[one] - points[other]) * (pull[held[other]] - pull[held[one]])).sum(1) > 0
            one, other = one[gains], other[gains]
        suits = _suits(model, one, plan[held[other]], plan[held[one]])
        suits &= _suits(model, other, plan[held[one]], plan[held[other]])
        suits &= may_follow(one, held[other]) & may_follow(other, held[one])
        one, other = one[suits], other[suits]
        held[one], held[other] = held[other], held[one]
        owners[held] = np.arange(len(plan))
    return plan[held]


def _points(geography: Geography) -> Floats:
    """Kilometres from the base in space. Where areas count, each is a further direction of its own."""
    points = EARTH_RADIUS_KM * (geography.points[geography.places.clip(BASE)] - geography.points[BASE])
    if geography.area_km:
        directions = np.arange(min(geography.areas.max(), MOST_AREAS))
        areas = geography.areas[:, None]
        points = np.hstack(
            [points, geography.area_km * (areas != NO_AREA) * ((areas - 1) % MOST_AREAS == directions)]
        )
    return np.asarray(points, dtype=np.float32)


def _kinds(model: Model) -> Ints:
    """Groups of one kind would be spaced equally well by the same pattern, if it suits them both."""
    picks_its_days = (model.choice_counts > 1) & ~model.pinned.any(1)
    own = np.where(picks_its_days, -1, np.where(model.on_interval, model.twins, model.visits))
    traits = (model.family, model.class_index, model.last_visit, model.last_is_fixed, own)
    kinds: Ints = np.unique(np.stack(traits, axis=1), axis=0, return_inverse=True)[1].reshape(-1)
    return kinds


def _due_dates_test(model: Model, plan: PlanArray) -> Callable[[Ints, Ints], Flags]:
    """Tells for some customers whether they may have the due dates that others' patterns follow."""
    fitted, (groups, choices) = fitted_windows(model, plan), model.windows.of_groups(np.arange(model.groups))
    count = len(model.windows.count)
    allowed = groups * count + choices
    return lambda rows, others: (
        (fitted[others] < 0) | np.isin(model.group_of[rows] * count + fitted[others], allowed)
    )


def _pairs(rows: Ints, kinds: Ints, rng: Generator) -> tuple[Ints, Ints]:
    shuffled = rows[np.argsort(kinds[rows] + rng.random(len(rows)))][rng.integers(2) :]
    one, other = shuffled[:-1:2], shuffled[1::2]
    alike = kinds[one] == kinds[other]
    return one[alike], other[alike]


def _suits(model: Model, rows: Ints, offered: Flags, present: Flags) -> Flags:
    """Whether the customers are open, keep their pins and lose none of a previous plan's visits."""
    groups = model.group_of[rows]
    held = model.pinned[groups] | (model.previous[groups] & present)
    return ~np.asarray(np.where(offered, ~model.open[groups], held).any(1))
