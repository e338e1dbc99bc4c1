import random
from cmath import rect
from dataclasses import replace
from itertools import pairwise, permutations
from math import pi

import numpy as np
import pytest

from scheduler.engine import Matrix, Replan, check
from scheduler.engine.budget import Budget
from scheduler.engine.distance import kilometres
from scheduler.engine.travel import order_days
from scheduler.engine.travel.exact_route import shortest_order
from tests.engine.cases import customer, daily, day, small, timed
from tests.engine.travel.places import BASE, scattered


def round_trip_km(base, stops):
    return sum(kilometres(*leg) for leg in pairwise([base, *stops, base]))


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


def over_the_exact_order(seed):
    points = scattered(14, seed)
    km = np.array([[kilometres(a, b) for b in (BASE, *points)] for a in (BASE, *points)])
    exact = round_trip_km(BASE, [points[stop - 1] for stop in shortest_order(km)])
    return round_trip_km(BASE, ordered(points)) / exact


def test_local_search_comes_close_to_the_exact_order():
    assert np.mean([over_the_exact_order(seed) for seed in range(10)]) <= 1.01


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


@pytest.mark.parametrize("count", [2, 6, 20])
def test_a_one_way_ring_is_driven_the_way_it_leads(count):
    km = [[(to - start) % (count + 1) for to in range(count + 1)] for start in range(count + 1)]
    codes = [f"K{number}" for number in range(count)]
    problem = small(*map(customer, codes), matrix=Matrix(km, km))
    assert order_days(problem, {day(0): codes[::-1]}) == {day(0): codes}


def test_a_stop_added_last_goes_where_its_hours_allow():
    hours = {"noon": "12:00-13:00", "evening": "16:00-17:00", "morning": "9:00-11:00"}
    problem = timed(*(customer(code, hours=daily(span)) for code, span in hours.items()), drive=0)
    assert order_days(problem, {day(0): list(hours)}) == {day(0): ["morning", "noon", "evening"]}


def test_a_day_is_shortened_as_far_as_an_appointment_allows():
    along_a_road = [customer(code, location=(12.97, 77.6 + n / 100)) for n, code in enumerate("abcd")]
    along_a_road[1] = replace(along_a_road[1], appointments={day(0): 9 * 60 + 10})
    problem = timed(*along_a_road, base=BASE)
    visits = order_days(problem, {day(0): list("bdac")})
    assert visits[day(0)] in (list("bcda"), list("bdca")) and not check(problem, visits).broken


def test_a_day_that_must_run_late_runs_as_little_late_as_it_can():
    fixed = customer("fixed", appointments={day(0): 11 * 60 + 30})
    problem = timed(fixed, *map(customer, "abc"), workday="9:00-13:00")
    order = order_days(problem, {day(0): ["fixed", "a", "b", "c"]})
    assert check(problem, order).timetables[day(0)].back == 13 * 60 + 30
