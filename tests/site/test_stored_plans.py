"""A stored plan owes nothing to the rows that it was made from."""

import pytest

from scheduler.models import Customer, CustomerClass, Executive, HolidayCalendar, Plan
from tests import factories

PAGES = ("", "days/", "print/", "history/", "compare/", "map/", "workbook/", "visits.ics")


@pytest.fixture
def plan(manager, executive):
    factories.customers(executive, 6)
    return factories.published_plan(manager, executive)


def as_shown(plan):
    return plan.grid.title, plan.problem, plan.visits, plan.report, plan.snapshot.labels


@pytest.mark.parametrize(
    "deleted",
    [
        [Customer],
        [Customer, CustomerClass],
        [Executive],
        [Executive, Customer, CustomerClass, HolidayCalendar],
    ],
)
def test_a_plan_opens_as_it_was_after_deletions(client, plan, deleted):
    before = as_shown(plan)
    for model in deleted:
        assert model.objects.all().delete()[0]
    assert as_shown(Plan.objects.get()) == before
    client.force_login(factories.admin())
    for page in PAGES:
        assert client.get(f"/plans/{plan.pk}/{page}", follow=True).status_code == 200, page
    assert "Shop 6" in client.get(f"/plans/{plan.pk}/").text


def test_problems_results_and_plans_carry_their_format_version(plan):
    assert (plan.snapshot.format_version, plan.run.format_version, plan.format_version) == (1, 1, 1)
