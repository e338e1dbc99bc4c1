import pytest

from scheduler.services.rhythms.suggested_day import suggest_day
from tests.services.rhythms import companies


@pytest.mark.parametrize(
    ("how_often", "fields", "least"),
    [
        ("2 a month", {}, 5),
        ("2 a month", {"hours": lambda number: ("Mon-Fri 10:00-14:00", "Sat 10:00-12:00")[number % 2]}, 3),
        ("2 a month", {"hours": lambda number: "Mon-Sat 18:00-20:00" if number % 2 else ""}, 5),
        ("2 a month", {"hours": "Mon-Fri 10:00-14:00"}, 0),
        ("2 a month", {"closed_weekdays": "Sat"}, 0),
        ("weekly", {}, 0),
    ],
)
def test_the_least_a_day_is_what_every_weekday_can_reach(executive, how_often, fields, least):
    customers = companies.customers(executive, companies.visit_class(how_often), 120, **fields)
    assert suggest_day(executive, customers).min_per_day == least


def test_a_late_workday_names_the_customer_that_it_is_for(executive):
    row, executive.location = companies.visit_class("2 a month"), (20, 73)
    near = companies.customers(executive, row, 3, hours="Mon-Sat 10:00-13:00", latitude=20, longitude=73)
    assert suggest_day(executive, near).why_so_late == ""
    far = companies.customers(executive, row, 1, "F", hours="Mon 18:00-20:00", latitude=21, longitude=73)
    day = suggest_day(executive, far + near)
    assert day.workday == "09:00-22:30"
    assert day.why_so_late.endswith("to reach F000, open Mon 18:00-20:00, 2 h 22 min away.")
