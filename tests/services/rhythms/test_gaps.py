from dataclasses import replace
from datetime import date

import pytest

from scheduler import engine
from scheduler.engine import Customer, Problem, VisitClass
from scheduler.engine.problem import dates_by_code
from scheduler.services.rhythms.soft_rules import solve_with_soft_rules
from tests import factories
from tests.factories import MARCH, march
from tests.services.rhythms.companies import customers, visit_class

# Ten days and two visits, so the ideal gap is 6 and half of it 3.
TEN_DAYS = Problem(
    MARCH, march(10), 0, 1, (VisitClass("A", 2, 1, min_gap=1), VisitClass("B", 2, 99, min_gap=1)), ()
)
JUST_SEEN = Customer("X", "A", last_visit_ago=1, closed=frozenset(map(march, range(3, 9))))


def first_day_of(result, code="X"):
    return dates_by_code(result.visits)[code][0].day


def test_no_gap_across_the_months_end_is_under_half_the_ideal():
    # X would have to give up the 9th or the 10th to a customer that matters far more.
    other = Customer("Y", "B", closed=frozenset(map(march, (1, 2, 5, 6, 7, 8))), last_visit_ago=4)
    problem = replace(TEN_DAYS, customers=(JUST_SEEN, other))
    assert first_day_of(engine.solve(problem)) <= 2
    assert first_day_of(solve_with_soft_rules(problem)) == 9


def test_the_rule_gives_way_where_there_is_no_plan_otherwise():
    other = Customer("Y", "B", pinned=frozenset({march(4), march(10)}))
    assert first_day_of(solve_with_soft_rules(replace(TEN_DAYS, customers=(JUST_SEEN, other)))) == 2


def test_a_customer_with_no_time_later_is_let_off_alone():
    """Beside P, the 9th and the 10th are too short for X. Left to itself, Y would start on the 2nd."""
    short_days = {march(9): (540, 660), march(10): (540, 660)}
    pinned = Customer("P", "B", pinned=frozenset({march(9), march(10)}), minutes=90)
    late_or_early = replace(JUST_SEEN, code="Y", closed=frozenset(map(march, (3, 4, 5, 6, 9, 10))))
    customers = (
        replace(JUST_SEEN, minutes=60, hours=dict.fromkeys(range(7), ((540, 630),))),
        pinned,
        late_or_early,
    )
    problem = replace(TEN_DAYS, max_per_day=3, workday=(540, 1080), day_hours=short_days, customers=customers)
    result = solve_with_soft_rules(problem, time_limit=10)
    assert first_day_of(result, "X") <= 2
    assert first_day_of(result, "Y") == 7


def test_an_impossible_month_is_still_explained():
    crowd = tuple(Customer(f"X{number}", "A", last_visit_ago=1) for number in range(6))
    problem = replace(TEN_DAYS, customers=crowd)
    assert solve_with_soft_rules(problem).reasons == engine.solve(problem).reasons != ()


def test_a_gap_that_nobody_set_is_shortened_for_the_one_customer_and_said(manager, executive):
    customers(executive, visit_class("4 a month"), 2, hours=lambda n: "" if n else "Thu 10:00-12:00")
    executive.leaves.create(start=march(9), end=march(10))  # 25 days make the usual gap 6
    plan = factories.plan(manager, executive)
    assert factories.days_of(plan, "C000") == [4, 11, 18, 25]
    (note,) = plan.snapshot.labels.notes
    assert list(note.lines) == ["C000: 4 working days, not 6"]


def test_a_gap_that_was_set_stays(manager, executive):
    customers(executive, visit_class("4 a month", min_gap=6), 1, hours="Thu 10:00-12:00")
    executive.leaves.create(start=march(9), end=march(10))
    assert factories.run(manager, executive).result.reasons


@pytest.mark.parametrize("month", range(1, 13))
def test_doctors_who_receive_on_two_days_fit_every_month(executive, stated, month):
    executive.leaves.create(start=date(2027, month, 12), end=date(2027, month, 12))
    for visits in (3, 4, 6):
        customers(executive, visit_class(f"{visits} a month"), 1, f"D{visits}", hours="Tue, Thu 14:00-16:00")
    assert engine.solve(stated(date(2027, month, 1))[0]).has_plan
