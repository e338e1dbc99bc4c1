import pytest

from scheduler.models import Customer
from tests import factories
from tests.views.pages import text_of

TOWNS = {"West": (18.5, 73.6), "East": (18.5, 74.0)}


@pytest.fixture
def week_url(executive):
    """Two days, each of which zigzags between two towns."""
    executive.working_week, executive.location = "Mon, Tue", (18.5, 73.8)
    executive.save()
    for town, (north, east) in TOWNS.items():
        for number in range(4):
            place = {"area": town, "latitude": north + number / 500, "longitude": east}
            day = ("Mon", "Tue")[number % 2]
            factories.customer(executive, f"{town}{number}", every_days=7, standing_days=day, **place)
    return f"/executives/{executive.pk}/week/"


def on(day):
    return sorted(Customer.objects.filter(standing_days=day).values_list("code", flat=True))


def test_the_page_is_offered_only_where_there_are_standing_days(as_manager, manager, week_url):
    counting = factories.executive(manager, name="Counts")
    factories.customers(counting, 3)
    page = as_manager.get("/executives/").text
    assert week_url in page
    assert f"/executives/{counting.pk}/week/" not in page
    assert "no standing week" in text_of(as_manager.get(f"/executives/{counting.pk}/week/", follow=True))


def test_an_area_and_a_customer_move_together(as_manager, week_url):
    ticked = {"areas": "0:West", "visits": f"0:{Customer.objects.get(code='East0').pk}", "to": 1}
    assert "Moved 3 customers to Tuesday" in text_of(as_manager.post(f"{week_url}move/", ticked, follow=True))
    assert on("Mon") == ["East2"]
    assert "The week has changed" in text_of(as_manager.post(f"{week_url}move/", ticked, follow=True))


def test_a_customer_closed_on_the_new_day_stays_and_is_named(as_manager, week_url):
    Customer.objects.filter(code="West0").update(hours="Mon 10:00-12:00")
    page = text_of(as_manager.post(f"{week_url}move/", {"areas": "0:West", "to": 1}, follow=True))
    assert "closed on Tuesday or visited then already: West0" in page
    assert on("Mon") == ["East0", "East2", "West0"]


def test_looking_stores_nothing_but_a_move_keeps_the_week_that_was_shown(as_manager, week_url):
    Customer.objects.update(standing_days="")
    shown = as_manager.get(week_url).context["week"].days
    assert len(on("")) == 8
    (origin,) = shown["West0"].weekdays
    tick = f"{origin}:{Customer.objects.get(code='West0').pk}"
    as_manager.post(f"{week_url}move/", {"visits": tick, "to": 1 - origin})
    changed = [each.code for each in Customer.objects.all() if each.standing != shown[each.code]]
    assert changed == ["West0"]


def test_a_better_week_says_what_it_saves_and_is_stored_as_shown(as_manager, week_url):
    response = as_manager.get(week_url, {"propose": "all"})
    # Each town is 21 km from the base: eight such legs become four.
    assert "Saves a week, in straight lines 85 km of 170" in text_of(response)
    assert len(response.context["moved"]) == 4
    seen = {"week": response.context["proposed"].fingerprint, "scope": "all"}
    for _ in range(2):
        assert "now the standing week" in text_of(as_manager.post(f"{week_url}adopt/", seen, follow=True))
    assert {code[:4] for code in on("Mon")} in ({"West"}, {"East"})
    assert "No week was found" in text_of(as_manager.get(week_url, {"propose": "all"}))


def test_a_proposal_can_leave_typed_days_alone(as_manager, week_url):
    Customer.objects.exclude(code="West1").update(standing_picked=True)
    proposed = as_manager.get(week_url, {"propose": "picked"}).context["proposed"]
    assert sorted(code for code, days in proposed.days.items() if str(days) == "Tue") == [
        f"West{n}" for n in range(4)
    ]


def test_a_stale_proposal_is_refused(as_manager, executive, week_url):
    seen = {"week": as_manager.get(week_url, {"propose": "all"}).context["proposed"].fingerprint}
    factories.customer(executive, "New", every_days=7)
    assert "have changed since" in text_of(as_manager.post(f"{week_url}adopt/", seen, follow=True))
    assert on("Mon") == ["East0", "East2", "West0", "West2"]


def test_with_a_workday_each_day_shows_its_hours(as_manager, executive, week_url):
    assert "About" not in text_of(as_manager.get(week_url))
    executive.location, executive.workday, executive.lunch = None, "09:00-14:00", "12:00-13:00"
    executive.save()
    Customer.objects.update(minutes=50, latitude=None, longitude=None)
    Customer.objects.filter(code="West1").update(minutes=120)
    response = as_manager.get(week_url)
    assert [(day["hours"], day["is_too_long"]) for day in response.context["days"]] == [
        ("About 3 h 20 min of 4 h", False),
        ("About 4 h 30 min of 4 h", True),
    ]
