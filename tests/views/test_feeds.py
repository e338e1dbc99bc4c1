import re
from datetime import UTC, date, datetime

import icalendar
import pytest
from django.test import Client
from django.urls import reverse

from scheduler.models import Plan
from scheduler.services.field import feed_links
from tests import factories
from tests.factories import march
from tests.fieldwork import draft, published, set_today
from tests.views.pages import query_count

VISITS = {march(2): ["C001", "C002"], march(9): ["C001"]}


@pytest.fixture(autouse=True)
def _linked(executive, monkeypatch):
    factories.customers(executive, 3)
    executive.user = factories.user("nina")
    executive.save()
    feed_links.renew(executive, executive.user)
    set_today(monkeypatch, march(1))


def feed_url(executive):
    executive.refresh_from_db()
    return reverse("feed", args=[executive.feed_token])


def events(response):
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return {str(each["uid"]): each for each in icalendar.Calendar.from_ical(response.content).events}


def listed(found):
    return sorted((each.start, str(each["summary"]), str(each["status"])) for each in found.values())


def test_the_feed_needs_no_login_and_holds_only_own_published_visits(client, executive):
    other = factories.executive()
    factories.customer(other, "THEIRS")
    published(other, {march(2): ["THEIRS"]})
    published(executive, {march(2): ["C001"]})
    draft(executive, {march(3): ["C002"]})
    response = client.get(feed_url(executive))
    assert listed(events(response)) == [(march(2), "Shop 1 (C001)", "CONFIRMED")]
    assert "no-store" in response["Cache-Control"]


def test_a_replan_moves_an_event_and_raises_its_sequence(client, executive):
    published(executive, VISITS)
    before = events(client.get(feed_url(executive)))
    published(executive, {march(2): ["C002"], march(9): ["C001"], march(12): ["C001"]})
    after = events(client.get(feed_url(executive)))
    assert sorted((before[uid].start.day, after[uid].start.day) for uid in after) == [(2, 2), (2, 12), (9, 9)]
    assert all(after[uid]["sequence"] > before[uid]["sequence"] for uid in before)


def test_the_download_has_the_feeds_identities_and_cancels_dropped_visits(as_manager, executive):
    published(executive, VISITS)
    before = events(as_manager.get(feed_url(executive)))
    plan = published(executive, {march(2): ["C001", "C002"]})
    response = as_manager.get(reverse("plan_ics", args=[plan.pk]))
    assert response["Content-Disposition"] == 'attachment; filename="North, March 2027.ics"'
    assert events(response).keys() == before.keys()
    assert listed(events(response))[-1] == (march(9), "Shop 1 (C001)", "CANCELLED")
    assert len(events(as_manager.get(feed_url(executive)))) == 2


def test_a_drafts_events_are_tentative_and_rank_between_the_versions(as_manager, executive):
    versions = [published(executive, VISITS), draft(executive, VISITS)]
    files = [events(as_manager.get(reverse("plan_ics", args=[plan.pk]))) for plan in versions]
    files.append(events(as_manager.get(reverse("plan_ics", args=[published(executive, VISITS).pk]))))
    uid = min(files[0])
    assert [(each[uid]["sequence"], each[uid]["status"]) for each in files] == [
        (1, "CONFIRMED"),
        (2, "TENTATIVE"),
        (3, "CONFIRMED"),
    ]


def test_an_executive_downloads_a_published_plan_but_no_draft(client, executive):
    client.force_login(executive.user)
    assert len(events(client.get(reverse("plan_ics", args=[published(executive, VISITS).pk])))) == 3
    assert client.get(reverse("plan_ics", args=[draft(executive, VISITS).pk])).status_code == 404


def test_a_deleted_executives_plan_still_downloads(client, executive):
    plan = published(executive, VISITS)
    executive.delete()
    client.force_login(factories.admin())
    assert listed(events(client.get(reverse("plan_ics", args=[plan.pk]))))[0][1] == "Shop 1 (C001)"


def test_overlapping_periods_give_each_date_once_and_old_ones_drop_out(client, executive):
    published(executive, {date(2026, 11, 2): ["C001"]}, span=(date(2026, 11, 1), date(2026, 11, 30)))
    published(executive, {date(2027, 2, 1): ["C001"], march(2): ["C001"]}, span=(date(2027, 1, 1), march(31)))
    published(executive, {march(3): ["C001"]})
    assert [day for day, *_ in listed(events(client.get(feed_url(executive))))] == [
        date(2027, 2, 1),
        march(3),
    ]


