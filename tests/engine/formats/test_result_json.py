import json

import pytest

from scheduler.engine import (
    Fix,
    Interval,
    Rhythm,
    fix_from_json,
    fix_to_json,
    result_from_json,
    result_to_json,
    solve,
)
from tests.engine.cases import customer, day, days, sample, timed


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("month-60", {"alternatives": 1}),
        ("impossible-one-day", {}),
        ("impossible-too-few", {"best_effort": True}),
    ],
)
def test_results_survive_a_round_trip(name, options):
    result = solve(sample(name), **options)
    assert result_from_json(json.loads(json.dumps(result_to_json(result)))) == result


def test_fixes_survive_a_round_trip():
    fix = Fix("Change it all", 0, 6, {day(1): (2, 3)}, {"a": Rhythm(1, 2, 3)}, {"b": days(1, 2)})
    assert fix_from_json(json.loads(json.dumps(fix_to_json(fix)))) == fix


def test_fixes_to_intervals_and_the_clock_survive_a_round_trip():
    clock = {"workday": (0, 1440), "day_hours": {day(1): (540, 600)}}
    fix = Fix(**clock, intervals={"a": Interval(7, 1, 2, True)}, skip={"b": days(1)}, due={"b": day(1)})
    assert fix_from_json(json.loads(json.dumps(fix_to_json(fix)))) == fix


def test_picked_and_lapsed_due_dates_and_times_are_written_as_text():
    lapsing = customer("b", every_days=7, due=(day(0),), closed=days(0))
    result = solve(timed(customer("a", every_days=7), lapsing, drive=5.9))
    data = json.loads(json.dumps(result_to_json(result)))
    assert (data["due"], data["lapsed"]) == ({"a": "2027-03-01"}, [["b", "2027-03-01"]])
    assert data["times"] == {"2027-03-01": ["09:05"]}
    assert result_from_json(data) == result
