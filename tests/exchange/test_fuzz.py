"""A damaged file gives a reading or a message, never a traceback."""

import random

import pytest

from scheduler.exchange.holidays import read_holidays
from scheduler.exchange.tables import ALL_SHEETS_NAMED, Answers, UnreadableFile
from tests.exchange.spreadsheets import SAMPLES, parts_of, read, web_archive, xlsb, zipped

PIECES = [
    *(bytes([byte]) for byte in b'\0\xff\xc3"\n\r,;:=<>/-09'),
    b"",
    b"99999999999",
    b"nan",
    b"\xed\xa0\x80",
]
MADE = {
    "made.mhtml": web_archive(b"<table><tr><td>Code<td colspan=3D2>Class<tr><td>C1<td>A<td>Caf=E9</table>"),
    "printed.txt": b"Code  Name   Class\n----  -----  -----\nC1    Radio  A\n(1 row)\n",
    "made.xlsb": xlsb(["Code", "Class"], ["C1", "A"]),
}


def damaged(content, chance):
    for _ in range(chance.randint(1, 4)):
        place, piece = chance.randrange(len(content)), chance.choice(PIECES)
        content = content[:place] + piece + content[place + chance.choice([len(piece), len(piece), 0, 5]) :]
    return content


def damaged_inside(content, chance):
    parts = parts_of(content)
    name = chance.choice(
        [name for name in parts if "sheet" in name or name in ("content.xml", "xl/styles.xml")]
    )
    return zipped(parts | {name: damaged(parts[name], chance)})


def read_all_sheets(content):
    return read(content, sheet=ALL_SHEETS_NAMED)


def holidays(content):
    return read_holidays(content, range(2027, 2029), Answers())


@pytest.mark.parametrize(
    ("sample", "damage", "reader", "rounds"),
    [
        ("clean.csv", damaged, read, 400),
        ("dealers.xlsx", damaged, read, 50),
        ("dealers.xlsx", damaged_inside, read, 100),
        ("dealers.ods", damaged_inside, read, 100),
        ("dealers.xls", damaged, read, 150),
        ("customers/html-table.xls", damaged, read, 400),
        ("customers/spreadsheetml.xls", damaged, read, 400),
        ("customers/loose-string-count.xls", damaged, read, 15),
        ("customers/workbook-at-root.xlsx", damaged_inside, read, 100),
        ("customers/merged-heading-ticks.xlsx", damaged_inside, read, 100),
        ("customers/sheet-for-each.xlsx", damaged_inside, read_all_sheets, 100),
        ("customers/ruled-list.txt", damaged, read, 200),
        ("customers/crm-report.csv", damaged, read, 200),
        ("printed.txt", damaged, read, 200),
        ("customers/frequency-words.csv", damaged, read, 200),
        ("customers/weekday-ticks.csv", damaged, read, 200),
        ("customers/german.csv", damaged, read, 200),
        ("made.mhtml", damaged, read, 200),
        ("made.xlsb", damaged_inside, read, 20),
        ("holidays.csv", damaged, holidays, 300),
        ("holidays.ics", damaged, holidays, 200),
    ],
)
def test_seeded_damage(sample, damage, reader, rounds):
    content, chance, readings = MADE.get(sample) or (SAMPLES / sample).read_bytes(), random.Random(4), 0
    for _ in range(rounds):
        try:
            reader(damage(content, chance))
        except UnreadableFile as error:
            assert str(error).endswith((".", "?"))
        else:
            readings += 1
    assert readings
