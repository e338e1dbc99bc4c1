"""From a fractional mix of patterns to a plan: round one group's visits on one day at a time."""

from math import ceil, floor

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Floats
from scheduler.engine.spacing.columns import Columns
from scheduler.engine.spacing.master import TOLERANCE, Cell, Mix, is_fractional
from scheduler.engine.spacing.model import Model, PlanArray

MAX_DIVING_DAYS = 130
HASTE = 0.01  # how much more is frozen at each step


def is_too_long_to_dive(model: Model) -> bool:
    """Over long periods a dive takes so many slow steps that the auction finds better plans sooner."""
    return model.days > MAX_DIVING_DAYS


def dive(columns: Columns, most: float, budget: Budget) -> PlanArray | None:
    """A plan that costs at most `most`, if rounding finds one."""
    subproblem, mix, target = columns.subproblem, columns.mix, columns.relaxation.bound
    share = 0.0
    while mix and mix.keeps_limits and mix.value < most + TOLERANCE and not budget.is_spent:
        footprint = columns.master.footprint(mix)
        if (cell := _next_cell(columns, footprint)) is None:
            return subproblem.deal(np.rint(footprint).astype(np.int64))
        _settle(columns, mix, cell, share)
        share += HASTE
        target = max(target, ceil(mix.value - TOLERANCE))
        mix = _round(columns, cell, floor(footprint[cell]), target, budget)
    return None


def _next_cell(columns: Columns, footprint: Floats) -> Cell | None:
    """Groups with the most visits are the hardest to fit, so they go first, where nearest to rounding up."""
    fractions = footprint % 1
    rows, days = is_fractional(footprint).nonzero()
    if not len(rows):
        return None
    visits = columns.subproblem.model.visits[columns.subproblem.groups[rows]]
    chosen = np.argmax(visits + fractions[rows, days] * columns.rng.uniform(0.8, 1, len(rows)))
    return int(rows[chosen]), int(days[chosen])


def _settle(columns: Columns, mix: Mix, cell: Cell, share: float) -> None:
    """Freeze a share of what is already whole, or a fraction could be passed from group to group for long."""
    visits, whole = columns.subproblem.model.visits, np.floor(mix.amounts + TOLERANCE)
    is_due = visits[columns.master.groups[: len(whole)]] >= visits[columns.subproblem.groups[cell[0]]]
    patterns = np.flatnonzero(is_due & (whole > 0) & (columns.rng.random(len(whole)) < share))
    columns.master.settle(patterns, whole[patterns])


def _round(columns: Columns, cell: Cell, whole: int, target: int, budget: Budget) -> Mix | None:
    """Round up if that costs nothing, and otherwise the cheaper way."""
    master = columns.master
    least, most = master.limits_of(cell)
    master.limit(cell, whole + 1, most)
    up = columns.mend(target, budget)
    if up and up.value < target + TOLERANCE:
        return up
    master.limit(cell, least, whole)
    down = columns.mend(target, budget)
    if down and not (up and up.value <= down.value):
        return down
    master.limit(cell, whole + 1, most)
    return up
