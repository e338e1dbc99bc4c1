"""The heuristic: customers take turns to choose their cheapest pattern, while days adjust their prices."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.prices import Prices
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.spacing.subproblem import Subproblem

BATCH = 128  # customers who choose at the same prices
NOISE = 0.02  # of the stiffness: enough to break ties
FIRST_STIFFNESS = 0.3
MAX_STIFFNESS = 1e12
STIFFENING = 1.13
FAST_STIFFENING = 1.4  # while the stiffness is negligible beside the goal's rates
NEGLIGIBLE = 0.04
SOFTENING = 0.7
SHARED_PRESSURE = 0.9  # much more than 1 makes prices swing


class Auction:
    """An augmented Lagrangian: a day charges its price, plus its stiffness for each visit past a limit.

    Days that break a limit stiffen until none does. Then all soften, which frees the customers to find a
    better plan. A customer who starts with a pattern keeps its number of visits.
    """

    def __init__(
        self,
        subproblem: Subproblem,
        rng: Generator,
        start: PlanArray | None = None,
        prices: Prices | None = None,
    ) -> None:
        self.subproblem, self.rng = subproblem, rng
        days = subproblem.model.days
        self._plan = np.zeros((len(subproblem.group_of), days), dtype=bool) if start is None else start.copy()
        self._is_placed = start is not None
        self._load = self._plan.sum(0)
        self._prices = np.zeros(days) if prices is None else prices.days.copy()
        self._lowest_price = -subproblem.goal.underload if subproblem.model.may_underload else -np.inf
        self._stiffness = np.full(days, FIRST_STIFFNESS)
        self._negligible = NEGLIGIBLE * subproblem.goal.largest_rate
        span = np.hanning(max(3, days // 3 | 1))
        self._smoothing = SHARED_PRESSURE * span / span.sum()

    @property
    def prices(self) -> Prices:
        return Prices(self._prices.copy(), np.zeros(len(self.subproblem.caps)))

    @property
    def plan(self) -> PlanArray:
        """As it stands, which may break the day limits."""
        return self._plan.copy()

    def plans(self, sweeps: int, budget: Budget) -> Iterator[PlanArray]:
        """Give every customer so many turns, yielding each plan met that keeps the day limits."""
        for _ in range(sweeps):
            for rows in self._batches():
                if budget.is_spent:
                    return
                self._take_turns(rows)
            self._is_placed = True
            self._plan = self.subproblem.deal(self.subproblem.footprint(self._plan))
            self._adjust_days()
            if self.subproblem.fits(self._load):
                yield self._plan.copy()

    def _batches(self) -> Iterator[Ints]:
        rows = self.rng.permutation(len(self._plan))
        families = self.subproblem.model.family[self.subproblem.group_of[rows]]
        for family in np.bincount(families).nonzero()[0]:
            members = rows[families == family]
            yield from np.array_split(members, -(-len(members) // BATCH))

    def _adjust_days(self) -> None:
        over, under = self._load - self.subproblem.most, self.subproblem.least - self._load
        pressure = self._charges(self._load) - self._prices
        # A day that is off by one visit says little about its price; one far off says much.
        trust = np.clip(0.1 + 0.1 * np.maximum(over, under), 0.2, 0.6)
        # Gaps tie neighbouring days together, so a crowded stretch needs all its prices to move at once.
        crowding = np.convolve(pressure / self._stiffness, self._smoothing)[len(self._smoothing) // 2 :]
        stretch = self._stiffness * crowding[: len(pressure)]
        self._prices = np.maximum(self._prices + trust * pressure + stretch, self._lowest_price)
        broken = (over > 0) | ((under > 0) & (self._charges(self._load + 0.5) > self._lowest_price))
        if broken.any():
            growth = np.where(self._stiffness < self._negligible, FAST_STIFFENING, STIFFENING)
            self._stiffness = np.minimum(self._stiffness * growth**broken, MAX_STIFFNESS)
        else:
            self._stiffness *= SOFTENING

    def _charges(self, load: Floats | Ints) -> Floats:
        """What each day charges for a visit at this load."""
        over = np.maximum(self._prices + self._stiffness * (load - self.subproblem.most), 0)
        under = np.minimum(self._prices + self._stiffness * (load - self.subproblem.least), 0)
        charges: Floats = over + np.maximum(under, self._lowest_price)
        return charges

    def _take_turns(self, rows: Ints) -> None:
        """All choose at once, for speed; then each moves only if it still pays after the moves before."""
        groups, old = self.subproblem.group_of[rows], self._plan[rows]
        noise = self.rng.random(old.shape) * (NOISE * self._stiffness)
        costs = self._goal_for(groups, old).plus_days(self._charges(self._load - old + 0.5) + noise)
        new, _ = cheapest_patterns(self.subproblem.model, groups, costs)
        moving = (new != old).any(1)
        rows, groups, old, new = rows[moving], groups[moving], old[moving], new[moving]
        changes = new.astype(np.int8) - old
        extras = self._price(groups, new) - self._price(groups, old) + (noise[moving] * changes).sum(1)
        for row, pattern, change, extra in zip(rows, new, changes, extras, strict=True):
            if not self._is_placed or extra + self._charges(self._load + 0.5 * change) @ change < 0:
                self._load += change
                self._plan[row] = pattern

    def _goal_for(self, groups: Ints, old: Flags) -> Costs:
        goal = self.subproblem.goal.take(groups)
        if not (self._is_placed and self.subproblem.model.may_underload):
            return goal
        counts = Patterns(self.subproblem.model, groups, old).counts
        same_count = np.arange(goal.count.shape[1]) == counts[:, None]
        return replace(goal, count=np.where(same_count, 0, np.inf))

    def _price(self, groups: Ints, visited: Flags) -> Floats:
        return Patterns(self.subproblem.model, groups, visited).price(self.subproblem.goal)
