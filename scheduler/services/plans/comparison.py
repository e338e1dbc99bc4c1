"""Several plans of one period side by side, in the manner of the paper's Table 3."""

from collections.abc import Sequence
from dataclasses import dataclass

from scheduler.display.grid import ClassBlock
from scheduler.display.travel import Distance
from scheduler.models import Plan


@dataclass(frozen=True)
class Compared:
    plan: Plan
    classes: list[ClassBlock | None]
    loads: list[int]
    is_same_job: bool
    extra_deviation: int
    reweighted: bool
    extra_km: int | None


def compare(plans: Sequence[Plan]) -> tuple[list[str], list[Compared]]:
    """The class names, and each plan's figures. The extras are against the first plan, by its weights."""
    names = list(dict.fromkeys(block.name for plan in plans for block in plan.grid.classes))
    first = plans[0]
    weights = {each.name: each.weight for each in first.problem.classes}
    columns = []
    for plan in plans:
        blocks = {block.name: block for block in plan.grid.classes}
        deviation = sum(weights.get(name, block.weight) * block.deviation for name, block in blocks.items())
        columns.append(
            Compared(
                plan=plan,
                classes=[blocks.get(name) for name in names],
                loads=[column.total for column in plan.grid.columns],
                is_same_job=_job(plan) == _job(first),
                extra_deviation=deviation - first.objective,
                reweighted=deviation != plan.objective,
                extra_km=_extra_km(plan.grid.distance, first.grid.distance),
            )
        )
    return names, columns


def _extra_km(distance: Distance | None, against: Distance | None) -> int | None:
    """Road kilometres say nothing against straight lines, nor do figures that leave out others."""
    if distance and against and (distance.basis, distance.unlocated) == (against.basis, against.unlocated):
        return round(distance.km - against.km)
    return None


def _job(plan: Plan) -> tuple[object, ...]:
    """One plan is better or worse than another only if both make the same visits in the same days."""
    return plan.problem.working_days, {code: row.total for code, row in plan.grid.rows.items()}
