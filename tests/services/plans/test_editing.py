from datetime import date

import pytest

from scheduler.display.verdict import Verdict
from scheduler.engine import Rule
from scheduler.models import Plan
from scheduler.services.errors import Refused
from scheduler.services.planning.replanning import plan_the_rest
from scheduler.services.plans import editing, versions
from scheduler.services.plans.editing import Action, Edit
from tests import factories
from tests.factories import days_of, march


@pytest.fixture
def draft(manager, executive):
    factories.customer(executive, "C1", "C", closed_dates="2027-03-05")
    return factories.hand_plan(manager, executive, {"C1": [3, 11, 19, 27]})


def now(plan):
    return Plan.objects.get(pk=plan.pk)


def do(user, plan, action, day, to=None, code="C1"):
    editing.edit(user, plan, now(plan).revision, Edit(Action(action), code, march(day), to and march(to)))
    return now(plan)


def test_a_move_is_judged_by_the_checker(manager, draft):
    assert (draft.objective, draft.broken_count) == (0, 0)
    moved = do(manager, draft, "move", 11, 10)
    assert (days_of(draft, "C1"), moved.objective, moved.broken_count) == ([3, 10, 19, 27], 2, 0)
    assert do(manager, draft, "move", 10, 5).report.broken == ((Rule.CLOSED, "C1"), (Rule.MIN_GAP, "C1"))


def test_a_pin_follows_its_visit(manager, draft):
    do(manager, draft, "pin", 11)
    assert do(manager, draft, "move", 11, 12).marks.pinned == {("C1", march(12))}


def test_pinning_a_free_day_brings_the_nearest_loose_visit(manager, draft):
    do(manager, draft, "pin", 11)
    do(manager, draft, "pin", 13)
    assert days_of(draft, "C1") == [3, 11, 13, 27]


def test_undo_walks_back_to_a_proven_plan(manager, executive):
    factories.customers(executive, 1)
    plan = factories.plan(manager, executive)
    first = days_of(plan, "C001")[0]
    do(manager, plan, "forbid", first, code="C001")
    assert do(manager, plan, "remove", first, code="C001").verdict == Verdict.BROKEN
    for _ in range(2):
        editing.undo(manager, plan, now(plan).revision)
    assert (now(plan).verdict, now(plan).visits_json, bool(now(plan).marks)) == (
        Verdict.PROVEN,
        plan.visits_json,
        False,
    )
    with pytest.raises(Refused, match="nothing to undo"):
        editing.undo(manager, plan, now(plan).revision)


def test_the_second_editor_is_told_and_overwrites_nothing(manager, draft):
    do(manager, draft, "move", 11, 12)
    with pytest.raises(
        versions.Clash, match=r"meera changed this plan.*Moved C1 from Thu 11 Mar to Fri 12 Mar"
    ):
        editing.edit(factories.admin(), draft, draft.revision, Edit(Action.REMOVE, "C1", march(3)))
    assert days_of(draft, "C1") == [3, 12, 19, 27]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (Edit(Action.MOVE, "C1", march(3), march(7)), "not a working day"),
        (Edit(Action.MOVE, "C1", march(3), date(2027, 4, 1)), "not a working day"),
        (Edit(Action.MOVE, "C1", march(3), march(11)), "already"),
        (Edit(Action.MOVE, "C1", march(4), march(6)), "has no visit"),
        (Edit(Action.MOVE, "C1", march(3)), "Choose the day"),
        (Edit(Action.PIN, "C1", march(5)), "could never be kept"),
        (Edit(Action.ADD, "C9", march(4)), "not in this plan"),
    ],
)
def test_an_impossible_edit_changes_nothing(manager, draft, change, message):
    with pytest.raises(Refused, match=message):
        editing.edit(manager, draft, 0, change)
    assert (now(draft).visits_json, now(draft).revision) == (draft.visits_json, 0)


def test_an_edited_day_is_put_back_in_driving_order(manager):
    executive = factories.executive(manager, latitude=0, longitude=0)
    for code, (latitude, longitude) in {"N": (0.1, 0), "E": (0, 0.1), "NE": (0.1, 0.1)}.items():
        factories.customer(executive, code, latitude=latitude, longitude=longitude)
    plan = factories.hand_plan(manager, executive, {"N": [1], "E": [1], "NE": [2]})
    assert do(manager, plan, "move", 2, 1, code="NE").visits[march(1)][1] == "NE"


def test_plan_the_rest_keeps_pins_and_forbidden_cells_from_an_empty_grid(manager, executive):
    factories.customer(executive, "C1", "C")
    empty = factories.hand_plan(manager, executive, {})
    do(manager, empty, "pin", 2)
    do(manager, empty, "forbid", 10)
    planned = factories.finish(plan_the_rest(manager, now(empty))).plans.get()
    assert days_of(planned, "C1")[:2] == [2, 11]
    assert (planned.verdict, planned.objective, planned.marks) == (Verdict.PROVEN, 1, now(empty).marks)


class TestPublishing:
    def test_a_plan_that_breaks_a_rule_needs_confirming(self, manager, draft):
        do(manager, draft, "remove", 3)
        with pytest.raises(versions.NeedsConfirmation):
            versions.publish(manager, draft)
        assert versions.publish(manager, draft, despite_broken_rules=True).version == 1

    def test_an_edit_that_the_publisher_has_not_seen_stops_them(self, manager, draft):
        do(manager, draft, "move", 11, 12)
        with pytest.raises(versions.Clash):
            versions.publish(manager, draft, revision=0)

    def test_a_published_version_never_changes(self, manager, draft):
        first = versions.publish(manager, draft)
        with pytest.raises(versions.Clash):
            do(manager, first, "move", 11, 12)
        copy = versions.revise(manager, first)
        assert versions.revise(factories.admin(), first) == copy
        second = versions.publish(manager, do(manager, copy, "move", 11, 12))
        assert (second.version, now(second).period.published) == (2, second)
        assert days_of(first, "C1") == [3, 11, 19, 27]
