"""Small plans, written by hand, for the tests of how a plan is shown."""

from scheduler.display.grid import build_grid
from scheduler.display.labels import Labels
from scheduler.display.verdict import Verdict
from scheduler.engine import Customer, Matrix, Problem, VisitClass, check
from tests.factories import march

DOCTORS_DAY = {march(1): ["D1", "D2", "D3"]}


def at(hour, minute=0):
    return 60 * hour + minute


def grid_of(problem, visits, verdict=Verdict.UNPROVEN, **labels):
    return build_grid(problem, visits, check(problem, visits), verdict, Labels(**labels))


def doctors(appointments=None, **changes):
    """Every leg is 5 km and 20 minutes, and every visit half an hour."""
    mornings = dict.fromkeys(range(7), ((at(10), at(12)),))
    appointments = {march(1): at(12, 20)} if appointments is None else appointments
    legs = [[int(origin != destination) for destination in range(4)] for origin in range(4)]
    fields = {
        "start": march(1),
        "end": march(6),
        "min_per_day": 0,
        "max_per_day": 5,
        "classes": (VisitClass("Doctors", 1, 1, minutes=30),),
        "customers": (
            Customer("D1", "Doctors", "Dr Rao", hours=mornings),
            Customer("D2", "Doctors", "Dr Sen", appointments=appointments),
            Customer("D3", "Doctors", "Dr Iyer"),
        ),
        "workday": (at(9), at(17)),
        "lunch": (at(13), at(14)),
        "matrix": Matrix(*([[each * leg for leg in row] for row in legs] for each in (5, 20))),
    }
    return Problem(**fields | changes)
