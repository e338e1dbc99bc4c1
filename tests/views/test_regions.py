import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from scheduler.engine import Status
from scheduler.models import Customer, CustomerClass, Executive, Proposal
from scheduler.services.regions import balancing
from tests import factories
from tests.factories import march
from tests.services.roads import steps as roads
from tests.views.pages import text_of

MARCH = {"month": "2027-03"}
REGIONS = "/regions/?month=2027-03"


@pytest.fixture
def team(manager):
    """North needs 32 visits and has 27 days of one visit. N4 lies nearest to South."""
    north = factories.executive(manager, name="North", max_per_day=1, location=(13.2, 77.6))
    south = factories.executive(manager, name="South", location=(12.8, 77.6))
    for number in range(1, 5):
        factories.customer(north, f"N{number}", location=(13.25 - number / 20, 77.6))
    factories.customer(south, "S1")
    return north, south


def owner(code):
    return Customer.objects.get(code=code).executive.name


def ask(client):
    client.post(reverse("regions_balance"), MARCH)
    return Proposal.objects.get()


def worked_out(client):
    proposal = ask(client)
    balancing.work_on(proposal.pk)
    return proposal


def page_of(client, proposal):
    return text_of(client.get(proposal.get_absolute_url()))


def post(client, name, pk, **fields):
    return text_of(client.post(reverse(name, args=[pk]), MARCH | fields, follow=True))


def swap_columns(customers):
    for customer in customers:
        customer.location = customer.location[::-1]
        customer.save()


def test_each_region_shows_its_load_against_its_room_and_its_unplaced(as_manager, team):
    factories.customer(factories.executive(factories.manager("other"), name="Hush"), "H1")
    words = text_of(as_manager.get(REGIONS))
    assert "32 up to 27 fit 5 visits too many" in words and "Room for 208 more" in words
    assert "South: 1 unplaced customer" in words and "Hush" not in words


def test_a_swapped_customer_is_put_right_once(as_manager, team):
    north, _ = team
    wrong = Customer.objects.get(code="N1")
    swap_columns([wrong])
    assert re.search(r"N1 is 7,9\d\d km away. Swap latitude", text_of(as_manager.get(REGIONS)))
    assert "Swapped latitude and longitude for 1 customer" in post(
        as_manager, "location_swap", north.pk, customer=wrong.pk
    )
    assert "Nothing was swapped" in post(as_manager, "location_swap", north.pk, customer=wrong.pk)
    assert Customer.objects.get(code="N1").location == (13.2, 77.6)


@pytest.mark.parametrize(("fields", "latitude"), [({}, 13.2), ({"base": "on"}, 77.6)])
def test_when_the_base_and_all_customers_disagree_the_manager_says_which_is_wrong(
    as_manager, team, fields, latitude
):
    north, _ = team
    swap_columns(north.customers.all())
    assert "Swap them for the base Swap them for 4 customers" in text_of(as_manager.get(REGIONS))
    assert "Swap them" not in post(as_manager, "location_swap", north.pk, **fields)
    assert Executive.objects.get(pk=north.pk).latitude == Customer.objects.get(code="N1").latitude == latitude


def test_a_proposal_changes_nothing_until_accepted_and_then_the_month_can_be_planned(
    as_manager, manager, team
):
    north, _ = team
    proposal = worked_out(as_manager)
    words = page_of(as_manager, proposal)
    assert "Move 1 customer, the fewest that will do" in words and "N4 1 North 2 South 28 km" in words
    assert "North 32 up to 27 fit 24 up to 27 fit" in words and owner("N4") == "North"

    assert "Moved 1 customer" in post(as_manager, "proposal_accept", proposal.pk)
    assert "no moves left" in post(as_manager, "proposal_accept", proposal.pk)
    north.location = None  # only the spacing matters here
    north.save()
    assert owner("N4") == "South" and factories.plan(manager, north).status == Status.OPTIMAL


