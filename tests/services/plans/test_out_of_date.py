from datetime import date

import pytest

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import CustomerClass, Plan
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team.executives import delete_executive
from tests import factories
from tests.factories import march


@pytest.fixture
def plan(manager, executive):
    factories.customer(executive, "C1", name="Lakeview", address="1 High St")
    return factories.plan(manager, executive)


def changes(plan):
    return changes_since(Plan.objects.get(pk=plan.pk).snapshot)


def test_what_does_not_touch_the_plan_leaves_it_fresh(executive, plan):
    factories.customer(factories.executive(), "elsewhere")
    executive.customers.update(closed_dates="2027-04-01")
    CustomerClass.objects.filter(name="B").update(visits=1)
    assert changes(plan) == []


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"closed_dates": "2027-03-04"}, "C1 Lakeview is now closed on Thu 4 Mar."),
        ({"visits": 2}, "C1 Lakeview now gets 2 visits."),
        ({"active": False}, "C1 Lakeview is no longer an active customer of this executive."),
        ({"address": "2 Low St"}, "C1 Lakeview has a new address."),
        ({"latitude": 1, "longitude": 2}, "C1 Lakeview has a new location."),
    ],
)
def test_a_customers_change_is_named(executive, plan, change, said):
    executive.customers.update(**change)
    assert changes(plan) == [said]


TYPED = {
    "frequency": "every 6 weeks",
    "standing_days": "Fri",
    "leeway": "2",
    "max_shift": "3",
    "minutes": "40",
    "hours": "Mon-Sat 9-12",
    "closed_weekdays": "Mon",
    "closed_dates": "2027-03-04",
    "last_visit": "2027-02-10",
    "location": "22.5, 88.3",
}


@pytest.mark.parametrize(
    "column", [each for each in COLUMNS.values() if each.change], ids=lambda each: each.key
)
def test_every_column_of_the_table_puts_a_plan_out_of_date(manager, executive, column):
    customer = factories.customer(executive, "C1", every_days=28, last_visit=date(2027, 2, 5))
    plan = factories.hand_plan(manager, executive, {})
    assert column.assign(customer, column.read(TYPED.get(column.key, "12345")))
    customer.save()
    assert "C1" in changes(plan)[0]


def test_calendar_class_and_new_customer_changes_are_named(executive, plan):
    executive.calendar.holidays.create(date=march(4), name="Fair")
    CustomerClass.objects.filter(name="A").update(visits=5)
    factories.customer(executive, "C2")
    assert changes(plan) == [
        "Thu 4 Mar has changed from a working day to general holiday.",
        "Class A now gets 5 visits, not 8.",
        "C2 is new.",
    ]


def test_deleting_everything_behind_a_plan_leaves_it_whole(executive, plan):
    executive.customers.all().delete()
    CustomerClass.objects.all().delete()
    delete_executive(executive)
    kept = Plan.objects.get(pk=plan.pk).grid
    assert (kept.title, kept.total, kept.rows["C1"].address) == ("North · March 2027 · Draft", 8, "1 High St")
    assert changes(plan) == ["North has been deleted, so this plan can only be viewed."]


def test_a_renamed_class_is_one_change(manager, executive):
    factories.customers(executive, 6)
    plan = factories.plan(manager, executive)
    CustomerClass.objects.filter(name="A").update(name="Key")
    assert changes(plan) == ["Class A is now called Key."]


def test_days_in_a_row_that_changed_alike_take_one_line(executive, plan):
    executive.leaves.create(start=march(3), end=march(8))
    assert changes(plan) == [
        "Each day from Wed 3 Mar to Sat 6 Mar is now leave, not a working day.",
        "Mon 8 Mar has changed from a working day to leave.",
    ]
