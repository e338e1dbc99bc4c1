"""Branch and price: split the plans in two, again and again, until no part can hold a better one."""

from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from math import ceil, floor, inf

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Flags, Ints
from scheduler.engine.spacing.best import Best
from scheduler.engine.spacing.columns import Columns
from scheduler.engine.spacing.costs import Patterns
from scheduler.engine.spacing.diving import dive, is_too_long_to_dive
from scheduler.engine.spacing.master import Master, Mix
from scheduler.engine.spacing.prices import Prices
from scheduler.engine.spacing.splits import Quantity, fractional_quantities
from scheduler.engine.spacing.subproblem import Cap

PROVEN_PROBES = 4  # quantities that split well before
FRESH_PROBES = 6
ROOT_PROBES = 40
DIVE_EVERY = 8  # nodes
MAX_BYTES = 300 * 2**20  # of open nodes; past it the tree rests, and only the heuristics go on
SLIGHT_RISE = 0.01


@dataclass(order=True)
class Node:
    """The plans that keep `caps`, none of which costs less than `floor`."""

    floor: float
    caps: tuple[Cap, ...] = field(compare=False)
    patterns: tuple[Ints, Flags] = field(compare=False)
    prices: Prices = field(compare=False)


class Tree:
    """Always opens the node with the lowest floor, so that the bound rises from the start."""

    def __init__(self, root: Columns, rank: int, best: Best, rng: Generator) -> None:
        self.subproblem, self.rank, self.best, self.rng = root.subproblem, rank, best, rng
        relaxation = root.relaxation
        self._open = [
            Node(relaxation.value, self.subproblem.caps, root.promising_patterns(inf), relaxation.prices)
        ]
        self._leaf_floor = inf
        self._opened = 0
        self._scores: dict[Quantity, float] = {}

    @property
    def bound(self) -> float:
        lowest = min(self._leaf_floor, self._open[0].floor if self._open else inf, self._value)
        return ceil(lowest) if lowest < inf else inf

    @property
    def _value(self) -> float:
        return self.best.values[self.rank]

    def grow(self, nodes: int, budget: Budget) -> None:
        for _ in range(nodes):
            if not self._open or ceil(self._open[0].floor) >= self._value or self._is_full or budget.is_spent:
                return
            self._opened += 1
            self._explore(heappop(self._open), budget)

    @property
    def _is_full(self) -> bool:
        model, (_, visited) = self.subproblem.model, self._open[0].patterns
        return len(self._open) * (visited.nbytes + 8 * model.groups * model.days) > MAX_BYTES

    def _explore(self, node: Node, budget: Budget) -> None:
        columns = self._solve(node, budget)
        relaxation, mix = columns.relaxation, columns.mix
        if columns.refutation or relaxation.bound >= self._value:
            return
        patterns = columns.promising_patterns(self._value)
        node = Node(max(node.floor, relaxation.value), node.caps, patterns, relaxation.prices)
        if mix and (quantities := fractional_quantities(columns.master, mix)):
            quantity = self._choose(columns.master, mix, quantities, budget)
            self._split(node, quantity.either_side_of(quantities[quantity], self.subproblem.model))
            if self._opened % DIVE_EVERY == 2 and not is_too_long_to_dive(self.subproblem.model):
                self.best.offer(dive(self._solve(node, budget), self._value - 1, budget))
        else:
            # A whole mix is a plan that reaches the floor. If the solver failed instead, the floor stays.
            self.best.offer(dive(columns, self._value, budget))
            self._leaf_floor = min(self._leaf_floor, node.floor)

    def _split(self, node: Node, sides: tuple[Cap, Cap]) -> None:
        prices = replace(node.prices, caps=np.append(node.prices.caps, 0))
        for cap in sides:
            heappush(self._open, replace(node, caps=(*node.caps, cap), prices=prices))

    def _solve(self, node: Node, budget: Budget) -> Columns:
        columns = Columns(replace(self.subproblem, caps=node.caps), self.rng, None, node.prices)
        columns.master.add(*node.patterns)
        columns.converge(budget, self._value)
        return columns

    def _choose(
        self, master: Master, mix: Mix, quantities: dict[Quantity, float], budget: Budget
    ) -> Quantity:
        """Try some splits on the patterns at hand, and take the one that raises both halves the most."""
        patterns = Patterns(self.subproblem.model, master.groups, master.visited)
        enough = float(np.clip(self._value - 1 - mix.value, 0, 1e9)) + SLIGHT_RISE
        tried = {}
        for quantity in self._candidates(quantities):
            amounts = patterns.price(quantity.costs(self.subproblem.model))
            values = master.probe(amounts, floor(quantities[quantity]), budget)
            rises = np.clip(np.subtract(values, mix.value), SLIGHT_RISE, enough)
            tried[quantity] = self._scores[quantity] = rises.prod()
            if rises.min() >= enough or budget.is_spent:
                break
        return max(tried, key=tried.__getitem__)

    def _candidates(self, quantities: dict[Quantity, float]) -> list[Quantity]:
        listed = list(quantities)
        shuffled = [listed[index] for index in self.rng.permutation(len(listed))]
        proven = sorted(
            (each for each in shuffled if each in self._scores), key=lambda each: -self._scores[each]
        )
        others = sorted(shuffled, key=lambda each: (each.kind != "deviation", each in self._scores))
        fresh = ROOT_PROBES if self._opened == 1 else FRESH_PROBES
        return list(dict.fromkeys(proven[:PROVEN_PROBES] + others[:fresh]))
