"""The search for the best plan under ranked goals, in rounds of growing effort.

Effort is counted in steps, never in seconds, so the same seed takes the same path on any machine.
"""

from collections.abc import Callable
from itertools import count
from math import inf

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.auction import Auction
from scheduler.engine.spacing.best import Best
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.diving import is_too_long_to_dive
from scheduler.engine.spacing.due_flow import with_best_due_visits
from scheduler.engine.spacing.finding import Finding
from scheduler.engine.spacing.goal_search import GoalSearch
from scheduler.engine.spacing.goals import blend
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.prices import Prices, Relaxation, proves_impossible
from scheduler.engine.spacing.pricing import stuck_groups
from scheduler.engine.spacing.subproblem import Cap, Subproblem

SLOW_PROGRAM = 3_000_000  # groups x days x days: from here the linear program takes seconds
QUICK_DAYS = 45  # in longer periods a dive can take seconds, so the auction provides a plan first
SWEEPS = 20  # between looks at what the auction's prices prove
OPENING_SWEEPS = 200
PATIENCE = 400
BRIEF_PATIENCE = 100


class RankedSearch:
    """`start` is a plan to improve on, whose first `settled` goals need no more work."""

    def __init__(
        self,
        model: Model,
        goals: list[Costs],
        rng: Generator,
        *,
        start: PlanArray | None = None,
        settled: int = 0,
        caps: tuple[Cap, ...] = (),
    ) -> None:
        self.model, self.goals, self.rng, self.settled = model, goals, rng, settled
        self.subproblem = Subproblem.of(model, blend(goals), caps)
        self.on_change: Callable[[], None] = lambda: None
        self.best = Best(self.subproblem, goals, lambda: self.on_change())
        self.best.offer(start)
        self.refutation: Prices | None = None
        self._goal_searches: dict[int, tuple[list[float], GoalSearch]] = {}
        self._auction: Auction | None = None
        self._auction_bound = -inf
        self._auction_has_delivered = False

    @property
    def bound(self) -> float:
        """A lower bound on the first goal over all plans."""
        return max(self._auction_bound, self._goal_searches[0][1].bound if 0 in self._goal_searches else -inf)

    @property
    def is_impossible(self) -> bool:
        return self.refutation is not None or self.bound == inf

    @property
    def is_proven(self) -> bool:
        """Whether no better plan exists, or none at all."""
        if self.is_impossible or (len(self.goals) == 1 and self.bound >= self.best.values[0]):
            return True
        goal_searches = map(self._current_goal_search, range(self.settled, len(self.goals)))
        return all(goal_search and goal_search.is_proven for goal_search in goal_searches)

    @property
    def finding(self) -> Finding:
        return Finding(self.best.plan, self.bound, self.is_proven, self.refutation)

    def run_exact(self, budget: Budget, rounds: float = inf) -> None:
        if is_slow(self.model):
            self._bid(OPENING_SWEEPS, budget)
        elif self.model.days > QUICK_DAYS:
            self._bid(OPENING_SWEEPS, budget, until_a_plan=True)
        for number in count():
            if number >= rounds or self._is_over(budget):
                return
            self._round(2 ** min(number, 20), budget)

    def run_heuristic(self, budget: Budget, patience: int = PATIENCE) -> None:
        """Bid until `patience` sweeps have brought nothing better. The first plan may take longer."""
        stale = 0
        while stale < patience * (1 if self._auction_has_delivered else 5) and not self._is_over(budget):
            before = self.best.values
            self._bid(SWEEPS, budget)
            stale = stale + SWEEPS if self.best.values == before else 0

    def run_briefly(self, budget: Budget, rounds: int, *, exact: bool) -> None:
        """A fixed, modest effort, for plans that are never called optimal."""
        if exact and not is_slow(self.model):
            self.run_exact(budget, rounds)
        else:
            self.run_heuristic(budget, BRIEF_PATIENCE)

    def _is_over(self, budget: Budget) -> bool:
        return self.is_proven or budget.is_spent

    def _round(self, effort: int, budget: Budget) -> None:
        for rank in range(self.settled, len(self.goals)):
            goal_search = self._current_goal_search(rank) or self._start_goal_search(rank, budget)
            self.on_change()
            if not goal_search.is_proven:
                self._work_on(goal_search, effort, budget)
                self.on_change()
            if self.best.plan is None or budget.is_spent:
                return

    def _work_on(self, goal_search: GoalSearch, effort: int, budget: Budget) -> None:
        """Branching proves and often finds; the auction and the dives are there for when it is slow to."""
        if is_too_long_to_dive(self.model):
            self._bid(200 * effort, budget)
            goal_search.branch(effort // 8, budget)
            return
        goal_search.dive_around_best(effort, budget)
        goal_search.branch(16 * effort, budget)
        if not goal_search.is_proven:
            self._bid(min(60, 1 + 30_000 // len(self.model.group_of)) * effort, budget)

    def _current_goal_search(self, rank: int) -> GoalSearch | None:
        """A goal's search is out of date once a goal of higher rank has improved."""
        higher, goal_search = self._goal_searches.get(rank, (None, None))
        return goal_search if higher == self.best.values[:rank] else None

    def _start_goal_search(self, rank: int, budget: Budget) -> GoalSearch:
        higher = self.best.values[:rank]
        caps = (*self.subproblem.caps, *map(Cap, self.goals, higher))
        goal_search = GoalSearch(Subproblem.of(self.model, self.goals[rank], caps), rank, self.best, self.rng)
        self._goal_searches[rank] = higher, goal_search
        goal_search.start(budget)
        self.refutation = self.refutation or goal_search.refutation
        if len(self.goals) == 1 and goal_search.prices:
            self._auction = Auction(self.subproblem, self.rng, self.best.plan, goal_search.prices)
            if self.model.days > QUICK_DAYS:
                self._bid(OPENING_SWEEPS // 2, budget)
        goal_search.round_off(budget)
        return goal_search

    def _bid(self, sweeps: int, budget: Budget, *, until_a_plan: bool = False) -> None:
        self._auction = auction = self._auction or Auction(self.subproblem, self.rng, self.best.plan)
        for sweep in range(1, sweeps + 1):
            if self._is_over(budget) or (until_a_plan and self.best.plan is not None):
                return
            for plan in auction.plans(1, budget):
                self._auction_has_delivered = True
                self.best.offer(plan)
            if sweep % SWEEPS == 0:
                self._learn_from(auction.prices)
            if sweep % SWEEPS == 1 and not budget.is_spent:
                self._place_due_visits(auction.plan)

    def _place_due_visits(self, plan: PlanArray) -> None:
        """Best effort is left out, since its plans may lack visits."""
        if self.model.may_underload or not self.model.has_intervals:
            return
        if placed := with_best_due_visits(self.subproblem, plan):
            better, prices = placed
            self.best.offer(better)
            self._learn_from(prices)

    def _learn_from(self, prices: Prices) -> None:
        if self.best.plan is None and proves_impossible(self.subproblem, prices):
            self.refutation = prices
        elif len(self.goals) == 1:
            self._auction_bound = max(self._auction_bound, Relaxation.at(self.subproblem, prices).bound)


def is_slow(model: Model) -> bool:
    return is_too_long_to_dive(model) or model.groups * model.days**2 > SLOW_PROGRAM


def any_plan(model: Model, budget: Budget, rng: Generator) -> Finding:
    """A short search for a plan that keeps the rules, however it is spaced."""
    if not len(model.group_of):
        return without_customers(model)
    if len(stuck_groups(model)):
        return Finding(bound=inf, is_proven=True)
    search = RankedSearch(model, [Costs.nothing(model)], rng)
    search.run_exact(budget, rounds=2)
    return search.finding


def without_customers(model: Model) -> Finding:
    no_visits = np.zeros((0, model.days), dtype=bool)
    return Finding(None if model.least.any() else no_visits, bound=0, is_proven=True)