CHANGES = {
    "a new customer": lambda north, south: factories.customer(south, "S2"),
    "a closure": lambda north, south: north.customers.update(closed_weekdays="Mon"),
    "leave": lambda north, south: south.leaves.create(start=march(2), end=march(3)),
    "the class policy": lambda north, south: CustomerClass.objects.update(visits=7),
    "the customer is deleted": lambda north, south: north.customers.filter(code="N4").delete(),
    "the executive is deleted": lambda north, south: south.delete(),
    "another manager takes over": lambda north, south: south.managers.clear(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_stale_proposal_is_refused(as_manager, team, change):
    proposal = worked_out(as_manager)
    CHANGES[change](*team)
    assert "have changed since" in page_of(as_manager, proposal)
    assert "Nothing was moved" in post(as_manager, "proposal_accept", proposal.pk)
    assert not Customer.objects.filter(code="N4", executive__name="South")


def test_a_new_name_or_place_does_not_make_a_proposal_stale(as_manager, team):
    proposal = worked_out(as_manager)
    Customer.objects.update(name="Renamed", latitude=13, longitude=77)
    assert "Moved 1 customer" in post(as_manager, "proposal_accept", proposal.pk)


def test_only_its_author_can_accept_a_proposal(as_manager, team):
    proposal = worked_out(as_manager)
    as_manager.force_login(factories.manager("other"))
    assert as_manager.post(reverse("proposal_accept", args=[proposal.pk])).status_code == 404
    assert owner("N4") == "North"


def test_a_balanced_team_and_a_hopeless_one_are_told_so(as_manager, team):
    Executive.objects.update(max_per_day=2)
    assert "No customer needs to move" in page_of(as_manager, worked_out(as_manager))
    Executive.objects.update(min_per_day=3, max_per_day=3)
    words = page_of(as_manager, worked_out(as_manager))
    assert "cannot make every region plannable" in words and "49 too few" in words


def test_asking_only_queues_the_work(as_manager, team, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as jobs:
        proposal = ask(as_manager)
    assert len(jobs) == 1 and "Waiting for a free worker" in page_of(as_manager, proposal)


@pytest.mark.parametrize("state", ["queued", "running"])
def test_a_lost_job_does_not_leave_the_page_waiting(as_manager, team, state):
    proposal = ask(as_manager)
    Proposal.objects.update(state=state)
    assert "HX-Refresh" not in as_manager.get(proposal.get_absolute_url(), headers={"HX-Request": "true"})
    Proposal.objects.update(changed_at=timezone.now() - timedelta(hours=1))
    assert "HX-Refresh" in as_manager.get(proposal.get_absolute_url(), headers={"HX-Request": "true"})
    assert "stopped before it had an answer" in page_of(as_manager, proposal)


def test_a_crash_in_the_search_ends_the_wait_at_once(as_manager, team, monkeypatch):
    monkeypatch.setattr("scheduler.engine.balancing.balance", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        worked_out(as_manager)
    assert "Balance regions again" in page_of(as_manager, Proposal.objects.get())


def test_a_cancelled_proposal_stays_gone(as_manager, team):
    proposal = ask(as_manager)
    post(as_manager, "proposal_discard", proposal.pk)
    balancing.work_on(proposal.pk)
    assert not Proposal.objects.exists()
    assert (
        as_manager.get(proposal.get_absolute_url(), headers={"HX-Request": "true"})["HX-Redirect"]
        == "/regions/"
    )


def test_one_executive_has_nobody_to_balance_with(as_manager, executive):
    assert "needs two active executives" in text_of(as_manager.post(reverse("regions_balance"), follow=True))


@pytest.fixture
def team_with_a_clock(manager):
    """North has room for 216 visits, but 27 hours for 32 visits of an hour."""
    north = factories.executive(manager, name="North", workday="09:00-10:00")
    factories.executive(manager, name="South", workday="09:00-17:00")
    for number in range(1, 5):
        factories.customer(north, f"N{number}", minutes=60)
    return north


def test_with_a_clock_the_load_is_in_hours_and_balancing_sheds_them(as_manager, team_with_a_clock):
    assert "32 h of 27 h 5 h too much" in text_of(as_manager.get(REGIONS))
    proposal = worked_out(as_manager)
    assert "Move 1 customer" in page_of(as_manager, proposal) and "24 h of 27 h" in page_of(
        as_manager, proposal
    )
    assert "3 h left for driving" in post(as_manager, "proposal_accept", proposal.pk)


def test_with_a_clock_a_new_location_makes_a_proposal_stale(as_manager, team_with_a_clock):
    proposal = worked_out(as_manager)
    Customer.objects.filter(code="N1").update(latitude=13.0, longitude=77.6)
    assert "Nothing was moved" in post(as_manager, "proposal_accept", proposal.pk)


def test_trial_plans_take_the_roads_that_are_known(as_manager, manager, router):
    """The round trip to N1 is estimated at 3 minutes, and takes 10 by road."""
    north = roads.region(manager, {"N1": (0.0, 10.001)}, workday="09:00-10:00", pace=5)
    factories.executive(manager, name="South", workday="09:00-17:00")
    north.customers.update(minutes=52)
    assert "No customer needs to move" in page_of(as_manager, worked_out(as_manager))
    factories.run(manager, north)
    assert "Move 1 customer" in page_of(as_manager, worked_out(as_manager))
