"""What a method found."""

from dataclasses import dataclass
from math import inf

from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.prices import Prices


@dataclass(frozen=True)
class Finding:
    """No plan does better on the first goal than `bound`."""

    plan: PlanArray | None = None
    bound: float = -inf
    is_proven: bool = False
    refutation: Prices | None = None

    @property
    def is_impossible(self) -> bool:
        return self.is_proven and self.plan is None
