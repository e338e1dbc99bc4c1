"""A company's own spreadsheet and calendar, from an empty install to the grid."""

from playwright.sync_api import expect

from tests.browser.steps import create_admin, grid_cell, grid_days
from tests.exchange.spreadsheets import untidy_workbook

# November 2027 starts on a Monday, and that day is Karnataka's own holiday.
WEEKLY_OFFS = [7, 13, 14, 21, 27, 28]
STATE_HOLIDAY = 1


def upload_workbook(page, site):
    page.goto(f"{site.url}/customers/import/")
    file = {"name": "Dealers.xlsx", "mimeType": "application/octet-stream", "buffer": untidy_workbook()}
    page.get_by_label("Spreadsheet").set_input_files(file)
    page.get_by_role("button", name="Preview the import").click()
    expect(page.get_by_role("combobox", name="Sheet")).to_have_value("Dealers")
    expect(page.get_by_label("Headings in row")).to_have_value("3")
    expect(page.get_by_label("Column F holds")).to_have_value("closed_weekdays")


def mend_and_import(page):
    page.get_by_label("Day first").check()
    page.get_by_label("Class “Gold”").select_option(label="B")
    expect(page.get_by_label("Asha Rao")).to_be_checked()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_role("button", name="Continue")).to_have_count(0)
    expect(page.locator(".problems tbody th")).to_have_text(
        ["Row 7, column H “Lat”", "Row 8, column B “Dealer Code”", "Row 9, column F “Weekly Off”"]
    )
    page.get_by_label("Leave out row 9").check()
    page.get_by_label("Row 7, column H").fill("13.0358")
    page.get_by_label("Row 8, column B").fill("C04")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Ready: 4 customers to add")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("row", name="0042")).to_contain_text("Lakeview Electronics")


def set_calendar(page, site):
    page.get_by_role("link", name="Calendars").click()
    page.get_by_role("link", name="Change weekly offs").click()
    page.get_by_label("Weekly offs").fill("Sundays, second and fourth Saturday")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Weekly offs: Sun, 2nd Sat, 4th Sat")).to_be_visible()
    page.goto(f"{site.url}/calendars/?year=2027")
    page.get_by_label("Country").select_option(label="India")
    page.get_by_label("State").select_option(label="Karnataka")
    page.get_by_role("button", name="Fill 2027").click()
    expect(page.locator('[data-date="2027-11-01"]')).to_contain_text("Rajyotsava")


def test_from_an_untidy_workbook_and_a_real_calendar_to_the_grid(page, new_site):
    create_admin(page, new_site, examples=False)
    page.get_by_role("link", name="Calendars").wait_for()
    upload_workbook(page, new_site)
    mend_and_import(page)
    set_calendar(page, new_site)

    page.goto(f"{new_site.url}/plans/new/?month=2027-11")
    page.get_by_role("button", name="Make the plan").click()
    page.get_by_text("Best possible", exact=True).wait_for()

    visits = {code: grid_days(page, code) for code in ("0042", "1001", "C03", "C04")}
    assert [len(days) for days in visits.values()] == [8, 6, 4, 4]
    marks = page.locator('.plan-grid tr[data-code="C04"] td').all_inner_texts()[:30]
    assert [day for day, mark in enumerate(marks, 1) if mark == "S"] == WEEKLY_OFFS
    assert marks[STATE_HOLIDAY - 1] == "G"
    for code, closed in {"0042": [8, 15, 22, 29], "1001": [2, 3, 4, 5, 10, 17, 24], "C03": [18]}.items():
        assert not set(visits[code]) & {*closed, *WEEKLY_OFFS, STATE_HOLIDAY}
        for day in closed:
            expect(grid_cell(page, code, day)).to_have_class("closed")
