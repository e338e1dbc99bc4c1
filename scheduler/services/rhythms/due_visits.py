"""Visits that are due, and whether the days within their reach can hold them all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from scheduler.engine import Customer, Interval, Problem
from scheduler.engine.due_dates import within


@dataclass(frozen=True, eq=False)
class VisitToPlace:
    customer: Customer
    interval: Interval
    due: date
    days: tuple[date, ...]  # those on which it can be made

    @property
    def is_displaced(self) -> bool:
        return self.due not in self.days


def due_visits(problem: Problem) -> Iterator[VisitToPlace]:
    """Those that are still to be placed, each customer's earliest first."""
    for customer in problem.customers:
        if customer.due and (interval := problem.interval(customer)):
            (dates,), closures = problem.due_choices(customer), problem.closures(customer)
            for due in dates.unserved:
                near = within(problem.days_to_plan, due, dates.reach)
                yield VisitToPlace(
                    customer, interval, due, tuple([day for day in near if day not in closures])
                )


def skipping(problem: Problem, visits: Iterable[VisitToPlace]) -> Problem:
    dates = defaultdict(set)
    for visit in visits:
        dates[visit.customer.code].add(visit.due)
    customers = (
        replace(each, skipped=each.skipped | dates[each.code]) if each.code in dates else each
        for each in problem.customers
    )
    return replace(problem, customers=tuple(customers)) if dates else problem


class DayPlaces:
    """Each day's places for visits, filled as a bipartite matching is."""

    def __init__(self, places: Mapping[date, int]) -> None:
        self._free = dict(places)
        self._movable: dict[date, list[VisitToPlace]] = defaultdict(list)
        self._full: set[date] = set()

    def fix(self, visit: VisitToPlace) -> bool:
        """Put it on its due date for good, if that day has a place."""
        if has_place := self._free[visit.due] > 0:
            self._free[visit.due] -= 1
        return has_place

    def place(self, visit: VisitToPlace) -> bool:
        """Put it on any of its days, if need be by moving others."""
        tried = set(self._full)
        if not (is_placed := self._place(visit, tried)):
            self._full = tried
        return is_placed

    def _place(self, visit: VisitToPlace, tried: set[date]) -> bool:
        if not (days := [day for day in visit.days if day not in tried]):
            return False
        emptiest = max(days, key=self._free.__getitem__)
        if self._free[emptiest] > 0:
            self._free[emptiest] -= 1
            self._movable[emptiest].append(visit)
            return True
        tried.update(days)
        for day in days:
            for index, other in enumerate(self._movable[day]):
                if self._place(other, tried):
                    self._movable[day][index] = visit
                    return True
        return False
