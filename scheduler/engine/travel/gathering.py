"""A quick first gain: alike customers trade patterns until each day gathers in one area."""

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.model import Flags, Ints, Model, PlanArray
from scheduler.engine.travel.plane import Points
from scheduler.engine.travel.territory import Territory

ROUNDS = 150
SHUFFLES = 5  # the first rounds trade blindly, so that each call ends somewhere else


def gather(territory: Territory, plan: PlanArray, rng: Generator, budget: Budget) -> PlanArray:
    """As in k-means, a trade brings visits nearer their days' centres. It changes no load and no spacing."""
    model, points = territory.model, territory.points[:-1]
    rows = territory.free.nonzero()[0]
    kinds, load = _kinds(model)[model.group_of], np.maximum(plan.sum(0), 1)
    # A trade only moves a pattern to another customer, so the patterns' days are listed once.
    patterns, days = plan.nonzero()
    owners, held = np.arange(len(plan)), np.arange(len(plan))
    for number in range(ROUNDS):
        if budget.is_spent:
            break
        centres = _sum_by(days, points[owners[patterns]], model.days) / load
        pull = _sum_by(patterns, centres[days], len(plan))[held]
        one, other = _pairs(rows, kinds, rng)
        if number >= SHUFFLES:
            gains = ((points[one] - points[other]).conj() * (pull[other] - pull[one])).real > 0
            one, other = one[gains], other[gains]
        suits = _suits(model, one, plan[held[other]], plan[held[one]])
        suits &= _suits(model, other, plan[held[one]], plan[held[other]])
        one, other = one[suits], other[suits]
        held[one], held[other] = held[other], held[one]
        owners[held] = np.arange(len(plan))
    return plan[held]


def _kinds(model: Model) -> Ints:
    """Groups of one kind would be spaced equally well by the same pattern."""
    traits = (model.family, model.visits, model.class_index, model.last_visit, model.last_is_fixed)
    kinds: Ints = np.unique(np.stack(traits, axis=1), axis=0, return_inverse=True)[1].reshape(-1)
    return kinds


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


def _sum_by(labels: Ints, values: Points, size: int) -> Points:
    sums: Points = np.bincount(labels, values.real, size) + 1j * np.bincount(labels, values.imag, size)
    return sums
