"""Edits of a plan that has a clock."""

from random import Random

import pytest

from scheduler.models import Plan
from scheduler.services.errors import Refused
from scheduler.services.planning.replanning import plan_the_rest
from scheduler.services.plans import editing
from scheduler.services.plans.editing import Action, Edit
from tests import factories, fieldwork
from tests.display.plans import at
from tests.factories import march


@pytest.fixture
def draft(manager):
    """Two doctors receive only from 10:00 to 10:30, so they cannot share a day."""
    executive = factories.executive(manager, workday="09:00-17:00", lunch="13:00-14:00")
    for code, hours in {"D1": "Mon-Sat 10:00-10:30", "D2": "Mon-Sat 10:00-10:30", "D3": ""}.items():
        factories.customer(executive, code, visits=1, minutes=30, hours=hours)
    return factories.hand_plan(manager, executive, {"D1": [1], "D2": [2], "D3": [3]})


def do(user, plan, action, code, day, **more):
    plan = Plan.objects.get(pk=plan.pk)
    return editing.edit(user, plan, plan.revision, Edit(action, code, march(day), **more))


def starts(plan, day):
    return [(stop.code, stop.start) for stop in plan.grid.times(march(day)).stops]


def test_a_moved_visit_goes_where_the_day_keeps_its_hours(manager, draft):
    do(manager, draft, Action.APPOINT, "D3", 3, time=at(11))
    moved = do(manager, draft, Action.MOVE, "D1", 1, to=march(3))
    assert (starts(moved.plan, 3), moved.faults) == ([("D1", at(10)), ("D3", at(11))], [])


def test_a_day_with_no_room_has_no_dot_and_a_move_there_says_what_breaks(manager, draft):
    assert {march(2), march(3)}.intersection(editing.guide(draft, "D1", march(1)).days) == {march(3)}
    moved = do(manager, draft, Action.MOVE, "D1", 1, to=march(2))
    assert moved.faults == [
        "D1 is reached at 10:30 on Tue 2 Mar, with no room for 30 min in its hours (10:00–10:30)"
    ]
    assert editing.undo(manager, moved.plan, moved.plan.revision).plan.broken_count == 0


def test_an_appointment_overrules_hours_and_lunch_and_outlives_planning_again(manager, draft):
    made = do(manager, draft, Action.APPOINT, "D1", 10, time=at(13, 15))
    assert made.text == "Set an appointment with D1 at 13:15 on Wed 10 Mar, in place of Mon 1 Mar"
    assert made.plan.broken_count == 0
    again = factories.finish(plan_the_rest(manager, made.plan)).plans.get()
    assert ("D1", at(13, 15)) in starts(again, 10)


@pytest.mark.parametrize(
    ("time", "fault"),
    [
        (at(8), "D3 is reached at 09:00 on Wed 3 Mar, after the appointment at 08:00"),
        (at(16, 45), "Wed 3 Mar ends at 17:15; the workday ends at 17:00"),
    ],
)
def test_an_appointment_outside_the_workday_says_so(manager, draft, time, fault):
    assert do(manager, draft, Action.APPOINT, "D3", 3, time=time).faults == [fault]


def test_the_time_goes_with_the_pin_or_a_move_and_comes_back_with_undo(manager, draft):
    do(manager, draft, Action.APPOINT, "D3", 3, time=at(15))
    unpinned = do(manager, draft, Action.UNPIN, "D3", 3).plan
    assert starts(unpinned, 3) == [("D3", at(9))]
    assert starts(editing.undo(manager, unpinned, unpinned.revision).plan, 3) == [("D3", at(15))]
    moved = do(manager, draft, Action.MOVE, "D3", 3, to=march(4))
    assert moved.text.endswith("(no longer an appointment)")
    assert (moved.plan.marks.pinned, moved.plan.marks.appointments) == ({("D3", march(4))}, {})


def test_an_appointment_needs_a_time_and_a_clock(manager, executive, draft):
    with pytest.raises(Refused, match="Give the time"):
        do(manager, draft, Action.APPOINT, "D3", 3)
    factories.customer(executive, "C1")
    with pytest.raises(Refused, match="Give the executive a workday"):
        do(manager, factories.hand_plan(manager, executive, {}), Action.APPOINT, "C1", 3, time=at(10))


def test_the_dots_leave_out_the_past_and_warn_of_a_day_left_short(manager, monkeypatch):
    executive = factories.executive(manager, min_per_day=1)
    factories.customer(executive, "C1", visits=1)
    fieldwork.published(executive, {march(20): ["C1"]})
    fieldwork.set_today(monkeypatch, march(10))
    guide = editing.guide(factories.hand_plan(manager, executive, {"C1": [20]}), "C1", march(20))
    assert (guide.days[0], guide.caveat) == (march(10), "Sat 20 Mar would fall below its least of 1")


def test_a_move_to_any_dotted_day_breaks_nothing(manager):
    random = Random(1)
    executive = factories.executive(manager, workday="09:00-15:00", lunch="12:00-12:30", location=(0, 0))
    codes = [f"C{number}" for number in range(24)]
    for code in codes:
        place, opens = (random.uniform(-0.05, 0.05), random.uniform(-0.05, 0.05)), random.choice((9, 10, 13))
        hours = f"Mon-Sat {opens}:00-{opens + 1}:30"
        factories.customer(executive, code, visits=1, minutes=25, location=place, hours=hours)
    days = [day for day in range(1, 32) if march(day).weekday() < 6]
    plan = factories.hand_plan(
        manager, executive, {code: [day] for code, day in zip(codes, days, strict=False)}
    )
    for code in random.choices(codes, k=40):
        [day] = plan.report.customers[code].dates
        first_dots = editing.guide(plan, code, day).days[:2]  # so that the first days fill up
        plan = do(manager, plan, Action.MOVE, code, day.day, to=random.choice(first_dots)).plan
        assert plan.report.broken == ()
    assert max(map(len, plan.visits.values())) >= 5
