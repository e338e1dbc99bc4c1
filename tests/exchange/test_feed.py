from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import icalendar
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.display.places import Place
from scheduler.display.travel import Basis, Distance
from scheduler.exchange import feed
from scheduler.exchange.feed import Event, EventStatus, track_visits
from tests.factories import march

plans = st.dictionaries(st.integers(1, 6).map(march), st.lists(st.sampled_from("ab"), unique=True))
hostile = st.lists(st.sampled_from([*'\r\n\x00\x1b\u2028;,:"é界 x', "END:VEVENT", "ATTENDEE:"])).map("".join)


def calendar_file(name, events, zone="UTC"):
    return feed.calendar_file(name, events, zone, march(1))


def event(place, **fields):
    return Event(
        "1/a", march(31), place, EventStatus.CONFIRMED, 1, datetime(2027, 2, 1, tzinfo=UTC), **fields
    )


def test_a_visit_that_moves_past_another_keeps_its_number():
    first = {march(1): ["a"], march(8): ["a"], march(15): ["a"]}
    second = {march(8): ["a"], march(12): ["a"], march(15): ["a"]}
    assert track_visits([first, second]) == (
        {("a", 1): march(12), ("a", 2): march(8), ("a", 3): march(15)},
        {},
    )


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(plans, min_size=2, max_size=4))
def test_importing_each_version_in_turn_leaves_exactly_the_last(versions):
    calendar = {}
    for count in range(1, len(versions) + 1):
        held, dropped = track_visits(versions[:count])
        stayed = {key: day for key, day in calendar.items() if key[0] in versions[count - 1].get(day, ())}
        assert stayed.items() <= held.items()
        calendar = {key: day for key, day in (calendar | held).items() if key not in dropped}
    shown = sorted((code, day) for (code, _), day in calendar.items())
    assert shown == sorted((code, day) for day, codes in versions[-1].items() for code in codes)


def test_an_event_lasts_all_day_and_gives_the_order_and_the_way():
    place = Place("C1", "Rao, Sons; Co", "1 Mall Road", (12.5, 77.5), "A")
    lines = (
        calendar_file("North", [event(place, route=(2, 11), distance=Distance(23.4, Basis.ROAD))])
        .decode()
        .replace("\r\n ", "")
    )
    assert "DTSTART;VALUE=DATE:20270331\r\nDTEND;VALUE=DATE:20270401\r\n" in lines
    assert "SUMMARY:02. Rao\\, Sons\\; Co (C1)\r\n" in lines
    assert "LOCATION:1 Mall Road\r\n" in lines
    assert "GEO:12.5;77.5\r\n" in lines
    assert "Stop 2 of 11\\nThe day's route is 23 km by road\\nDirections: https://" in lines


@settings(derandomize=True, max_examples=60, deadline=None)
@given(hostile)
def test_hostile_text_stays_text(text):
    def shape(words):
        content = calendar_file(words, [event(Place(words, words, words, None, words, phone=words))])
        assert all(len(line) <= 75 and min(line, default=32) >= 32 for line in content.split(b"\r\n"))
        return [(part.name, sorted(part)) for part in icalendar.Calendar.from_ical(content).walk()]

    assert shape(f"x{text}") == shape("plain")


def test_backslashes_are_escaped():
    content = calendar_file("North", [event(Place("C1", address="Plot 4\\North\\new"))])
    assert b"LOCATION:Plot 4\\\\North\\\\new\r\n" in content


@pytest.mark.parametrize("zone", ["UTC", "Asia/Kolkata", "Europe/Berlin"])
def test_an_empty_calendar_has_a_component(zone):
    parts = icalendar.Calendar.from_ical(calendar_file("North", [], zone)).subcomponents
    assert [part.name for part in parts] == ["VTIMEZONE"]


def test_timed_events_keep_the_wall_clock_across_a_change_to_summer_time():
    berlin = ZoneInfo("Europe/Berlin")
    starts = [datetime(2027, 3, day, 10, 5, tzinfo=berlin) for day in (26, 29)]
    timed = [replace(event(Place("C1"), hours=(start, start)), day=start.date()) for start in starts]
    content = calendar_file("North", timed, "Europe/Berlin")
    assert b"DTSTART;TZID=Europe/Berlin:20270329T100500" in content and b"DTEND" not in content
    [described] = icalendar.Calendar.from_ical(content).timezones
    as_described = described.to_tz(lookup_tzid=False)
    assert [start.replace(tzinfo=as_described).astimezone(UTC).hour for start in starts] == [9, 8]
