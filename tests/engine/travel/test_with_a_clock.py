from dataclasses import replace

import pytest

from scheduler.engine import Matrix, Method, Replan, Rule, check, solve
from scheduler.engine.travel import effort, geography
from tests.benchmarks.travel_regions import across_a_river, doctors
from tests.engine.cases import EXPECTED, at, customer, daily, day, days, plan, sample, span, timed
from tests.engine.travel.places import AMPLE

pytestmark = pytest.mark.usefixtures("brief")


def far_apart(*customers, **rules):
    """Only one of them fits in a day, which nothing but a timetable can show."""
    places = range(len(customers) + 1)
    legs = [[400 if start and to else 10 for to in places] for start in places]
    return timed(*customers, matrix=Matrix(legs, legs), **rules)


def test_of_two_who_want_the_same_hour_the_less_important_waits_a_day():
    rules = {"every_days": 7, "due": (day(0),), "hours": daily("10:00-11:00")}
    result = solve(timed(customer("b", "B", **rules), customer("a", **rules), length=2))
    assert (result.visits, result.objective) == (plan(a=[0], b=[1]), 1)


def test_visits_are_fitted_around_an_appointment_and_lunch():
    fixed = customer("fixed", appointments={day(0): at("10:30")})
    clock = {"workday": "9:00-14:15", "lunch": span("12:00-13:00"), "drive": 15}
    result = solve(timed(customer("a"), customer("b"), fixed, **clock))
    assert result.times[day(0)] == [at("9:15"), at("10:30"), at("13:00")]


def test_a_customer_who_is_reached_in_time_only_by_a_detour_is_visited():
    minutes = [[0, 10, 900], [900, 0, 10], [10, 900, 0]]
    result = solve(timed(customer("a"), customer("b"), matrix=Matrix(minutes, minutes), length=3))
    assert ["a", "b"] in result.visits.values()


def test_finding_no_timetable_is_not_called_a_proof():
    result = solve(far_apart(customer("a"), customer("b", "B")))
    assert (result.status, result.visits, [each.kind for each in result.reasons]) == ("unknown", {}, ["time"])


@pytest.mark.parametrize(
    ("kept", "dropped"),
    [
        (customer("kept"), customer("dropped", "B")),
        (customer("kept", "B", pinned=days(0)), customer("dropped")),
        (customer("kept", every_days=30, due=(day(-9),)), customer("dropped", every_days=30, due=(day(-2),))),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_best_effort_drops_the_least_important(kept, dropped, way):
    result = solve(far_apart(*(kept, dropped)[::way]), best_effort=True)
    assert (result.status, result.relaxed) == ("relaxed", ((Rule.VISIT_COUNT, "dropped"),))


def test_best_effort_on_too_few_hours_keeps_the_clock_and_every_visit_of_the_top_class():
    problem = sample("impossible-hours")
    result = solve(problem, best_effort=True, time_limit=AMPLE)
    assert {rule for rule, _ in check(problem, result.visits).broken} == {Rule.VISIT_COUNT}
    assert "A" not in {problem.customer(code).class_name for _, code in result.relaxed}
    assert min(map(len, result.visits.values())) >= 2


def test_a_replan_moves_only_what_a_shorter_day_forces_out():
    previous = plan(a=[0], b=[0], c=[0], d=[1])
    rules = {"length": 3, "drive": 10, "day_hours": {day(0): span("9:00-12:05")}}
    result = solve(timed(*map(customer, "abcd"), replan=Replan(day(0), {}, previous), **rules))
    assert (result.moves, len(result.visits[day(0)])) == (1, 2)


@pytest.mark.parametrize("method", [Method.AUTO, Method.HEURISTIC])
def test_alternatives_differ_and_keep_the_clock(method):
    problem = across_a_river(doctors(25))
    result = solve(problem, method=method, alternatives=2, time_limit=AMPLE)
    plans = [result.visits, *(each.visits for each in result.alternatives)]
    assert (
        len({str(sorted((day, sorted(codes)) for day, codes in each.items())) for each in plans})
        == len(plans)
        > 1
    )
    assert not any(check(problem, each).broken for each in plans)


def test_a_spacing_that_the_clock_forbids_is_not_called_optimal_even_on_the_way(monkeypatch):
    monkeypatch.setattr(effort, "WORK_A_SECOND", 4e8 / AMPLE)
    reports, expected = [], EXPECTED["clock-doctors"]
    result = solve(sample("clock-doctors"), time_limit=AMPLE, on_progress=reports.append)
    assert (result.status, result.bound) == ("feasible", expected["lower_bound"])
    assert not any(report.proven for report in reports)
    assert result.objective <= 1.1 * expected["best_known"]


def test_the_clock_holds_past_the_size_that_gets_tables(monkeypatch):
    monkeypatch.setattr(geography, "MAX_MATRIX_PLACES", 10)
    problem = replace(doctors(60), open_road_kmh=40, town_km=2)
    result = solve(problem, time_limit=AMPLE)
    assert result.has_plan and not check(problem, result.visits).broken
