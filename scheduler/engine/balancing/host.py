"""One region as balancing sees it: who may come and go, and the limits that its days put on them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scheduler.engine.balancing.options import Move
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Floats, Model
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.workload import capacity

PRICE_STEPS = 1_000  # prices are rounded to whole numbers up to this, which keeps a limit exact


@dataclass(frozen=True)
class Limit:
    """The chosen moves' `changes`, by move number, may add up to `room` at most."""

    changes: dict[int, int]
    room: int

    def used_by(self, chosen: Collection[int]) -> int:
        return sum(self.changes.get(number, 0) for number in chosen)


class Host:
    def __init__(self, problem: Problem, index: int, moves: Sequence[Move]) -> None:
        self.problem = problem
        self.leaving = {number: move.customer for number, move in enumerate(moves) if move.source == index}
        self.arriving = {number: move.customer for number, move in enumerate(moves) if move.target == index}

    def after(self, chosen: Collection[int]) -> Problem:
        gone = {self.leaving[number].code for number in chosen if number in self.leaving}
        staying = [each for each in self.problem.customers if each.code not in gone]
        return self._with(
            [*staying, *(self.arriving[number] for number in chosen if number in self.arriving)]
        )

    @cached_property
    def first_limits(self) -> list[Limit]:
        """No customer who cannot fit the calendar, and a total of visits that the days allow."""
        every_day = np.ones(self._model.days)
        unfit = {code: int(np.isinf(cost)) for code, cost in self._cheapest(0 * every_day).items()}
        return [self._limit(unfit, 0), self._priced(every_day), self._priced(-every_day)]

    def refuting_limit(self, prices: Floats) -> Limit:
        """From the day prices that proved a choice impossible, a limit that rules out all like it."""
        return self._priced(np.rint(prices * PRICE_STEPS / np.abs(prices).max()))

    def cautious_limit(self, chosen: Collection[int]) -> Limit:
        """Stay farther from the nearer of the two totals. This is a guess: it may rule out a good choice."""
        totals = capacity(self.after(chosen))
        is_busy = 2 * totals.visits_needed >= totals.least + totals.most
        limit = self._priced(np.full(self._model.days, 1.0 if is_busy else -1.0))
        return replace(limit, room=limit.used_by(chosen) - 1)

    @cached_property
    def _model(self) -> Model:
        return Model.of(self._with([*self.problem.customers, *self.arriving.values()]))

    def _with(self, customers: Sequence[Customer]) -> Problem:
        return replace(self.problem, customers=tuple(customers))

    def _priced(self, prices: Floats) -> Limit:
        """At any prices, the customers' cheapest patterns cost no more than the days can take in."""
        limits = np.reshape([self.problem.limits_on(day) for day in self.problem.days_to_plan], (-1, 2))
        takings = (limits * prices[:, None]).max(1).sum()
        costs = {code: round(cost) for code, cost in self._cheapest(prices).items() if np.isfinite(cost)}
        return self._limit(costs, round(takings))

    def _cheapest(self, prices: Floats) -> dict[str, float]:
        model = self._model
        groups = np.arange(model.groups)
        _, costs = cheapest_patterns(model, groups, Costs.nothing(model).plus_days(prices).take(groups))
        return dict(zip(model.codes, costs[model.group_of].tolist(), strict=True))

    def _limit(self, shares: dict[str, int], most: int) -> Limit:
        changes = {number: shares.get(each.code, 0) for number, each in self.arriving.items()}
        changes |= {number: -shares.get(each.code, 0) for number, each in self.leaving.items()}
        return Limit(changes, most - sum(shares.get(each.code, 0) for each in self.problem.customers))
