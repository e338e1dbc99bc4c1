"""How the search ranks plans, and the prices that tell it which patterns a well spaced plan can afford."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.best_effort import losses_of
from scheduler.engine.spacing.columns import converged_columns
from scheduler.engine.spacing.costs import Patterns
from scheduler.engine.spacing.goals import blend, goals_of
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.search import is_slow
from scheduler.engine.spacing.subproblem import Subproblem
from scheduler.engine.travel.geography import Geography

CLASS_RATIO, WIDEST_RATIO = 4, 1e4  # of the loss of a visit: to that of the next class, and of the last


@dataclass(frozen=True, eq=False)
class Priorities:
    """The first four arrays have an entry for each group, and the others for each day. See `records`."""

    weights: Floats
    goals: Ints
    goal_weights: Floats
    traded_km: Floats
    move_weight: float
    least: Ints
    most: Ints
    prices: Floats
    target: float  # the plan's blend of all goals
    overfill: int = 3  # visits by which a day may pass its most while the search goes on

    @classmethod
    def of(cls, model: Model, plan: PlanArray, geography: Geography) -> "Priorities":
        """A day that the plan already leaves under its least may stay as far under."""
        goals, nothing = goals_of(model), np.zeros(model.groups)
        blended, rates = blend(goals), np.stack([each.deviation for each in goals])
        ranks, goal_weights, traded_km = rates.argmax(0), rates.max(0), nothing
        longest_km = geography.round_trips @ plan.sum(1)
        # A weight that all the driving together cannot turn into a day of deviation only settles ties.
        if model.problem.has_travel and model.problem.km_weight * longest_km > 1:
            goal_weights, traded_km = nothing, model.weights / model.problem.km_weight
        least, prices = np.minimum(model.least, plan.sum(0)), np.zeros(model.days)
        move_weight = float(-blended.day.min(initial=0))
        rates_of_groups, target = (
            (blended.deviation, ranks, goal_weights, traded_km),
            Subproblem.of(model, blended).value(plan),
        )
        return cls(*rates_of_groups, move_weight, least, model.most, prices, target)

    @property
    def traded_rate(self) -> float:
        """The kilometres that a unit of the blend is worth, or 0 if spacing comes first."""
        return float(self.traded_km.max() / self.weights.max()) if self.traded_km.any() else 0.0

    def priced(self, model: Model, plan: PlanArray, rng: Generator, budget: Budget) -> "Priorities":
        """With the prices of the exact search's linear program, over the customers who bend no rule."""
        is_sound = bends_no_rule(model, plan)
        if is_slow(model) or not is_sound.any():
            return self
        whole = Subproblem(model, model.group_of, self.least, self.most, blend(goals_of(model)))
        sound = whole.neighbourhood(plan, is_sound)
        relaxation = converged_columns(sound, rng, plan[is_sound], budget, np.inf).relaxation
        prices, spare = relaxation.prices.days, sound.value(plan[is_sound]) - relaxation.value
        if model.clock or self.traded_rate:
            return replace(self, prices=prices)
        # Where no spacing may be given up, a day priced above all that there is to spare stays at its limit.
        least = np.where(prices > spare, self.most, self.least)
        return replace(
            self, prices=prices, least=least, most=np.where(prices < -spare, self.least, self.most)
        )


def bends_no_rule(model: Model, plan: PlanArray) -> Flags:
    """For each customer, whether it gets all its visits, far enough apart."""
    patterns = Patterns(model, model.group_of, plan)
    return np.asarray((patterns.counts == model.visits[model.group_of]) & (patterns.shortfall == 0))


def losses_by_group(model: Model) -> Floats:
    """What it counts for to leave out a visit: far more in a higher class, and more if it is overdue."""
    last_visits = losses_of(model)[np.arange(model.groups), model.visits - 1]
    lowest_of_class = np.full(len(model.problem.classes), last_visits.max())
    np.minimum.at(lowest_of_class, model.class_index, last_visits)
    levels, ranks = np.unique(lowest_of_class[model.class_index], return_inverse=True)
    ratio = min(CLASS_RATIO, WIDEST_RATIO ** (1 / len(levels)))
    waits, wait_ranks = np.unique(model.overdue, return_inverse=True)
    return np.asarray(ratio**ranks * (1 + (ratio - 1) / 2 * wait_ranks / len(waits)))
