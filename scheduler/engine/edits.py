"""Where a visit may go when a plan is edited by hand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from scheduler.engine.customer_report import report_on, visit_counts_on
from scheduler.engine.distance import route_km
from scheduler.engine.problem import Customer, Problem, Visits
from scheduler.engine.timetable import timetable


def allowed_days(
    problem: Problem, visits: Visits, code: str, moving: date | None, due: Mapping[str, date] | None = None
) -> frozenset[date]:
    """The other days to which a visit can move, or with `moving` None, on which one can be added."""
    if moving is not None and moving < problem.plan_from:
        return frozenset()
    customer = problem.customer(code)
    closures = problem.closures(customer)
    visited = sorted(day for day, codes in visits.items() if code in codes and visit_counts_on(problem, day))
    if problem.interval(customer):
        suits = _serves_a_due_date(problem, customer, visited, moving, (due or {}).get(code))
    else:
        suits = _keeps_the_gap(problem, customer, [day for day in visited if day != moving])
    return frozenset(
        day
        for day in problem.days_to_plan
        if day != moving
        and day not in closures
        and day not in visited
        and len(visits.get(day, ())) < problem.limits_on(day)[1]
        and suits(day)
        and (not problem.has_clock or with_stop(problem, day, visits.get(day, ()), code) is not None)
    )


def with_stop(problem: Problem, day: date, codes: Sequence[str], code: str) -> list[str] | None:
    """The day with one more stop, where it adds the least driving. None if the clock has no room for it."""
    orders = [[*codes[:place], code, *codes[place:]] for place in range(len(codes), -1, -1)]
    orders.sort(key=lambda order: route_km(problem, order))
    if not problem.has_clock:
        return orders[0]
    faults = timetable(problem, day, codes).faults
    return next((order for order in orders if timetable(problem, day, order).faults <= faults), None)


def _keeps_the_gap(problem: Problem, customer: Customer, staying: list[date]) -> Callable[[date], bool]:
    min_gap, positions = problem.rhythm(customer).min_gap, problem.positions
    return lambda day: all(abs(positions[day] - positions[other]) >= min_gap for other in staying)


def _serves_a_due_date(
    problem: Problem, customer: Customer, visited: list[date], moving: date | None, picked: date | None
) -> Callable[[date], bool]:
    """When the visits that stay serve every due date, this one is an extra, and any day will do."""
    if moving:
        appointments = {day: time for day, time in customer.appointments.items() if day != moving}
        customer = replace(customer, pinned=customer.pinned - {moving}, appointments=appointments)

    def faults(dates: list[date]) -> int:
        report = report_on(problem, customer, sorted(dates), picked)
        return len(report.missing) + len(report.surplus)

    now = report_on(problem, customer, visited, picked)
    is_serving = moving is not None and any(each.visit == moving for each in now.owed)
    if not (is_serving or now.missing):
        return lambda day: True
    # A visit that serves a due date must go on serving one, and any other must begin to.
    most_faults = len(now.missing) + len(now.surplus - {moving}) - (0 if is_serving else 1)
    staying = [day for day in visited if day != moving]
    return lambda day: faults([*staying, day]) <= most_faults
