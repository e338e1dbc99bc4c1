import pytest

from tests.exchange.spreadsheets import clean_rows, faults, read


def test_every_fault_is_listed_with_its_row_and_column():
    found = faults(
        "Code,Class,Visits,Weekly off,Closed dates,Lat,Long,Active\n"
        "C1,A,Often,Someday,31 Feb 2027,91,77,Maybe\n"
        "c1,Nil,,,,12,,\n"
        ",B,,,,0,0,\n"
        "1.23E+11,#REF!,,,,,,\n"
    )
    expected = [
        ("Row 2, column C", "“Often” does not say how often"),
        ("Row 2, column D", "“Someday” is not a weekday rule"),
        ("Row 2, column E", "not in the calendar"),
        ("Row 2, column F", "“91” is not a possible latitude"),
        ("Row 2, column H", "Write Yes or No"),
        ("Row 3, column A", "“c1” is also in row 2"),
        ("Row 3, column B", "The class is empty"),
        ("Row 3, column G", "Half of the location"),
        ("Row 4, column A", "The code is empty"),
        ("Row 4, column F", "open sea"),
        ("Row 5, column A", "rounded this code"),
        ("Row 5, column B", "the error “#REF!”"),
    ]
    for fault, (place, cause) in zip(sorted(found), expected, strict=True):
        assert fault.startswith(place) and cause in fault


def test_classes_are_trimmed_and_a_single_letter_is_upper_case():
    rows = clean_rows("Code,Class\n1, a \n2,key  Account\n")
    assert [row.class_name for row in rows] == ["A", "key Account"]


def test_no_visits_is_not_the_same_as_following_the_class():
    rows = clean_rows("Code;Class;Visits\n1;A;0\n2;A;Nil\n3;A;3,0\n")
    assert [row.visits for row in rows] == [0, None, 3]


def test_several_columns_of_one_kind_are_joined():
    [row] = clean_rows("Code,Class,Address 1,Address 2,Off day 1,Off day 2\n1,A,Unit 3,Mysuru,Mon,2nd Sat\n")
    assert (row.address, str(row.closed_weekdays)) == ("Unit 3, Mysuru", "Mon, 2nd Sat")


@pytest.mark.parametrize(
    ("cell", "address", "location"),
    [("12 Hill Road", "12 Hill Road", None), ("12.5, 77.5", "", (12.5, 77.5)), ("geo:1,2", "", (1, 2))],
)
def test_a_location_column_holds_an_address_or_a_point(cell, address, location):
    [row] = clean_rows(f"Code\tClass\tLocation\nC1\tA\t{cell}\n")
    assert (row.address, row.location) == (address, location)


def test_totals_remarks_and_repeated_headings_are_left_out_and_named():
    customers = read(
        "Code,Class\nC1,A\nNorth total,1\nCODE,CLASS\nTotal Gas,1\nTotal,B\nPrinted by the office\n"
    )
    assert [row.code for row in customers.rows] == ["C1", "Total Gas", "Total"]
    assert customers.table.notes == [
        "Not customers: row 3 (a total), row 4 (the headings again), "
        "row 7 (the remark “Printed by the office”)."
    ]


def test_a_second_table_with_other_headings_is_not_read_under_the_first():
    assert "Row 3 starts a second table" in faults("Code,Class,\nC1,A,\nClass,Code,Name\nB,C2,Shop\n")[0]


def test_corrections_and_skipped_rows_take_the_place_of_the_files():
    rows = clean_rows("Code,Class\nC1,\nC1,A\n", corrections={(2, 2): "b"}, skipped_rows=frozenset({3}))
    assert [(row.code, row.class_name) for row in rows] == [("C1", "B")]
