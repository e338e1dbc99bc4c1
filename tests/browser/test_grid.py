import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scheduler.models import CustomerClass, Plan
from scheduler.services.plans import editing
from scheduler.services.plans.editing import Action, Edit
from tests import factories
from tests.browser.steps import grid_cell, grid_days, log_in
from tests.factories import days_of, march
from tests.services.driving.test_savings import far_town, planned


@pytest.fixture
def draft(live_server, page, manager, executive):
    factories.customer(executive, "C1", "C", closed_dates="2027-03-12")
    plan = factories.hand_plan(manager, executive, {"C1": [3, 11, 19, 27]})
    log_in(page, live_server.url, "meera")
    page.goto(live_server.url + plan.get_absolute_url())
    return plan


def says(page, text):
    expect(page.locator("#edit-status")).to_contain_text(text)


def test_a_visit_moves_by_click_drag_and_keyboard_and_back_by_undo(page, draft):
    grid_cell(page, "C1", 11).click()
    says(page, "Dotted days keep every rule")
    assert page.locator("td.allowed").evaluate_all("cells => cells.map(cell => cell.cellIndex)") == [10]
    grid_cell(page, "C1", 10).click()
    says(page, "Moved C1 from Thu 11 Mar to Wed 10 Mar")
    expect(page.locator(".verdict")).to_contain_text(re.compile("Edited.*to within one working day", re.S))

    grid_cell(page, "C1", 19).drag_to(grid_cell(page, "C1", 15))
    expect(page.get_by_text("C1: too soon on Mon 15 Mar")).to_be_visible()

    for key in ("Enter", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    says(page, "Moved C1 from Mon 15 Mar to Thu 18 Mar")
    page.keyboard.press("p")
    expect(grid_cell(page, "C1", 18)).to_contain_class("pinned")
    assert grid_days(page, "C1") == days_of(draft, "C1") == [3, 10, 18, 27]

    page.keyboard.press("Control+z")
    says(page, "Undid: Pinned")
    page.get_by_role("button", name="Undo").click()
    says(page, "Undid: Moved")
    assert grid_days(page, "C1") == [3, 10, 15, 27]


def test_the_second_editor_is_told(page, draft):
    editing.edit(factories.admin(), draft, 0, Edit(Action.MOVE, "C1", march(3), march(2)))
    grid_cell(page, "C1", 27).click()
    grid_cell(page, "C1", 29).click()
    says(page, "admin changed this plan")
    assert grid_days(page, "C1") == days_of(draft, "C1") == [2, 11, 19, 27]


def test_pins_on_an_empty_grid_then_the_rest_then_alternatives(live_server, inline_worker, page, executive):
    factories.customers(executive, 6)
    log_in(page, live_server.url, "meera")
    page.goto(f"{live_server.url}/plans/new/?month=2027-03")
    page.get_by_role("button", name="Pin visits first").click()
    for day, action in ((2, "Pin"), (10, "Forbid")):
        grid_cell(page, "C003", day).click()
        page.get_by_role("button", name=action, exact=True).click()
        says(page, f"C003 on {march(day):%a} {day} Mar")
    page.get_by_role("button", name="Plan the rest").click()
    page.get_by_text("Best possible").wait_for()
    assert grid_days(page, "C003")[:2] == [2, 11]

    page.get_by_role("link", name="Compare").click()
    page.get_by_label("How many more plans").select_option("2")
    page.get_by_role("button", name="Find more plans").click()
    page.get_by_text("Found 2 more plans.").wait_for()
    expect(page.locator(".side-by-side .load-chart")).to_have_count(3)
    expect(page.locator(".differences .added").first).to_be_visible()
    page.get_by_role("button", name="Choose plan 5").click()
    page.get_by_text("Plan 5 is now the plan for March 2027.").wait_for()
    assert Plan.objects.get(number=5).period.current.number == 5


def test_an_impossible_month_is_mended_with_one_click(live_server, inline_worker, page, executive):
    factories.customers(executive, 6)
    log_in(page, live_server.url, "meera")
    page.goto(f"{live_server.url}/plans/new/?month=2027-03")
    page.get_by_label("Most visits a day").fill("1")
    page.get_by_role("button", name="Make the plan").click()
    page.get_by_role("heading", name="No plan can keep every rule").wait_for()
    expect(page.get_by_role("button", name="Use the best-effort plan")).to_be_visible()
    page.locator(".fix", has_text="2 visits a day").first.get_by_role("button", name="Apply").click()
    page.get_by_text("Best possible").wait_for()
    expect(page.locator(".verdict")).to_contain_text("36 visits")


def test_search_and_a_bulk_action_on_the_customer_table(live_server, page, executive):
    factories.customers(executive, 12)
    log_in(page, live_server.url, "meera")
    page.get_by_role("link", name="Customers", exact=True).click()
    page.get_by_label("Search").fill("C01")
    expect(page.get_by_role("rowheader")).to_have_text(["C010", "C011", "C012"])
    page.get_by_label("Tick all on this page").check()
    page.get_by_label("Action").select_option(label="Add a closure")
    page.get_by_label("Closed weekdays to add").fill("last friday")
    page.get_by_role("button", name="Apply").click()
    page.get_by_text("Changed 3 customers.").wait_for()
    assert [each.code for each in executive.customers.exclude(closed_weekdays="")] == ["C010", "C011", "C012"]


def assert_is_usable(page):
    assert not page.evaluate("document.documentElement.scrollWidth > innerWidth")
    # Preloading makes axe inject styles, which the content security policy refuses.
    found = Axe().run(page, options={"preload": False}).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []


@pytest.mark.parametrize("width", [1366, 375])
def test_an_appointment_is_made_by_keyboard_and_shows_on_the_day(live_server, page, manager, width):
    executive = factories.executive(manager, workday="09:00-17:00")
    doctors = CustomerClass.objects.create(name="Hospital doctors", visits=1, minutes=30)
    executive.customers.create(code="D1", customer_class=doctors, hours="Mon-Sat 10:00-12:00")
    plan = factories.hand_plan(manager, executive, {"D1": [2]})
    page.set_viewport_size({"width": width, "height": 800})
    log_in(page, live_server.url, "meera")
    page.goto(live_server.url + plan.get_absolute_url())

    page.locator('.plan-grid [tabindex="0"]').focus()
    grid_top = page.locator(".grid-frame").evaluate("frame => frame.offsetTop")
    for key in ("ArrowRight", "t"):
        page.keyboard.press(key)
    time = page.get_by_label("Time of the appointment")
    expect(time).to_be_focused()
    expect(time).to_have_value("10:00")
    assert page.locator(".grid-frame").evaluate("frame => frame.offsetTop") == grid_top
    time.fill("16:45")
    page.keyboard.press("Enter")
    says(page, "Now Tue 2 Mar ends at 17:15; the workday ends at 17:00")
    expect(grid_cell(page, "D1", 2)).to_be_focused()
    assert_is_usable(page)

    page.get_by_role("link", name="Day by day").click()
    expect(page.locator("ol.timed")).to_contain_text("16:45 Hospital doctors D1 Appointment until 17:15")
    assert page.locator("ol .chip").evaluate("chip => chip.scrollWidth <= chip.clientWidth")
    assert_is_usable(page)


def test_an_offer_arrives_without_disturbing_an_edit_and_is_taken(live_server, inline_worker, page, manager):
    plan = planned(manager, far_town(manager))
    log_in(page, live_server.url, "meera")
    page.goto(live_server.url + plan.get_absolute_url())
    page.locator("td.visit").first.click()
    expect(page.locator(".offers")).to_contain_text("The price:", timeout=60_000)
    assert_is_usable(page)
    page.keyboard.press("Enter")  # lets go of the visit only if it is still held
    expect(page.locator("td.selected")).to_have_count(0)
    page.get_by_role("button", name="Use that plan").first.click()
    page.get_by_text("This plan drives less").wait_for()
    assert Plan.objects.get(pk=plan.pk).period.current.distance_km < 0.9 * plan.distance_km
