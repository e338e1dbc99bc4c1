"""One question for the search: place these customers within these limits at the least cost."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Ints
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.model import Model, PlanArray


class Cap(NamedTuple):
    """A limit on some cost of the whole plan, such as a goal of higher rank that may not get worse."""

    costs: Costs
    most: float

    @property
    def demanding_group(self) -> int | None:
        """A group of the class from which this cap demands deviation, by a rate of -1."""
        group = int(self.costs.deviation.argmin())
        return group if self.costs.deviation[group] < 0 else None


@dataclass(frozen=True, eq=False)
class Subproblem:
    """`group_of` has the group of each row of the subproblem's plans, in rising order."""

    model: Model
    group_of: Ints
    least: Ints
    most: Ints
    goal: Costs
    caps: tuple[Cap, ...] = ()

    @classmethod
    def of(cls, model: Model, goal: Costs, caps: tuple[Cap, ...] = ()) -> "Subproblem":
        return cls(model, model.group_of, model.least, model.most, goal, caps)

    @cached_property
    def groups(self) -> Ints:
        return np.bincount(self.group_of).nonzero()[0]

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.group_of)[self.groups]

    def value(self, plan: PlanArray, costs: Costs | None = None) -> float:
        """What a plan costs, by the goal unless other costs are given."""
        return self.values(plan, [costs or self.goal])[0]

    def values(self, plan: PlanArray, goals: list[Costs]) -> list[float]:
        patterns = Patterns(self.model, self.group_of, plan)
        underload = np.maximum(self.least - plan.sum(0), 0).sum()
        return [float(patterns.price(costs).sum() + costs.underload * underload) for costs in goals]

    def fits(self, load: Ints) -> bool:
        return bool((load <= self.most).all() and (self.model.may_underload or (load >= self.least).all()))

    def allows(self, plan: PlanArray) -> bool:
        """Whether a plan of sound patterns also keeps the day limits and the caps."""
        if not self.fits(plan.sum(0)):
            return False
        values = self.values(plan, [cap.costs for cap in self.caps]) if self.caps else []
        return all(value <= cap.most for value, cap in zip(values, self.caps, strict=True))

    def footprint(self, plan: PlanArray) -> Ints:
        """The visits that each of the subproblem's groups makes on each day."""
        return np.add.reduceat(plan, self.sizes.cumsum() - self.sizes, dtype=np.int64)

    def deal(self, footprint: Ints) -> PlanArray:
        return deal(footprint, self.sizes)

    def neighbourhood(self, plan: PlanArray, free: Flags) -> "Subproblem":
        """The subproblem of placing only the `free` rows again, while the others stay as in `plan`."""
        load = plan[~free].sum(0)
        kept = Patterns(self.model, self.group_of[~free], plan[~free])
        return replace(
            self,
            group_of=self.group_of[free],
            least=np.maximum(self.least - load, 0),
            most=self.most - load,
            caps=tuple(Cap(costs, most - kept.price(costs).sum()) for costs, most in self.caps),
        )


def deal(footprint: Ints, sizes: Ints) -> PlanArray:
    """Hand out each group's visits to its customers in turn.

    That shares every run of days as evenly as can be, so no plan with this footprint is better spaced.
    """
    rows = np.repeat(np.arange(len(sizes)), sizes)
    turn = np.arange(len(rows)) - (sizes.cumsum() - sizes)[rows]
    dealt_before = (footprint.cumsum(1) - footprint)[rows]
    plan: PlanArray = (turn[:, None] - dealt_before) % sizes[rows, None] < footprint[rows]
    return plan
