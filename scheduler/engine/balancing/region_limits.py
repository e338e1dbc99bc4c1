"""One region as balancing sees it: who may come and go, and the limits that its days and hours set."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scheduler.engine.balancing.newcomers import with_newcomers
from scheduler.engine.balancing.options import Move
from scheduler.engine.problem import Problem
from scheduler.engine.result import ReasonKind
from scheduler.engine.spacing.arrays import Floats
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.least_driving import least_driving
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.trial import Trial
from scheduler.engine.workload import capacity, working_minutes

PRICE_STEPS = 1_000  # prices are rounded to whole numbers up to this, which keeps a limit exact
TIME_STEP = 0.03  # of a region's minutes, to shed when nothing tells how many too many there are


@dataclass(frozen=True)
class Limit:
    """The chosen moves' `changes`, by move number, may add up to `room` at most."""

    changes: dict[int, int]
    room: int

    def used_by(self, chosen: Collection[int]) -> int:
        return sum(self.changes.get(number, 0) for number in chosen)


class RegionLimits:
    def __init__(self, problem: Problem, index: int, moves: Sequence[Move]) -> None:
        self.problem = problem
        self.leaving = {number: move.customer for number, move in enumerate(moves) if move.source == index}
        self.arriving = {number: move.customer for number, move in enumerate(moves) if move.target == index}

    def after(self, chosen: Collection[int]) -> Problem:
        gone = {self.leaving[number].code for number in chosen if number in self.leaving}
        staying = [each for each in self.problem.customers if each.code not in gone]
        newcomers = [self.arriving[number] for number in chosen if number in self.arriving]
        return with_newcomers(self.problem.with_customers(staying), newcomers)

    @cached_property
    def first_limits(self) -> list[Limit]:
        """No customer who cannot fit the calendar, and totals of visits and minutes that the days allow."""
        every_day = np.ones(self._model.days)
        unfit = {code: int(np.isinf(cost)) for code, cost in self._cheapest(0 * every_day).items()}
        limits = [self._limit(unfit, 0), self._priced(every_day), self._priced(-every_day)]
        if self.problem.has_clock:
            available = sum(working_minutes(self._model.problem).values())
            limits.append(self._limit(self._minutes(driving=0), available))
        return limits

    def refuting_limit(self, prices: Floats) -> Limit:
        """From the day prices that proved a choice impossible, a limit that rules out all like it."""
        return self._priced(np.rint(prices * PRICE_STEPS / np.abs(prices).max()))

    def cautious_limit(self, chosen: Collection[int], trial: Trial) -> Limit:
        """Less of whatever ran short. This is a guess: it may rule out a good choice."""
        after = self.after(chosen)
        totals = capacity(after)
        if trial.left_out or any(reason.kind == ReasonKind.TIME for reason in trial.reasons):
            driving = 1 + least_driving(after) // max(1, totals.visits_needed)
            lost = sum(after.visit_minutes(after.customer(code)) + driving for code in trial.left_out)
            limit = self._limit(self._minutes(driving), 0)
            step = lost or 1 + round(TIME_STEP * (totals.minutes_needed or 0))
            return replace(limit, room=limit.used_by(chosen) - step)
        is_busy = 2 * totals.visits_needed >= totals.least + totals.most
        limit = self._priced(np.full(self._model.days, 1.0 if is_busy else -1.0))
        return replace(limit, room=limit.used_by(chosen) - 1)

    @cached_property
    def _model(self) -> Model:
        """With everyone who is here or may come. A matrix does not know them all, so it counts no driving."""
        everyone = (*self.problem.customers, *self.arriving.values())
        base = None if self.problem.matrix else self.problem.base
        return Model.of(replace(self.problem, customers=everyone, base=base, matrix=None))

    def _minutes(self, driving: int) -> dict[str, int]:
        """What each customer's visits take, with so many minutes of driving to each."""
        problem = self._model.problem
        return {
            each.code: problem.visits_owed(each) * (problem.visit_minutes(each) + driving)
            for each in problem.customers
        }

    def _priced(self, prices: Floats) -> Limit:
        """At any prices, the customers' cheapest patterns cost no more than the days can take in."""
        takings = np.maximum(self._model.least * prices, self._model.most * prices).sum()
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
