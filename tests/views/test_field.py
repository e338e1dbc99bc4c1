import re

import pytest
from django.urls import reverse

from scheduler.models import Outcome
from tests import factories
from tests.factories import march
from tests.fieldwork import draft, published, set_today
from tests.views.pages import query_count

PAGES = ["field_visits", "field_week", "field_month", "field_unplanned", "field_feed"]
ACTIONS = ["field_record", "field_add", "field_remove", "field_feed_renew", "field_feed_revoke"]
TAP = {"day": "2027-03-10", "code": "C001", "kind": "done"}


@pytest.fixture(autouse=True)
def plan(client, executive, monkeypatch):
    factories.customers(executive, 4)
    for customer in executive.customers.all():
        customer.address = "12 Mall Road"
        customer.save()
    executive.user = factories.user("nina")
    executive.save()
    client.force_login(executive.user)
    set_today(monkeypatch, march(10))
    return published(executive, {march(9): ["C003"], march(10): ["C002", "C001"], march(15): ["C004"]})


def url(name, executive, **query):
    return reverse(name, args=[executive.pk], query=query)


def codes(response):
    return re.findall(r'data-code="(\w+)"', response.text)


def test_an_executive_lands_on_todays_published_visits_in_order(client, executive):
    draft(executive, {march(10): ["C004"]})
    response = client.get("/", follow=True)
    assert "Today, Wed 10 Mar" in response.text
    assert codes(response) == ["C002", "C001"]
    assert "destination=12+Mall+Road" in response.text
    assert '?day=2027-03-09">1 earlier visit<' in response.text


def test_the_week_and_the_month_list_visits_with_addresses(client, executive, plan):
    week, month = (client.get(url(name, executive)) for name in ("field_week", "field_month"))
    assert codes(week) == ["C003", "C002", "C001"]
    assert codes(month) == ["C003", "C002", "C001", "C004"]
    assert month.text.count("12 Mall Road") == 4
    assert f'href="{plan.get_absolute_url()}"' in month.text
    assert 'data-code="C004"' in client.get(plan.get_absolute_url()).text


def test_a_coming_day_has_no_buttons(client, executive):
    response = client.get(url("field_visits", executive, day="2027-03-15"))
    assert codes(response) == ["C004"]
    assert 'name="kind"' not in response.text
    assert "Add an unplanned visit" not in response.text


def test_the_route_goes_to_the_door_and_says_whom_it_leaves_out(client, executive):
    first, second = (executive.customers.filter(code=code) for code in ("C002", "C001"))
    first.update(latitude=13, longitude=77, location_source="town")
    second.update(latitude=14, longitude=78)
    text = client.get(url("field_visits", executive)).text
    assert "destination=14.000000%2C78.000000&amp;waypoints=12+Mall+Road" in text
    first.update(address="")
    text = client.get(url("field_visits", executive)).text
    assert "The route leaves out 1 customer with no address" in text


def test_an_empty_day_says_why_and_what_comes_next(client, executive):
    sunday = client.get(url("field_visits", executive, day="2027-03-14")).text
    assert "Weekly off" in sunday
    assert '?day=2027-03-15">Mon 15 Mar' in sunday
    assert "No published plan" in client.get(url("field_month", executive, day="2027-04-01")).text


@pytest.mark.parametrize("day", ["nonsense", "2027-02-30", "0001-01-01", "9999-12-31"])
def test_a_bad_date_opens_today(client, executive, day):
    assert codes(client.get(url("field_visits", executive, day=day))) == ["C002", "C001"]


def test_a_tap_returns_that_visit_and_the_new_tally(client, executive):
    response = client.post(url("field_record", executive), TAP, headers={"HX-Request": "true"})
    assert codes(response) == ["C001"]
    assert 'value="unmarked" aria-pressed="true">Done' in response.text
    assert "1 done" in response.text
    assert Outcome.objects.get().recorded_by == executive.user


def test_a_manager_records_on_the_executives_behalf(as_manager, manager, executive):
    as_manager.force_login(manager)
    assert "on their behalf" in as_manager.post(url("field_record", executive), TAP, follow=True).text
    assert Outcome.objects.get().recorded_by == manager


def test_a_tap_on_an_old_page_keeps_a_newer_note(client, executive):
    client.post(url("field_record", executive), TAP | {"kind": "", "note": "New"})
    client.post(url("field_record", executive), TAP | {"note": "", "shown_note": ""})
    assert list(Outcome.objects.values_list("kind", "note")) == [("done", "New")]


