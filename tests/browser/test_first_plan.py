"""The main job, on a real server with real workers."""

import re
from datetime import datetime

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.steps import create_admin, grid_cell, grid_days

CUSTOMERS = [("0042", "=1+1", "A"), ("C2", "Café Télé", "B"), ("C3", "Hilltop", "C")]


def download_workbook(page, tmp_path):
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Excel").click()
    download.value.save_as(tmp_path / "plan.xlsx")
    return load_workbook(tmp_path / "plan.xlsx", data_only=True)


def test_from_an_empty_install_to_a_workbook(page, new_site, tmp_path):
    create_admin(page, new_site, examples=False)
    page.get_by_role("link", name="Add an executive").click()
    page.get_by_label("Name").fill("West")
    page.get_by_role("button", name="Save").click()

    quick_add = page.get_by_role("form", name="Add a customer")
    for code, name, class_name in CUSTOMERS:
        quick_add.get_by_label("Code").fill(code)
        quick_add.get_by_label("Name").fill(name)
        quick_add.get_by_label("Class").select_option(label=class_name)
        quick_add.get_by_role("button", name="Add customer").click()
        expect(page.get_by_role("rowheader", name=code)).to_be_visible()
    page.get_by_role("link", name="Edit C3").click()
    page.get_by_role("form", name="Edit C3").get_by_label("Closed weekdays").fill("wednesdays")
    page.keyboard.press("Enter")
    expect(page.get_by_role("row", name="C3")).to_contain_text("Wed")

    page.get_by_role("link", name="Plan a month").click()
    page.get_by_label("Month", exact=True).fill("2027-03")
    page.get_by_role("button", name="Sun 7 Mar").click()
    expect(page.locator("#fit")).to_contain_text("Working days28")
    expect(page.get_by_text("1 day is changed")).to_be_visible()
    page.get_by_role("button", name="Reset the days").click()
    page.get_by_label("Visits for class B").fill("2")
    page.get_by_role("button", name="Reset to 6").click()
    expect(page.get_by_role("button", name="Reset")).to_have_count(0)
    page.get_by_role("button", name="Tue 2 Mar").click()
    page.get_by_role("button", name="Thu 4 Mar").click(click_count=2)
    page.get_by_label("Least visits a day").fill("1")
    expect(page.locator("#fit")).to_contain_text(
        re.compile(r"Working days25\s*Visits needed18.*7 visits too few", re.S)
    )
    page.get_by_role("button", name="Use 0 to 1 a day").click()
    expect(page.locator("#fit")).to_contain_text("The visits fit")
    page.get_by_label("Most visits a day").fill("2")
    page.get_by_role("button", name="Make the plan").click()

    page.get_by_text("Proven: no plan spaces these visits more evenly.").wait_for()
    shown = {code: grid_days(page, code) for code, _, _ in CUSTOMERS}
    assert [len(days) for days in shown.values()] == [8, 6, 4]
    assert not {3, 10, 17, 24, 31} & set(shown["C3"])
    expect(grid_cell(page, "C3", 3)).to_have_class("closed")

    header, *rows, totals = list(download_workbook(page, tmp_path)["Plan"].values)[3:8]
    assert header[4:35] == tuple(datetime(2027, 3, day) for day in range(1, 32))
    assert [row[:3] for row in rows] == CUSTOMERS
    assert {row[0]: [day for day in range(1, 32) if row[3 + day] == "X"] for row in rows} == shown
    assert [rows[0][3 + day] for day in (2, 4, 7)] == ["H", "L", "S"]
    assert (totals[0], totals[35]) == ("Total", 18)


def test_the_papers_example_through_the_real_worker(page, new_site, tmp_path):
    create_admin(page, new_site, examples=True)
    page.goto(f"{new_site.url}/?month=2005-01")
    page.get_by_role("link", name="Open The paper's executive").click()

    verdict = page.get_by_role("region", name="How good the plan is")
    verdict.get_by_text("Best possible").wait_for()
    expect(verdict).to_contain_text("114 visits")
    expect(verdict).to_contain_text("evenly spaced")
    page.get_by_text("Details", exact=True).click()
    expect(page.get_by_text("Objective (weighted deviation): 270; lower bound 270")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    assert ("Weighted deviation", 270) in [
        row[:2] for row in download_workbook(page, tmp_path)["Summary"].values
    ]

    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Print view").click()
    page.get_by_role("button", name="Print").wait_for()
    printed = page.pdf(prefer_css_page_size=True)
    assert re.findall(rb"/MediaBox \[0 0 (\d+)\.\d+ (\d+)\.\d+\]", printed) == [(b"841", b"594")]
