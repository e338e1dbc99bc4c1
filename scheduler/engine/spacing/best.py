"""The best plan met so far."""

from collections.abc import Callable
from math import inf

from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import PlanArray
from scheduler.engine.spacing.subproblem import Subproblem


class Best:
    """Every plan from any solver comes through here, and is judged afresh by the goals in order of rank."""

    def __init__(self, subproblem: Subproblem, goals: list[Costs], on_better: Callable[[], None]) -> None:
        self._subproblem, self._goals, self._on_better = subproblem, goals, on_better
        self.plan: PlanArray | None = None
        self.values = [inf] * len(goals)

    def offer(self, plan: PlanArray | None) -> None:
        """An equally good plan is taken too, so that a search can wander among ties."""
        if plan is None or not self._subproblem.allows(plan):
            return
        before, values = self.values, self._subproblem.values(plan, self._goals)
        if values <= before:
            self.plan, self.values = plan, values
        if values < before:
            self._on_better()
