import re

import pytest
from django.urls import reverse

from scheduler.services.driving import road_lines
from tests import factories
from tests.services.roads import steps as roads
from tests.services.roads.mock_router import LINE
from tests.views.pages import query_count, text_of

BASE = (13.0, 77.6)
PLACES = {"N1": (13.1, 77.6), "N2": (13.1, 77.7), "N3": None}
POLL = {"HX-Request": "true"}


@pytest.fixture
def north(executive):
    executive.location = BASE
    executive.save()
    for code, place in PLACES.items():
        factories.customer(executive, code, name=f"Shop {code}", location=place)
    return executive


def map_url(manager, executive, query=""):
    plan = factories.hand_plan(manager, executive, {"N2": [1], "N1": [1, 4], "N3": [1]})
    return reverse("plan_map", args=[plan.pk]) + query


def picked(client, **query):
    return client.get(reverse("location_picker"), query).json()


def test_a_day_is_a_numbered_round_trip_with_its_distance_and_a_navigation_link(as_manager, manager, north):
    page = as_manager.get(map_url(manager, north, "?day=2027-03-01"))
    drawing = page.context["drawing"]
    assert [(pin["label"], pin["at"]) for pin in drawing["pins"]] == [
        ("1", PLACES["N2"]),
        ("2", PLACES["N1"]),
        ("⌂", BASE),
    ]
    assert [line["path"] for line in drawing["lines"]] == [[BASE, PLACES["N2"], PLACES["N1"], BASE]]
    for words in (
        "3 visits · 37 km estimated, without 1 unlocated customer",
        "Shop N3 Unplaced",
        "Open in Google Maps",
        "straight lines",
        "Thu 4 Mar →",
    ):
        assert words in text_of(page)


@pytest.mark.parametrize("query", ["", "?day=2027-03-02", "?day=soon&month=never"])
def test_without_a_day_of_visits_the_map_shows_every_days_route(as_manager, manager, north, query):
    page = as_manager.get(map_url(manager, north, query))
    assert [line["key"] for line in page.context["drawing"]["lines"]] == ["2027-03-01", "2027-03-04"]
    assert "60 km in all" in text_of(page) and "1 unplaced customer" in text_of(page)


def test_a_plan_without_a_base_shows_classes_and_says_why_it_has_no_routes(as_manager, manager, north):
    north.location = None
    page = as_manager.get(map_url(manager, north))
    assert [pin["label"] for pin in page.context["drawing"]["pins"]] == ["A", "A"]
    assert "without a base" in text_of(page) and " km" not in text_of(page)


def test_a_plan_without_locations_says_how_to_get_a_map(as_manager, manager, north):
    north.customers.update(latitude=None, longitude=None)
    assert "Add locations, then plan again" in text_of(as_manager.get(map_url(manager, north)))


def test_a_plan_names_the_customers_that_were_implausibly_far(as_manager, manager, north):
    north.customers.filter(code="N3").update(latitude=77.6, longitude=13.1)
    assert "far from the region when this was planned: N3." in text_of(
        as_manager.get(map_url(manager, north))
    )


def test_more_customers_need_no_more_queries(as_manager, manager, north):
    def counts():
        return [query_count(as_manager, url) for url in (map_url(manager, north), reverse("regions"))]

    few = counts()
    factories.customers(north, 40)
    assert counts() == few


def test_the_picker_reads_a_link_and_doubts_a_swapped_pair(as_manager, north):
    link = picked(as_manager, executive=north.pk, location="https://www.google.com/maps?q=13.05,77.65")
    assert (link["point"], link["doubt"], len(link["pins"])) == ([13.05, 77.65], None, 3)
    assert picked(as_manager, executive=north.pk, location="77.65, 13.05")["doubt"]["swap"] == [13.05, 77.65]


def test_the_picker_judges_a_new_base_by_the_customers_alone(as_manager, north):
    north.customers.update(latitude=None, longitude=None)
    assert picked(as_manager, executive=north.pk, location="28.6, 77.2")["doubt"]
    assert picked(as_manager, executive=north.pk, location="28.6, 77.2", is_base="on")["doubt"] is None


def test_the_picker_ignores_what_it_cannot_read(as_manager):
    answer = picked(as_manager, executive="9" * 30, location="near the station")
    assert (answer["point"], answer["pins"]) == (None, [])


def test_a_map_waits_for_its_roads_and_then_keeps_them(as_manager, manager, router):
    router.lost = {(0.01, 10.02)}
    executive = roads.region(manager, roads.along_a_street(2), workday="09:00-17:00")
    plan = roads.plan(manager, executive)
    url, asked = f"{reverse('plan_map', args=[plan.pk])}?day={min(plan.visits)}", len(router.asked)
    assert "Drawing the roads" in as_manager.get(url).text
    assert "tries=4" in as_manager.get(f"{url}&lacking=1&tries=3", headers=POLL).text
    assert "cannot be drawn just now" in as_manager.get(f"{url}&lacking=1&tries=14", headers=POLL).text
    assert len(router.asked) == asked  # only workers ask

    road_lines.work_on(plan.pk)
    router.stop()
    assert as_manager.get(url, headers=POLL).headers["HX-Refresh"] == "true"
    page = as_manager.get(url)
    (line,), pins = page.context["drawing"]["lines"], page.context["drawing"]["pins"]
    assert sorted(line["roads"]) == ["", "", LINE]
    assert [pin["title"] for pin in pins if pin["is_flagged"]] == ["C2"]
    assert re.match(r"Stop 1, 09:0\d", pins[0]["note"])
    for words in (
        "C2 Far from a road",
        "by road, partly estimated · 09:00",
        "dashed lines are estimated",
    ):
        assert words in text_of(page)
