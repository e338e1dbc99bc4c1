"""Small files for the readers' tests."""

import struct
from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.exchange.customers import read_customers
from scheduler.exchange.tables import Answers

SAMPLES = Path(__file__).parent / "samples"


def workbook(rows, title="Customers"):
    book = Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    return book


def saved(book):
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx(*rows):
    return saved(workbook(rows))


def zipped(parts):
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def parts_of(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_data(rows_xml):
    """A workbook whose cells are written as another program would write them."""
    sheet = f'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{rows_xml}</sheetData></worksheet>'
    return zipped(parts_of(xlsx()) | {"xl/worksheets/sheet1.xml": sheet})


def spreadsheet_ml(rows_xml):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<Workbook xmlns="{space}" xmlns:ss="{space}">'
        '<Styles><Style ss:ID="code"><NumberFormat ss:Format="0000"/></Style></Styles>'
        f'<Worksheet ss:Name="Customers"><Table>{rows_xml}</Table></Worksheet></Workbook>'
    )


def web_archive(page):
    """An MHTML file."""
    return (
        b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="next"\r\n\r\n--next\r\n'
        b"Content-Type: text/html; charset=windows-1252\r\n"
        b"Content-Transfer-Encoding: quoted-printable\r\n\r\n" + page + b"\r\n--next--\r\n"
    )


def xlsb(*rows):
    """A binary workbook of text cells."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind % 128 + 128, kind // 128]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b"".join(
        record(0, struct.pack("<I13x", number))
        + b"".join(record(6, struct.pack("<II", column, 0) + text(cell)) for column, cell in enumerate(row))
        for number, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    entry = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Customers"))
    link = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
    return zipped(
        {
            "_rels/.rels": link.format(kind, "xl/workbook.bin"),
            "xl/workbook.bin": record(131) + record(143) + entry + record(144) + record(157) + record(132),
            "xl/_rels/workbook.bin.rels": link.format("worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": record(129) + size + record(145) + cells + record(146) + record(130),
        }
    )


def read(content, **answers):
    found = read_customers(content.encode() if isinstance(content, str) else content, Answers(**answers))
    return replace(found, rows=[_as_attributes(row) for row in found.rows])


def clean_rows(content, **answers):
    customers = read(content, **answers)
    assert (customers.table.faults, customers.table.questions) == ([], [])
    return customers.rows


def _as_attributes(row):
    """A field that the row does not give is empty."""
    empty = dict.fromkeys(COLUMNS, "") | dict.fromkeys(("frequency", "location", "last_visit", "minutes"))
    values = empty | {"active": None} | row.values
    visits = values["frequency"] and values["frequency"].visits
    return SimpleNamespace(**values, number=row.number, class_name=values["class"], visits=visits)


def faults(content, **answers):
    table = read(content, **answers).table
    return [f"{table.place(fault)}: {fault.message}" for fault in table.faults]


def untidy_workbook():
    """A dealer list as an office keeps it, with four faults and dates that could be read two ways."""
    book = workbook([["Kept by the sales office."], ["Grade A is visited most."]], "Notes")
    sheet = book.create_sheet("Dealers")
    for row in [
        ["Dealer list, 2027"],
        [],
        [
            "S.No",
            "Dealer Code",
            "DEALER NAME ",
            "Grade",
            "Sales Rep",
            "Weekly Off",
            "Closed dates",
            "Lat",
            "Long",
        ],
        [1, 42, " Lakeview\u00a0Electronics ", "a", "Asha Rao", "Mondays", "Nil", 12.9716, 77.5946],
        [2, 1001, "Café Télé", "Gold", None, "wed", "02/11/2027 - 05/11/2027", "12,9352", "77,6245"],
        [],
        [3, "C03", "Hilltop Radio & TV", "C", None, "NIL", date(2027, 11, 18), 130.358, 77.597],
        [4, "c03", "Corner Appliances", "c ", None, "-"],
        [5, "C05", "Shut for good", "C", None, "ask Ravi"],
        [None, "Total", 5],
    ]:
        sheet.append(row)
    sheet["B4"].number_format = "0000"
    sheet.merge_cells("A1:I1")
    sheet.merge_cells("E4:E9")
    return saved(book)
