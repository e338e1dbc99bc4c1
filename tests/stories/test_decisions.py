"""A period stores what a manager decided for it, and takes all else from today's rows."""

from datetime import date

import pytest

from scheduler.engine import DayOff
from scheduler.models import CustomerClass, Executive, Run
from scheduler.services.planning.replanning import plan_the_rest
from scheduler.services.planning.start import apply_fix
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team.starting import plan_team
from tests import factories
from tests.factories import MARCH, days_of, march
from tests.stories.office import APRIL, fresh


def set_limits(executive, **limits):
    Executive.objects.filter(pk=executive.pk).update(**limits)


def busiest(plan):
    return max(map(len, plan.visits.values()))


def test_the_team_is_planned_with_the_executives_limits_of_today(manager, executive):
    def plan_with(most, **options):
        set_limits(executive, max_per_day=most)
        plan_team(manager, MARCH, **options)
        return factories.finish(Run.objects.first())

    factories.customers(executive, 6)
    assert plan_with(1).result.reasons
    roomy = plan_with(8).plans.get()
    assert (roomy.problem.max_per_day, roomy.broken_count, busiest(roomy) > 2) == (8, 0, True)
    set_limits(executive, max_per_day=2)
    assert changes_since(fresh(roomy).snapshot) == ["A day now has 0 to 2 visits, not 0 to 8."]
    assert busiest(plan_with(2, drafts_too=True).plans.get()) == 2


def test_a_limit_decided_for_the_period_holds_while_the_other_follows_the_executive(office, executive):
    factories.customers(executive, 6)
    office.plan(executive, max_per_day=3)
    set_limits(executive, min_per_day=1, max_per_day=9)
    assert office.plan(executive).problem.limits_on(MARCH) == (1, 3)
    assert office.plan(executive, APRIL).problem.limits_on(APRIL) == (1, 9)


def test_a_customer_that_comes_back_is_visited_again(office, executive):
    factories.customers(executive, 3)
    first = office.publish(office.plan(executive))
    made = [day for day in days_of(first, "C001") if day < 15]
    office.on(march(15)).change("C001", active=False)
    second = office.publish(office.replan(first, march(15)))
    assert days_of(second, "C001") == made
    office.on(march(17)).change("C001", active=True)
    third = office.replan(second, march(17))
    assert days_of(third, "C001")[: len(made)] == made
    assert (len(days_of(third, "C001")), third.broken_count, changes_since(third.snapshot)) == (8, 0, [])


@pytest.mark.parametrize(
    "columns", [lambda: {"visits": 4}, lambda: {"customer_class": factories.classes()["C"]}]
)
class TestANewFrequencyCounts:
    def test_after_an_emergency_visit(self, office, executive, columns):
        factories.customer(executive, "P", "A")
        first = office.publish(office.plan(executive))
        day = next(march(day) for day in (9, 10) if day not in days_of(first, "P"))
        second = office.publish(office.on(march(2)).replan(first, march(2), emergency=("P", day)))
        assert len(days_of(second, "P")) == 8 + 1
        office.change("P", **columns())
        third = office.replan(second, march(2))
        assert (len(days_of(third, "P")), day.day in days_of(third, "P")) == (4 + 1, True)

    def test_after_joining_part_way(self, office, executive, columns):
        factories.customer(executive, "P", "C")
        first = office.publish(office.plan(executive))
        factories.customer(executive, "new", "A")
        second = office.publish(office.on(march(15)).replan(first, march(15)))
        assert len(days_of(second, "new")) == 4
        office.change("new", **columns())
        assert len(days_of(office.replan(second, march(15)), "new")) == 2

    def test_after_an_accepted_fix(self, office, manager, executive, columns):
        factories.customer(executive, "P", "A", closed_dates="2027-03-01 to 2027-03-26")
        stuck = office.run(executive)
        fixed = factories.finish(apply_fix(manager, stuck, stuck.fixes[0])).plans.get()
        assert fixed.snapshot.choices.customers == {"P"}
        assert office.plan(executive).snapshot.choices.customers == {"P"}
        office.change("P", closed_dates="", **columns())
        again = office.plan(executive)
        assert (len(days_of(again, "P")), again.snapshot.choices.customers) == (4, set())


class TestAnEmergencyVisit:
    @pytest.fixture
    def plan(self, office, manager, executive):
        factories.customer(executive, "P", "C")
        first = office.publish(factories.hand_plan(manager, executive, {"P": [1, 9, 17, 25]}))
        return office.on(march(2)).replan(first, march(2), emergency=("P", march(11)))

    def test_goes_with_its_pin_when_it_is_reset(self, office, plan):
        after = office.replan(plan, march(2), resets=["2027-03-11 P"])
        assert (days_of(after, "P"), bool(after.marks)) == ([1, 9, 17, 25], False)

    def test_does_not_come_back_once_removed_from_the_grid(self, office, manager, plan):
        edited = office.edit(plan, "remove", "P", march(11))
        assert len(days_of(factories.finish(plan_the_rest(manager, edited)).plans.get(), "P")) == 4

    def test_can_be_moved(self, office, plan):
        edited = office.edit(plan, "move", "P", march(11), march(12))
        assert days_of(office.replan(edited, march(2)), "P") == [1, 9, 12, 17, 25]


