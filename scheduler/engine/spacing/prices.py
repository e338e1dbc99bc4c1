"""Prices on days and caps, and the lower bound that any such prices prove."""

from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.spacing.subproblem import Subproblem

# A bound gives up this much, and this share of its terms: far more than floating point can lose.
MARGIN = 0.005
RELATIVE_MARGIN = 1e-12


@dataclass(frozen=True, eq=False)
class Prices:
    """A day's price is positive where its most binds and negative where its least does."""

    days: Floats
    caps: Floats

    @classmethod
    def free(cls, subproblem: Subproblem) -> "Prices":
        return cls(np.zeros(subproblem.model.days), np.zeros(len(subproblem.caps)))

    def within_reason(self, subproblem: Subproblem) -> "Prices":
        """Shortest paths need a rate of 0 or more for deviation, so a cap may refund no more than is paid."""
        caps = self.caps.copy()
        for index, cap in enumerate(subproblem.caps):
            if (group := cap.demanding_group) is not None:
                rate = subproblem.goal.deviation[group] + caps @ [
                    each.costs.deviation[group] for each in subproblem.caps
                ]
                caps[index] = max(0, caps[index] + min(rate, 0))
        return Prices(self.days, caps)

    def costs(self, subproblem: Subproblem) -> Costs:
        """The goal with the prices added, under which customers no longer depend on one another."""
        costs = subproblem.goal.plus_days(self.days)
        for cap, price in zip(subproblem.caps, self.caps.tolist(), strict=True):
            costs = costs.plus(cap.costs, price) if price else costs
        return costs


@dataclass(frozen=True, eq=False)
class Relaxation:
    """Each group's best answer to some prices. No plan of the subproblem costs less than `value`.

    The proof is this arithmetic alone, so it holds however poor a solver's prices may be.
    """

    prices: Prices
    visited: Flags
    pattern_costs: Floats
    value: float

    @classmethod
    def at(cls, subproblem: Subproblem, prices: Prices) -> "Relaxation":
        costs = prices.costs(subproblem)
        return cls.of(
            subproblem,
            prices,
            costs,
            *cheapest_patterns(subproblem.model, subproblem.groups, costs.take(subproblem.groups)),
        )

    @classmethod
    def of(
        cls, subproblem: Subproblem, prices: Prices, costs: Costs, visited: Flags, totals: Floats
    ) -> "Relaxation":
        cap_refunds = prices.caps * [cap.most for cap in subproblem.caps]
        terms = np.concatenate(
            [subproblem.sizes * totals, -_day_refunds(subproblem, prices, costs), -cap_refunds]
        )
        return cls(
            prices, visited, totals, float(terms.sum() - MARGIN - RELATIVE_MARGIN * np.abs(terms).sum())
        )

    @property
    def bound(self) -> int:
        """Every goal takes whole values, so the bound may be rounded up."""
        return ceil(self.value)


def proves_impossible(subproblem: Subproblem, prices: Prices) -> bool:
    """With no goal every plan costs 0, so a bound above 0 leaves no plan."""
    return Relaxation.at(replace(subproblem, goal=Costs.nothing(subproblem.model)), prices).value > 0


def _day_refunds(subproblem: Subproblem, prices: Prices, costs: Costs) -> Floats:
    """The most that a plan within the limits can pay for each day, less what its underload costs."""
    lowest = 0 * subproblem.least if subproblem.model.may_underload else subproblem.least
    loads = np.stack([lowest, subproblem.least, subproblem.most])
    refunds: Floats = (prices.days * loads - costs.underload * (subproblem.least - loads).clip(0)).max(0)
    return refunds
