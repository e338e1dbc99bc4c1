import re
from datetime import date

import pytest
from django.urls import reverse

from scheduler.models import CustomerClass
from scheduler.services.company import codes
from scheduler.services.field import outcomes
from scheduler.services.plans import editing
from scheduler.services.plans.editing import Action, Edit
from tests import factories, fieldwork
from tests.factories import march
from tests.views.pages import text_of


def test_a_base_with_no_located_customer_claims_no_distance_and_no_order(as_manager, manager, executive):
    executive.location = (47, 9)
    executive.save()
    factories.customers(executive, 2)
    plan = factories.hand_plan(manager, executive, {"C001": [1], "C002": [1]})
    for page in ("", "days/", "print/", "compare/", "publish/"):
        words = text_of(as_manager.get(f"/plans/{plan.pk}/{page}"))
        assert " km" not in words and "driving order" not in words, page


def test_a_distance_says_whom_it_leaves_out(as_manager, manager, executive):
    executive.location = (0, 0)
    executive.save()
    factories.customer(executive, "C1", latitude=0, longitude=1), factories.customer(executive, "C2")
    plan = factories.hand_plan(manager, executive, {"C1": [1], "C2": [1, 2]})
    assert "222 km estimated, without 1 unlocated customer" in text_of(as_manager.get(f"/plans/{plan.pk}/"))
    assert "Tue 2 Mar 1 visit A C2" in text_of(as_manager.get(f"/plans/{plan.pk}/days/"))


def test_the_papers_case_shows_no_times_and_keeps_the_number_under_details(as_manager, manager, executive):
    factories.customers(executive, 3)
    plan = factories.plan(manager, executive)
    grid, days = (text_of(as_manager.get(f"/plans/{plan.pk}/{page}")) for page in ("", "days/"))
    assert (
        f"Objective (weighted deviation): {plan.objective} ; lower bound {plan.objective} "
        in grid.partition("Details")[2]
    )
    assert re.search(r"Method: [\w ]+, \d+\.\d\d s", grid)
    assert "deviation" not in grid.partition("Details")[0].lower()
    assert not re.search(r"\d\d:\d\d|appointment|driving|not due", grid + days, re.IGNORECASE)


@pytest.fixture
def timed(manager):
    executive = factories.executive(manager, workday="09:00-18:00", lunch="13:00-14:00", location=(0, 0))
    doctor = {"visits": 1, "minutes": 20, "location": (0, 0.05)}
    factories.customer(executive, "D1", name="Dr Rao", hours="Mon-Sat 10:00-12:00", **doctor)
    factories.customer(executive, "D2", name="<b>Dr Sen</b>", hours="Mon-Sat 16:00-17:00", **doctor)
    return factories.hand_plan(manager, executive, {"D1": [1], "D2": [1]})


@pytest.mark.parametrize("page", ["days/", "print/"])
def test_a_day_is_told_by_the_clock(as_manager, timed, page):
    response = as_manager.get(f"/plans/{timed.pk}/{page}")
    assert re.search(
        r"10:00 A D1 Dr Rao \d+ min drive · until 10:20 10:20 Free for 4 h 40 min 13:00 Lunch "
        r"16:00 A D2 <b>Dr Sen</b> until 16:20",
        text_of(response),
    )
    assert "Driving times are estimated from the distance." in text_of(response)
    assert re.findall(r'<rect class="is-(\w+)', response.text) == [
        *("driving", "visit", "waiting", "lunch", "waiting", "visit", "driving")
    ]


def test_an_edit_says_what_it_breaks(as_manager, timed):
    edit = {"action": "appoint", "code": "D2", "day": "2027-03-01", "time": "17:50", "revision": 0}
    words = text_of(as_manager.post(f"/plans/{timed.pk}/edit/", edit))
    assert "Set an appointment with D2 at 17:50 on Mon 1 Mar. Now Mon 1 Mar ends at 18:" in words
    assert "Ends late" in text_of(as_manager.get(f"/plans/{timed.pk}/days/"))
    assert as_manager.post(f"/plans/{timed.pk}/edit/", edit | {"time": "25:00"}).status_code == 400