def test_a_pin_outlives_a_replan_from_a_later_day(office, executive):
    factories.customers(executive, 3)
    pinned = office.publish(
        office.edit(office.plan(executive), "pin", "C003", march(12)), despite_broken_rules=True
    )
    late = office.publish(office.on(march(2)).replan(pinned, march(22)), despite_broken_rules=True)
    assert late.marks.pinned == {("C003", march(12))}
    afresh = office.on(march(3)).replan(late, march(3), fewest_moves=False)
    assert (12 in days_of(afresh, "C003"), afresh.marks.pinned) == (True, late.marks.pinned)


def test_a_first_plan_on_the_22nd_covers_the_rest_of_the_month(office, executive):
    factories.customers(executive, 3)
    plan = office.publish(office.on(march(22)).plan(executive))
    assert (min(plan.visits) >= march(22), plan.period.label) == (True, "March 2027")
    assert [len(days_of(plan, code)) for code in ("C001", "C002", "C003")] == [3, 2, 1]
    later = office.on(march(24)).replan(plan, march(24))
    assert (later.visits, changes_since(later.snapshot)) == (plan.visits, [])
    assert all(each.last_visit_ago for each in office.plan(executive, APRIL).problem.customers)


def test_planning_a_month_under_way_keeps_its_past(office, executive):
    factories.customers(executive, 3)
    first = office.publish(office.plan(executive))
    second = office.publish(office.on(march(15)).plan(executive, max_per_day=1))
    assert all(second.visits.get(march(day)) == first.visits.get(march(day)) for day in range(1, 15))
    assert (second.visit_count, second.broken_count) == (18, 0)


def test_a_weekly_off_is_worked_in_one_period_only_and_gives_way_to_leave(office, executive):
    factories.customers(executive, 3)
    assert march(7) in office.plan(executive, day_marks={march(7): "work"}).problem.working_days
    assert office.plan(executive, APRIL).problem.days_off[date(2027, 4, 4)] == DayOff.WEEKLY_OFF
    executive.leaves.create(start=march(6), end=march(8))
    assert march(7) not in office.plan(executive).problem.working_days


def cells(plan):
    return {(code, day) for day, codes in plan.visits.items() for code in codes}


@pytest.mark.parametrize("counts", [(4, 2, 1), (8, 6, 4)])
def test_a_weeks_leave_in_half_a_year_moves_only_its_own_visits(office, executive, counts):
    for row, visits in zip(factories.classes().values(), counts, strict=True):
        CustomerClass.objects.filter(pk=row.pk).update(visits=visits)
    factories.customers(executive, 12)
    first = office.publish(office.plan(executive, span=(MARCH, date(2027, 8, 31))))
    leave = (date(2027, 5, 10), date(2027, 5, 15))
    second = office.publish(office.on(date(2027, 4, 20)).replan(first, date(2027, 4, 21), leave=leave))
    on_leave = {(code, day) for code, day in cells(first) if leave[0] <= day <= leave[1]}
    assert len(on_leave) >= 3
    assert (cells(first) - cells(second), len(cells(second))) == (on_leave, len(cells(first)))
    assert changes_since(second.snapshot) == []
    assert cells(office.on(date(2027, 4, 25)).replan(second, date(2027, 4, 26))) == cells(second)


@pytest.mark.parametrize("fewest_moves", [True, False])
def test_leave_at_the_months_end_leaves_room_for_every_visit(office, executive, fewest_moves):
    factories.customers(executive, 6)
    first = office.publish(office.plan(executive))
    second = office.replan(first, MARCH, leave=(march(24), march(31)), fewest_moves=fewest_moves)
    assert (second.visit_count, second.broken_count) == (36, 0)
    assert "The minimum gap is shorter for 6 customers" in second.snapshot.labels.notes[0].summary


def test_a_missed_visit_is_made_up_for_late_in_the_month(office, manager, executive):
    factories.customer(executive, "P", "C")
    first = office.publish(factories.hand_plan(manager, executive, {"P": [1, 9, 17, 25]}))
    office.on(march(26)).mark(executive, march(17), "P", "missed")
    second = office.replan(first, march(26))
    assert (days_of(second, "P"), second.broken_count) == ([1, 9, 25, 31], 0)
    assert list(second.snapshot.labels.notes[0].lines) == ["P: 5 working days, not 6"]


def test_a_gap_that_somebody_set_does_not_give_way_to_leave(office, executive):
    factories.customer(executive, "P", "A")
    CustomerClass.objects.update(min_gap=3)
    first = office.publish(office.plan(executive))
    assert office.rerun(first, MARCH, leave=(march(24), march(31))).result.reasons
