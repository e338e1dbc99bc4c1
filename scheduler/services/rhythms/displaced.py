"""Standing visits whose own day is off move to the days around it, as far as those have room.

The rest are skipped and listed. Otherwise a week's leave would push every later shop off its day, or stop
the month.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from math import ceil

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted, day_label
from scheduler.display.punctuality import SKIPS_FORESEEN
from scheduler.engine import Problem
from scheduler.notation import Frequency
from scheduler.services.rhythms.due_visits import DayPlaces, VisitToPlace, due_visits, skipping
from scheduler.services.rhythms.room import Room, area_by_area


def skip_what_has_no_room(problem: Problem) -> tuple[Problem, list[Note]]:
    visits = list(filter(_is_standing, due_visits(problem)))
    if not (displaced := [visit for visit in visits if visit.is_displaced]):
        return problem, []
    places = DayPlaces(_places_for(problem, visits))
    # A day that is too full in every week is for the manager to mend, so its visits are never skipped.
    for visit in [each for each in visits if not each.is_displaced and not places.fix(each)]:
        places.place(visit)
    left_out = [visit for visit in _most_needed_first(problem, displaced) if not places.place(visit)]
    if not left_out:
        return problem, []
    left_out.sort(key=lambda visit: (visit.due, visit.customer.code))
    summary = f"{SKIPS_FORESEEN}: {counted(len(left_out), 'visit')}"
    lines = tuple(f"{customer_label(visit.customer)}, {day_label(visit.due)}" for visit in left_out)
    return skipping(problem, left_out), [Note(summary, lines)]


def days_off_standing(problem: Problem) -> dict[str, frozenset[date]]:
    """By code, the days to which a visit might stray although its own day has room for it."""
    staying = [visit for visit in due_visits(problem) if _is_standing(visit) and not visit.is_displaced]
    if not staying:
        return {}
    load, strays = Counter(visit.due for visit in staying), defaultdict[str, set[date]](set)
    for visit in staying:
        if load[visit.due] <= problem.limits_on(visit.due)[1]:
            too_far = (day for day in visit.days if abs((day - visit.due).days) > visit.interval.leeway)
            strays[visit.customer.code].update(too_far)
    return {code: frozenset(days) for code, days in strays.items()}


def _is_standing(visit: VisitToPlace) -> bool:
    return Frequency(every_days=visit.interval.every_days).has_standing_days


def _places_for(problem: Problem, visits: Sequence[VisitToPlace]) -> dict[date, int]:
    """Each day's room, less its share of the counted visits. Longer intervals can wait, so they take none."""
    counting = [each for each in problem.customers if not problem.interval(each)]
    counted_visits = [each for each in counting for _ in range(problem.visits_owed(each))]
    most = Room(problem).most_by_day([*counted_visits, *(visit.customer for visit in visits)])
    share = ceil(len(counted_visits) / len(most))
    return {day: count - share for day, count in most.items()}


def _most_needed_first(problem: Problem, visits: Sequence[VisitToPlace]) -> list[VisitToPlace]:
    """A fortnightly customer would wait longest. Among equals, those kept lie together."""
    customers = area_by_area({visit.customer for visit in visits})
    need = {each.code: (-problem.class_of(each).weight, rank) for rank, each in enumerate(customers)}
    return sorted(visits, key=lambda visit: (-visit.interval.every_days, need[visit.customer.code]))
