from dataclasses import replace

import pytest

from scheduler.engine import DayOff, Matrix, Status, solve, suggest_fixes
from tests.engine.cases import at, customer, daily, day, days, sample, small, timed, weekly


def messages(problem, **options):
    fixes = suggest_fixes(problem, solve(problem).reasons, **options)
    assert all(solve(fix.apply(problem)).has_plan for fix in fixes)
    return [fix.message for fix in fixes]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("impossible-too-many", "Allow 6 visits a day"),
        ("impossible-too-few", "Allow as few as 5 visits a day"),
        ("impossible-long-closure", "Allow visits 1 working day apart for C09"),
        ("impossible-one-day", "Allow as few as 3 visits on Thu 13 Jan 2005"),
    ],
)
def test_the_smallest_change_comes_first(name, first):
    assert messages(sample(name))[0] == first


def test_changes_combine_when_no_single_one_is_enough():
    problem = replace(sample("impossible-long-closure"), max_per_day=5)
    assert "Plan 7 visits instead of 8 for C09; allow 6 visits a day" in messages(problem)


def test_a_day_with_too_many_pins_can_lose_a_pin_or_gain_room():
    problem = small(customer("a", pinned=days(0)), customer("b", "B", pinned=days(0)), most=1)
    assert messages(problem) == ["Unpin b from Mon 1 Mar 2027", "Allow 2 visits on Mon 1 Mar 2027"]


def test_nothing_is_offered_unverified():
    assert messages(sample("impossible-too-many"), should_stop=lambda: True) == []


def test_a_workday_is_lengthened_to_the_next_half_hour():
    """Eight visits and nine legs take 9 h 03 min."""
    problem = timed(*(customer(str(number)) for number in range(7)), customer("b", "B"), drive=7)
    assert messages(problem) == ["End the workday at 18:30", "Plan no visit for b"]


def test_the_workday_starts_earlier_only_when_ending_later_is_no_help():
    assert "Start the workday at 07:30" in messages(timed(customer("a", hours=daily("8:00-9:00")), drive=10))


def test_of_two_appointments_that_clash_the_lower_class_gives_way():
    at_ten = {"appointments": {day(0): at("10:00")}}
    problem = timed(customer("b", "B", **at_ten), customer("a", **at_ten))
    assert messages(problem) == ["Unpin b from Mon 1 Mar 2027"]


def test_a_crowded_due_date_can_gain_room_shift_or_be_left_out():
    rules = {"every_days": 7, "max_shift": 0, "due": (day(0),)}
    assert set(messages(weekly(customer("a", **rules), customer("b", "B", **rules), length=7, most=1))) == {
        "Allow 2 visits on Mon 1 Mar 2027",
        "Allow 2 visits a day",
        "Leave out the visit due on Mon 1 Mar 2027 for b",
        "Allow visits up to 1 day from their due dates for a and b",
    }


def test_visits_that_a_holiday_displaces_can_be_skipped():
    both = customer("a", due=(day(0),)), customer("b", "B", due=(day(1),))
    problem = weekly(*both, length=2, most=1, days_off={day(0): DayOff.HOLIDAY})
    assert "Skip visits that fall due on a day off for a" in messages(problem)


def test_pins_that_clash_without_a_proof_still_get_a_fix():
    """Each is near the base, so only a search finds that the road between them is too long."""
    legs, monday = [[0, 10, 10], [10, 0, 2_000], [10, 2_000, 0]], {"pinned": days(0)}
    problem = timed(
        customer("a", **monday), customer("b", "B", **monday), length=2, matrix=Matrix(legs, legs)
    )
    assert solve(problem).status == Status.UNKNOWN
    assert messages(problem) == ["Unpin b from Mon 1 Mar 2027"]


def test_unlike_changes_to_several_customers_are_summed_up():
    problem = small(customer("a", visits=7), customer("b", visits=7), customer("c", visits=8))
    assert messages(problem) == ["Leave out 4 visits in all for 3 customers (all of class A)"]
