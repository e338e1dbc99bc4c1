"""The engine starts each visit as early as it can. Nobody sets out at eight only to wait until two."""

from datetime import date

from scheduler.engine import Problem, Timetable
from scheduler.engine.timetable import timetable

STEP = 15  # minutes; as many are kept in hand before the visit that is waited for


def starting_late(problem: Problem, day: date, earliest: Timetable) -> Timetable:
    """The first visits, if they can be made at any hour, move up to the first that cannot. No other moves."""
    codes = [stop.code for stop in earliest.stops]
    first_tied = next((n for n, code in enumerate(codes) if _is_tied(problem, day, code)), 0)
    if earliest.faults or not first_tied:
        return earliest
    awaited = earliest.stops[first_tied]
    for delay in range((int(awaited.wait) // STEP - 1) * STEP, 0, -STEP):
        later = timetable(problem, day, codes, not_before=earliest.leave + delay)
        if later.stops[first_tied].start == awaited.start and later.stops[first_tied].wait >= STEP:
            return later
    return earliest


def _is_tied(problem: Problem, day: date, code: str) -> bool:
    if not problem.has_customer(code):
        return False
    customer = problem.customer(code)
    return customer.hours is not None or day in customer.appointments
