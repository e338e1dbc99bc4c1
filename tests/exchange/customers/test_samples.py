"""Files like those that people bring, each with its right result, through the command line."""

import json

import pytest

from tests.exchange.spreadsheets import SAMPLES
from tourweb.cli import main

AUGUST = [f"2027-08-{day:02}" for day in range(1, 32)]
NO_VALUE = [None] * 2


@pytest.fixture
def command(capsys):
    def run(name, *options):
        code = main(["read-customers", str(SAMPLES / "customers" / name), *options])
        output, errors = capsys.readouterr()
        return json.loads(output) if code == 0 else (code, output, errors)

    return run


def in_columns(customers, keys):
    return {key: [customer[key] for customer in customers] for key in keys}


RIGHT = {
    "frequency-in-days.csv": {"every_days": [7, 14, 30], "visits": [None] * 3},
    "beat-frequency.csv": {"every_days": [7, 14], "weekdays": [["mon"], ["tue"]], "visits": NO_VALUE},
    "merged-heading-ticks.xlsx": {"code": ["C1", "C2"], "closed_weekdays": [["wed"], ["mon"]]},
    "merged-heading-weeks.xlsx": {"visits": [4, 2]},
    "longitude-first.csv": {"location": [[12.9716, 77.5946]]},
    "month-cell.xlsx": {"closed_dates": [AUGUST]},
    "code-format.xlsx": {"code": ["C042"]},
    "true-as-word.xlsx": {"active": [True, True]},
    "city-postcode.csv": {
        "address": ["1 Main St, Austin, TX, 78701", "1 Main St, Dallas, TX, 75201"],
        "area": ["Austin", "Dallas"],
    },
    "crm-report.csv": {
        "executive": ["North", "South"],
        "address": ["1 Main St, Austin, TX, 78701", "1 Main St, Dallas, TX, 75201"],
        "location": [[30.27, -97.74], [32.78, -96.8]],
    },
    "ruled-list.txt": {"code": ["100042", "100043"], "name": ["Radio Haus", "Elektro Kern"]},
    "german.csv": {
        **{"code": ["1001"], "class": ["A"], "name": ["Radio Haus"], "executive": ["Nord"]},
        **{"address": ["Ring 4, 53111, Bonn"], "closed_weekdays": [["mon"]]},
    },
    "french.csv": {
        **{"code": ["1001"], "class": ["A"], "name": ["Radio Sud"], "executive": ["Nord"]},
        **{"address": ["4 rue Haute"], "closed_weekdays": [["mon"]]},
    },
    "html-table.xls": {"code": ["0042", "C02"], "name": ["Radio & TV", "Café Sol"]},
    "spreadsheetml.xls": {"code": ["0042", "C02"], "name": ["Radio & TV", "Café Sol"]},
    "loose-string-count.xls": {"code": ["C1", "C2"], "name": ["Radio Hut", "TV Barn"]},
    "workbook-at-root.xlsx": {"code": ["C1"], "name": ["Radio Hut"]},
    "frequency-words.csv": {
        "every_days": [7, 14, None, None, None, 42, None, None, 91, 61, None],
        "visits": [None, None, 1, 2, 4, None, 2, 2, None, None, 4],
    },
}
# By file: what is asked, an answer, and the result of that answer.
ASKED = {
    "visit-days.csv": ("Which days are they?", "--answer=days-5=visit", {"weekdays": [["mon", "thu"]]}),
    "weekday-ticks.csv": (
        "tick weekdays",
        "--answer=days-4=closed",
        {"closed_weekdays": [["mon", "thu"], ["tue"]]},
    ),
    "two-code-columns.csv": ("Several columns could", "--answer=code=3", {"code": ["R1", "R2"]}),
    "sheet-for-each.xlsx": (
        "each sheet's name as the executive",
        "--sheet=*named",
        {"executive": ["North", "South"]},
    ),
    "no-class.csv": (
        "Make classes from the frequencies",
        "--answer=class=frequencies",
        {"class": ["4 a month", "2 a month"]},
    ),
    "no-code.csv": ("Make codes from the names", "--answer=code=names", {"code": ["RADIO-HUT", "TV-BARN"]}),
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_file_that_says_enough_is_read(command, name):
    assert in_columns(command(name), RIGHT[name]) == RIGHT[name]


@pytest.mark.parametrize("name", ASKED)
def test_a_file_that_leaves_something_open_is_asked_about(command, name):
    question, answer, right = ASKED[name]
    code, output, errors = command(name)
    assert (code, output) == (2, "") and question in errors
    assert in_columns(command(name, answer), right) == right


def test_an_error_in_an_open_document_is_a_problem(command):
    code, _, errors = command("error-cell.ods")
    assert code == 2 and "row 2, column C “Name”: The cell shows the error “#N/A”" in errors


def test_every_sample_has_its_result_here():
    assert {path.name for path in (SAMPLES / "customers").iterdir()} == {*RIGHT, *ASKED, "error-cell.ods"}
