"""Put each day's visits in a good order without moving any to another day, as after an edit by hand.

It needs no Numba, so a page never waits for the compiler.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import islice
from math import inf

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.spacing.arrays import Floats, Ints
from scheduler.engine.timetable import timetable
from scheduler.engine.travel.areas import area_by_area
from scheduler.engine.travel.exact_route import MAX_STOPS, shortest_order
from scheduler.engine.travel.geography import Geography

LONGEST_SHIFT = 3  # stops that one move carries
TRIED_TWICE = 40  # stops; a longer day starts only from the better of its own order and a rough one
STOPS_TO_TIME = 30_000  # over all the orders that are tried for one day
NOTICEABLE_KM = 1e-4

Faults = Callable[[Ints], float]
"""How badly an order breaks the clock. Stops are numbered from 1, and the base is 0."""


def order_days(problem: Problem, visits: Visits, budget: Budget | None = None) -> Visits:
    """The clock comes before kilometres. Customers with no place are listed area by area, if it allows.

    A replan's past stays as it is, and a spent budget leaves rough orders.
    """
    budget = budget or Budget(inf)
    return {
        day: _order(problem, day, codes, budget) if day >= problem.plan_from else list(codes)
        for day, codes in visits.items()
    }


def _order(problem: Problem, day: date, codes: Sequence[str], budget: Budget) -> list[str]:
    placed = [code for code in codes if problem.place(code)]
    shortest = (
        [placed[stop - 1] for stop in _shortest(Geography.of(problem, placed), budget)] if placed else []
    )
    order = area_by_area(problem, shortest + [code for code in codes if not problem.place(code)])
    if problem.has_clock and timetable(problem, day, order).faults:
        return _within_the_clock(problem, day, codes, budget)
    return order


def _shortest(geography: Geography, budget: Budget) -> list[int]:
    def length(order: Ints) -> float:
        return float(geography.legs(np.append(0, order), np.append(order, 0)).sum())

    given = np.arange(1, len(geography.places) + 1)
    if len(given) <= MAX_STOPS and not budget.is_spent:
        order = np.array(shortest_order(geography.km.astype(float)))
    else:
        starts = sorted((given, geography.rough_order() + 1), key=length)[: 1 + (len(given) <= TRIED_TWICE)]
        order = min((_improved(each, geography.legs, lambda _: 0, budget) for each in starts), key=length)
    # A tie keeps the given order, so that an edit does not turn a day around for nothing.
    shortest: list[int] = (order if length(order) < length(given) - NOTICEABLE_KM else given).tolist()
    return shortest


def _within_the_clock(problem: Problem, day: date, codes: Sequence[str], budget: Budget) -> list[str]:
    stops_left = STOPS_TO_TIME

    def faults(order: Ints) -> float:
        nonlocal stops_left
        stops_left -= len(order)
        if stops_left <= 0:
            return inf
        times = timetable(problem, day, [codes[stop - 1] for stop in order])
        overtime = 0 if times.keeps_workday else times.back - problem.workday_on(day)[1]
        # Overtime counts for under 1, as coming home late is better than finding a door shut.
        return sum(not stop.keeps_hours for stop in times.stops) + overtime / (overtime + 60)

    order = _mended(np.arange(1, len(codes) + 1), faults)
    if all(map(problem.place, codes)):
        limited = Budget(budget.deadline, lambda: stops_left <= 0 or budget.is_spent)
        order = _improved(order, Geography.of(problem, codes).legs, faults, limited)
    return [codes[stop - 1] for stop in order]


def _mended(order: Ints, faults: Faults) -> Ints:
    """Move one stop at a time while that breaks fewer rules. An edit adds the last, so it goes first."""
    fewest = faults(order)
    for stop in islice([*order[::-1]] * 2, STOPS_TO_TIME // len(order) ** 2 + 1):
        others = order[order != stop]
        for place in range(len(order)):
            if fewest and (count := faults(trial := np.insert(others, place, stop))) < fewest:
                order, fewest = trial, count
    return order


def _improved(order: Ints, legs: Callable[[Ints, Ints], Floats], faults: Faults, budget: Budget) -> Ints:
    """Make shortening moves that break no more rules, until there are none."""
    fewest, first, tried = faults(order), 0, 0
    while tried < len(order) and not budget.is_spent:
        for trial in _shorter_orders(np.concatenate([[0], order, [0]]), first + 1, legs):
            if (count := faults(trial)) <= fewest:
                order, fewest, tried = trial, count, 0
                break
        else:
            first, tried = (first + 1) % len(order), tried + 1
    return order


def _shorter_orders(route: Ints, first: int, legs: Callable[[Ints, Ints], Floats]) -> Iterator[Ints]:
    """Reverse a stretch that starts at `first` (2-opt), or carry a short one elsewhere (Or-opt)."""
    origins, destinations = route[:-1], route[1:]
    ahead, back = legs(origins, destinations), legs(destinations, origins)
    to_first, from_first = (
        legs(origins, route[first : first + 1]),
        legs(route[first : first + 1], destinations),
    )
    ends = np.arange(first + 1, len(origins))
    added = legs(route[first - 1 : first], route[ends]) + from_first[ends] + (back - ahead)[first:-1].cumsum()
    for end in ends[_savings_first(ahead[first - 1] + ahead[ends] - added)]:
        yield np.concatenate([route[1:first], route[end : first - 1 : -1], route[end + 1 : -1]])
    for last in range(first, min(first + LONGEST_SHIFT, len(origins))):
        freed = ahead[first - 1] + ahead[last] - legs(route[first - 1 : first], route[last + 1 : last + 2])
        saved = freed + ahead - to_first - legs(route[last : last + 1], destinations)
        saved[first - 1 : last + 1] = 0
        carried, others = route[first : last + 1], np.delete(route, slice(first, last + 1))
        for after in _savings_first(saved):
            yield np.insert(others, after + 1 - len(carried) * (after > last), carried)[1:-1]


def _savings_first(saved: Floats) -> Ints:
    """The moves that save anything, the best first."""
    worthwhile = np.flatnonzero(saved > NOTICEABLE_KM)
    return worthwhile[np.argsort(-saved[worthwhile], kind="stable")]
