"""Made-up regions with places: visits once a month, doctors with hours, and a city on a river."""

import random
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from scheduler.engine import Customer, DayOff, Matrix, Problem, VisitClass
from scheduler.engine.distance import kilometres
from tests.engine.travel.places import BASE, located, scattered

DATES = [date(2027, 3, 1) + timedelta(offset) for offset in range(31)]
SUNDAYS = {day: DayOff.WEEKLY_OFF for day in DATES if day.weekday() == 6}
WORKING_DAYS = len(DATES) - len(SUNDAYS)
MORNING, MIDDAY, EVENING = (570, 750), (660, 900), (990, 1140)
DOCTORS = (
    VisitClass("A", 3, 25, min_gap=5, ideal_gap=9, minutes=25),
    VisitClass("B", 2, 10, min_gap=8, ideal_gap=13, minutes=20),
    VisitClass("C", 1, 1, minutes=15),
)


def visited_once(customers, *, towns=None, seed=0):
    """Plain vehicle routing, with each day as a vehicle that has a little room to spare."""
    members = tuple(Customer(f"C{number:05}", "A") for number in range(customers))
    most = -(-customers * 11 // (10 * WORKING_DAYS))
    problem = Problem(DATES[0], DATES[-1], 0, most, (VisitClass("A", 1, 1),), members, days_off=SUNDAYS)
    return located(problem, seed, towns)


def doctors(customers, *, seed=0):
    """Most receive for a few hours on some weekdays. In a large region visits and drives are shorter."""
    rng, crowding = random.Random(f"doctors {seed}"), max(1, customers / 140)
    classes = tuple(replace(each, minutes=int(each.minutes / crowding)) for each in DOCTORS)
    members = []
    for number, location in enumerate(scattered(customers, seed, reach=0.07)):
        [visit_class] = rng.choices(classes, (2, 3, 5))
        spans = rng.choice([(MORNING,), (MIDDAY,), (EVENING,), (MORNING, EVENING), None])
        hours = spans and dict.fromkeys(rng.sample(range(6), rng.choice((3, 5, 6))), spans)
        members.append(Customer(f"D{number:05}", visit_class.name, location=location, hours=hours))
    clock = {"workday": (540, 1170), "lunch": (780, 825), "speed_kmh": 15 * crowding}
    most = round(13 * crowding)
    return Problem(
        DATES[0], DATES[-1], 0, most, classes, tuple(members), days_off=SUNDAYS, base=BASE, **clock
    )


def across_a_river(problem, *, seed=0):
    """Roads for a problem with places: one bridge joins east and west, and each direction has its detours."""
    points, bridge = [problem.base, *(each.location for each in problem.customers)], (BASE[0] + 0.03, BASE[1])
    direct = np.array([[kilometres(origin, point) for point in points] for origin in points])
    to_bridge = np.array([kilometres(point, bridge) for point in points])
    is_east = np.array([east > bridge[1] for _, east in points])
    km = np.where(is_east[:, None] == is_east, direct, to_bridge[:, None] + to_bridge)
    km *= np.random.default_rng(seed).uniform(1.1, 1.4, km.shape)
    return replace(problem, matrix=Matrix(km, 60 * km / (1.25 * problem.speed_kmh)))
