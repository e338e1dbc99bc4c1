"""The times of one day, which follow from its order: each visit starts as early as it can."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from scheduler.engine.distance import BASE, leg
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.times import TOLERANCE, WHOLE_DAY, Span, overlap


@dataclass(frozen=True)
class TimedStop:
    """`drive` and `wait` are minutes before the visit, without lunch. The others are times of day."""

    code: str
    km: float
    drive: float
    arrive: float
    wait: float
    start: float
    end: float
    keeps_hours: bool


@dataclass(frozen=True)
class Timetable:
    """`leave` is as late as the first visit allows, so that no day begins with a wait."""

    leave: float
    stops: tuple[TimedStop, ...]
    km_back: float
    drive_back: float
    back: float
    keeps_workday: bool

    @property
    def faults(self) -> int:
        return sum(not stop.keeps_hours for stop in self.stops) + (not self.keeps_workday)


def timetable(problem: Problem, day: date, codes: Sequence[str], not_before: float = 0) -> Timetable:
    """It has a stop for each code. One that the problem does not know takes no time."""
    opening, closing = max(problem.workday_on(day)[0], not_before), problem.workday_on(day)[1]
    now, here, stops = float(opening), BASE, []
    last: Customer | None = None
    for code in codes:
        place = problem.place(code) or here
        km, drive = leg(problem, here, place)
        if problem.has_customer(code):
            drive += _allowance(problem, last, problem.customer(code))
            last = problem.customer(code)
        arrive = after_driving(problem.lunch, now, drive)
        start, minutes = _visit(problem, day, code, arrive)
        keeps_hours, start = start is not None, arrive if start is None else start
        wait = start - arrive - overlap(arrive, start, problem.lunch)
        now, here = start + minutes, place
        stops.append(TimedStop(code, km, drive, arrive, wait, start, now, keeps_hours))
    km, drive = leg(problem, here, BASE)
    drive += _allowance(problem, last, None)
    back, leave = after_driving(problem.lunch, now, drive), float(opening)
    if stops:
        first = stops[0]
        leave = max(leave, _before_driving(problem.lunch, first.start, first.drive))
        stops[0] = replace(first, arrive=after_driving(problem.lunch, leave, first.drive), wait=0.0)
    return Timetable(leave, tuple(stops), km, drive, back, back <= closing + TOLERANCE)


def start_spans(problem: Problem, customer: Customer, day: date) -> list[Span]:
    """When a visit may start, earliest first, so as to lie within the customer's hours and clear of lunch."""
    if day in customer.appointments:
        return [(customer.appointments[day], customer.appointments[day])]
    spans = [WHOLE_DAY] if customer.hours is None else list(customer.hours.get(day.weekday(), ()))
    if problem.lunch:
        pause, resume = problem.lunch
        mornings = [(opens, min(closes, pause)) for opens, closes in spans]
        spans = mornings + [(max(opens, resume), closes) for opens, closes in spans]
    minutes = problem.visit_minutes(customer)
    return sorted((opens, closes - minutes) for opens, closes in spans if closes - opens >= minutes)


def after_driving(lunch: Span | None, now: float, minutes: float) -> float:
    """When a drive ends, given that it pauses for lunch."""
    if lunch and minutes and now < lunch[1] and now + minutes > lunch[0] + TOLERANCE:
        return now + minutes + lunch[1] - max(now, lunch[0])
    return now + minutes


def _allowance(problem: Problem, one: Customer | None, other: Customer | None) -> float:
    """Minutes for a drive that cannot be measured, since an end has no place. None is the base."""
    if not problem.minutes_between_areas or all(problem.place(each.code) for each in (one, other) if each):
        return 0
    here, there = (each.area_key if each else "" for each in (one, other))
    return problem.minutes_within_area if here == there else problem.minutes_between_areas


def _before_driving(lunch: Span | None, arrival: float, minutes: float) -> float:
    if lunch and minutes and arrival > lunch[0] and arrival - minutes < lunch[1] - TOLERANCE:
        return arrival - minutes - (min(arrival, lunch[1]) - lunch[0])
    return arrival - minutes


def _visit(problem: Problem, day: date, code: str, arrival: float) -> tuple[float | None, int]:
    """Its earliest start, or None if the customer's hours are over, and its length."""
    if not problem.has_customer(code):
        return arrival, 0
    customer = problem.customer(code)
    spans = start_spans(problem, customer, day)
    starts = (max(arrival, earliest) for earliest, latest in spans if arrival <= latest + TOLERANCE)
    return next(starts, None), problem.visit_minutes(customer)
