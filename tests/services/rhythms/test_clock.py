import pytest

from scheduler.engine.distance import driving_minutes
from scheduler.models import Executive, HolidayCalendar
from scheduler.services.rhythms.clock import estimated_minutes
from tests import factories
from tests.factories import march


def test_without_a_workday_nothing_is_timed(executive, stated):
    factories.customer(executive, "C1")
    problem, notes = stated()
    assert (problem.has_clock, problem.visit_minutes(problem.customer("C1")), notes) == (False, 0, {})


def test_a_workday_brings_lunch_half_days_and_visit_lengths(executive, stated):
    HolidayCalendar.objects.update(half_days="Sat")
    Executive.objects.update(workday="09:00-18:00", lunch="13:00-14:00", half_day_workday="09:00-13:00")
    factories.customer(executive, "Usual")
    factories.customer(executive, "Long", minutes=90, hours="Tue, Thu 14:00-16:00")
    problem, _ = stated()
    assert [problem.workday_on(march(day)) for day in (5, 6)] == [(540, 1080), (540, 780)]
    assert problem.lunch == (780, 840)
    assert {each.code: problem.visit_minutes(each) for each in problem.customers} == {"Usual": 15, "Long": 90}
    assert problem.customer("Long").hours == {1: ((840, 960),), 3: ((840, 960),)}


@pytest.mark.parametrize(("pace", "km", "minutes"), [(1, 5, 15), (1, 55, 75), (1.2, 55, 90)])
def test_driving_is_slower_in_town_and_follows_the_pace(executive, stated, pace, km, minutes):
    Executive.objects.update(workday="09:00-18:00", pace=pace)
    assert driving_minutes(stated()[0], km) == pytest.approx(minutes)
    assert estimated_minutes(executive, km) == pytest.approx(minutes)


@pytest.mark.parametrize(
    ("day", "fields", "minutes"),
    [
        ({"max_per_day": 6}, {"area": "Bonn"}, (15, 45)),
        ({"max_per_day": 6, "pace": 1.2}, {"area": "Bonn"}, (18, 54)),
        ({"max_per_day": 45}, {"area": "Market"}, (3, 9)),
        ({"max_per_day": 6}, {"area": "Bonn", "latitude": 50, "longitude": 7}, (15, 45)),
        ({"latitude": 50, "longitude": 7}, {"area": "Bonn", "latitude": 50, "longitude": 7}, (0, 0)),
        ({}, {}, (0, 0)),
    ],
)
def test_time_is_left_for_driving_where_there_are_only_areas(executive, stated, day, fields, minutes):
    Executive.objects.update(workday="09:00-18:00", **day)
    factories.customer(executive, "C1", **fields)
    problem, _ = stated()
    assert (problem.minutes_within_area, problem.minutes_between_areas) == minutes
