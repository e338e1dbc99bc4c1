"""Column generation: offer the master better patterns until its mix is the best there is."""

from dataclasses import replace
from itertools import count
from math import inf

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.master import TOLERANCE, Master, Mix
from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.prices import Prices, Relaxation, proves_impossible
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.spacing.subproblem import Subproblem

FIRST_PENALTY = 20  # times the goal's largest rate
MAX_PENALTY = 1e12
SAMPLED_GROUPS = 400  # with more, prices are first guessed from a sample
SAMPLE = 500  # customers
LEEWAY = 0.1  # around guessed prices, times the goal's largest rate
REFUTING_ROUNDS = 4  # between looks for a proof that there is no plan
MENDING_ROUNDS = 2
RESCUE_ROUNDS = 8  # while a limit is passed


class Columns:
    """`relaxation` is the best bound so far, and `refutation` holds prices that prove there is no plan."""

    def __init__(
        self, subproblem: Subproblem, rng: Generator, start: PlanArray | None, prices: Prices | None = None
    ) -> None:
        self.subproblem, self.rng = subproblem, rng
        self.mix: Mix | None = None
        self.refutation: Prices | None = None
        self.master = Master(subproblem, FIRST_PENALTY * subproblem.goal.largest_rate)
        prices = prices or Prices.free(subproblem)
        groups, visited, self.relaxation = self._relax(prices, prices.costs(subproblem))
        self.master.add(groups, visited)
        if start is not None:
            self.master.add(subproblem.group_of, start)

    def converge(self, budget: Budget, cutoff: float = inf) -> None:
        """Raise the bound as far as the linear program can, or up to `cutoff`."""
        for rounds in count(1):
            if self.refutation or self.relaxation.bound >= cutoff or budget.is_spent:
                return
            self.mix = mix = self.master.solve(budget)
            if mix is None or (rounds % REFUTING_ROUNDS == 0 and self._refutes(mix)):
                return
            if not (self._improve(mix) or self._tighten(mix)):
                return

    def mend(self, target: float, budget: Budget) -> Mix | None:
        """Solve again after a cell was limited, seeking new patterns only if the cost passes `target`."""
        mix = self.master.solve(budget)
        for rounds in range(RESCUE_ROUNDS):
            if mix is None or (
                mix.keeps_limits and (mix.value < target + TOLERANCE or rounds >= MENDING_ROUNDS)
            ):
                break
            costs = self.master.with_cell_prices(mix.prices.costs(self.subproblem), mix)
            groups, visited = self._propose(costs)[:2]
            if not self._offer(mix, costs, groups, visited):
                break
            mix = self.master.solve(budget)
        return mix

    def promising_patterns(self, cutoff: float) -> tuple[Ints, Flags]:
        """The master's patterns that a plan under `cutoff` could use, or at least nearly the cheapest."""
        groups, visited, relaxation = self.master.groups, self.master.visited, self.relaxation
        costs = Patterns(self.subproblem.model, groups, visited).price(
            relaxation.prices.costs(self.subproblem)
        )
        excess = costs - relaxation.pattern_costs[np.searchsorted(self.subproblem.groups, groups)]
        keep = excess <= min(cutoff - relaxation.value, self.subproblem.goal.largest_rate)
        return groups[keep], visited[keep]

    def _improve(self, mix: Mix) -> bool:
        """Offer the patterns that the mix's prices favour. False when none could raise the bound."""
        if self.relaxation.bound >= mix.value - TOLERANCE:
            return False
        costs = mix.prices.costs(self.subproblem)
        groups, visited, relaxation = self._relax(mix.prices, costs)
        self.relaxation = max(self.relaxation, relaxation, key=lambda each: each.value)
        return self.relaxation.bound < mix.value - TOLERANCE and self._offer(mix, costs, groups, visited)

    def _tighten(self, mix: Mix) -> bool:
        """The best mix may pass a limit because no plan exists, or because the penalty is too mild."""
        if mix.keeps_limits or self._refutes(mix):
            return False
        self.master.set_penalty(30 * self.master.penalty)
        return self.master.penalty < MAX_PENALTY

    def _refutes(self, mix: Mix) -> bool:
        if not mix.keeps_limits and proves_impossible(self.subproblem, mix.prices):
            self.refutation = mix.prices
        return self.refutation is not None

    def _relax(self, prices: Prices, costs: Costs) -> tuple[Ints, Flags, Relaxation]:
        groups, visited, totals = self._propose(costs)
        best = slice(len(self.subproblem.groups))
        return groups, visited, Relaxation.of(self.subproblem, prices, costs, visited[best], totals[best])

    def _propose(self, costs: Costs) -> tuple[Ints, Flags, Floats]:
        """Each group's best pattern, and then for large groups, which must spread, some nearly as good."""
        subproblem, best = self.subproblem, len(self.subproblem.groups)
        extras = np.rint(2 * subproblem.model.days * subproblem.sizes / len(subproblem.group_of)).astype(
            np.int64
        )
        groups = np.concatenate(
            [subproblem.groups, np.repeat(subproblem.groups, np.minimum(extras, subproblem.sizes - 1))]
        )
        rates = costs.take(groups)
        noise = self.rng.random((len(groups), subproblem.model.days))
        # A faint discount breaks ties at random, and can only lower the bound.
        noise[:best] *= -1e-4 / (1000 + subproblem.model.visits[subproblem.groups] @ subproblem.sizes)
        noise[best:] *= np.maximum(rates.deviation[best:, None], 0.3)
        return groups, *cheapest_patterns(subproblem.model, groups, rates.plus_days(noise))

    def _offer(self, mix: Mix, costs: Costs, groups: Ints, visited: Flags) -> bool:
        worth = mix.group_prices[np.searchsorted(self.subproblem.groups, groups)]
        better = Patterns(self.subproblem.model, groups, visited).price(costs) < worth - TOLERANCE
        return self.master.add(groups[better], visited[better])


def converged_columns(
    subproblem: Subproblem, rng: Generator, start: PlanArray | None, budget: Budget, cutoff: float
) -> Columns:
    """A large region has nearly the prices of a sample of it, and starting there saves most patterns."""
    guess = _prices_of_a_sample(subproblem, rng, budget)
    columns = Columns(subproblem, rng, start, guess)
    if guess:
        columns.master.confine_prices(guess.days, LEEWAY * subproblem.goal.largest_rate)
        columns.converge(budget, cutoff)
        columns.master.set_penalty(columns.master.penalty)
    columns.converge(budget, cutoff)
    return columns


def _prices_of_a_sample(subproblem: Subproblem, rng: Generator, budget: Budget) -> Prices | None:
    step = len(subproblem.group_of) // SAMPLE
    if subproblem.caps or step < 3 or len(subproblem.groups) <= SAMPLED_GROUPS:
        return None
    sample = replace(
        subproblem,
        group_of=subproblem.group_of[::step],
        least=subproblem.least // step,
        most=-(-subproblem.most // step),
    )
    columns = Columns(sample, rng, None)
    columns.converge(budget)
    return None if columns.refutation else columns.relaxation.prices
