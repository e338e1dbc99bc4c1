import pytest
from playwright.sync_api import expect

from scheduler.models import Customer
from scheduler.services.driving import road_lines
from tests import factories
from tests.browser.steps import log_in
from tests.browser.test_every_page import faults_of
from tests.services.addresses.geocoders import ALTDORF

HOSTILE = '<img src=x onerror="alert(1)"> & Sons'


@pytest.fixture
def north(transactional_db, live_server, page):
    """An overloaded region, with its manager logged in. No page may ask any other host for anything."""
    manager = factories.manager("meera")
    north = factories.executive(manager, name="North", max_per_day=1, location=(13.2, 77.6))
    factories.executive(manager, name="South", location=(12.8, 77.6))
    for number, place in enumerate([(13.3, 77.5), (13.3, 77.7), (13.0, 77.6), None], start=1):
        factories.customer(north, f"N{number}", name=HOSTILE, location=place)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    log_in(page, live_server.url, "meera")
    yield north
    assert [url for url in asked if not url.startswith((live_server.url, "data:"))] == []


def map_url(site, north):
    plan = factories.hand_plan(north.managers.get(), north, {"N1": [1], "N2": [1], "N3": [2], "N4": [1]})
    return f"{site.url}/plans/{plan.pk}/map/"


def test_a_plans_routes_and_pins_draw_without_tiles(live_server, page, north):
    page.goto(map_url(live_server, north))
    expect(page.locator("path.route")).to_have_count(2)
    page.get_by_role("link", name="Mon 1 Mar").focus()
    expect(page.locator("path.picked")).to_have_count(1)
    page.keyboard.press("Enter")

    stops = page.locator(".pin.stop")
    expect(stops).to_have_text(["1", "2"])
    first, second, base = (pin.bounding_box() for pin in (*stops.all(), page.locator(".pin.base")))
    assert first["x"] < base["x"] < second["x"] and first["y"] < base["y"]
    assert "waypoints=13.3" in page.get_by_role("link", name="Open in Google Maps").get_attribute("href")
    stops.first.click()
    expect(page.locator(".leaflet-popup strong")).to_have_text(f"N1 {HOSTILE}")
    expect(page.locator("#map img")).to_have_count(0)

    page.get_by_role("link", name="By class").click()
    expect(page.locator(".pin.dot")).to_have_text(["A", "A", "A"])


def test_tiles_are_credited_and_carry_only_the_origin_as_referer(live_server, page, north, settings):
    settings.TILE_URL = "/made-up-tiles/{z}/{x}/{y}.png"
    page.route("**/made-up-tiles/**", lambda route: route.fulfill(status=204))
    with page.expect_request("**/made-up-tiles/**") as tile:
        page.goto(map_url(live_server, north))
    assert tile.value.headers["referer"] == f"{live_server.url}/"
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()


def test_the_picker_in_the_customer_table_warns_swaps_and_takes_a_click(live_server, page, north):
    page.goto(f"{live_server.url}/customers/")
    page.get_by_role("link", name="Edit N4").click()
    box = page.get_by_label("Location")
    box.fill("77.6, 13.1")
    page.get_by_role("button", name="Swap latitude and longitude").click()
    expect(box).to_have_value("13.1, 77.6")

    page.get_by_text("Pick it on a map").click()
    page.locator(".pin.base").click(force=True)
    expect(box).not_to_have_value("13.1, 77.6")
    page.get_by_role("button", name="Save").click()
    expect(box).to_have_count(0)
    assert Customer.objects.get(code="N4").location == pytest.approx(north.location, abs=0.01)


def test_a_large_region_is_painted_on_a_canvas(live_server, page, north):
    factories.customers(north, 600)
    north.customers.filter(code__startswith="C").update(latitude=13.25, longitude=77.65)
    page.goto(f"{live_server.url}/regions/")
    expect(page.locator("#map canvas")).to_be_visible()
    expect(page.locator(".pin")).to_have_text(["1", "2"])


def test_a_manager_sees_the_proposed_move_on_the_map_and_accepts_it(live_server, page, north, inline_worker):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(f"{live_server.url}/regions/?month=2027-03")
    page.get_by_role("button", name="Balance regions").click()
    expect(page.locator(".pin.stop")).to_have_text(["→2"], timeout=20_000)
    expect(page.locator("path.dashed")).to_have_count(1)
    assert faults_of(page) == []
    page.get_by_role("button", name="Accept and move 1 customer").click()
    expect(page.get_by_text("Moved 1 customer")).to_be_visible()
    assert Customer.objects.get(code="N3").executive.name == "South"


def test_a_days_roads_are_drawn_once_they_are_there(live_server, page, north, router):
    router.lost = {(13.3, 77.7)}
    north.customers.filter(code__in=["N3", "N4"]).delete()
    north.customers.update(visits=1)
    north.max_per_day = 2
    north.save()
    plan = factories.plan(north.managers.get(), north)
    page.goto(f"{live_server.url}/plans/{plan.pk}/map/?day={min(plan.visits)}")
    expect(page.get_by_text("Drawing the roads")).to_be_visible()
    road_lines.work_on(plan.pk)
    expect(page.locator("path.route.dashed")).to_have_count(1)
    expect(page.locator("path.route:not(.dashed)")).to_have_count(1)
    expect(page.locator(".pin.flagged")).to_have_count(1)
    # The example in the format's description.
    points = page.evaluate("decode('_p~iF~ps|U_ulLnnqC_mqNvxq`@')")
    assert points == [[38.5, -120.2], [40.7, -120.95], [43.252, -126.453]]


def test_a_manager_locates_customers_and_accepts_the_doubtful(
    live_server, page, north, geocoder, inline_worker
):
    north.customers.filter(code="N4").update(address="Holzweg 1, Altdorf")
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(f"{live_server.url}/regions/")
    page.get_by_role("link", name="Locate customers").click()
    page.get_by_role("button", name="Look up 1 address").click()
    page.get_by_role("button", name="on the map").click()
    expect(page.locator(".leaflet-popup strong")).to_have_text(f"N4 {HOSTILE}")
    assert faults_of(page) == []
    page.get_by_label("All 1").check()
    page.get_by_role("button", name="Accept").click()
    expect(page.get_by_text("Accepted 1 location")).to_be_visible()
    assert Customer.objects.get(code="N4").location == ALTDORF.location
