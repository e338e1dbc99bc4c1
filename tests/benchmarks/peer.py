"""PyVRP on the problems that it can state: each customer is visited once, and each day is a vehicle."""

import numpy as np

from scheduler.engine import check
from scheduler.engine.timetable import start_spans
from scheduler.engine.travel.geography import Geography

SCALE = 1_000  # PyVRP takes whole numbers


def can_state(problem):
    """It knows no rhythm, closure, lunch or least load, and one span of hours for a customer."""
    days = problem.working_days
    if problem.min_per_day or problem.day_limits or problem.day_hours or problem.lunch or problem.replan:
        return False
    return all(
        problem.rhythm(each).visits == 1
        and problem.rhythm(each).ideal_gap >= len(days)
        and problem.place(each.code)
        and not (problem.closures(each) or problem.pins(each) or each.last_visit_ago)
        and len({span for day in days for span in start_spans(problem, each, day)}) == 1
        for each in problem.customers
    )


def kilometres(problem, seconds, seed):
    """With its default settings. The distance is our checker's, and the plan must keep every rule."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    geography = Geography.of(problem, [each.code for each in problem.customers])
    km = np.rint(SCALE * geography.km).astype(np.int64)
    minutes = np.ceil(SCALE * geography.minutes - 1e-6).astype(np.int64) if problem.has_clock else 0 * km
    clients = [
        pyvrp.Client(place, delivery=[1], **_times(problem, each))
        for place, each in enumerate(problem.customers, 1)
    ]
    workday = (
        {"tw_early": SCALE * problem.workday[0], "tw_late": SCALE * problem.workday[1]}
        if problem.has_clock
        else {}
    )
    days = pyvrp.VehicleType(len(problem.working_days), capacity=[problem.max_per_day], **workday)
    places = [pyvrp.Location(0, 0) for _ in km]
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], [days], [km], [minutes])
    routes = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best.routes()
    visits = {
        day: [problem.customers[stop.idx].code for stop in route if stop.is_client()]
        for day, route in zip(problem.working_days, routes, strict=False)
    }
    report = check(problem, visits)
    assert not report.broken, report.broken[:5]
    return report.distance_km


def _times(problem, customer):
    if not problem.has_clock:
        return {}
    [(earliest, latest)] = start_spans(problem, customer, problem.working_days[0])
    times = {"tw_early": earliest, "tw_late": latest, "service_duration": problem.visit_minutes(customer)}
    return {name: SCALE * minutes for name, minutes in times.items()}