def test_a_line_break_counts_once_in_a_note(client, executive):
    client.post(url("field_record", executive), TAP | {"note": "a\r\n" + "b" * 498})
    assert len(Outcome.objects.get().note) == 500


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"code": "C004"}, "C004 is not planned for Wed 10 Mar"),
        ({"day": "2027-03-15", "code": "C004"}, "has not come yet"),
        ({"day": "soon"}, "Enter a valid date"),
        ({"kind": "maybe"}, "Select a valid choice"),
        ({"note": "x" * 501}, "at most 500 characters"),
    ],
)
def test_a_refused_tap_reloads_the_day_with_the_reason(client, executive, change, message):
    response = client.post(url("field_record", executive), TAP | change, headers={"HX-Request": "true"})
    assert message in client.get(response["HX-Redirect"]).text
    assert not Outcome.objects.exists()


def test_a_stop_shows_the_phone_the_companys_columns_and_the_last_note(client, executive, monkeypatch):
    executive.customers.filter(code="C001").update(phone="+91 98300 12345", extra=[["Owner", "<b>Rao"]])
    client.post(url("field_record", executive), TAP | {"note": "Bring samples"})
    assert "Last time" not in client.get(url("field_visits", executive)).text
    published(executive, {march(10): ["C001"], march(17): ["C001"]})
    text = client.get(url("field_visits", executive, day="2027-03-17")).text
    assert 'href="tel:+919830012345"' in text
    assert "<dt>Owner</dt><dd>&lt;b&gt;Rao</dd>" in text
    assert "Last time, Wed 10 Mar:</span> Bring samples" in text
    executive.customers.filter(code="C001").update(executive=factories.executive())
    assert "Bring samples" not in client.get(url("field_visits", executive, day="2027-03-17")).text


def test_a_mark_that_arrives_late_does_not_undo_a_newer_one(client, executive):
    client.post(url("field_record", executive), TAP | {"kind": "missed"})
    late = TAP | {"made_at": "2020-01-01T09:00:00.000Z"}
    answer = client.post(url("field_record", executive), late, headers={"HX-Request": "true"})
    assert 'data-state="missed"' in answer.text
    refused = client.post(url("field_record", executive), late | {"day": "2027-03-15", "code": "C004"})
    assert refused.status_code == 422 and "has not come yet" in refused.text


def test_keeping_the_week_leaves_messages_for_the_next_page(client, executive):
    client.post(url("field_add", executive), {"day": "2027-03-10", "code": "C004"})
    week = client.get(url("field_kept", executive)).json()
    assert (week["pages"][0]["first"], week["pages"][-1]["last"]) == ("2027-03-08", "2027-03-21")
    assert "is recorded" in client.get(url("field_visits", executive)).text


def test_an_unplanned_visit_is_found_added_and_removed(client, executive):
    factories.customer(factories.executive(), "THEIRS", name="Shop 4", address="Mall Road")
    found = client.get(url("field_unplanned", executive, q="mall 4")).text
    assert re.findall(r'name="code" value="(\w+)"', found) == ["C004"]
    visit = {"day": "2027-03-10", "code": "C004"}
    assert codes(client.post(url("field_add", executive), visit, follow=True)) == ["C002", "C001", "C004"]
    assert codes(client.post(url("field_remove", executive), visit, follow=True)) == ["C002", "C001"]


@pytest.mark.parametrize("page", PAGES[:4])
def test_names_addresses_and_notes_stay_text(client, executive, page):
    executive.customers.update(name='"><script>x', address="<script>y")
    client.post(url("field_record", executive), TAP | {"note": "</textarea><script>z"})
    text = client.get(url(page, executive)).text
    assert "&lt;script&gt;x" in text
    assert "<script>" not in text


@pytest.mark.parametrize("outsider", ["colleague", "other manager"])
def test_outsiders_see_and_change_nothing(client, executive, outsider):
    colleague = factories.executive(factories.manager("omar"), user=factories.user("sam"))
    client.force_login(colleague.user if outsider == "colleague" else colleague.managers.get())
    assert {client.get(url(page, executive)).status_code for page in PAGES} == {404}
    assert {client.post(url(action, executive), TAP).status_code for action in ACTIONS} == {404}
    assert not Outcome.objects.exists()


def test_queries_do_not_grow_with_customers(client, executive):
    few = [query_count(client, url(page, executive)) for page in PAGES]
    many = [customer.code for customer in factories.customers(executive, 30, "M")]
    published(executive, {march(9): many, march(10): many})
    Outcome.objects.bulk_create(
        Outcome(executive=executive, date=march(10), code=c, kind="done") for c in many
    )
    assert [query_count(client, url(page, executive)) for page in PAGES] == few
