"""The executive's phone with the network off."""

from datetime import UTC, datetime

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from scheduler.models import Outcome
from tests import factories
from tests.browser.steps import log_in
from tests.factories import march
from tests.fieldwork import published, set_today
from tests.processes import eventually

VISITS = {march(10): ["C001", "C002"], march(11): ["C003"], march(12): ["C004"]}


class Phone:
    def __init__(self, page, site):
        self.page, self.site, self.has_signal = page, site, True
        page.set_viewport_size({"width": 375, "height": 667})
        page.clock.set_system_time(datetime.now(UTC))

    def signal(self, on):
        """A service worker's own requests pass the browser's offline switch, so they are cut as well."""
        context = self.page.context
        if on:
            context.unroute("**/*")
        else:
            context.route(
                "**/*", lambda route: route.abort() if route.request.service_worker else route.fallback()
            )
        context.set_offline(not on)

    def start(self, name="nina"):
        log_in(self.page, self.site, name)
        expect(self.page.get_by_text("This week is kept on this device")).to_be_visible()

    def open(self, day):
        """Without a signal the phone goes by its own clock."""
        noon = datetime(2027, 3, day, 12, tzinfo=UTC)
        self.page.clock.set_system_time(noon)
        for worker in self.page.context.service_workers:  # which Playwright's clock does not reach
            worker.evaluate("time => { Date.now = () => time }", noon.timestamp() * 1000)
        self.page.goto(f"{self.site}/field/?day={march(day)}")

    def stop(self, code):
        return self.page.locator(f'[data-code="{code}"]')

    def tap(self, code, name):
        self.stop(code).get_by_role("button", name=name).click()

    def write(self, code, note):
        self.stop(code).locator("form summary").click()
        self.stop(code).get_by_role("textbox").fill(note)
        self.tap(code, "Save note")

    def log_out(self):
        self.page.locator(".top summary").click()
        self.page.get_by_role("button", name="Log out").click()

    def kept(self):
        return self.page.evaluate(
            """async () => ({
                marks: Object.keys(localStorage).filter(key => key.includes("mark")).length,
                week: Boolean(await caches.match("/kept-week")),
            })"""
        )


@pytest.fixture
def nina(transactional_db, monkeypatch):
    executive = factories.executive(name="Nina", user=factories.user("nina"))
    factories.customers(executive, 4)
    set_today(monkeypatch, march(10))
    published(executive, VISITS)
    return executive


@pytest.fixture
def phone(page, live_server, nina):
    phone = Phone(page, live_server.url)
    phone.start()
    return phone


def recorded():
    return sorted((each.date.day, each.code, each.kind, each.note) for each in Outcome.objects.all())


def test_two_days_of_marks_wait_and_are_sent_once_after_a_replan(phone, page, nina, monkeypatch):
    sent = []
    page.on("response", lambda reply: reply.request.method == "POST" and sent.append(reply.request.post_data))
    phone.signal(False)
    phone.tap("C001", "Done")
    phone.tap("C002", "Missed")
    phone.write("C002", "Shut <b>early")
    expect(phone.stop("C001").get_by_text("Waiting to send")).to_be_visible()
    expect(page.get_by_text("3 marks waiting on this phone, to be sent")).to_be_visible()

    phone.open(10)
    expect(page.get_by_text("No signal. This is the copy")).to_be_visible()
    expect(page.locator("#tally")).to_have_text("2 visits 1 done 1 missed")
    expect(phone.stop("C002").locator(".note")).to_have_text("Shut <b>early")
    assert [each["id"] for each in Axe().run(page).response["violations"]] == []
    page.get_by_role("link", name="Next day").click()
    expect(page.get_by_text("can be marked when the day comes")).to_be_visible()
    expect(phone.stop("C003").get_by_role("button", name="Done")).to_be_hidden()

    phone.open(11)
    page.goto(phone.site)
    expect(page.get_by_role("heading", name="Today, Thu 11 Mar")).to_be_visible()
    phone.tap("C003", "Done")
    page.get_by_role("link", name="Month").click()
    page.get_by_role("link", name="Open the week").click()
    expect(phone.stop("C003").locator(".outcome")).to_have_text("DoneWaiting to send")
    assert recorded() == []

    published(nina, {march(10): ["C001", "C002"], march(15): ["C003"], march(12): ["C004"]})
    set_today(monkeypatch, march(11))
    phone.signal(True)
    page.get_by_role("link", name="Show the latest").click()
    expect(page.get_by_text("This week is kept on this device")).to_be_visible()
    assert recorded() == [
        (10, "C001", "done", ""),
        (10, "C002", "missed", "Shut <b>early"),
        (11, "C003", "done", ""),
    ]
    assert len(sent) == len(set(sent)) == 4
    assert phone.kept() == {"marks": 0, "week": True}


def test_a_mark_waits_through_a_new_login_and_is_never_sent_under_anothers(phone, page):
    factories.executive(name="Sam", user=factories.user("sam"))
    phone.signal(False)
    phone.tap("C001", "Done")
    Session.objects.all().delete()
    phone.signal(True)
    page.get_by_role("link", name="Log in again to send").click()
    expect(page.get_by_text("1 mark waiting on this phone")).to_be_visible()
    eventually(lambda: phone.kept() == {"marks": 1, "week": False})

    phone.start("sam")
    assert (recorded(), phone.kept()["marks"]) == ([], 1)
    phone.start("nina")
    assert recorded() == [(10, "C001", "done", "")]
    expect(phone.stop("C001").get_by_role("button", name="Done")).to_have_attribute("aria-pressed", "true")


def test_a_refused_mark_stays_in_view_until_it_is_dismissed(phone, page):
    phone.signal(False)
    phone.open(12)
    phone.write("C004", "A day early")
    phone.signal(True)
    expect(page.locator("#refused")).to_contain_text("“A day early”. Fri 12 Mar has not come yet")
    page.get_by_role("button", name="Dismiss").click()
    expect(page.locator("#refused")).to_be_empty()
    assert recorded() == []


def test_logging_out_warns_of_unsent_marks_and_clears_the_phone(phone, page):
    page.route("**/record/", lambda route: route.fulfill(status=200, body="Welcome to the hotel"))
    phone.tap("C001", "Done")
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.accept())
        phone.log_out()
    assert "deletes 1 mark that could not be sent" in asked.value.message
    expect(page.get_by_role("heading", name="Log in")).to_be_visible()
    assert phone.kept() == {"marks": 0, "week": False}


def test_the_phone_pages_can_be_installed(phone, page):
    tools = page.context.new_cdp_session(page)
    manifest = tools.send("Page.getAppManifest")
    assert manifest["errors"] == [] and manifest["manifest"]["startUrl"] == f"{phone.site}/field/"
    obstacles = {
        each["errorId"] for each in tools.send("Page.getInstallabilityErrors")["installabilityErrors"]
    }
    assert obstacles <= {"in-incognito"}
