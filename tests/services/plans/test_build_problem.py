from datetime import date

import pytest

from scheduler.engine import Fix, Mode, Rhythm
from scheduler.models import Outcome
from scheduler.models.choices import Choices
from scheduler.services.company.working_days import month_of
from scheduler.services.plans import versions
from scheduler.services.plans.build_problem import Region
from tests import factories
from tests.factories import MARCH, march

APRIL = date(2027, 4, 1)


def problem(executive, month=MARCH, **choices):
    return Region(executive, *month_of(month)).problem(Choices(0, 8, **choices))


def test_closures_unite_weekday_rules_and_dates(executive):
    factories.customer(executive, "C1", closed_weekdays="2nd Sat", closed_dates="2027-02-20 to 2027-03-02")
    assert problem(executive).customer("C1").closed == {march(1), march(2), march(13)}


def test_only_the_executives_active_customers_are_planned(executive):
    factories.customer(executive, "mine")
    factories.customer(executive, "resting", active=False)
    factories.customer(factories.executive(), "theirs")
    assert [each.code for each in problem(executive).customers] == ["mine"]


def test_half_days_have_their_own_limits_unless_they_are_off(executive):
    executive.calendar.half_days = "Sat"
    limits = problem(executive, day_marks={march(13): "leave"}).day_limits
    assert limits == {march(6): (0, 3), march(20): (0, 3), march(27): (0, 3)}


@pytest.mark.parametrize(
    ("start", "end", "visits"),
    [
        (date(2027, 2, 1), date(2027, 2, 28), [8, 6, 4, 3]),
        (date(2027, 2, 1), date(2027, 2, 7), [2, 2, 1, 1]),
        (date(2027, 4, 1), date(2027, 6, 30), [24, 18, 12, 9]),
        (date(2027, 1, 1), date(2027, 12, 31), [96, 72, 48, 36]),
    ],
)
def test_visits_are_in_proportion_to_the_monthly_policy(executive, start, end, visits):
    factories.customer(executive, "own", visits=3)
    built = Region(executive, start, end).problem(Choices(0, 8))
    assert [*(each.visits for each in built.classes), built.customer("own").visits] == visits


def test_choices_survive_storage(executive):
    factories.customer(executive, "C1")
    choices = Choices(
        min_per_day=1,
        max_per_day=5,
        mode=Mode.PREEMPTIVE,
        day_marks={march(2): "leave"},
        class_visits={0: 3},
        class_weights={0: 9},
        emergencies=frozenset({("C1", march(9))}),
        fix=Fix(day_limits={march(3): (0, 2)}, rhythms={"C1": Rhythm(2, 3, 4)}),
        fixed_for={"C1": (8, None)},
    )
    Region(executive, *month_of(MARCH)).take_snapshot(choices)
    assert Region(executive, *month_of(MARCH)).usual_choices() == choices


class TestCarryOver:
    @pytest.fixture
    def draft(self, manager, executive):
        for code in ("eve", "sat", "missed", "extra", "never"):
            factories.customer(executive, code)
        visits = {"eve": [3, 31], "sat": [27], "missed": [25, 30], "extra": [1]}
        return factories.hand_plan(manager, executive, visits)

    def ago(self, executive, month=APRIL):
        return {each.code: each.last_visit_ago for each in problem(executive, month).customers}

    def test_counts_working_days_from_what_really_happened(self, manager, executive, draft):
        versions.publish(manager, draft, despite_broken_rules=True)
        Outcome.objects.create(executive=executive, code="missed", date=march(30), kind="missed")
        Outcome.objects.create(executive=executive, code="extra", date=march(28), kind="done", unplanned=True)
        assert self.ago(executive) == {"eve": 1, "sat": 4, "missed": 6, "extra": 4, "never": None}

    def test_a_draft_carries_nothing(self, executive, draft):
        assert set(self.ago(executive).values()) == {None}

    def test_an_unplanned_month_breaks_the_rhythm(self, manager, executive, draft):
        versions.publish(manager, draft, despite_broken_rules=True)
        assert set(self.ago(executive, date(2027, 5, 1)).values()) == {None}

    def test_a_short_break_counts_its_working_days(self, manager, executive, draft):
        versions.publish(manager, draft, despite_broken_rules=True)
        built = Region(executive, date(2027, 4, 5), date(2027, 4, 30)).problem(Choices(0, 8))
        assert built.customer("eve").last_visit_ago == 4

    def test_a_customer_handed_over_keeps_its_rhythm(self, manager, executive, draft):
        versions.publish(manager, draft, despite_broken_rules=True)
        Outcome.objects.create(executive=factories.executive(), code="handed", date=march(30), kind="done")
        factories.customer(executive, "handed")
        assert self.ago(executive)["handed"] == 2
