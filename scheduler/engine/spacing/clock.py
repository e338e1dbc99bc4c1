"""What the clock rules out whatever the routes are. Driving is taken at its least, so all of it is proof."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

import numpy as np

from scheduler.engine.distance import BASE, leg
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.timetable import after_driving, start_spans
from scheduler.engine.workload import working_minutes

SLACK = 1e-3  # minutes; more than the tolerances of a whole day's legs add up to
MAX_STEPS = 20_000  # of trying the orders of one day's pins


class Clock:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        alike: dict[object, list[date]] = {}
        for day in problem.days_to_plan:
            alike.setdefault((day.weekday(), problem.workday_on(day)), []).append(day)
        self.alike_days = list(alike.values())  # those with the same weekday and workday

    def days_without_time(self, customer: Customer) -> frozenset[date]:
        """The days on which a visit would break the hours or the workday even as the only one."""
        days: list[date] = []
        for alike in self.alike_days:
            ordinary = [day for day in alike if day not in customer.appointments]
            if ordinary and not self._fits_alone(customer, ordinary[0]):
                days += ordinary
        appointed = (day for day in customer.appointments if day >= self.problem.plan_from)
        return frozenset(days).union(day for day in appointed if not self._fits_alone(customer, day))

    def most_visits(self, days: Sequence[date], codes: Sequence[str], is_open: Flags) -> Ints:
        """How many of the shortest visits each day holds. `is_open` has a row for each code."""
        problem, available = self.problem, working_minutes(self.problem)
        minutes = np.array([problem.visit_minutes(problem.customer(code)) for code in codes], np.int64)
        order = minutes.argsort()
        used = (minutes[order, None] * is_open[order]).cumsum(0)
        is_too_many = is_open[order] & (used > [available.get(day, 0) for day in days])
        most: Ints = np.where(is_too_many.any(0), (is_open[order] & ~is_too_many).sum(0), len(codes))
        return most

    def may_hold(self, day: date, customers: Sequence[Customer]) -> bool:
        """False only if no order of these visits keeps the clock, whatever other stops lie between them."""
        # A path is the visits still to make, the place reached, and the time.
        paths: list[tuple[frozenset[int], int | None, float]] = []
        paths.append((frozenset(range(len(customers))), BASE, self.problem.workday_on(day)[0]))
        earliest: dict[tuple[frozenset[int], int | None], float] = {}
        while paths and len(earliest) * len(customers) < MAX_STEPS:
            left, here, now = paths.pop()
            if earliest.get((left, here), np.inf) <= now or not self._is_back_in_time(day, now, here):
                continue
            if not left:
                return True
            earliest[left, here] = now
            ends = sorted((self._end_of_visit(customers[each], day, now, here), each) for each in left)
            if ends[-1][0] < np.inf:
                for end, each in reversed(ends):
                    paths.append((left - {each}, self.problem.place(customers[each].code), end))
        return bool(paths)

    def _end_of_visit(self, customer: Customer, day: date, now: float, here: int | None) -> float:
        """The earliest, setting out from `here`. Infinite if the customer's hours are over by then."""
        drive = self._least_drive(here, self.problem.place(customer.code))
        arrival = after_driving(self.problem.lunch, now, drive)
        for earliest, latest in start_spans(self.problem, customer, day):
            if arrival <= latest + SLACK:
                return max(min(arrival, latest), earliest) + self.problem.visit_minutes(customer)
        return np.inf

    def _is_back_in_time(self, day: date, now: float, here: int | None) -> bool:
        back = after_driving(self.problem.lunch, now, self._least_drive(here, BASE))
        return back <= self.problem.workday_on(day)[1] + SLACK

    def _least_drive(self, origin: int | None, destination: int | None) -> float:
        """No way from one place to the other takes fewer minutes at the wheel, through whichever stops.

        A customer with no place is visited wherever the route happens to be.
        """
        if origin is None or destination is None or origin == destination:
            return 0.0
        problem = self.problem
        km, minutes = leg(problem, origin, destination)
        if problem.matrix is None:
            if problem.open_road_kmh is not None and problem.open_road_kmh < problem.speed_kmh:
                minutes = 60 * km / problem.speed_kmh
        elif origin == BASE:
            minutes = self._from_base[destination]
        elif destination == BASE:
            minutes = self._to_base[origin]
        else:
            minutes = min(minutes, self._shortest_legs[0][origin] + self._shortest_legs[1][destination])
        return max(0.0, float(minutes) - SLACK)

    def _fits_alone(self, customer: Customer, day: date) -> bool:
        end = self._end_of_visit(customer, day, self.problem.workday_on(day)[0], BASE)
        return self._is_back_in_time(day, end, self.problem.place(customer.code))

    @cached_property
    def _minutes(self) -> Floats:
        assert self.problem.matrix is not None
        return self.problem.matrix.minutes

    @cached_property
    def _shortest_legs(self) -> tuple[Floats, Floats]:
        """Out of each place, and into it."""
        elsewhere = ~np.eye(len(self._minutes), dtype=bool)
        out, into = (self._minutes.min(axis, where=elsewhere, initial=np.inf) for axis in (1, 0))
        return out, into

    @cached_property
    def _from_base(self) -> Floats:
        return _shortest_ways(self._minutes)

    @cached_property
    def _to_base(self) -> Floats:
        return _shortest_ways(self._minutes.T)


def _shortest_ways(legs: Floats) -> Floats:
    """From the base to each place, by Dijkstra's method."""
    ways, is_open = np.full(len(legs), np.inf), np.ones(len(legs), dtype=bool)
    ways[BASE] = 0
    for _ in range(len(legs)):
        nearest = np.where(is_open, ways, np.inf).argmin()
        is_open[nearest] = False
        np.minimum(ways, ways[nearest] + legs[nearest], out=ways)
    return ways
