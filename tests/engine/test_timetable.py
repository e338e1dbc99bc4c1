"""One tiny case for each rule of the clock and of roads, worked out by hand."""

from dataclasses import replace

import pytest

from scheduler.engine import Matrix, Rule, Status, check, solve, time_text
from scheduler.engine.distance import leg
from tests.engine.cases import at, customer, daily, day, days, plan, small, span, timed


def day_of(problem):
    """The starts, the return and the broken rules, with everyone visited on day 0 in the order given."""
    report = check(problem, {day(0): [each.code for each in problem.customers]})
    times = [*report.times[day(0)], report.timetables[day(0)].back]
    return " ".join(map(time_text, times)), *(f"{rule} {subject}" for rule, subject in report.broken)


@pytest.mark.parametrize(
    ("second", "rules", "expected"),
    [
        ({}, {}, ("09:30 11:00 12:30",)),
        ({"minutes": 5}, {}, ("09:30 11:00 11:35",)),
        ({}, {"drive": 29.9}, ("09:29 10:59 12:29",)),
        ({"hours": daily("14:00-15:00")}, {}, ("09:30 14:00 15:30",)),
        ({"hours": daily("15:00-17:00", "8:00-11:59")}, {}, ("09:30 15:00 16:30",)),
        ({"hours": daily("8:00-12:00")}, {}, ("09:30 11:00 12:30",)),
        ({"hours": daily("8:00-11:59")}, {}, ("09:30 11:00 12:30", "hours b")),
        ({}, {"workday": "9:00-12:30"}, ("09:30 11:00 12:30",)),
        ({}, {"workday": "9:00-12:29"}, ("09:30 11:00 12:30", "workday 2027-03-01")),
        ({}, {"day_hours": {day(0): span("13:00-17:00")}}, ("13:30 15:00 16:30",)),
        ({}, {"lunch": span("11:30-12:15")}, ("09:30 12:15 13:45",)),
        ({}, {"lunch": span("10:45-11:45")}, ("09:30 12:00 13:30",)),
        ({}, {"lunch": span("12:00-13:00")}, ("09:30 11:00 13:30",)),
        (
            {"appointments": {day(0): at("12:15")}, "hours": daily("8:00-9:00")},
            {"lunch": span("12:00-13:00")},
            ("09:30 12:15 13:45",),
        ),
        ({"appointments": {day(0): at("10:59")}}, {}, ("09:30 11:00 12:30", "hours b")),
    ],
)
def test_each_visit_starts_as_early_as_it_can(second, rules, expected):
    assert day_of(timed(customer("a"), customer("b", **second), **{"drive": 30} | rules)) == expected


def test_a_customer_with_no_place_adds_no_travel():
    """A tenth of a degree is 11.12 km, which at 20 km/h is 33 minutes and a third."""
    problem = timed(customer("a", location=(0, 0.1)), customer("b"), base=(0, 0))
    assert day_of(problem) == ("09:33 10:33 12:06",)
    assert day_of(replace(problem, speed_kmh=40)) == ("09:16 10:16 11:33",)


def test_a_long_leg_goes_on_at_the_speed_of_the_open_road():
    problem = small(customer("a", location=(0, 1)), base=(0, 0), town_km=10, open_road_kmh=60)
    assert leg(problem, 0, 1) == pytest.approx((111.2, 30 + 101.2), abs=0.01)


def test_a_weekday_without_hours_is_a_closure_even_without_a_clock():
    problem = small(customer("a", hours={1: (span("9:00-9:00"),), 2: ()}), visits=1)
    assert [check(problem, plan(a=[number])).broken for number in (0, 1, 2)] == [
        ((Rule.CLOSED, "a"),),
        (),
        ((Rule.CLOSED, "a"),),
    ]


def test_an_appointment_is_a_pin():
    problem = timed(customer("a", appointments={day(1): at("15:00")}), length=2)
    assert check(problem, plan(a=[0])).broken == ((Rule.PINNED, "a"),)
    assert solve(problem).times == {day(0): [], day(1): [at("15:00")]}


def test_the_doctor_who_receives_in_the_morning_comes_first():
    doctors = customer("late", hours=daily("18:00-19:00")), customer("early", hours=daily("10:00-11:00"))
    result = solve(timed(*doctors, workday="9:00-20:00", drive=10))
    assert (result.status, result.visits[day(0)]) == (Status.OPTIMAL, ["early", "late"])
    assert result.times[day(0)] == [at("10:00"), at("18:00")]


def test_a_matrix_runs_from_row_to_column_and_takes_the_place_of_locations():
    one_way = [[0, 1, 50], [50, 0, 2], [4, 50, 0]]
    two = customer("b", location=(40, 40)), customer("a")
    problem = small(*two, length=1, visits=1, matrix=Matrix(one_way, one_way))
    assert check(problem, {day(0): ["a", "b"]}).distance_km == 150
    result = solve(problem)
    assert (result.visits[day(0)], result.distance_km, result.times) == (["b", "a"], 7, {})


def test_a_customer_who_can_be_reached_only_through_another_is_not_called_impossible():
    legs = [[0, 10, 900], [10, 0, 10], [10, 900, 0]]
    result = solve(timed(customer("a"), customer("b"), length=2, matrix=Matrix(legs, legs)))
    assert sorted(result.visits.values()) == [[], ["a", "b"]]


def test_best_effort_leaves_out_the_lowest_class_rather_than_break_the_clock():
    three = customer("b", "B"), customer("a"), customer("pinned", "B", pinned=days(0))
    result = solve(timed(*three, workday="9:00-12:30", drive=30), best_effort=True)
    assert (result.status, result.relaxed) == (Status.RELAXED, ((Rule.VISIT_COUNT, "b"),))


def test_best_effort_with_a_clock_drops_the_most_overdue_last():
    late = [customer(str(ago), every_days=28, due=(day(-ago),)) for ago in (1, 9, 0)]
    assert solve(timed(*late, workday="9:00-11:30", drive=30), best_effort=True).visits == {day(0): ["9"]}


def test_spacing_that_the_clock_forbids_is_not_called_optimal_falsely():
    """Both are best on day 0, and both receive for the same single hour."""
    rules = {"every_days": 7, "due": (day(0),), "hours": daily("10:00-11:00")}
    result = solve(timed(customer("a", **rules), customer("b", "B", **rules), length=2))
    assert (result.visits, result.objective) == (plan(a=[0], b=[1]), 1)
    assert (result.status, result.bound) in ((Status.FEASIBLE, 0), (Status.OPTIMAL, 1))
