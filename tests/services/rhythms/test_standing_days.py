"""March 2027 starts on a Monday, so it has five Mondays, Tuesdays and Wednesdays."""

from collections import Counter
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.models import Customer, Holiday, Plan
from scheduler.services.planning.replanning import ReplanRequest, replan
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.rhythms.standing_week import standing_week
from scheduler.services.rhythms.week_picking import Wish, pick_week
from tests import factories
from tests.factories import days_of, march
from tests.fieldwork import set_today
from tests.services.rhythms.companies import customers, visit_class
from tests.views.pages import text_of

FIVE_DAYS = dict.fromkeys(range(5), 20)
ANY_DAY = tuple((day,) for day in FIVE_DAYS)


def standing_days():
    return dict(Customer.objects.values_list("code", "standing_days"))


def test_picked_days_are_level_and_kept_when_a_newcomer_arrives(manager, executive):
    weekly = visit_class("weekly")
    customers(executive, weekly, 18)
    assert changes_since(factories.published_plan(manager, executive).snapshot) == []
    picked = standing_days()
    assert set(Counter(picked.values()).values()) == {3}
    customers(executive, weekly, 1, "A")
    factories.plan(manager, executive, date(2027, 4, 1))
    assert standing_days()["A000"]
    assert picked.items() <= standing_days().items()


def test_a_picked_day_that_closes_is_picked_anew_but_a_typed_one_stays(manager, executive):
    closed = {"standing_days": "Mon", "closed_weekdays": "Mon"}
    customers(executive, visit_class("weekly"), 2, standing_picked=lambda number: number == 0, **closed)
    factories.plan(manager, executive)
    assert standing_days()["C000"] not in ("Mon", "")
    assert standing_days()["C001"] == "Mon"


def test_twice_a_week_is_spread_and_a_fortnight_carries_on_across_months(manager, executive):
    customers(executive, visit_class("twice a week"), 1, "T", standing_days="Tue")
    customers(executive, visit_class("fortnightly"), 1, "F", standing_days="Mon, week B")
    plans = [factories.plan(manager, executive, date(2027, month, 1)) for month in (3, 4)]
    assert standing_days()["T000"] in ("Tue, Fri", "Tue, Sat")
    assert [days_of(plan, "F000") for plan in plans] == [[1, 15, 29], [12, 26]]


@pytest.mark.parametrize(("skips", "days"), [(False, [1, 9, 15, 22, 29]), (True, [1, 15, 22, 29])])
def test_a_holidays_visit_moves_or_is_skipped(manager, executive, skips, days):
    Holiday.objects.create(calendar=executive.calendar, date=march(8), name="Holiday")
    customers(executive, visit_class("weekly", skips_holidays=skips), 1, standing_days="Mon")
    assert days_of(factories.plan(manager, executive), "C000") == days


def test_leave_pushes_nobody_off_their_day_and_what_has_no_room_is_listed(manager, as_manager, executive):
    executive.max_per_day = 4
    executive.save()
    executive.leaves.create(start=march(8), end=march(13))
    weekdays = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]
    customers(executive, visit_class("weekly"), 18, standing_days=lambda number: weekdays[number % 6])
    plan = factories.plan(manager, executive)
    for number in range(18):
        own_days = {day for day in range(1 + number % 6, 32, 7) if not 8 <= day <= 13}
        assert own_days <= set(days_of(plan, f"C{number:03}"))
    # Two days on each side have one place each. Wednesday's and Thursday's shops have no day in reach.
    assert [len(plan.visits[march(day)]) for day in (4, 5, 6, 15, 16, 17)] == [3, 4, 4, 4, 4, 3]
    (note,) = plan.snapshot.labels.notes
    assert note.summary == "Skipped for lack of room near their own day: 8 visits"
    page = text_of(as_manager.get(plan.get_absolute_url()))
    assert "due visits are skipped" in page and note.summary not in page


def test_a_day_with_too_many_customers_spills_over_and_skips_nobody(manager, executive):
    customers(executive, visit_class("weekly"), 10, standing_days="Wed")
    plan = factories.plan(manager, executive)
    assert sum(map(len, plan.visits.values())) == 50
    assert len(plan.visits[march(10)]) == 8


def test_a_replan_leaves_a_visit_that_the_manager_moved_off_its_day(monkeypatch, manager, executive):
    customers(executive, visit_class("weekly"), 1, standing_days="Mon")
    plan = factories.hand_plan(manager, executive, {"C000": [1, 8, 15, 24, 29]})
    set_today(monkeypatch, march(10))
    run = factories.finish(replan(manager, plan, ReplanRequest(march(10))))
    assert days_of(Plan.objects.get(run=run), "C000") == [1, 8, 15, 24, 29]


def test_each_area_gets_a_day_of_its_own_and_a_large_one_two():
    sizes = {"Large": 20, "East": 10, "West": 10, "North": 10}
    wishes = [Wish(ANY_DAY, area=area) for area, size in sizes.items() for _ in range(size)]
    picked = zip(wishes, pick_week(wishes, FIVE_DAYS), strict=True)
    days = Counter((wish.area, days.weekdays) for wish, days in picked)
    assert list(days.values()) == [10] * 5
    assert len({weekdays for _, weekdays in days}) == 5


def test_with_no_areas_neighbours_share_a_day():
    towns = [(50, 7), (50.5, 7), (50, 8), (51, 8), (49, 7.5)]
    wishes = [Wish(ANY_DAY, location=(north + n / 1000, east)) for n in range(8) for north, east in towns]
    picked = pick_week(wishes, FIVE_DAYS)
    assert picked == picked[:5] * 8
    assert len(set(picked)) == 5


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.booleans(), st.sampled_from(["", "", "X", "Y"]), st.integers(0, 99)), min_size=1)
)
def test_any_week_grants_each_wish_and_is_level(shops):
    wishes = [
        Wish(
            ANY_DAY[:2] if spot < 10 else ANY_DAY,
            is_fortnightly,
            area=area,
            location=(spot / 99, spot % 7 / 7),
        )
        for is_fortnightly, area, spot in shops
    ]
    loads = Counter()
    for wish, days in zip(wishes, pick_week(wishes, FIVE_DAYS), strict=True):
        assert days.weekdays in wish.choices
        assert (days.week is not None) == wish.is_fortnightly
        loads[days.weekdays] += wish.load
    tied = sum(wish.load for wish in wishes if wish.choices != ANY_DAY)
    assert max(loads.values()) <= max(sum(loads.values()) / 5 * 1.2, tied) + 2


def test_with_a_workday_picked_days_are_level_in_minutes(manager, executive):
    executive.workday, executive.max_per_day = "09:00-17:00", 20
    executive.save()
    weekly = visit_class("weekly")
    customers(executive, weekly, 3, "LONG", minutes=300)
    customers(executive, weekly, 27, "SHORT", minutes=25)
    week = standing_week(executive)
    assert [day.number for day in week.weekdays if day.is_too_long] == []
    minutes = [day.minutes[0] for day in week.weekdays]
    assert max(minutes) - min(minutes) <= 100
