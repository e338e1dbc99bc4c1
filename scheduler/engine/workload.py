"""The arithmetic of a period: do the visits fit the day limits and the workdays at all?"""

from dataclasses import dataclass
from datetime import date
from math import ceil, floor

from scheduler.engine.problem import Problem
from scheduler.engine.times import overlap

# Suggested limits stand this far from the average day, because days that must all be alike space badly.
ROOM = 0.08


@dataclass(frozen=True)
class Capacity:
    """`least` and `most` are the total visits that the day limits allow. A replan counts what is left.

    Where the planner picks first due dates, there may be up to `further_visits` more than are needed.
    The minutes are those of visits and of workdays, without driving or lunch, and None without a clock.
    """

    working_days: int
    visits_needed: int
    least: int
    most: int
    fits: bool
    suggested: tuple[int, int] | None
    further_visits: int = 0
    minutes_needed: int | None = None
    minutes_available: int | None = None

    @property
    def fits_hours(self) -> bool:
        return (self.minutes_needed or 0) <= (self.minutes_available or 0)


def capacity(problem: Problem) -> Capacity:
    limits = [problem.limits_on(day) for day in problem.days_to_plan]
    least, most = sum(low for low, _ in limits), sum(high for _, high in limits)
    owed = list(map(problem.visits_owed_range, problem.customers))
    needed, possible = sum(fewest for fewest, _ in owed), sum(count for _, count in owed)
    fits, suggested = needed <= most and least <= possible, _suggest(problem, (needed + possible) / 2)
    if not problem.has_clock:
        return Capacity(len(limits), needed, least, most, fits, suggested, possible - needed)
    lengths = map(problem.visit_minutes, problem.customers)
    minutes = sum(fewest * length for (fewest, _), length in zip(owed, lengths, strict=True))
    available = sum(working_minutes(problem).values())
    fits = fits and minutes <= available
    return Capacity(len(limits), needed, least, most, fits, suggested, possible - needed, minutes, available)


def working_minutes(problem: Problem) -> dict[date, int]:
    """The length of each day to plan, less what appointments leave of its lunch."""
    minutes = {}
    for day in problem.days_to_plan:
        opening, closing = problem.workday_on(day)
        minutes[day] = closing - opening - int(overlap(opening, closing, problem.lunch))
    for customer in problem.customers:
        for day, start in customer.appointments.items():
            if day in minutes:
                minutes[day] += int(overlap(start, start + problem.visit_minutes(customer), problem.lunch))
    return minutes


def _suggest(problem: Problem, needed: float) -> tuple[int, int] | None:
    """A least and a most for the days that have no limits of their own."""
    own = [problem.day_limits[day] for day in problem.days_to_plan if day in problem.day_limits]
    ordinary_days = len(problem.days_to_plan) - len(own)
    left_at_most = needed - sum(least for least, _ in own)
    if not ordinary_days or left_at_most < 0:
        return None
    average = max(0, needed - sum(most for _, most in own)) / ordinary_days
    return floor(average * (1 - ROOM)), max(1, ceil(average * (1 + ROOM)))
