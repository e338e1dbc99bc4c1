"""Customers with an area but no place: a day keeps to few areas, and lists its visits area by area."""

from scheduler.engine.problem import Problem


def area_of(problem: Problem, code: str) -> str:
    """Spellings that differ only in case or spaces are one area."""
    return " ".join(problem.customer(code).area.casefold().split()) if problem.has_customer(code) else ""


def goes_by_area(problem: Problem) -> bool:
    """Whether some customer has only an area to go by, and there is more than one to choose from."""
    named = [each.code for each in problem.customers if each.area]
    if all(problem.place(code) for code in named):
        return False
    return problem.has_travel or len({area_of(problem, code) for code in named}) > 1
