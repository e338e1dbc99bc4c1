from dataclasses import replace
from datetime import date, datetime, time
from io import BytesIO
from itertools import pairwise

import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from scheduler.engine import Customer, DayOff, Problem, Result, Status, VisitClass
from scheduler.exchange.workbook import grid_workbook, plan_workbook
from scheduler.exchange.workbook.pages import page_ends
from tests.display.plans import DOCTORS_DAY, doctors, grid_of
from tests.factories import march


def workbook(visits, status=Status.OPTIMAL, end=None, **problem):
    customers = (
        Customer("0042", "A", "=1+1", closed=frozenset({march(2)}), location=(0, 1)),
        Customer("=CMD()", "+B", "#N/A\x07", pinned=frozenset({march(2)})),
    )
    classes = (VisitClass("A", 2, 5), VisitClass("+B", 1, 1))
    days_off = {march(3): DayOff.HOLIDAY, march(4): DayOff.HEAD_OFFICE, march(7): DayOff.WEEKLY_OFF}
    built = Problem(march(1), end or march(7), 0, 2, classes, customers, days_off=days_off, **problem)
    # data_only reads what a viewer that never recalculates would show.
    return load_workbook(BytesIO(plan_workbook(built, Result(status, visits))), data_only=True)


GOOD = {march(1): ["0042"], march(2): ["=CMD()"], march(6): ["0042"]}


def test_the_grid_comes_first_with_real_dates_totals_and_text_that_stays_text():
    book = workbook(GOOD)
    assert book.sheetnames == ["Plan", "Day by day", "Summary"]
    assert list(book["Plan"].values)[3:7] == [
        ("Code", "Customer", "Class", "Visits", *(datetime(2027, 3, day) for day in range(1, 8)), "Total"),
        ("0042", "=1+1", "A", 2, "X", None, "G", "H", None, "X", "S", 2),
        ("=CMD()", "#N/A ", "+B", 1, None, "X", "G", "H", None, None, "S", 1),
        ("Total", None, None, 3, 1, 1, None, None, 0, 1, None, 3),
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "d"}


def test_customers_who_are_not_due_take_no_rows_of_the_grid():
    customers = tuple(
        Customer(code, "A", every_days=90, due=(due,))
        for code, due in (("now", march(2)), ("later", march(30)))
    )
    problem = Problem(march(1), march(7), 0, 2, (VisitClass("A", 1, 1),), customers)
    book = load_workbook(BytesIO(plan_workbook(problem, Result(Status.OPTIMAL, {march(2): ["now"]}))))
    firsts = [row[0] for row in book["Plan"].values]
    assert firsts[4:8] == ["now", "Total", None, "Not listed: 1 customer not due in this period."]


def test_the_grid_is_frozen_marked_and_set_up_to_print():
    sheet = workbook(GOOD)["Plan"]
    assert (sheet.freeze_panes, sheet.page_setup.orientation, sheet.page_setup.paperSize) == (
        "E5",
        "landscape",
        9,
    )
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert [sheet[cell].style for cell in ("E5", "F5", "G5", "F6")] == [
        "visit 0",
        "closed",
        "off",
        "visit 1 pinned",
    ]


def test_day_by_day_has_a_row_for_each_visit():
    rows = list(workbook(GOOD)["Day by day"].values)
    assert [(row[0].day, *row[1:3], row[-1]) for row in rows[1:]] == [
        (1, 1, "0042", None),
        (2, 1, "=CMD()", "Pinned"),
        (6, 1, "0042", None),
    ]


def test_a_best_effort_marks_what_was_bent_and_lists_what_was_left_out():
    book = workbook({march(5): ["0042"], march(6): ["0042"]}, Status.RELAXED)
    assert [book["Plan"][cell].style for cell in ("J5", "L6", "F6")] == ["broken", "broken", "broken pinned"]
    summary = [row[0] for row in book["Summary"].values]
    assert "0042 =1+1: too soon on Sat 6 Mar (the minimum gap is 2 working days)" in summary
    assert "=CMD() #N/A : 1 visit left out (0 of 1)" in summary


def test_distances_show_by_day_and_in_all():
    row = list(workbook(GOOD, base=(0, 0))["Plan"].values)[7]
    assert (row[0], row[4], row[-1]) == ("km", 222.4, 444.8)


