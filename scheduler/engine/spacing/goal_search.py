"""Minimising one goal exactly, with those of higher rank held at their best."""

from math import inf

from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.best import Best
from scheduler.engine.spacing.columns import Columns, converged_columns
from scheduler.engine.spacing.diving import dive, is_too_long_to_dive
from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.prices import Prices, Relaxation
from scheduler.engine.spacing.subproblem import Subproblem
from scheduler.engine.spacing.tree import Tree

# Customers that a dive around the best plan places anew.
FEWEST_FREED, FIRST_FREED, MOST_FREED = 10, 50, 400


class GoalSearch:
    """No plan costs less than `bound`, which is infinite when there is proven to be none."""

    def __init__(self, subproblem: Subproblem, rank: int, best: Best, rng: Generator) -> None:
        self.subproblem, self.rank, self.best, self.rng = subproblem, rank, best, rng
        self.bound = -inf
        self.prices: Prices | None = None
        self.refutation: Prices | None = None
        self._root: Columns | None = None
        self._tree: Tree | None = None
        self._freed = float(FIRST_FREED)

    @property
    def value(self) -> float:
        return self.best.values[self.rank]

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.value

    def start(self, budget: Budget) -> None:
        """Solve the linear program, which gives the first bound."""
        if self.best.plan is not None:
            self.bound = Relaxation.at(self.subproblem, Prices.free(self.subproblem)).bound
        if self.is_proven or budget.is_spent:
            return
        columns = converged_columns(self.subproblem, self.rng, self.best.plan, budget, self.value)
        self.prices, self.refutation = columns.relaxation.prices, columns.refutation
        self.bound = inf if self.refutation else max(self.bound, columns.relaxation.bound)
        self._root = columns

    def round_off(self, budget: Budget) -> None:
        """Dive from the linear program, once. For most months that completes the proof."""
        root, self._root = self._root, None
        if root and not self.is_proven and not is_too_long_to_dive(self.subproblem.model):
            self.best.offer(dive(root, self.value, budget))
        if root and not self.is_proven:
            self._tree = Tree(root, self.rank, self.best, self.rng)

    def branch(self, nodes: int, budget: Budget) -> None:
        if self._tree and not self.is_proven:
            self._tree.grow(nodes, budget)
            self.bound = max(self.bound, self._tree.bound)

    def dive_around_best(self, times: int, budget: Budget) -> None:
        for _ in range(times):
            if self.best.plan is None or self.is_proven or budget.is_spent:
                return
            self.best.offer(self._dive_around(self.best.plan, budget))

    def _dive_around(self, plan: PlanArray, budget: Budget) -> PlanArray | None:
        """Free some customers at random and place them anew: more of them while too few leave no room."""
        free = self.rng.permutation(len(plan)) < self._freed
        subproblem = self.subproblem.neighbourhood(plan, free)
        value = subproblem.value(plan[free])
        columns = Columns(subproblem, self.rng, plan[free], self.prices)
        columns.converge(budget, value)
        if columns.relaxation.bound >= value:
            self._freed = min(1.25 * self._freed, MOST_FREED)
            return None
        if (placed := dive(columns, value, budget)) is None:
            self._freed = max(0.95 * self._freed, FEWEST_FREED)
            return None
        changed = plan.copy()
        changed[free] = placed
        return changed
