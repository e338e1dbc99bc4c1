"""Finding the sheet, the headings and the columns, and settling the order of dates."""

from datetime import date

import pytest

from scheduler.exchange.customers import VOCABULARY
from tests.exchange.spreadsheets import clean_rows, faults, read, saved, untidy_workbook, workbook, xlsx


def closures(*cells, **answers):
    return read(
        xlsx(["Code", "Class", "Closed dates"], *([n, "A", cell] for n, cell in enumerate(cells))), **answers
    )


def test_a_notes_sheet_titles_merged_cells_and_empty_rows():
    customers = read(untidy_workbook())
    assert (customers.table.sheet_name, customers.table.header_row) == ("Dealers", 3)
    assert [(row.number, row.code, row.class_name, row.executive) for row in customers.rows[:3]] == [
        (4, "0042", "A", "Asha Rao"),
        (5, "1001", "Gold", "Asha Rao"),
        (7, "C03", "C", "Asha Rao"),
    ]
    assert customers.table.notes == [
        "Not read: sheet “Notes”.",
        "Not read: column A “S.No”.",
        "Not customers: row 10 (a total).",
    ]


@pytest.mark.parametrize(
    ("headings", "fields"),
    [
        ("OUTLET CODE|Outlet|Category|Weekly Off|Sales Rep", "code name class closed_weekdays executive"),
        ("dealer_id|DealerName|Grade (A/B/C)|Visits/Month|Lng", "code name class frequency longitude"),
        ("Account|Customer|Tier*|Address 1|Address 2", "code name class address address"),
        ("Sr No|A/C No.|Party Name|Region|Executive", "- code name - executive"),
        ("Outlet|Category|Class|Pin code", "code - class postcode"),
        ("Customer #|Closed (dates)|Closed (weekdays)", "code closed_dates closed_weekdays"),
    ],
)
def test_the_trades_headings(headings, fields):
    row = dict(enumerate(headings.split("|"), 1))
    assert " ".join(VOCABULARY.mapping(row).get(column, "-") for column in row) == fields


def test_headings_in_two_rows():
    book = workbook([["Code", "Class", "GPS"], [None, None, "Lat", "Long"], ["C1", "A", 12.5, 77.5]])
    for cells in ("A1:A2", "B1:B2", "C1:D1"):
        book.active.merge_cells(cells)
    assert clean_rows(saved(book))[0].location == (12.5, 77.5)


def test_columns_that_are_missing_or_doubled_are_named():
    assert faults("Class,Phone\nA,1\n") == [": No column holds the code. Head one “Code”."]
    assert "No column holds the longitude" in faults("Code,Class,Lat\nC1,A,12\n")[0]
    assert "B “Class” and C “class” both hold" in faults("Code,Class,class\nC1,A,B\n")[0]


def test_rows_with_no_headings_are_mapped_by_hand():
    rows = clean_rows("A\tC1\nB\tC2\n", header_row=0, mapping={1: "class", 2: "code"})
    assert [(row.code, row.class_name) for row in rows] == [("C1", "A"), ("C2", "B")]


def test_two_sheets_of_customers_get_a_question():
    book = workbook([["Code", "Class"], ["N1", "A"]], "North")
    south = book.create_sheet("South")
    south.append(["Code", "Class"])
    south.append(["S1", "A"])
    assert list(read(saved(book)).table.questions[0].options) == ["*named", "*", "North", "South"]
    assert clean_rows(saved(book), sheet="south")[0].code == "S1"
    assert "No sheet is called “West”" in read(saved(book), sheet="West").table.questions[0].text


@pytest.mark.parametrize(("proof", "day"), [("15/03/2027", "2027-04-03"), ("03/15/2027", "2027-03-04")])
def test_one_date_settles_the_order_for_the_whole_file(proof, day):
    customers = closures("03/04/2027", proof)
    assert (str(customers.rows[0].closed_dates), customers.table.questions) == (day, [])


def test_where_nothing_settles_the_order_there_is_one_question():
    table = closures("2027-03-15", "03/04/2027", "05/06/2027").table
    assert table.faults == []
    assert [question.text[:21] for question in table.questions] == ["“03/04/2027” in row 3"]
    assert str(closures("03/04/2027", dates="mdy").rows[0].closed_dates) == "2027-03-04"


def test_a_file_with_both_orders_is_asked_about_and_the_odd_date_named():
    cells = ("15/03/2027", "03/16/2027")
    assert "row 2 is day first, but “03/16/2027” in row 3" in closures(*cells).table.questions[0].text
    assert [fault.row for fault in closures(*cells, dates="dmy").table.faults] == [3]


def test_dates_that_the_spreadsheet_may_have_swapped_get_a_warning():
    assert "may have swapped" in closures("15/03/2027", date(2027, 4, 3)).table.notes[0]
    assert closures("15/03/2027", date(2027, 4, 23)).table.notes == []
