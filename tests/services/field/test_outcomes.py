from datetime import timedelta

import pytest
from django.utils import timezone

from scheduler.models import Outcome
from scheduler.services.company.codes import carry_history
from scheduler.services.errors import Refused
from scheduler.services.field import outcomes
from scheduler.services.field.customer_history import last_visits
from scheduler.services.field.visit_history import agenda_of
from tests import factories
from tests.factories import march
from tests.fieldwork import published, set_today

DONE, MISSED, UNMARKED, WITHDRAWN = Outcome.Kind
DAY, SUNDAY = march(9), march(7)


@pytest.fixture(autouse=True)
def _published(executive, monkeypatch):
    factories.customers(executive, 3)
    published(executive, {DAY: ["C001", "C002"], march(10): ["C001"], march(11): ["C002"]})
    set_today(monkeypatch, march(10))


def states(executive, day=DAY):
    return {visit.code: visit.state for visit in agenda_of(executive, day, day).visits_on(day)}


def test_a_mark_can_be_repeated_changed_and_taken_back(manager, executive):
    for kind in (DONE, DONE, MISSED, UNMARKED, UNMARKED):
        outcomes.record(manager, executive, DAY, "C001", kind)
        assert states(executive) == {"C001": kind, "C002": "unmarked"}
    assert Outcome.objects.get().kind == UNMARKED


def test_a_note_needs_no_mark_and_outlives_one(manager, executive):
    outcomes.record(manager, executive, DAY, "C001", note="Ask for Ravi")
    outcomes.record(manager, executive, DAY, "C001", MISSED)
    outcomes.record(manager, executive, DAY, "C001", UNMARKED)
    assert agenda_of(executive, DAY, DAY).visit(DAY, "C001").note == "Ask for Ravi"
    assert last_visits(["C001"], march(10))["C001"].day == DAY


def test_today_can_be_recorded_and_tomorrow_cannot(manager, executive):
    outcomes.record(manager, executive, march(10), "C001", DONE)
    with pytest.raises(Refused, match="Thu 11 Mar has not come yet"):
        outcomes.record(manager, executive, march(11), "C002", DONE)
    with pytest.raises(Refused, match="has not come yet"):
        outcomes.add_unplanned(manager, executive, march(11), "C003")
    assert Outcome.objects.get().date == march(10)


def test_a_visit_that_is_not_planned_cannot_be_marked(manager, executive):
    with pytest.raises(Refused, match="add it as unplanned"):
        outcomes.record(manager, executive, DAY, "C003", MISSED)


def test_an_unplanned_visit_is_added_and_removed_even_on_a_day_off(manager, executive):
    for _ in range(2):
        outcomes.add_unplanned(manager, executive, SUNDAY, "C003")
        assert states(executive, SUNDAY) == {"C003": "unplanned"}
    with pytest.raises(Refused, match="remove it"):
        outcomes.record(manager, executive, SUNDAY, "C003", MISSED)
    for _ in range(2):
        outcomes.remove_unplanned(manager, executive, SUNDAY, "C003")
    assert states(executive, SUNDAY) == {}
    assert Outcome.objects.get().kind == WITHDRAWN


def test_adding_a_planned_visit_marks_it_done_and_removing_leaves_it(manager, executive):
    outcomes.add_unplanned(manager, executive, DAY, "C001")
    outcomes.remove_unplanned(manager, executive, DAY, "C001")
    assert states(executive)["C001"] == "done"


@pytest.mark.parametrize("code", ["THEIRS", "INACTIVE", "UNKNOWN"])
def test_only_own_active_customers_can_be_added(manager, executive, code):
    factories.customer(factories.executive(manager), "THEIRS")
    factories.customer(executive, "INACTIVE", active=False)
    with pytest.raises(Refused, match="not one of North's active customers"):
        outcomes.add_unplanned(manager, executive, DAY, code)


class TestAReportThatComesLate:
    def test_gives_way_to_a_newer_mark_but_keeps_its_note(self, manager, executive):
        earlier = timezone.now() - timedelta(hours=1)
        outcomes.record(manager, executive, DAY, "C001", MISSED)
        assert outcomes.report(manager, executive, DAY, "C001", DONE, "Back door", at=earlier)
        assert not outcomes.report(manager, executive, DAY, "C001", DONE, "Back door", at=earlier)
        assert list(outcomes.changed_since(manager, earlier).values_list("kind", "note")) == [
            ("missed", "Back door")
        ]

    def test_from_a_clock_that_runs_ahead_can_be_corrected(self, manager, executive):
        outcomes.report(manager, executive, DAY, "C001", DONE, at=timezone.now() + timedelta(days=1))
        assert outcomes.report(manager, executive, DAY, "C001", MISSED, at=timezone.now())

    def test_is_kept_though_the_plan_and_the_code_have_changed(self, manager, executive):
        published(executive, {DAY: ["C002"]})
        executive.customers.filter(code="C001").update(code="NEW")
        carry_history({"C001": "NEW"})
        outcomes.report(manager, executive, DAY, "C001", DONE)
        assert states(executive)["NEW"] == "done"

    def test_is_refused_for_a_colleagues_customer(self, manager, executive):
        factories.customer(factories.executive(manager), "THEIRS")
        with pytest.raises(Refused, match="not one of North's customers"):
            outcomes.report(manager, executive, DAY, "THEIRS", DONE)


@pytest.fixture
def replanned(manager, executive):
    outcomes.record(manager, executive, DAY, "C001", MISSED)
    outcomes.add_unplanned(manager, executive, DAY, "C003")
    return published(executive, {DAY: ["C002", "C003"], march(12): ["C001"]}, replanned_from=march(10))


def test_missed_and_unplanned_visits_stay_so_after_a_replan(executive, replanned):
    assert states(executive) == {"C001": "missed", "C002": "unmarked", "C003": "unplanned"}


def test_a_missed_visit_that_a_replan_dropped_can_be_corrected_but_never_vanishes(
    manager, executive, replanned
):
    with pytest.raises(Refused, match="either done or missed"):
        outcomes.record(manager, executive, DAY, "C001", UNMARKED)
    outcomes.record(manager, executive, DAY, "C001", DONE)
    assert states(executive)["C001"] == "done"


def test_an_unplanned_visit_removed_after_a_replan_no_longer_counts(manager, executive, replanned):
    outcomes.remove_unplanned(manager, executive, DAY, "C003")
    assert "C003" not in states(executive)
    assert last_visits(["C001", "C002", "C003"], march(10)).keys() == {"C002"}
    outcomes.add_unplanned(manager, executive, DAY, "C003")
    assert states(executive)["C003"] == "unplanned"
