"""One company from its classes to a timed day on the phone, through the pages alone.

All three shops stand on the same spot, 5 km north of the base, which is 15 minutes at the speed in town.
"""

from datetime import date

from playwright.sync_api import expect

from tests import factories
from tests.browser.steps import grid_days, log_in
from tests.factories import PASSWORD, march
from tests.fieldwork import set_today

BASE, HIGH_STREET = "50, 7", "50.0449, 7"
SHOPS = {"Baker": "Mon-Fri 9:30-10", "Chemist": "tue, thu 2-4 pm", "Grocer": "Mon-Sat 11-1"}


def test_from_classes_to_a_timed_day_on_the_phone(page, live_server, inline_worker, monkeypatch):
    site = live_server.url
    factories.manager("meera")
    factories.calendar()
    set_today(monkeypatch, date(2027, 2, 20))
    log_in(page, site, "meera")

    add_a_weekly_class(page)
    add_an_executive(page)
    for name, hours in SHOPS.items():
        add_a_shop(page, name, hours)
    move_the_area_to_tuesday(page)

    page.get_by_role("link", name="Plan a month").click()
    expect(page.locator("#fit")).to_contain_text("Hours of visits")
    page.get_by_role("button", name="Make the plan").click()
    publish = page.get_by_role("button", name="Publish", exact=True)
    publish.wait_for(timeout=120_000)  # the route search may have to be compiled first
    assert [grid_days(page, name) for name in SHOPS] == 3 * [[2, 9, 16, 23, 30]]
    publish.click()
    invitation = give_a_login(page, site)

    set_today(monkeypatch, march(30))
    page.context.clear_cookies()
    page.set_viewport_size({"width": 375, "height": 667})
    accept(page, invitation)
    expect(page.locator(".stop h2")).to_have_text(["Baker", "Grocer", "Chemist"])
    expect(page.locator(".stop .when strong")).to_have_text(["09:30–09:50", "11:00–11:20", "14:00–14:20"])
    expect(page.locator(".stop").first).to_contain_text("15 min drive")
    expect(page.locator("main")).to_contain_text("estimate")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def go_to(page, name):
    page.locator(".top nav").get_by_role("link", name=name).click()


def add_a_weekly_class(page):
    go_to(page, "Classes")
    page.get_by_label("Name of a new class").fill("Shops")
    page.get_by_label("How often of a new class").fill("once a week")
    page.get_by_text("More columns").click()
    page.get_by_label("Visit length of a new class").fill("20 min")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_label("How often of class Shops")).to_have_value("weekly")


def add_an_executive(page):
    go_to(page, "Executives")
    page.get_by_role("link", name="Add an executive").click()
    page.get_by_label("Name").fill("Nina")
    page.get_by_label("Base", exact=True).fill(BASE)
    page.get_by_text("Workday and lunch").click()
    page.get_by_label("Workday", exact=True).fill("9-5")
    page.get_by_label("Lunch").fill("1-2")
    page.get_by_role("button", name="Save").click()


def add_a_shop(page, name, hours):
    quick_add = page.get_by_role("form", name="Add a customer")
    quick_add.get_by_label("Code").fill(name)
    quick_add.get_by_label("Class").select_option(label="Shops")
    quick_add.get_by_role("button", name="Add customer").click()
    page.get_by_role("link", name=f"Edit {name}").click()
    editor = page.get_by_role("form", name=f"Edit {name}")
    editor.get_by_label("Location").fill(HIGH_STREET)
    editor.get_by_text("Hours and visit length").click()
    editor.get_by_label("Open days and hours").fill(hours)
    editor.get_by_text("Phone and area").click()
    editor.get_by_label("Area").fill("High Street")
    editor.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name=name)).to_contain_text("High Street")
    expect(editor).to_be_hidden()


def move_the_area_to_tuesday(page):
    page.get_by_role("link", name="Standing week").click()
    for box in page.get_by_label("Tick all of High Street").all():
        box.check()
    page.get_by_label("Move the ticked to").select_option(label="Tue")
    page.get_by_role("button", name="Move").click()
    expect(page.get_by_role("region", name="Tuesday")).to_contain_text("3 visits")


def give_a_login(page, site):
    expect(page.get_by_text("Published", exact=False).first).to_be_visible()
    page.goto(f"{site}/executives/")
    page.get_by_role("link", name="No login").click()
    page.get_by_role("button", name="Give a login").click()
    return page.get_by_label("One-time link").input_value()


def accept(page, invitation):
    page.goto(invitation)
    page.get_by_label("Username").fill("nina")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Save and open my visits").click()
