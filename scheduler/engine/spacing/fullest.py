"""With gaps set aside, the best choice of visits to keep is a minimum-cost flow from groups to days."""

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Ints
from scheduler.engine.spacing.auction import Auction
from scheduler.engine.spacing.costs import Costs, fit_to_due_dates
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.or_tools import library
from scheduler.engine.spacing.subproblem import Subproblem

SWEEPS = 10


def fullest_plan(model: Model, losses: Ints, budget: Budget, rng: Generator) -> PlanArray:
    """Each customer whose first due date is free must be a group of its own."""
    flow = library("graph.python.min_cost_flow").SimpleMinCostFlow()
    add_arcs = flow.add_arcs_with_capacity_and_unit_cost
    every_day = model.groups + np.arange(model.days)
    source, sink, first_window = model.groups + model.days + np.arange(3)

    # A counted visit flows straight from its group to a day. One that is due passes through its window.
    due, choices = _likely_choices(model, budget, rng)
    window_owners, cell_windows, due_days = model.windows.open_cells(choices, model.open[due])
    window_groups, windows = due[window_owners], first_window + np.arange(len(window_owners))
    add_arcs(window_groups, windows, model.sizes[window_groups], np.zeros_like(windows))
    counted, counted_days = (model.open & ~model.pinned & ~model.on_interval[:, None]).nonzero()
    groups, days = np.append(counted, window_groups[cell_windows]), np.append(counted_days, due_days)
    tails = np.append(counted, windows[cell_windows])
    visits = add_arcs(tails, every_day[days], model.sizes[groups], -1 * model.previous[groups, days])

    not_at_stake = model.pinned.sum(1)
    not_at_stake[due] = model.visits[due] - model.windows.count[choices]
    wanting, nth = ((losses > 0) & (np.arange(losses.shape[1]) >= not_at_stake[:, None])).nonzero()
    # Keeping a replan's previous dates only settles ties: all of them are worth less than any visit.
    scale = 2 * model.days + 2 if model.previous.any() else 1
    add_arcs(np.full_like(wanting, source), wanting, model.sizes[wanting], -scale * losses[wanting, nth])
    room = model.most - model.sizes @ model.pinned
    add_arcs(every_day, np.full_like(every_day, sink), room, np.zeros_like(room))
    flow.set_nodes_supplies([source, sink], [room.sum(), -room.sum()])
    flow.solve_max_flow_with_min_cost()

    footprint = model.sizes[:, None] * model.pinned
    footprint[groups, days] = flow.flows(visits)
    return Subproblem.of(model, Costs.nothing(model)).deal(footprint)


def _likely_choices(model: Model, budget: Budget, rng: Generator) -> tuple[Ints, Ints]:
    """The groups on an interval, each with a first due date. A short auction spreads those that are free."""
    due, subproblem = model.on_interval.nonzero()[0], Subproblem.of(model, Costs.spacing(model))
    if not (model.choice_counts > 1).any():
        return due, model.windows.of_groups(due)[1]
    auction = Auction(subproblem, rng)
    for _ in auction.plans(SWEEPS, budget):
        break
    return due, fit_to_due_dates(model, due, auction.plan[model.group_of.searchsorted(due)])[0]
