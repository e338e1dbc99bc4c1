"""March 2027 starts on a Monday and has 27 working days."""

from collections import Counter
from datetime import date, timedelta

import pytest

from scheduler.engine import capacity
from scheduler.models import Outcome, Plan
from scheduler.services.field import outcomes
from scheduler.services.planning.replanning import ReplanRequest, replan
from scheduler.services.plans.out_of_date import changes_since
from tests import factories
from tests.factories import MARCH, march
from tests.fieldwork import set_today
from tests.services.rhythms.companies import customers, visit_class

APRIL = date(2027, 4, 1)


def owed(problem):
    return {each.code: each.due[0] for each in problem.customers if problem.visits_owed(each)}


def days_ago(days):
    return MARCH - timedelta(days)


def replanned(manager, plan, request):
    return Plan.objects.get(run=factories.finish(replan(manager, plan, request)), rank=0)


def cells(plan):
    return {(code, day) for day, codes in plan.visits.items() for code in codes}


def test_a_visit_falls_due_from_the_imported_last_visit_and_then_from_the_one_made(
    manager, executive, stated
):
    customers(executive, visit_class("every 4 weeks", leeway=0), 1, last_visit=date(2027, 2, 10))
    assert factories.days_of(factories.published_plan(manager, executive), "C000") == [10]
    assert owed(stated(APRIL)[0]) == {"C000": date(2027, 4, 7)}


def test_a_missed_visit_is_owed_at_once_next_month(monkeypatch, manager, executive, stated):
    customers(executive, visit_class("quarterly", leeway=0), 1, last_visit=march(10) - timedelta(91))
    factories.published_plan(manager, executive)
    assert owed(stated(APRIL)[0]) == {}
    set_today(monkeypatch, march(31))
    outcomes.record(manager, executive, march(10), "C000", Outcome.Kind.MISSED)
    problem, notes = stated(APRIL)
    assert owed(problem) == {"C000": APRIL}
    assert notes == {"Overdue, and planned now: 1 customer": ["C000, due 10 Mar 2027"]}


def test_customers_with_no_history_take_turns_area_by_area(executive, stated):
    customers(executive, visit_class("quarterly"), 90, area=lambda number: f"Town {number % 9}")
    problem, notes = stated()
    assert len(owed(problem)) == 31  # 31 of 91 days
    assert max(Counter(owed(problem).values()).values()) == 2
    assert len({problem.customer(code).area for code in owed(problem)}) == 4
    assert list(notes) == ["Spread over the coming months: 59 customers with no last visit"]


def test_a_daily_customer_with_no_history_starts_on_the_first_working_day(executive, stated):
    customers(executive, visit_class("daily"), 3)
    assert set(owed(stated(date(2027, 8, 1))[0]).values()) == {date(2027, 8, 2)}


def test_a_backlog_is_spread_over_months_the_most_overdue_first(executive, stated):
    customers(executive, visit_class("quarterly"), 120, last_visit=lambda number: days_ago(400 - number))
    problem, notes = stated()
    # The usual month has 41 or 42 visits, and a backlog adds three tenths.
    assert sorted(owed(problem)) == [f"C{number:03}" for number in range(54)]
    assert list(owed(problem).values()) == sorted(owed(problem).values())
    carried = notes["Carried forward to keep the months level: 66 customers"]
    assert [line[:4] for line in carried] == [f"C{number:03}" for number in range(54, 120)]


@pytest.mark.parametrize(("fields", "room"), [({"max_per_day": 1}, 5), ({"workday": "09:00-11:30"}, 10)])
def test_what_the_days_cannot_hold_is_carried_forward(executive, stated, fields, room):
    type(executive).objects.update(**fields)
    executive.leaves.create(start=march(6), end=march(31))
    row = visit_class("every 3 weeks", minutes=60)
    customers(executive, row, 12, last_visit=lambda number: days_ago(31 - number))
    problem, notes = stated()
    assert sorted(owed(problem)) == [f"C{number:03}" for number in range(room)]
    assert f"Carried forward for lack of room: {12 - room} customers" in notes
    assert capacity(problem).fits


def test_a_backlog_in_towns_with_no_coordinates_goes_town_by_town(executive, stated):
    row, late = visit_class("twice a year"), {"last_visit": lambda number: days_ago(220 - number)}
    customers(executive, row, 24, area=lambda number: f"Town {number % 3}", **late)
    problem, _ = stated()
    towns = [
        problem.customer(code).area for code, _ in sorted(owed(problem).items(), key=lambda pair: pair[1])
    ]
    assert towns == sorted(towns)


@pytest.mark.parametrize(
    ("how_often", "fields", "late_by", "last_free_day"),
    [
        ("twice a year", {}, 40, 31),
        ("every 8 weeks", {}, 10, 19),
        ("every 8 weeks", {"max_shift": 14}, 10, 5),
        ("every 4 weeks", {}, 6, 5),
    ],
)
def test_one_who_is_late_may_wait_for_a_day_in_its_town_until_its_deadline(
    executive, stated, how_often, fields, late_by, last_free_day
):
    row = visit_class(how_often, **fields)
    late = {"last_visit": days_ago(row.every_days + late_by)}
    customers(executive, row, 2, area=lambda number: f"Town {number}", **late)
    problem, _ = stated()
    first = problem.customer("C000")
    free_until = first.due[0] + timedelta(problem.interval(first).leeway)
    assert free_until == march(last_free_day)


def test_a_tight_give_or_take_does_not_make_an_overdue_visit_lapse(executive, stated):
    row = visit_class("quarterly", max_shift=0)
    customers(executive, row, 1, last_visit=days_ago(200), closed_weekdays="Mon, Tue")
    assert owed(stated()[0]) == {"C000": march(3)}


def test_a_long_interval_due_on_a_sunday_is_not_skipped(executive, stated):
    customers(
        executive, visit_class("every 8 weeks", skips_holidays=True), 1, last_visit=march(7) - timedelta(56)
    )
    assert owed(stated()[0]) == {"C000": march(7)}


def test_a_replan_moves_only_the_missed_visit_and_those_on_leave(monkeypatch, manager, executive):
    customers(
        executive, visit_class("every 6 weeks"), 60, last_visit=lambda n: days_ago(2 * n) if n % 4 else None
    )
    first = factories.published_plan(manager, executive)
    assert changes_since(first.snapshot) == []
    missed = min(cells(first), key=lambda cell: cell[::-1])
    set_today(monkeypatch, march(15))
    outcomes.record(manager, executive, missed[1], missed[0], Outcome.Kind.MISSED)

    second = replanned(manager, first, ReplanRequest(march(15), leave=(march(17), march(19))))

    on_leave = {(code, day) for code, day in cells(first) if march(17) <= day <= march(19)}
    assert on_leave
    assert cells(first) - cells(second) == on_leave | {missed}
    assert sorted(code for code, _ in cells(second)) == sorted(code for code, _ in cells(first))
    assert changes_since(second.snapshot) == []
