"""Three companies' own lists, unedited, from an empty installation to plans that keep what the lists say."""

import re
from collections import defaultdict
from datetime import date, timedelta
from itertools import pairwise

import pytest
from django.db.models.signals import pre_save
from openpyxl import load_workbook

from scheduler.models import Period, Run
from tests import factories
from tests.browser.steps import log_in
from tests.exchange.spreadsheets import SAMPLES
from tests.fieldwork import set_today

MOST_CLICKS = 10
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
JANUARY = [date(2027, 1, day) for day in range(1, 32)]
PLANNING_MS = 240_000  # the first plan with routes may have to compile their search


@pytest.fixture(autouse=True)
def _short_searches():
    """The search for shorter routes would use all of its time, and no length is checked here."""

    def shorten(instance, **_):
        instance.time_limit = min(instance.time_limit, 6)

    pre_save.connect(shorten, Run)
    yield
    pre_save.disconnect(shorten, Run)


@pytest.fixture
def drop(page, live_server, inline_worker, monkeypatch):
    """Drops a company's list on the home page of an installation as it is at first, and returns its rows."""
    set_today(monkeypatch, date(2026, 12, 15))
    factories.classes()
    factories.calendar()
    log_in(page, live_server.url, factories.admin().username)

    def drop_list(name):
        path = SAMPLES / "companies" / f"{name}.xlsx"
        page.evaluate("sessionStorage.clicks = 0")
        page.add_init_script("addEventListener('click', () => sessionStorage.clicks++, true)")
        page.get_by_label("Drop your customer list here").set_input_files(path)
        headings, *rows = (row for row in load_workbook(path).active.values if row[1])
        return [dict(zip(headings, row, strict=True)) for row in rows]

    return drop_list


def press(page, *buttons):
    for name in buttons:
        page.get_by_role("button", name=name).click()


def see_the_grid(page):
    page.wait_for_url(re.compile(r"/plans/\d+/$"), timeout=PLANNING_MS)
    page.locator(".plan-grid tr[data-code]").first.wait_for()
    assert 0 < int(page.evaluate("sessionStorage.clicks")) <= MOST_CLICKS


def planned_days():
    days = defaultdict(list)
    for period in Period.objects.all():
        assert period.current.report.broken == ()
        for day, codes in sorted(period.current.visits.items()):
            for code in codes:
                days[code].append(day)
    return days


def test_a_distributors_beats(page, drop):
    shops = drop("distributor")
    press(page, "Continue", "Import and plan", "Plan the whole team")
    page.get_by_text("3 executives.").wait_for(timeout=PLANNING_MS)
    page.get_by_role("link", name="Open").first.click()
    see_the_grid(page)
    visits = planned_days()
    assert len(shops) == 540
    for shop in shops:
        beat_days = [day for day in JANUARY if WEEKDAYS[day.weekday()] == shop["Beat Day"]]
        right = [beat_days] if shop["Frequency"] == "Weekly" else [beat_days[::2], beat_days[1::2]]
        assert visits[shop["Outlet Code"]] in right


def is_available(text, day, start, end):
    if not (found := re.fullmatch(r"(.*) (\d\d):00-(\d\d):00", text or "")):
        return True
    days = found[1].split(", ")
    if "-" in found[1]:
        first, last = map(WEEKDAYS.index, found[1].split("-"))
        days = WEEKDAYS[first : last + 1]
    return WEEKDAYS[day.weekday()] in days and int(found[2]) * 60 <= start and end <= int(found[3]) * 60


def test_a_medical_representatives_doctors(page, drop):
    doctors = {row["Dr Code"]: row for row in drop("pharma")}
    press(page, "Continue", "Import and plan", "Make the plan")
    see_the_grid(page)
    visits, plan = planned_days(), Period.objects.get().current
    assert {code: len(days) for code, days in visits.items()} == {
        code: row["Visits/Month"] for code, row in doctors.items()
    }
    for day, codes in plan.visits.items():
        for code, start in zip(codes, plan.report.times[day], strict=True):
            assert is_available(doctors[code]["Available Days & Time"], day, start, start + 15)


def test_a_wholesalers_accounts(page, drop):
    accounts = {str(row["Account No"]): row for row in drop("wholesaler")}
    press(page, "Continue")
    page.get_by_label("Works on").fill("Mon-Fri")
    page.get_by_label("Workday").fill("8:30-16:30")
    press(page, "Import and plan", "Make the plan")
    see_the_grid(page)
    visits, plan = planned_days(), Period.objects.get().current
    # With driving, eight hours a day do not hold all that is due in the first month.
    notes = dict(plan.snapshot.notes_json)
    carried = {
        line.split()[0] for summary in notes if "Carried forward" in summary for line in notes[summary]
    }
    assert len(carried) < plan.visit_count / 2
    for code, account in accounts.items():
        interval = {"every 4 weeks": 28, "every 8 weeks": 56, "twice a year": 182}[account["Visit Cycle"]]
        due, reach = account["Last Visit"].date() + timedelta(interval), timedelta(interval // 2)
        if due <= JANUARY[-1] - timedelta(interval // 6) and (visits[code] or code not in carried):
            assert abs(visits[code][0] - max(due, JANUARY[0])) <= reach
        assert due - reach <= JANUARY[-1] or not visits[code]
        assert all(later - earlier >= reach for earlier, later in pairwise(visits[code]))
    for day, codes in plan.visits.items():
        starts, lengths = plan.report.times[day], [accounts[code]["Duration (min)"] for code in codes]
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
        assert day.weekday() < 5 and starts[0] >= 8.5 * 60 and ends[-1] <= 16.5 * 60
        assert all(end + 15 <= start for end, start in zip(ends, starts[1:], strict=False))
