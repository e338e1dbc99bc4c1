"""The terms on which visits may change days: what must not get worse, and what a change costs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.columns import Columns
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.goals import blend, goals_of
from scheduler.engine.spacing.model import Flags, Floats, Ints, Model, PlanArray
from scheduler.engine.spacing.subproblem import Subproblem
from scheduler.engine.travel.territory import Territory

ROUNDING = 1e-3
DEAREST_KM = 1e12  # for a unit of spacing; keeps a tiny weight on kilometres within single precision


@dataclass(frozen=True, eq=False)
class Terms:
    """A plan is allowed if its days are within `least` and `most` and its `measures` within their `caps`.

    The first measure stands for all of the problem's goals, and `prices` say how much of it a place on each
    day is worth. `worth_km` is what a unit of it may be traded for, or 0 if it may not.
    """

    measures: list[Costs]
    caps: Floats
    least: Ints
    most: Ints
    prices: Floats
    worth_km: float = 0

    @classmethod
    def of(cls, territory: Territory, plan: PlanArray, rng: Generator, budget: Budget) -> "Terms":
        """A day that the plan already leaves outside its limits may stay as far outside."""
        model, load, free = territory.model, plan.sum(0), territory.free
        measures = _measures(model)
        least, most = np.minimum(model.least, load), np.maximum(model.most, load)
        whole = Subproblem(model, model.group_of, least, most, measures[0])
        subproblem = whole.neighbourhood(plan, free)
        columns = Columns(subproblem, rng, plan[free])
        columns.converge(budget)
        caps = np.array(whole.values(plan, measures)) + ROUNDING
        terms = cls(measures, caps, least, most, columns.relaxation.prices.days)
        if km_weight := model.problem.km_weight:
            return replace(terms, caps=np.append(np.inf, caps[1:]), worth_km=min(DEAREST_KM, 1 / km_weight))
        return terms._tightened(subproblem.value(plan[free]) - columns.relaxation.value + ROUNDING)

    @cached_property
    def guides(self) -> list[Costs]:
        """The measures with the days' prices added, so that each customer can be judged alone."""
        return [self.measures[0].plus_days(self.prices), *self.measures[1:]]

    def measure(self, model: Model, plan: PlanArray) -> list[float]:
        return Subproblem.of(model, self.measures[0]).values(plan, self.measures)

    def excess(self, load: Ints) -> Ints:
        """The visits over each day's most or, negated, those missing from its least."""
        excess: Ints = load - np.minimum(np.maximum(load, self.least), self.most)
        return excess

    def fairly(self, measured: Floats, excess: Ints) -> Floats:
        """The measures without what passing the days' limits has gained."""
        fair = measured.copy()
        fair[:, 0] += excess @ self.prices
        return fair

    def allows(self, measured: Floats, excess: Ints) -> Flags:
        return np.asarray(~excess.any(1) & (measured <= self.caps).all(1))

    def _tightened(self, spare: float) -> "Terms":
        """A day priced above all the spacing that there is to spare must stay at its limit."""
        least = np.where(self.prices > spare, self.most, self.least)
        return replace(self, least=least, most=np.where(self.prices < -spare, self.least, self.most))


def _measures(model: Model) -> list[Costs]:
    """After the first comes whatever must not get worse by itself: a replan's moves, and ranked classes."""
    goals = goals_of(model)
    if model.problem.km_weight:
        return [Costs.spacing(model), *goals[:-1]]
    return [blend(goals), *goals] if len(goals) > 1 else goals
