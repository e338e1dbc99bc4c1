from dataclasses import replace

from scheduler.engine import Customer, DayOff, Problem, Replan, VisitClass
from scheduler.services.plans.replan_gaps import ease_unset_gaps
from tests.factories import march


def test_a_customer_with_one_visit_has_no_gap_to_shorten():
    classes = VisitClass("Once", 1, 1), VisitClass("Twice", 2, 1)
    usual = Problem(march(1), march(20), 0, 5, classes, (Customer("one", "Once"), Customer("two", "Twice")))
    leave = frozenset({march(10), march(11)})
    replan = Replan(march(2), counted_days_off=leave)
    _, [note] = ease_unset_gaps(
        replace(usual, replan=replan, days_off=dict.fromkeys(leave, DayOff.LEAVE)), usual
    )
    assert list(note.lines) == ["two: 9 working days, not 10"]
