from dataclasses import replace
from itertools import groupby

import pytest

from scheduler.engine import solve
from scheduler.engine.travel import needs_routes, order_days
from tests.benchmarks.regions import region
from tests.engine.cases import customer, day, small
from tests.engine.travel.places import AMPLE, BASE


def in_areas(problem, count):
    customers = (replace(each, area=f"Town {n % count}") for n, each in enumerate(problem.customers))
    return replace(problem, customers=tuple(customers))


def areas_by_day(problem, visits):
    """An area that is left and entered again is listed again."""
    return [
        [area for area, _ in groupby(problem.customer(code).area for code in codes)]
        for codes in visits.values()
    ]


@pytest.mark.parametrize("workday", [None, (540, 1020)])
def test_each_day_stays_in_one_area_and_claims_no_kilometres(workday):
    problem = in_areas(small(*map(customer, "abcdefghi"), length=3, visits=1, most=3, workday=workday), 3)
    result = solve(problem)
    assert sorted(areas_by_day(problem, result.visits)) == [["Town 0"], ["Town 1"], ["Town 2"]]
    assert (result.status, result.distance_km) == ("optimal", None)


def test_a_month_keeps_its_spacing_and_is_listed_area_by_area(brief):
    plain = region(90, visits_scale=0.5, closing=0)
    problem, blind = in_areas(plain, 9), solve(plain)
    result = solve(problem, time_limit=AMPLE)
    days = areas_by_day(problem, result.visits)
    assert (result.status, result.objective) == ("optimal", blind.objective)
    assert all(len(areas) == len(set(areas)) for areas in days)
    assert sum(map(len, days)) < 0.5 * sum(len(set(areas)) for areas in areas_by_day(problem, blind.visits))


def test_one_area_however_spelt_needs_no_search():
    assert not needs_routes(small(customer("a", area="New Town"), customer("b", area=" new  town")))
    assert needs_routes(small(customer("a", area="New Town"), customer("b", area="Old Town")))


def test_a_customer_with_no_place_joins_the_placed_ones_of_its_area():
    east = customer("east", location=(12.97, 77.79), area="East", pinned=frozenset({day(1)}))
    west = customer("west", location=(12.97, 77.39), area="West", pinned=frozenset({day(1)}))
    problem = small(east, west, customer("new", area="East"), length=3, visits=1, base=BASE)
    assert solve(problem).visits[day(1)] in (["east", "new", "west"], ["west", "east", "new"])


def test_an_edited_day_is_listed_area_by_area_with_the_unknown_last():
    areas = {"a": "", "b": "North", "c": "South", "d": "north"}
    problem = small(*(customer(code, area=area) for code, area in areas.items()))
    assert order_days(problem, {day(0): list(areas)}) == {day(0): list("bdca")}
