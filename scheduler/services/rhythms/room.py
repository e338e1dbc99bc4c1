"""A quick estimate of how many visits the days to plan can hold, in number and in hours."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise
from math import inf
from statistics import fmean, median

from scheduler.engine import Customer, Location, Problem
from scheduler.engine.distance import driving_minutes, kilometres
from scheduler.engine.workload import working_minutes
from scheduler.services.rhythms.nearness import in_touring_order

# Visits never fill a workday to the minute: some time is left at lunch, at its end and at closed doors.
USABLE_SHARE_OF_WORKDAY = 0.85


@dataclass
class Room:
    """What is left of the days once the visits taken so far are in."""

    problem: Problem
    visits: int = 0
    minutes: float = 0

    def take(self, customer: Customer, visits: int = 1) -> None:
        self.visits += visits
        self.minutes += visits * self._minutes_for(customer)

    def holds(self, customer: Customer) -> bool:
        minutes = self.minutes + self._minutes_for(customer)
        return self.visits < self.most and minutes <= sum(self._usable_minutes.values())

    def most_by_day(self, visits: Sequence[Customer]) -> dict[date, int]:
        """How many visits each day holds, if they take as long as these do on average."""
        minutes = fmean(map(self._minutes_for, visits)) or 1
        return {
            day: int(min(self.problem.limits_on(day)[1], usable / minutes))
            for day, usable in self._usable_minutes.items()
        }

    @cached_property
    def least(self) -> int:
        return sum(self.problem.limits_on(day)[0] for day in self.problem.days_to_plan)

    @cached_property
    def most(self) -> int:
        return sum(self.problem.limits_on(day)[1] for day in self.problem.days_to_plan)

    def _minutes_for(self, customer: Customer) -> float:
        return self.problem.visit_minutes(customer) + self._minutes_between_stops

    @cached_property
    def _usable_minutes(self) -> dict[date, float]:
        if not self.problem.has_clock:
            return dict.fromkeys(self.problem.days_to_plan, inf)
        base, legs = self.problem.base, [0.0]
        if base and self._places:
            legs = [driving_minutes(self.problem, kilometres(base, place)) for place in self._places]
        # Each visit is counted with a drive, and the first one's is the way out.
        allowed = 2 * self.problem.minutes_between_areas - self.problem.minutes_within_area
        out_and_back = 2 * fmean(legs) + self._share_unplaced * allowed
        days = working_minutes(self.problem).items()
        return {day: max(0, minutes * USABLE_SHARE_OF_WORKDAY - out_and_back) for day, minutes in days}

    @cached_property
    def _minutes_between_stops(self) -> float:
        allowed = self._share_unplaced * self.problem.minutes_within_area
        if not (self.problem.has_clock and self.problem.base):
            return allowed
        return allowed + driving_minutes(self.problem, km_between_stops(self._places))

    @cached_property
    def _share_unplaced(self) -> float:
        return fmean([not self.problem.place(each.code) for each in self.problem.customers] or [0])

    @cached_property
    def _places(self) -> list[Location]:
        return [each.location for each in self.problem.customers if each.location]


def km_between_stops(places: Sequence[Location]) -> float:
    """A day's stops are seldom next-door neighbours, so take the usual distance to the fourth next."""
    tour = [places[index] for index in in_touring_order(places)][::4]
    return median([kilometres(*leg) for leg in pairwise(tour)] or [0])


def area_by_area(customers: Iterable[Customer]) -> list[Customer]:
    """In an order in which any stretch lies close together."""
    customers = sorted(customers, key=lambda each: each.code)
    placed = [each for each in customers if each.location]
    tour = in_touring_order([each.location for each in placed if each.location])
    areas = defaultdict(list)
    for customer in [*(placed[index] for index in tour), *(each for each in customers if not each.location)]:
        areas[customer.area.casefold() or (customer.code,)].append(customer)
    return [customer for members in areas.values() for customer in members]
