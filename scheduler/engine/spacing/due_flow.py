"""With the first due dates and the counted visits held, the best days for due visits are a minimum-cost flow.

Over a long period that settles in one step what takes the auction or the linear program hundreds.
"""

import numpy as np

from scheduler.engine.spacing.arrays import Floats, Ints, runs
from scheduler.engine.spacing.costs import fit_to_due_dates
from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.or_tools import library
from scheduler.engine.spacing.prices import Prices
from scheduler.engine.spacing.subproblem import Subproblem, deal

MAX_CELLS = 300_000  # a flow cannot be interrupted, and one of this size takes well under a second
MAX_PENALTY = 2**40  # the solver counts in 64 bits


def with_best_due_visits(subproblem: Subproblem, plan: PlanArray) -> tuple[PlanArray, Prices] | None:
    """The plan, as near to the day limits as it can be brought, and day prices at which it is the cheapest.

    Every due date must have a visit in `plan`. None when the flow would be too large.
    """
    model, goal = subproblem.model, subproblem.goal
    rows = model.on_interval[subproblem.group_of].nonzero()[0]
    groups = subproblem.group_of[rows]
    choices = fit_to_due_dates(model, groups, plan[rows])[0]
    # A kind is the customers of one group who have the same first due date.
    kinds, kind_of, sizes = np.unique([groups, choices], axis=1, return_inverse=True, return_counts=True)
    groups, choices = kinds
    window_kinds, windows, days = model.windows.open_cells(choices, model.open[groups])
    cell_kinds, rates = window_kinds[windows], goal.take(groups)
    costs = np.broadcast_to(rates.day, (len(groups), model.days))[cell_kinds, days]
    costs = np.rint(costs + rates.deviation[cell_kinds] * model.windows.deviation[choices[cell_kinds], days])
    # No chain of moves from day to day costs this much, so a limit is passed only where it must be.
    penalty = 1 + 2 * model.days * np.abs(costs).max(initial=0)
    if len(days) > MAX_CELLS or penalty > MAX_PENALTY:
        return None

    plan = plan.copy()
    plan[rows] = model.pinned[subproblem.group_of[rows]]
    least, most = ((limit - plan.sum(0)).clip(0) for limit in (subproblem.least, subproblem.most))
    visits = _cheapest_flow(sizes[window_kinds], windows, days, costs, least, most, penalty)
    footprint = np.zeros((len(sizes), model.days), dtype=np.int64)
    footprint[cell_kinds, days] = visits
    plan[rows[kind_of.ravel().argsort(kind="stable")]] |= deal(footprint, sizes)

    load = footprint.sum(0)
    one_more = np.select([load < least, load >= most], [-penalty, penalty], 0.0)
    prices = _day_prices(windows, days, costs, visits, one_more)
    return plan, Prices(prices, np.zeros(len(subproblem.caps)))


def _cheapest_flow(
    wanted: Ints, windows: Ints, days: Ints, costs: Floats, least: Ints, most: Ints, penalty: float
) -> Ints:
    """The visits in each cell, which is one day of one window. `wanted` has each window's visits."""
    flow = library("graph.python.min_cost_flow").SimpleMinCostFlow()
    add_arcs = flow.add_arcs_with_capacity_and_unit_cost
    every_day, sink, first_window = np.arange(len(least)), len(least), len(least) + 1
    cells = add_arcs(first_window + windows, days, wanted[windows], costs.astype(np.int64))
    for room, cost in ((least, -penalty), (most - least, 0), (np.full_like(most, wanted.sum()), penalty)):
        add_arcs(every_day, np.full_like(every_day, sink), room, np.full_like(every_day, cost))
    flow.set_nodes_supplies(sink + np.arange(len(wanted) + 1), np.append(-wanted.sum(), wanted))
    flow.solve()
    visits: Ints = flow.flows(cells)
    return visits


def _day_prices(windows: Ints, days: Ints, costs: Floats, visits: Ints, one_more: Floats) -> Floats:
    """Prices at which no visit would rather move: the cheapest way to make room on each day, by Bellman-Ford.

    `one_more` is what a further visit costs on each day if none moves.
    """
    used = visits.nonzero()[0]
    owners, others = runs(windows.searchsorted(windows[used]), windows.searchsorted(windows[used], "right"))
    moves = np.full((len(one_more), len(one_more)), np.inf)
    np.minimum.at(moves, (days[used[owners]], days[others]), costs[others] - costs[used[owners]])
    prices = one_more
    for _ in range(len(prices)):
        before, prices = prices, np.minimum(prices, (moves + prices).min(1))
        if (prices == before).all():
            break
    return prices
