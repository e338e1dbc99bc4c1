import random
from cmath import rect
from dataclasses import replace
from itertools import permutations
from math import pi

import numpy as np
import pytest

from scheduler.engine import Replan
from scheduler.engine.budget import Budget
from scheduler.engine.distance import kilometres, round_trip_km
from scheduler.engine.travel import order_days
from scheduler.engine.travel.exact_route import shortest_order
from tests.engine.cases import customer, day, small
from tests.engine.travel.places import BASE, scattered


def one_day(points, base=BASE):
    codes = [f"K{number}" for number in range(len(points))]
    customers = (customer(code, location=point) for code, point in zip(codes, points, strict=True))
    return small(*customers, base=base), {day(0): codes}


def ordered(points, base=BASE, budget=None):
    problem, visits = one_day(points, base)
    codes = order_days(problem, visits, budget)[day(0)]
    assert sorted(codes) == sorted(visits[day(0)])
    return [problem.customer(code).location for code in codes]


def ring(count):
    """Points on a circle, whose shortest round trip is the circle. The first serves as the base."""
    return [(z.real, z.imag) for z in (rect(0.2, 2 * pi * step / count) for step in range(count))]


@pytest.mark.parametrize("count", range(8))
@pytest.mark.parametrize("base", [BASE, (-17, 179.95), (89.5, 0)])
def test_a_short_day_is_as_short_as_brute_force_finds(count, base):
    points = [(north, (east + 180) % 360 - 180) for north, east in scattered(count, count, base)]
    shortest = min(round_trip_km(base, order) for order in permutations(points))
    assert round_trip_km(base, ordered(points, base)) == pytest.approx(shortest)


@pytest.mark.parametrize("count", [12, 13, 60, 600])
def test_shuffled_stops_on_a_circle_come_back_in_the_circles_order(count):
    base, *points = ring(count + 1)
    assert ordered(random.Random(count).sample(points, count), base) in (points, points[::-1])


@pytest.mark.parametrize("seed", range(10))
def test_local_search_comes_close_to_the_exact_order(seed):
    points = scattered(14, seed)
    km = np.array([[kilometres(a, b) for b in (BASE, *points)] for a in (BASE, *points)])
    exact = round_trip_km(BASE, [points[stop - 1] for stop in shortest_order(km)])
    assert round_trip_km(BASE, ordered(points)) <= 1.01 * exact


def test_ordering_again_never_lengthens_a_day():
    once = ordered(scattered(200))
    assert round_trip_km(BASE, ordered(once)) <= round_trip_km(BASE, once)


def test_stops_at_one_address_are_visited_together():
    three = scattered(3)
    assert round_trip_km(BASE, ordered(three * 10)) == pytest.approx(round_trip_km(BASE, ordered(three)))


def test_a_spent_budget_still_gives_a_rough_order():
    points = scattered(300)
    assert round_trip_km(BASE, ordered(points, budget=Budget.of(0))) < round_trip_km(BASE, points) / 4


def test_unplaced_and_unknown_customers_come_last_in_their_given_order():
    problem, _ = one_day([None, *scattered(2), None])
    visits = {day(0): ["K3", "gone", "K1", "K0", "K2"]}
    assert order_days(problem, visits) == {day(0): ["K1", "K2", "K3", "gone", "K0"]}


def test_a_replans_past_and_a_plan_without_a_base_keep_their_order():
    problem, visits = one_day(scattered(7))
    assert order_days(problem, visits) != visits
    assert order_days(replace(problem, replan=Replan(day(1), visits)), visits) == visits
    assert order_days(replace(problem, base=None), visits) == visits
