"""The patterns of customers on an interval: given the first due date, each window is a choice by itself."""

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats, Ints, places_of_least
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.windows import NO_WINDOW


def cheapest_due_patterns(model: Model, groups: Ints, costs: Costs) -> tuple[Flags, Floats]:
    """The pins and the cheapest day of each window, under the first due date that then costs least."""
    windows, pinned, is_open = model.windows, model.pinned[groups], model.open[groups]
    day_costs = np.where(is_open, costs.day, np.inf)
    owners, choices = windows.of_groups(groups)

    # A cell is one day of one window, of one choice, of one of `groups`.
    entries, days = (windows.number[choices] != NO_WINDOW).nonzero()
    cell_owners, cell_choices = owners[entries], choices[entries]
    numbers, width = windows.number[cell_choices, days], int(windows.count[choices].max())
    rates = costs.deviation[cell_owners]
    cell_costs = day_costs[cell_owners, days] + rates * windows.deviation[cell_choices, days]
    cheapest = places_of_least(cell_costs, entries * width + numbers)
    entries, numbers, days = entries[cheapest], numbers[cheapest], days[cheapest]

    window_costs = np.zeros((len(choices), width))
    window_costs[entries, numbers] = cell_costs[cheapest]
    is_kept, totals = _windows_worth_keeping(model, groups[owners], choices, window_costs, costs.take(owners))
    totals += costs.deviation[owners] * windows.settled[choices]
    best = places_of_least(totals, owners)

    is_visit = is_kept[entries, numbers] & (best[owners[entries]] == entries)
    visited = pinned.copy()
    visited[owners[entries[is_visit]], days[is_visit]] = True
    totals = totals[best] + np.where(pinned, day_costs, 0).sum(1)
    visited[np.isinf(totals)] = False
    return visited, totals


def _windows_worth_keeping(
    model: Model, groups: Ints, choices: Ints, window_costs: Floats, costs: Costs
) -> tuple[Flags, Floats]:
    """All of them and their sum, unless best effort lets the dearest go at the cost of a lower count."""
    rows, count = np.arange(len(groups)), model.windows.count[choices]
    count_rows = rows if len(costs.count) > 1 else np.zeros_like(rows)
    exists = np.arange(window_costs.shape[1]) < count[:, None]
    may_drop = np.minimum((model.visits - model.fewest_visits)[groups], count)
    if not may_drop.any():
        return exists, window_costs.sum(1) + costs.count[count_rows, model.visits[groups]]
    order = np.argsort(np.where(exists, window_costs, np.inf), kind="stable")
    sums = np.pad(np.take_along_axis(window_costs, order, 1).cumsum(1), ((0, 0), (1, 0)))
    dropped = count[:, None] - np.arange(sums.shape[1])
    is_allowed = (dropped >= 0) & (dropped <= may_drop[:, None])
    visits = model.visits[groups, None] - dropped * is_allowed
    totals = np.where(is_allowed, sums + costs.count[count_rows[:, None], visits], np.inf)
    return np.argsort(order) < totals.argmin(1)[:, None], totals.min(1)