@pytest.mark.parametrize("who", ["nina", "meera"])
def test_renewing_and_revoking_end_the_old_link(client, django_user_model, executive, who):
    client.force_login(django_user_model.objects.get(username=who))
    first = feed_url(executive)
    page = client.post(reverse("field_feed_renew", args=[executive.pk]), follow=True)
    second = feed_url(executive)
    assert f"webcal://testserver{second}" in page.text
    assert [Client().get(url).status_code for url in (first, second)] == [404, 200]
    page = client.post(reverse("field_feed_revoke", args=[executive.pk]), follow=True)
    assert "Make a private link" in page.text
    assert Client().get(second).status_code == 404


@pytest.mark.parametrize(
    "change",
    [
        lambda executive: type(executive).objects.update(active=False),
        lambda executive: type(executive.user).objects.update(is_active=False),
        lambda executive: executive.user.delete(),
        lambda executive: type(executive).objects.update(user=factories.user("successor")),
    ],
    ids=["executive inactive", "login inactive", "login deleted", "login replaced"],
)
def test_the_link_dies_with_the_executives_access(client, executive, change):
    url = feed_url(executive)
    assert client.get(url).status_code == 200
    change(executive)
    assert client.get(url).status_code == 404


def test_each_correction_of_an_address_raises_that_customers_sequence_and_stamp(client, executive):
    published(executive, VISITS)
    Plan.objects.update(published_at=datetime(2020, 1, 1, tzinfo=UTC))

    def told(address):
        executive.customers.filter(code="C002").update(address=address)
        found = events(client.get(feed_url(executive))).values()
        return {each["summary"][-5:-1]: (each["sequence"], each["dtstamp"].dt.year > 2020) for each in found}

    assert told("") == {"C001": (1, False), "C002": (1, False)}
    assert told("2 Mall Road") == told("2 Mall Road") == {"C001": (1, False), "C002": (2, True)}
    assert told("")["C002"] == (3, True)
    published(executive, VISITS)
    assert told("")["C002"][0] > 3


def test_events_have_the_plans_times_in_the_installations_zone(client, executive, settings):
    settings.TIME_ZONE, executive.workday = "Asia/Kolkata", "09:00-17:00"
    executive.save()
    executive.customers.update(minutes=30, phone="98300 12345")
    executive.customers.filter(code="C001").update(hours="Mon-Sat 10:00-11:00")
    executive.customers.filter(code="C002").update(hours="Mon-Sat 14:00-16:00")
    published(executive, {march(2): ["C001", "C002"]})
    text = client.get(feed_url(executive)).text
    assert re.findall(r"DT(?:START|END);TZID=Asia/Kolkata:20270302T(\d{4})", text) == [
        "1000",
        "1030",
        "1400",
        "1430",
    ]
    assert "Phone: 98300 12345" in text.replace("\r\n ", "")


LEAVINGS = {
    "unassigned": lambda manager: manager.managed_executives.clear(),
    "turned off": lambda manager: type(manager).objects.filter(pk=manager.pk).update(is_active=False),
    "deleted": lambda manager: manager.delete(),
}


@pytest.mark.parametrize("leaving", LEAVINGS)
def test_a_link_ends_when_the_manager_who_made_it_leaves(as_manager, manager, executive, leaving):
    page = as_manager.post(reverse("field_feed_renew", args=[executive.pk]), follow=True).text
    assert page.index(f"http://testserver{feed_url(executive)}") < page.index("webcal:")
    assert Client().get(feed_url(executive)).status_code == 200
    LEAVINGS[leaving](manager)
    assert Client().get(feed_url(executive)).status_code == 404
    (phone := Client()).force_login(executive.user)
    assert "The last link has ended" in phone.get(reverse("field_feed", args=[executive.pk])).text


def test_an_executives_own_link_is_not_shown_to_a_manager_and_outlasts_them(as_manager, manager, executive):
    page = as_manager.get(reverse("field_feed", args=[executive.pk])).text
    assert "Revoke" in page and executive.feed_token not in page
    manager.delete()
    assert Client().get(feed_url(executive)).status_code == 200


def test_queries_do_not_grow_with_customers(client, executive):
    published(executive, VISITS)
    few = query_count(client, feed_url(executive))
    published(executive, {march(2): [each.code for each in factories.customers(executive, 30, "M")]})
    assert query_count(client, feed_url(executive)) == few
