"""Workbooks. The `dealers` samples are one sheet as LibreOffice saves it in each format."""

import struct
from datetime import date, datetime

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from scheduler.exchange.tables import UnreadableFile
from scheduler.exchange.tables.numbers import number_text
from tests.exchange.spreadsheets import (
    SAMPLES,
    clean_rows,
    faults,
    read,
    saved,
    with_sheet_data,
    workbook,
    xlsb,
    xlsx,
    zipped,
)

HEADINGS = '<row><c t="str"><v>Code</v></c><c t="str"><v>Class</v></c><c t="str"><v>Name</v></c></row>'


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_each_format_gives_the_same_values(extension):
    content = (SAMPLES / f"dealers.{extension}").read_bytes()
    rows = read(content).rows
    assert [(row.number, row.code, row.name, row.executive, row.visits, row.active) for row in rows] == [
        (4, "0042", "Café Télé", "North", 3, True),
        (5, "1001", "Hilltop", "North", None, False),
        (6, "C-007", "", "South", None, None),
    ]
    assert [str(row.closed_dates) for row in rows] == ["2027-03-15", "2027-03-18, 2027-03-20", ""]
    assert rows[0].location == (12.9716, 77.5946)
    [fault] = faults(content)
    assert fault.startswith("Sheet “Dealers”, row 6, column B “Name”: The cell shows the error “#N/A”")


@pytest.mark.parametrize(
    ("number", "number_format", "text"),
    [
        (1001.0, "General", "1001"),
        (1001.0, "0.00", "1001"),
        (123456789012345.0, "General", "123456789012345"),
        (42.0, "00000", "00042"),
        (123456.0, "0000", "123456"),
        (42.0, r"\C000_);(000)", "C042"),
        (12345.0, "000-000", "012-345"),
        (42.0, '"C"#000', "C042"),
        (42.0, '"C-"General', "C-42"),
        (42.0, "#0000", "0042"),
        (42.0, "[$-409]00000", "00042"),
        (42.0, "[Blue]0000;[Red]-0000", "0042"),
        (1001.0, "#,##0", "1001"),
        (1001.0, "[$€-407]0", "1001"),
        (3.0, "# ?/?", "3"),
        (30.0, '0" days"', "30 days"),
        (46600.0, "mmm-yy", "Aug 2027"),
        (46614.0, "mmm-yy", "2027-08-15"),
        (46600.0, "[$-409]d-mmm-yy", "2027-08-01"),
        (0.375, "h:mm", "09:00"),
        (0.1 + 0.2, "0", "0.3"),
        (46461.75, "dd/mm/yyyy hh:mm", "2027-03-15"),
        (1e12, "d-mmm-yy", "########"),
    ],
)
def test_numbers_read_as_their_owner_means_them(number, number_format, text):
    assert number_text(number, number_format) == text


def test_dates_counted_from_1904():
    book = workbook([["Code", "Class", "Closed dates"], ["C1", "A", datetime(2027, 3, 15, 9, 30)]])
    book.epoch = CALENDAR_MAC_1904
    assert str(clean_rows(saved(book))[0].closed_dates) == "2027-03-15"


def test_rich_text_escapes_and_pronunciation_guides():
    rich = CellRichText("Lake", TextBlock(InlineFont(b=True), "view"))
    assert clean_rows(xlsx(["Code", "Class", "Name"], ["C1", "A", rich]))[0].name == "Lakeview"
    name = "<is><t>東京_x000D_店</t><rPh><t>トウキョウ</t></rPh></is>"
    row = f'<row><c><v>1</v></c><c t="str"><v>A</v></c><c t="inlineStr">{name}</c></row>'
    assert clean_rows(with_sheet_data(HEADINGS + row))[0].name == "東京 店"


@pytest.mark.parametrize("value", ["", "<v/>", "<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_not_taken_for_empty(value):
    row = f'<row><c><v>1</v></c><c t="str"><v>A</v></c><c><f>Z9</f>{value}</c></row>'
    assert "result was not saved" in faults(with_sheet_data(HEADINGS + row))[0]


def test_a_formula_that_gives_empty_text_is_empty():
    row = '<row><c><v>1</v></c><c t="str"><v>A</v></c><c t="str"><f>""</f><v></v></c></row>'
    assert clean_rows(with_sheet_data(HEADINGS + row))[0].name == ""


def test_codes_that_the_spreadsheet_has_spoiled_are_named():
    first, second = faults(xlsx(["Code", "Class"], [date(2027, 3, 1), "A"], [1234567890123456789, "A"]))
    assert "turned this code into the date 2027-03-01" in first
    assert "rounded this code" in second


def test_an_xls_whose_sectors_form_a_loop_is_refused():
    content = (SAMPLES / "dealers.xls").read_bytes()
    chain, loop = struct.pack("<3i", 33, 34, 35), struct.pack("<3i", 33, 34, 32)
    assert content.count(chain) == 1
    with pytest.raises(UnreadableFile, match="damaged"):
        read(content.replace(chain, loop))


def test_a_binary_workbook_is_read_with_a_word_on_what_is_lost():
    customers = read(xlsb(["Code", "Class", "Name"], ["C1", "A", "Café"]))
    assert [(row.code, row.name) for row in customers.rows] == [("C1", "Café")]
    assert "binary workbook (.xlsb), which is read without its formats" in customers.table.notes[0]


def test_one_far_away_cell_costs_nothing():
    book = workbook([["Code", "Class"], ["C1", "A"]])
    book.active["XFD1048576"] = "x"
    customers = read(saved(book))
    assert [row.code for row in customers.rows] == ["C1"]
    assert "row 1048576" in customers.table.notes[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx(["Code"])[:900], "damaged"),
        (with_sheet_data("<row>"), "damaged"),
        (zipped({"word/document.xml": "<a/>"}), "not a spreadsheet"),
        (zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged"),
        (zipped({"META-INF/manifest.xml": "<encryption-data/>"}), "password"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "built-in default password"),
        (zipped({"xl/workbook.bin": "?"}), r"binary workbook \(.xlsb\)"),
        (xlsx(), "empty"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_is_refused_with_the_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content)
