"""Each customer's cheapest pattern at given costs, whether its visits are counted or fall due."""

from collections.abc import Iterator

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.due_patterns import cheapest_due_patterns
from scheduler.engine.spacing.lattice import Lattice
from scheduler.engine.spacing.model import Model

BATCH_CELLS = 1_000_000  # bounds the memory of one batch


def cheapest_patterns(model: Model, groups: Ints, costs: Costs) -> tuple[Flags, Floats]:
    """For each entry of `groups`, the cheapest pattern that keeps the group's own rules, and its cost.

    `costs` has a row for each entry, and a group may be entered many times with different costs. An
    infinite day cost forbids the day. Where no pattern exists, the cost is infinite and the pattern empty.
    """
    visited, totals = np.zeros((len(groups), model.days), dtype=bool), np.empty(len(groups))
    for rows in _batches(model, groups):
        batch, rates = groups[rows], costs.take(rows)
        if model.on_interval[batch[0]]:
            visited[rows], totals[rows] = cheapest_due_patterns(model, batch, rates)
        else:
            visited[rows], totals[rows] = Lattice(model, batch, rates).cheapest()
    return visited, totals


def stuck_groups(model: Model) -> Ints:
    """The groups whose customers could not be planned even with the days to themselves."""
    _, costs = cheapest_patterns(model, np.arange(model.groups), Costs.nothing(model))
    return np.flatnonzero(np.isinf(costs))


def _batches(model: Model, groups: Ints) -> Iterator[Ints]:
    families = model.family[groups]
    for family in np.bincount(families).nonzero()[0]:
        rows = (families == family).nonzero()[0]
        size = max(1, BATCH_CELLS // max(1, _cells_of_one(model, groups[rows])))
        yield from (rows[first : first + size] for first in range(0, len(rows), size))


def _cells_of_one(model: Model, groups: Ints) -> int:
    """The most that pricing one of these groups, which are of one family, takes."""
    layers = int(model.visits[groups].max())
    if model.on_interval[groups[0]]:
        return len(model.problem.dates) + layers * int(model.choice_counts[groups].max())
    return model.days * layers
