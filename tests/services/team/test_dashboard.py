from datetime import date

import pytest

from scheduler.models import Outcome
from scheduler.services.field import outcomes
from scheduler.services.team.dashboard import Tally, dashboard
from tests import factories
from tests.factories import MARCH, march
from tests.fieldwork import draft, published, set_today

DONE, MISSED = Outcome.MARKED
FEBRUARY = (date(2027, 2, 1), date(2027, 2, 28))


@pytest.fixture(autouse=True)
def _customers(executive, monkeypatch):
    """One in each class. March's 27 working days give them ideal gaps of 4, 5 and 7."""
    factories.customers(executive, 3)
    set_today(monkeypatch, march(10))


def overdue(executive, month=MARCH):
    found = dashboard([executive], month).overdue
    return [(each.code, each.days, each.last_visit, each.next_visit) for each in found]


def test_planned_against_done_by_class_and_day_before_and_after_a_replan(manager, executive):
    published(executive, {march(8): ["C001", "C002"], march(9): ["C001"], march(11): ["C002"]})
    outcomes.record(manager, executive, march(8), "C001", DONE)
    outcomes.record(manager, executive, march(8), "C002", MISSED)
    outcomes.add_unplanned(manager, executive, march(8), "C003")
    expected = {"A": Tally(done=1, unmarked=1), "B": Tally(missed=1, to_do=1), "C": Tally(unplanned=1)}
    assert dashboard([executive], MARCH).team.by_class == expected

    visits = {march(8): ["C001", "C003"], march(9): ["C001"], march(11): ["C002"], march(18): ["C002"]}
    published(executive, visits, replanned_from=march(10))
    team = dashboard([executive], MARCH).team
    assert team.by_class == expected | {"B": Tally(missed=1, to_do=2)}
    assert team.by_day[march(8)] == Tally(done=1, missed=1, unplanned=1)
    assert (team.tally.planned, team.tally.due) == (5, 3)


def test_the_team_is_the_sum_of_its_published_plans(executive):
    south, east = factories.executive(name="South"), factories.executive(name="East")
    factories.customer(south, "S1")
    factories.customer(east, "E1")
    published(executive, {march(11): ["C001", "C002"]})
    published(south, {march(11): ["S1"]})
    draft(east, {march(11): ["E1"]})
    board = dashboard([executive, south, east], MARCH)
    assert [figures.tally.planned for figures in board.executives.values()] == [2, 1, 0]
    assert board.team.by_class == {"A": Tally(to_do=2), "B": Tally(to_do=1)}
    assert board.team.by_day[march(11)] == Tally(to_do=3)


def test_a_deleted_customer_still_counts_but_is_not_overdue(executive):
    published(executive, {march(1): ["C002"]})
    executive.customers.all().delete()
    board = dashboard([executive], MARCH)
    assert (board.team.by_class, board.overdue) == ({"B": Tally(unmarked=1)}, [])


def test_overdue_is_the_working_days_past_the_ideal_gap(manager, executive):
    published(executive, {march(1): ["C001"], march(4): ["C002"], march(5): ["C001"], march(12): ["C001"]})
    # The 10th is working day 9. C001 and C002 have waited just their gaps; C003 has had no visit.
    assert overdue(executive) == [("C003", 2, None, None)]
    outcomes.record(manager, executive, march(5), "C001", MISSED)
    outcomes.add_unplanned(manager, executive, march(7), "C003")
    assert overdue(executive) == [("C001", 4, march(1), march(12))]


def test_a_visit_missed_after_the_next_month_was_planned_shows_in_it(manager, executive, monkeypatch):
    everyone = ["C001", "C002", "C003"]
    published(executive, {date(2027, 2, 22): ["C001"], date(2027, 2, 26): everyone}, span=FEBRUARY)
    published(executive, {march(3): everyone})
    set_today(monkeypatch, march(2))
    assert overdue(executive) == []
    outcomes.record(manager, executive, date(2027, 2, 26), "C001", MISSED)
    assert overdue(executive) == [("C001", 3, date(2027, 2, 22), march(3))]


def test_a_past_month_is_judged_at_its_end_and_a_coming_one_not_at_all(executive, monkeypatch):
    published(executive, {march(25): ["C001"], march(31): ["C002", "C003"]})
    set_today(monkeypatch, date(2027, 6, 1))
    assert overdue(executive) == [("C001", 1, march(25), None)]
    set_today(monkeypatch, date(2027, 2, 20))
    assert overdue(executive) == []


def test_a_customer_who_needs_no_visits_is_never_overdue(executive):
    executive.customers.update(visits=0)
    published(executive, {})
    assert overdue(executive) == []