def test_a_long_plan_prints_a_month_a_page():
    sheet = workbook(GOOD, end=date(2027, 5, 31))["Plan"]
    assert [each.id for each in sheet.col_breaks.brk] == [4 + 31, 4 + 61]
    assert sheet.cell(2, 4 + 32).value == "April 2027"


def book_of(grid):
    return load_workbook(BytesIO(grid_workbook(grid)))


def test_the_list_of_visits_has_times_and_what_the_company_keeps():
    problem = doctors()
    problem = replace(problem, customers=tuple(replace(each, area="Old town") for each in problem.customers))
    details = {
        "D1": {"phone": "+91 555", "extra": [["Speciality", "=ENT"]]},
        "D3": {"extra": [["Note", "007"]]},
    }
    sheet = book_of(grid_of(problem, DOCTORS_DAY, details=details, executive="R&D &Z"))["Day by day"]
    assert list(zip(*sheet.values, strict=True))[2:] == [
        ("Start", time(10), time(12, 20), time(14, 10)),
        ("End", time(10, 30), time(12, 50), time(14, 40)),
        ("Drive (min)", 20, 20, 20),
        ("Code", "D1", "D2", "D3"),
        ("Customer", "Dr Rao", "Dr Sen", "Dr Iyer"),
        ("Class", *["Doctors"] * 3),
        ("Address", None, None, None),
        ("Area", *["Old town"] * 3),
        ("Phone", "+91 555", None, None),
        ("Note", "Leave at 09:40", "Appointment at 12:20; 1 h 30 min wait", "After lunch; back at 15:00"),
        ("Speciality", "=ENT", None, None),
        ("Note", None, None, "007"),
    ]
    assert (sheet["M2"].data_type, sheet["M2"].quotePrefix, sheet["H2"].quotePrefix) == ("s", True, False)
    assert sheet.oddFooter.left.text.startswith("R&&D &&Z")
    assert sheet.oddFooter.left.text.endswith("Driving times are by road.")


def test_no_day_is_split_across_printed_pages_and_each_opens_under_a_heavy_line():
    customers = tuple(Customer(f"C{number}", "A") for number in range(14))
    problem = Problem(march(1), march(10), 0, 20, (VisitClass("A", 10, 1),), customers)
    visits = {day: [each.code for each in customers] for day in problem.dates}
    sheet = book_of(grid_of(problem, visits))["Day by day"]
    first_rows = [row[0].row for row in sheet.iter_rows(min_row=2) if row[-1].border.top.style == "medium"]
    assert first_rows == list(range(2, 142, 14))
    page_starts = [2, *(each.id + 1 for each in sheet.row_breaks.brk)]
    assert len(page_starts) > 2 and set(page_starts) <= set(first_rows)
    tallest = max(later - earlier + 1 for earlier, later in pairwise([*page_starts, 142]))
    points_of_a4 = 595 - 72 * (sheet.page_margins.top + sheet.page_margins.bottom)
    assert tallest * sheet.row_dimensions[2].height * sheet.page_setup.scale / 100 <= points_of_a4
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage


def test_a_day_longer_than_a_page_has_its_pages_to_itself():
    assert list(page_ends([3, 3, 25, 2, 8, 1], 10)) == [6, 31, 41]


def test_many_own_columns_are_kept_but_do_not_shrink_the_print():
    details = {"D1": {"extra": [[f"Column {number}", "x" * 200] for number in range(20)]}}
    sheet = book_of(grid_of(doctors(), DOCTORS_DAY, details=details))["Day by day"]
    assert (sheet.max_column, sheet.page_setup.scale >= 60) == (30, True)


@pytest.mark.parametrize("name", [' a <b> & "c" ', "é😀\nz", "]]></t>", "_x0041_", "12"])
def test_other_readers_find_the_same_text(name):
    problem = doctors()
    first, *others = problem.customers
    content = grid_workbook(
        grid_of(replace(problem, customers=(replace(first, name=name), *others)), DOCTORS_DAY)
    )
    rows = CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_name("Day by day").to_python()
    assert rows[1][:7] == [date(2027, 3, 1), 1, time(10), time(10, 30), 20, "D1", name]
    # A streaming reader trusts the size that a sheet states.
    assert len(list(load_workbook(BytesIO(content), read_only=True)["Day by day"].values)) == 4
