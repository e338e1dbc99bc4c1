"""Holiday files as publishers and calendar programs write them."""

from pathlib import Path

import pytest

from scheduler.exchange.holidays import read_holidays
from scheduler.exchange.tables import Answers
from tests.exchange.holidays.test_files import calendar, names, read

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize(
    ("file", "year", "days", "left_out"),
    [
        ("outlook.csv", 2027, "01-26", ["“Team call” is not an all-day event."]),
        ("superseded.ics", 2027, "04-08", ["“Stocktaking” is replaced by a later version of itself."]),
        ("empty-rule.ics", 2027, "03-15", []),
        ("date-start-timed-end.ics", 2027, "07-01 10-01", []),
        ("observance-french.ics", 2027, "07-14", ["“Réveillon” is an observance, not a public holiday."]),
        (
            "make-up-workday.ics",
            2026,
            "05-01 05-02 05-03 05-04 05-05",
            ["“上班(调休补班)” is a working day, not a holiday."],
        ),
        ("long-history.csv", 2027, "01-01 05-05", []),
        ("year-in-title.csv", 2027, "01-26 08-15", []),
    ],
)
def test_a_file_gives_its_holidays_and_names_the_rest(file, year, days, left_out):
    found = read_holidays((FILES / file).read_bytes(), range(year, year + 1), Answers())
    assert " ".join(f"{day:%m-%d}" for day in sorted(found.names)) == days
    assert (found.left_out, found.questions, found.doubts) == (left_out, [], {})


@pytest.mark.parametrize(
    ("events", "days"),
    [
        (["DTSTART:20270301 DTEND:20270302T183000Z"], "03-01 03-02"),
        (["DTSTART:20270301 DTEND:20270303T050000Z"], "03-01 03-02"),
        (["DTSTART:20270301T000000 DTEND:20270303"], "03-01 03-02"),
        (["DTSTART:20270301 EXDATE: RDATE;VALUE=DATE: DTEND:"], "03-01"),
        (["DTSTART:20270301", "DTSTART:20270401"], "03-01 04-01"),
        (["DTSTART:20270301 SEQUENCE:2 STATUS:CANCELLED", "DTSTART:20270301 SEQUENCE:1"], ""),
        (
            ["DTSTART:20260301 RRULE:FREQ=YEARLY", "SEQUENCE:3 RECURRENCE-ID:20260301 DTSTART:20260305"],
            "03-01",
        ),
        (["DTSTART:20270301 DESCRIPTION:Gedenktag"], ""),
        (["DTSTART:20270301 DESCRIPTION:祭日\\nGoogleカレンダーの[設定]>[日本の祝日]"], ""),
        (["DTSTART:20270301 SUMMARY:Workday"], ""),
        (["DTSTART:20270301 SUMMARY:Non-workday"], "03-01"),
        (["DTSTART:20270301 SUMMARY:劳动节 DESCRIPTION:5月9日上班"], "03-01"),
    ],
)
def test_events(events, days):
    assert " ".join(names(calendar(*events))) == days


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Holiday,2026,2027\nEaster Monday,6 April,29 March\nMay Day,4 May,3 May", "03-29 05-03"),
        ("Holidays 2026-27\nDate,Holiday\n15 Aug,A\n25 Dec,B\n26 Jan,C", "01-26"),
        ("Year,Date,Holiday\n2026,8 Nov,A\n2027,29 Oct,A", "10-29"),
        ("Feiertage 2027\nDatum;Feiertag\n01.05.;A\n25.12.;B", "05-01 12-25"),
        ("Issued 1 Dec 2026\nHolidays 2027\nDate,Holiday\n26 Jan,A", "01-26"),
        ("Day,Fecha del evento,Holiday\nTuesday,26 Jan 2027,A", "01-26"),
        ("Name,Start,End\nA,2027-04-01 00:00,2027-04-03 00:00", "04-01 04-02"),
        (
            "Name,Start,End\nA,2027-04-01 00:00,2027-04-02 00:00\nB,2027-05-01 00:00,2027-05-01 00:00",
            "04-01 04-02 05-01",
        ),
        (
            "Date,Holiday,Type\n1 Mar 2027,A,Observance\n6 Mar 2027,B,Working day\n8 Mar 2027,C,Public",
            "03-08",
        ),
    ],
)
def test_lists(text, days):
    assert " ".join(names(text.encode())) == days
    assert not read(text.encode()).questions


def test_a_year_that_the_dates_do_not_give_is_never_assumed_in_silence():
    assert read(b"Date,Holiday\n26 Jan,A").notes == [
        "The file gives no year, so its dates are taken to be in 2027."
    ]
    last_years = read(b"Holidays 2026\nDate,Holiday\n26 Jan,A")
    assert (last_years.names, last_years.other_years) == ({}, {2026})


def test_optional_holidays_and_wrong_weekdays_are_doubted():
    found = read(b"Date,Day,Holiday,Type\n26 Jan,Monday,A,\n1 Mar,Monday,B,Restricted\n2 Mar,Tuesday,C,Fixed")
    assert {day.day: doubt for day, doubt in found.doubts.items()} == {
        26: "the list says Monday",
        1: "marked “Restricted”",
    }


def test_a_date_in_three_columns_is_joined_and_a_second_column_of_dates_is_named():
    content = b"Year,Month,Day,Name,Observed\n2027,7,4,Fourth,2027-07-05\n2027,Aug,15,Fifteenth,\n"
    found = read_holidays(content, range(2027, 2028), Answers())
    assert list(map(str, found.names)) == ["2027-07-04", "2027-08-15"]
    assert found.notes == ["Column E “Observed” holds dates too, which are not read."]
