"""The patterns of customers on an interval: given the first due date, each window is a choice by itself."""

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats, Ints, places_of_least
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.windows import NO_WINDOW


def cheapest_due_patterns(model: Model, groups: Ints, costs: Costs) -> tuple[Flags, Floats]:
    """The pins and the cheapest day of each window, under the first due date that then costs least."""
    windows, pinned = model.windows, model.pinned[groups]
    day_costs = np.where(model.open[groups], costs.day, np.inf)
    choices = windows.choices[windows.first_choice[groups]]
    if len(free := (model.choice_counts[groups] > 1).nonzero()[0]):
        choices[free] = _cheapest_choices(model, groups[free], day_costs[free], costs.take(free))

    # A cell is one day of one window of one of `groups`.
    rows, days = (windows.number[choices] != NO_WINDOW).nonzero()
    numbers, width = windows.number[choices[rows], days], int(windows.count[choices].max())
    cell_costs = day_costs[rows, days] + costs.deviation[rows] * windows.deviation[choices[rows], days]
    cheapest = places_of_least(cell_costs, rows * width + numbers)
    rows, numbers, days = rows[cheapest], numbers[cheapest], days[cheapest]

    window_costs = np.zeros((len(choices), width))
    window_costs[rows, numbers] = cell_costs[cheapest]
    is_kept, totals = _windows_worth_keeping(model, groups, choices, window_costs, costs)
    totals += np.where(pinned, day_costs, 0).sum(1)

    visited = pinned.copy()
    visited[rows, days] = is_kept[rows, numbers]
    visited[np.isinf(totals)] = False
    return visited, totals


def _cheapest_choices(model: Model, groups: Ints, day_costs: Floats, costs: Costs) -> Ints:
    """A due date costs the same whichever first due date led to it, so each date is priced only once."""
    windows = model.windows
    by_date = np.full((len(groups), len(model.problem.dates)), np.inf)
    by_date[:, windows.date_of_day] = day_costs
    a_choice = windows.choices[windows.first_choice[groups]]
    reaches, leeways = windows.reach[a_choice], windows.leeway[a_choice]
    for reach, leeway in set(zip(reaches.tolist(), leeways.tolist(), strict=True)):
        rows, free_days = (reaches == reach) & (leeways == leeway), min(leeway, reach)
        within_leeway = _cheapest_nearby(by_date[rows], free_days, 0)
        by_date[rows] = _cheapest_nearby(within_leeway, reach - free_days, costs.deviation[rows, None])

    owners, choices = windows.of_groups(groups)
    count = windows.count[choices, None]
    dues = windows.due[choices, : count.max()]
    window_costs = np.where(np.arange(dues.shape[1]) < count, by_date[owners[:, None], dues], 0)
    _, totals = _windows_worth_keeping(model, groups[owners], choices, window_costs, costs.take(owners))
    return choices[places_of_least(totals, owners)]


def _cheapest_nearby(by_date: Floats, reach: int, rate: Floats | float) -> Floats:
    """For each date, the least cost up to `reach` dates away, where each date further adds `rate`.

    Hops of 1, 2, 4... dates add up to any distance within reach, so few passes are needed.
    """
    covered, reach = 0, min(reach, by_date.shape[1] - 1)
    while hop := min(covered + 1, reach - covered):
        further = by_date + rate * hop
        np.minimum(by_date[:, hop:], further[:, :-hop], out=by_date[:, hop:])
        np.minimum(by_date[:, :-hop], further[:, hop:], out=by_date[:, :-hop])
        covered += hop
    return by_date


def _windows_worth_keeping(
    model: Model, groups: Ints, choices: Ints, window_costs: Floats, costs: Costs
) -> tuple[Flags, Floats]:
    """All of them and their total, unless best effort lets the dearest go at the cost of a lower count."""
    rows, count = np.arange(len(groups)), model.windows.count[choices]
    count_rows = rows if len(costs.count) > 1 else np.zeros_like(rows)
    settled = costs.deviation * model.windows.settled[choices]
    exists = np.arange(window_costs.shape[1]) < count[:, None]
    may_drop = np.minimum((model.visits - model.fewest_visits)[groups], count)
    if not may_drop.any():
        return exists, settled + window_costs.sum(1) + costs.count[count_rows, model.visits[groups]]
    order = np.argsort(np.where(exists, window_costs, np.inf), kind="stable")
    sums = np.pad(np.take_along_axis(window_costs, order, 1).cumsum(1), ((0, 0), (1, 0)))
    dropped = count[:, None] - np.arange(sums.shape[1])
    is_allowed = (dropped >= 0) & (dropped <= may_drop[:, None])
    visits = model.visits[groups, None] - dropped * is_allowed
    totals = np.where(is_allowed, sums + costs.count[count_rows[:, None], visits], np.inf)
    return np.argsort(order) < totals.argmin(1)[:, None], settled + totals.min(1)
