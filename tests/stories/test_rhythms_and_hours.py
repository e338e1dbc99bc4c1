"""Replans, "out of date" and the dashboard, for a company with intervals and a clock."""

from dataclasses import replace
from datetime import date

import pytest

from scheduler.engine import check
from scheduler.models import Customer, CustomerClass, Executive, Plan
from scheduler.services.errors import Refused
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team.dashboard import dashboard
from tests import factories
from tests.factories import MARCH, days_of, march
from tests.stories.office import APRIL, fresh


def overdue(executive):
    return [(each.code, each.days, each.due) for each in dashboard([executive], MARCH).overdue]


class TestOnAnInterval:
    @pytest.fixture
    def first(self, office, executive):
        factories.customer(executive, "weekly", every_days=7, standing_days="Tue")
        factories.customer(executive, "picked", every_days=14)
        factories.customer(executive, "rare", every_days=42, last_visit=date(2027, 1, 27))
        return office.publish(office.plan(executive))

    def test_living_the_plan_puts_nothing_out_of_date_and_nobody_overdue(self, office, executive, first):
        april = office.plan(executive, APRIL)
        for day, codes in sorted(first.visits.items()):
            office.on(day)
            assert overdue(executive) == []
            for code in codes:
                office.mark(executive, day, code, "done")
        assert [changes_since(fresh(each).snapshot) for each in (first, april)] == [[], []]

    def test_a_missed_visit_is_overdue_and_owed(self, office, executive, first):
        (visit,), april = days_of(first, "rare"), office.plan(executive, APRIL)
        office.on(march(23)).mark(executive, march(visit), "rare", "missed")
        assert overdue(executive) == [("rare", 13, march(10))]
        assert changes_since(fresh(april).snapshot) == ["Due dates have changed for rare."]
        second = office.replan(first, march(23))
        assert (len(days_of(second, "rare")), days_of(second, "weekly")) == (1, [2, 9, 16, 23, 30])

    def test_leave_moves_only_its_own_standing_visit(self, office, first):
        second = office.on(march(8)).replan(first, march(8), leave=(march(16), march(16)))
        assert days_of(second, "weekly") in ([2, 9, 15, 23, 30], [2, 9, 17, 23, 30])

    def test_a_customer_who_leaves_keeps_its_past_and_one_who_joins_starts_now(
        self, office, executive, first
    ):
        office.on(march(15)).change("weekly", active=False)
        factories.customer(executive, "new", every_days=7, standing_days="Fri")
        second = office.replan(first, march(15))
        assert (days_of(second, "weekly"), days_of(second, "new")) == ([2, 9], [19, 26])
        assert (second.broken_count, changes_since(second.snapshot)) == (0, [])


class TestWithAClock:
    @pytest.fixture
    def first(self, office, executive):
        Executive.objects.update(workday="09:00-12:00")
        factories.customer(executive, "early", "C", hours="Mon-Sat 09:00-10:30")
        factories.customer(executive, "late", "C", hours="Mon, Thu 10:30-12:00")
        factories.customer(executive, "any", "C")
        CustomerClass.objects.update(minutes=80, min_gap=2)
        return office.publish(office.plan(executive))

    def test_a_replan_keeps_the_hours_and_appointments(self, office, first):
        day = march(days_of(first, "any")[-1])
        marks = replace(first.marks, pinned=frozenset({("any", day)}), appointments={("any", day): 550})
        Plan.objects.filter(pk=first.pk).update(marks_json=marks.to_json())
        second = office.on(march(2)).replan(first, march(2), leave=(march(8), march(13)))
        assert (second.problem.workday, second.marks, second.visit_count) == ((540, 720), marks, 12)
        assert not check(second.problem, second.visits).broken
        assert {march(day).weekday() for day in days_of(second, "late")} <= {0, 3}

    def test_an_emergency_visit_on_a_frozen_day_keeps_the_hours_or_is_refused(
        self, office, manager, executive
    ):
        Executive.objects.update(workday="09:00-12:00")
        executive.refresh_from_db()
        for code, hours in (("early", "09:00-10:30"), ("late", "10:30-12:00"), ("other", "10:30-12:00")):
            factories.customer(executive, code, visits=1, hours=f"Mon-Sat {hours}", minutes=80)
        plan = office.publish(
            factories.hand_plan(manager, executive, {"late": [2], "early": [9], "other": [16]})
        )
        fitted = office.replan(plan, MARCH, frozen_days=3, emergency=("early", march(2)))
        assert list(fitted.visits[march(2)]) == ["early", "late"]
        with pytest.raises(Refused, match="Tue 2 Mar has no time left for other"):
            office.replan(plan, MARCH, frozen_days=3, emergency=("other", march(2)))

    @pytest.mark.parametrize(
        ("model", "columns", "line"),
        [
            (Executive, {"workday": "09:00-13:00"}, "The executive's workday has changed."),
            (Executive, {"pace": 1.5}, "The executive's pace has changed."),
            (CustomerClass, {"minutes": 30}, "Class C has a new visit length."),
            (Customer, {"hours": "Mon-Sat 09:00-12:00"}, "early has new hours."),
        ],
    )
    def test_a_change_of_the_clock_is_told(self, first, model, columns, line):
        model.objects.update(**columns)
        assert line in changes_since(fresh(first).snapshot)
