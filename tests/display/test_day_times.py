from datetime import datetime
from itertools import pairwise
from zoneinfo import ZoneInfo

from scheduler.display.travel import Basis
from tests.display.plans import DOCTORS_DAY, at, doctors, grid_of
from tests.factories import march


def test_a_day_is_told_from_leaving_to_being_back():
    times = grid_of(doctors(), DOCTORS_DAY).times(march(1))
    assert [(stop.label, stop.approach, stop.lunch_before) for stop in times.stops] == [
        ("10:00–10:30", "20 min drive", False),
        ("12:20–12:50", "20 min drive, 1 h 30 min wait", False),
        ("14:10–14:40", "20 min drive", True),
    ]
    assert (times.label, times.lunch_label, times.basis) == ("09:40–15:00", "13:00–14:00", Basis.ROAD)
    assert times.summary == "1 h 30 min of visits, 1 h 20 min of driving (by road), 1 h 30 min of waiting"
    assert [stop.is_appointment for stop in times.stops] == [False, True, False]


def test_the_timeline_has_no_holes_and_a_drive_pauses_for_lunch():
    times = grid_of(doctors(), DOCTORS_DAY).times(march(1))
    timeline = times.timeline
    assert (timeline[0].start, timeline[-1].end) == (times.leave, times.back)
    assert all(earlier.end == later.start for earlier, later in pairwise(timeline))
    assert [(each.activity, each.minutes) for each in timeline[5:8]] == [
        ("driving", 10),
        ("lunch", 60),
        ("driving", 10),
    ]


def test_a_morning_has_no_lunch_and_an_empty_day_or_one_without_a_clock_no_times():
    grid = grid_of(doctors(), {march(2): ["D1"]})
    assert grid.times(march(2)).lunch is None
    assert grid.times(march(3)) is None
    assert grid_of(doctors(workday=None, lunch=None, appointments={}), DOCTORS_DAY).times(march(1)) is None


def test_a_moment_is_on_the_wall_clock_also_on_the_day_when_the_clocks_change():
    berlin, day = ZoneInfo("Europe/Berlin"), march(28)
    times = grid_of(doctors(end=day), {day: ["D3"]}).times(day)
    assert times.moment(times.stops[0].start, berlin) == datetime(2027, 3, 28, 9, 20, tzinfo=berlin)


def test_only_a_day_that_passes_an_estimated_place_is_called_partly_estimated():
    visits = {march(1): ["D1", "D2"], march(2): ["D3"]}
    grid = grid_of(doctors(), visits, travel_basis=Basis.MOSTLY_ROAD, estimated={"D3"})
    assert [str(each.distance) for each in grid.columns[:2]] == [
        "15 km by road",
        "10 km by road, partly estimated",
    ]
    assert [grid.times(day).basis for day in visits] == [Basis.ROAD, Basis.MOSTLY_ROAD]


def test_a_day_starts_no_sooner_than_it_has_to():
    def starts(order, **changes):
        problem = doctors({march(1): at(15)}, **changes)
        return [stop.label[:5] for stop in grid_of(problem, {march(1): order}).times(march(1)).stops]

    assert starts(["D3", "D2"], lunch=None) == ["13:50", "15:00"]
    assert starts(["D3", "D2"]) == ["12:20", "15:00"]
    assert starts(["D3", "D1", "D2"]) == ["09:20", "10:10", "15:00"]
    assert starts(["D1", "D3", "D2"]) == ["10:00", "10:50", "15:00"]


def test_driving_between_areas_is_called_a_guess():
    problem = doctors(matrix=None, minutes_within_area=15, minutes_between_areas=45)
    grid = grid_of(problem, DOCTORS_DAY)
    assert grid.time_note == grid.times(march(1)).note
    assert "a guess: 15 min within an area, and 45 min to another" in grid.time_note
