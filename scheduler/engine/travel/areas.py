"""Customers with an area but no place: a day keeps to few areas, and lists its visits area by area."""

from collections.abc import Sequence
from operator import itemgetter

from scheduler.engine.problem import Problem


def area_of(problem: Problem, code: str) -> str:
    return problem.customer(code).area_key if problem.has_customer(code) else ""


def goes_by_area(problem: Problem) -> bool:
    """Whether some customer has only an area to go by, and there is more than one to choose from."""
    named = [each.code for each in problem.customers if each.area]
    if all(problem.place(code) for code in named):
        return False
    return problem.has_travel or len({area_of(problem, code) for code in named}) > 1


def area_by_area(problem: Problem, codes: Sequence[str]) -> list[str]:
    """Those with a place keep their order. The others follow the last stop in their area, or come last."""
    placed = [code for code in codes if problem.place(code)]
    if len(placed) == len(codes):
        return placed
    unplaced = [code for code in codes if not problem.place(code)]
    after = {area_of(problem, code): position for position, code in enumerate(placed)}
    for code in unplaced:
        after.setdefault(area_of(problem, code), len(placed) + len(after))
    after[""] = len(placed) + len(after)
    positions = [*range(len(placed)), *(after[area_of(problem, code)] for code in unplaced)]
    return [code for _, code in sorted(zip(positions, placed + unplaced, strict=True), key=itemgetter(0))]
