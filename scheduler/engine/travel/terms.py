"""How the search ranks plans, and the prices that tell it which patterns a well spaced plan can afford."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Floats, Ints
from scheduler.engine.spacing.best_effort import losses_of
from scheduler.engine.spacing.columns import converged_columns
from scheduler.engine.spacing.costs import Patterns
from scheduler.engine.spacing.goals import blend, goals_of
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.search import is_slow
from scheduler.engine.spacing.subproblem import Subproblem

CLASS_RATIO, WIDEST_RATIO = 4, 1e4  # of the loss of a visit: to that of the next class, and of the last


@dataclass(frozen=True, eq=False)
class Terms:
    """The first four arrays have an entry for each group, and the others for each day. See `records`."""

    weights: Floats
    goals: Ints
    goal_weights: Floats
    traded_km: Floats
    move_weight: float
    least: Ints
    most: Ints
    prices: Floats
    spare: float = np.inf  # by how much the plan's blend of goals may lie above the best possible

    @classmethod
    def of(cls, model: Model, plan: PlanArray, longest_km: float) -> "Terms":
        """A day that the plan already leaves under its least may stay as far under."""
        goals, nothing = goals_of(model), np.zeros(model.groups)
        blended, rates = blend(goals), np.stack([each.deviation for each in goals])
        ranks, goal_weights, traded_km = rates.argmax(0), rates.max(0), nothing
        # A weight that all the driving together cannot turn into a day of deviation only settles ties.
        if model.problem.has_travel and model.problem.km_weight * longest_km > 1:
            goal_weights, traded_km = nothing, model.weights / model.problem.km_weight
        least, prices = np.minimum(model.least, plan.sum(0)), np.zeros(model.days)
        move_weight = float(-blended.day.min(initial=0))
        return cls(blended.deviation, ranks, goal_weights, traded_km, move_weight, least, model.most, prices)

    @property
    def traded_rate(self) -> float:
        """The kilometres that a unit of the blend is worth, or 0 if spacing comes first."""
        return float(self.traded_km.max() / self.weights.max()) if self.traded_km.any() else 0.0

    def priced(self, model: Model, plan: PlanArray, rng: Generator, budget: Budget) -> "Terms":
        """With the prices of the exact search's linear program, over the customers who bend no rule."""
        patterns = Patterns(model, model.group_of, plan)
        is_sound = (patterns.counts == model.visits[model.group_of]) & (patterns.shortfall == 0)
        if is_slow(model) or not is_sound.any():
            return self
        whole = Subproblem(model, model.group_of, self.least, self.most, blend(goals_of(model)))
        sound = whole.neighbourhood(plan, is_sound)
        relaxation = converged_columns(sound, rng, plan[is_sound], budget, np.inf).relaxation
        spare = sound.value(plan[is_sound]) - relaxation.value
        return replace(self, prices=relaxation.prices.days, spare=spare)

    def tightened(self) -> "Terms":
        """A day priced above all the spacing that there is to spare must stay at its limit."""
        least = np.where(self.prices > self.spare, self.most, self.least)
        return replace(self, least=least, most=np.where(self.prices < -self.spare, self.least, self.most))


def losses_by_group(model: Model) -> Floats:
    """What it counts for to leave out a visit: far more in a higher class, and more if it is overdue."""
    last_visits = losses_of(model)[np.arange(model.groups), model.visits - 1]
    lowest_of_class = np.full(len(model.problem.classes), last_visits.max())
    np.minimum.at(lowest_of_class, model.class_index, last_visits)
    levels, ranks = np.unique(lowest_of_class[model.class_index], return_inverse=True)
    ratio = min(CLASS_RATIO, WIDEST_RATIO ** (1 / len(levels)))
    waits, wait_ranks = np.unique(model.overdue, return_inverse=True)
    return np.asarray(ratio**ranks * (1 + (ratio - 1) / 2 * wait_ranks / len(waits)))