def test_areas_with_no_coordinates_are_listed_one_by_one_with_no_kilometres(as_manager, manager):
    executive = factories.executive(manager, location=(50, 7))
    for code, area in {"C1": "Köln", "C2": "Bonn", "C3": "Köln"}.items():
        factories.customer(executive, code, visits=1, area=area)
    plan = factories.hand_plan(manager, executive, {"C1": [1], "C2": [1], "C3": [2]})
    editing.edit(manager, plan, 0, Edit(Action.MOVE, "C3", march(2), march(1)))
    for page in ("days/", "print/"):
        words = text_of(as_manager.get(f"/plans/{plan.pk}/{page}"))
        assert re.search("Köln A C[13] A C[13]", words) and "Bonn A C2" in words
        assert " km" not in words


def test_long_class_names_stay_whole_and_customers_not_due_wait_behind_a_link(as_manager, manager, executive):
    cycle = CustomerClass.objects.create(name="Wholesale key accounts", every_days=182)
    for code, last_visit in {"DUE": date(2026, 9, 10), "LATER": date(2027, 2, 1)}.items():
        executive.customers.create(code=code, customer_class=cycle, last_visit=last_visit)
    url = factories.plan(manager, executive).get_absolute_url()
    words = text_of(as_manager.get(url))
    assert "Wholesale key accounts DUE (1)" in words and "1 customer is not due in this period" in words
    assert "LATER" not in words
    for query in ("?all=1", "?q=later"):
        assert "LATER (0)" in text_of(as_manager.get(url + query))


def test_what_was_carried_forward_is_listed_on_the_plan_and_before_publishing(as_manager, manager):
    executive = factories.executive(manager, max_per_day=1)
    for number in range(30):
        factories.customer(executive, f"C{number:02}", every_days=42, last_visit=date(2026, 9, 1 + number))
    plan = factories.plan(manager, executive)
    for page in ("", "print/", "publish/"):
        assert re.search("Carried forward.* C29, due ", text_of(as_manager.get(f"/plans/{plan.pk}/{page}")))


def test_marks_stay_on_the_grid_when_a_customer_gets_a_new_code(as_manager, manager, executive, monkeypatch):
    shop = factories.customer(executive, "OLD", visits=1)
    plan = fieldwork.published(executive, {march(2): ["OLD"]})
    fieldwork.set_today(monkeypatch, march(3))
    outcomes.record(manager, executive, march(2), "OLD", "done")
    shop.code = "NEW"
    shop.save()
    codes.carry_history({"OLD": "NEW"})
    assert 'done" title="Done">X</td>' in as_manager.get(plan.get_absolute_url()).text


@pytest.mark.parametrize("has_login", [True, False])
def test_publishing_claims_to_be_seen_only_by_someone_with_a_login(as_manager, manager, has_login):
    executive = factories.executive(manager, user=factories.user("nora") if has_login else None)
    factories.customer(executive, "C1", visits=1)
    plan = factories.hand_plan(manager, executive, {"C1": [2]})
    words = text_of(as_manager.post(f"/plans/{plan.pk}/publish/", {"revision": 0}, follow=True))
    assert ("North can see it now" in words, "North has no login" in words) == (has_login, not has_login)
    as_manager.post(reverse("period_withdraw", args=[plan.period_id]))
    assert "Withdrawn version 1" in text_of(as_manager.get(plan.get_absolute_url()))


def test_a_large_grid_opens_before_it_is_known_to_be_out_of_date(as_manager, manager, executive, monkeypatch):
    monkeypatch.setattr("scheduler.views.plans.MOST_CUSTOMERS_CHECKED_FIRST", 0)
    factories.customer(executive, "C1", visits=1)
    url = factories.hand_plan(manager, executive, {"C1": [2]}).get_absolute_url()
    factories.customer(executive, "C2")
    assert f'hx-get="{url}out-of-date/"' in as_manager.get(url).text
    assert "This plan is out of date" in text_of(as_manager.get(f"{url}out-of-date/"))
    assert as_manager.post(f"{url}publish/", {"revision": 0, "unreviewed": 1}).url == f"{url}publish/"
