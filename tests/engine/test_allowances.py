"""Time for driving to and from customers who have no place."""

import random
from dataclasses import replace

import pytest

from scheduler.engine import ProblemError, check, problem_from_json, problem_to_json, solve
from scheduler.engine.timetable import timetable
from tests.engine.cases import customer, daily, day, span, timed

ALLOWED = {"minutes_within_area": 10, "minutes_between_areas": 40}


def drives(problem, codes):
    times = timetable(problem, day(0), codes)
    return [*(stop.drive for stop in times.stops), times.drive_back]


def test_another_area_and_the_base_take_longer_than_the_same_area():
    towns = customer("a", area="Bonn"), customer("b", area=" bonn"), customer("c", area="Köln")
    assert drives(timed(*towns, **ALLOWED), "abc") == [40, 10, 40, 40]
    assert drives(timed(*towns), "abc") == [0, 0, 0, 0]


def test_nothing_is_added_between_two_places():
    placed = (customer(code, area="Bonn", location=(0, 0)) for code in "ab")
    problem = timed(*placed, customer("c", area="Bonn"), base=(0, 0), **ALLOWED)
    assert drives(problem, "abc") == [0, 0, 10, 40]


def test_they_are_stored_and_another_area_is_never_the_nearer():
    problem = timed(customer("a"), **ALLOWED)
    assert problem_from_json(problem_to_json(problem)) == problem
    with pytest.raises(ProblemError, match="minutes_between_areas"):
        replace(problem, minutes_between_areas=5)


def test_a_day_that_is_full_to_the_minute_is_found():
    towns = (customer(code, area=f"Town {n % 2}") for n, code in enumerate("abcdef"))
    problem = timed(*towns, workday="9:00-13:40", length=2, **ALLOWED)
    assert sorted(map(sorted, solve(problem).visits.values())) == [list("ace"), list("bdf")]


@pytest.mark.parametrize("seed", range(4))
def test_the_search_and_the_checker_agree_on_a_mixed_region(seed):
    rng = random.Random(seed)
    customers = (
        customer(
            f"K{number}",
            area=rng.choice(["", "Bonn", "Köln"]),
            location=rng.choice([None, (0, rng.uniform(0, 0.1))]),
            hours=rng.choice([None, None, daily("9:00-12:30"), daily("13:00-17:00")]),
        )
        for number in range(14)
    )
    problem = timed(*customers, length=3, base=(0, 0), lunch=span("12:30-13:00"), **ALLOWED)
    result = solve(problem, time_limit=5)
    assert result.has_plan
    assert not check(problem, result.visits).broken
