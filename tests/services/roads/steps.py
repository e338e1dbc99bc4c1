from scheduler.models import Plan
from tests import factories

BASE = (0.0, 10.0)


def region(manager, places, **fields):
    """A customer at each place, by code, to be visited once a month."""
    executive = factories.executive(manager, **{"location": BASE, **fields})
    for code, place in places.items():
        factories.customer(executive, code, location=place, visits=1)
    return executive


def along_a_street(count, first=1):
    return {f"C{number}": (0.01, round(10 + number / 100, 2)) for number in range(first, first + count)}


def plan(manager, executive, month=factories.MARCH):
    """As a page finds it."""
    return Plan.objects.get(pk=factories.plan(manager, executive, month).pk)


def warnings(plan):
    return [note.summary for note in plan.snapshot.road_notes.warnings]


def leg(plan, origin, destination):
    """Its kilometres and minutes. None is the base."""
    problem = plan.problem
    return problem.matrix.leg(*(problem.place(code) if code else 0 for code in (origin, destination)))
