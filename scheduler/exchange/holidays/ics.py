"""Holidays from a calendar file: all-day, several-day and recurring events."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from dateutil.rrule import rrulestr
from icalendar import Calendar

from scheduler.exchange.tables import Answers, UnreadableFile
from scheduler.exchange.tables.encodings import decode
from scheduler.notation.text import quoted

from .found import FoundHolidays
from .kinds import doubt_about, why_no_holiday

MAX_ICS_BYTES = 2 * 2**20
MAX_ICS_LINES = 30_000
MAX_EXPANDING_SECONDS = 1.0

_MAX_RULE_VALUES = 40
_FOLD = r"(?:\r\n?|\n)[ \t]"
_EMPTY_PROPERTY = re.compile(r"(?:RRULE|RDATE|EXDATE|DTEND|DURATION|SEQUENCE)(?:;[^:]*)?:\s*", re.IGNORECASE)
_FREQUENCIES = {"YEARLY", "MONTHLY", "WEEKLY", "DAILY"}
_DATE_RULES = {
    "FREQ",
    "INTERVAL",
    "COUNT",
    "BYDAY",
    "BYMONTHDAY",
    "BYYEARDAY",
    "BYWEEKNO",
    "BYMONTH",
    "BYSETPOS",
    "WKST",
}
_TIME_RULES = {"UNTIL", "BYHOUR", "BYMINUTE", "BYSECOND"}


class _LeftOut(Exception):
    """Why an event gives no holiday."""


def read_ics(content: bytes, years: range, answers: Answers) -> FoundHolidays:
    events = _events(content, answers.encoding)
    found, moved = FoundHolidays(years), _moved_dates(events)
    latest = _latest_revisions(events)
    deadline = time.thread_time() + MAX_EXPANDING_SECONDS
    for event in events:
        name = str(event.get("SUMMARY", ""))
        try:
            is_superseded = _revision(event) < latest.get(_identity(event), 0)
            for first, last in _spans(event, years, moved[str(event.get("UID"))], is_superseded):
                found.add(first, last, name, doubt_about(name, ""))
                _check_time(deadline)
        except UnreadableFile:
            raise
        except _LeftOut as reason:
            found.left_out.append(f"{quoted(name)} {reason}.")
        except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError):
            found.left_out.append(
                f"{quoted(name)} has a date or a repeat that cannot be read. Add it by hand."
            )
        _check_time(deadline)
    return found


def _check_time(deadline: float) -> None:
    if time.thread_time() > deadline:
        raise UnreadableFile("The file has too many repeating events. Export a calendar of holidays alone.")


def _events(content: bytes, encoding: str | None) -> list[Any]:
    if len(content) > MAX_ICS_BYTES or max(map(content.count, (b"\n", b"\r"))) > MAX_ICS_LINES:
        raise UnreadableFile(
            f"The calendar file is over {MAX_ICS_BYTES // 2**20} MB or {MAX_ICS_LINES:,} lines. "
            "Export a calendar of holidays alone."
        )
    text = _unfolded(content, encoding)
    try:
        calendars = Calendar.from_ical(text.encode(), multiple=True)
        events = [event for calendar in calendars for event in calendar.walk("VEVENT")]
    except Exception as error:  # damage surfaces as many kinds of error
        raise UnreadableFile("The calendar file is damaged. Export it again.") from error
    if not events:
        raise UnreadableFile("The calendar file holds no events, or is cut short. Export it again.")
    return events


def _unfolded(content: bytes, encoding: str | None) -> str:
    """One property a line. Bytes are joined before decoding, as some programs fold inside a letter."""
    is_utf16 = b"\0" in content[:4]
    text = decode(content if is_utf16 else re.sub(_FOLD.encode(), b"", content), encoding)
    lines = re.split(r"[\r\n]+", re.sub(_FOLD, "", text))
    return "\r\n".join(
        line.rstrip() for line in lines if line.strip() and not _EMPTY_PROPERTY.fullmatch(line)
    )


def _moved_dates(events: list[Any]) -> dict[str, set[date]]:
    """For each repeating event, the dates that another entry replaces or cancels."""
    moved = defaultdict(set)
    for event in events:
        with suppress(ValueError, AttributeError):
            if "RECURRENCE-ID" in event:
                moved[str(event.get("UID"))].add(_day(event["RECURRENCE-ID"].dt))
    return moved


def _identity(event: Any) -> tuple[str, str]:
    occurrence = getattr(event.get("RECURRENCE-ID"), "to_ical", str)()
    return str(event.get("UID", "")), str(occurrence)


def _revision(event: Any) -> int:
    number = event.get("SEQUENCE")
    return int(number) if isinstance(number, int) else 0


def _latest_revisions(events: list[Any]) -> dict[tuple[str, str], int]:
    """Some programs give all their events one identity, so entries of equal revision all count."""
    return {_identity(event): _revision(event) for event in sorted(events, key=_revision) if event.get("UID")}


def _spans(event: Any, years: range, moved: set[date], is_superseded: bool) -> Iterator[tuple[date, date]]:
    if str(event.get("STATUS", "")).upper() == "CANCELLED":
        return
    first, length = _day(event["DTSTART"].dt), _length(event)
    starts = {first, *(_day(start) for start, _ in event.rdates)}
    for rule in event.rrules:
        starts.update(_repeats(rule, first, years))
    starts -= set(map(_day, event.exdates)) | (set() if "RECURRENCE-ID" in event else moved)
    reason = "is replaced by a later version of itself" if is_superseded else _why_no_holiday(event, length)
    if not reason:
        yield from ((start, start + timedelta(length - 1)) for start in sorted(starts))
    elif any(start.year in years for start in starts):
        raise _LeftOut(reason)


def _length(event: Any) -> int:
    """In whole days; 0 for an event that takes part of a day."""
    start = event["DTSTART"].dt
    end = event["DTEND"].dt if "DTEND" in event else event.end
    if _day(end) < _day(start):
        raise _LeftOut("ends before it starts")
    if not isinstance(start, datetime) or str(event.get("X-MICROSOFT-CDO-ALLDAYEVENT")).upper() == "TRUE":
        # The end is the day after the last. One with a time is that midnight, as seen from another zone.
        return max(1, (_day(end + timedelta(hours=12)) - _day(start)).days)
    if start.hour or start.minute:
        return 0
    if not isinstance(end, datetime):
        return max(1, (end - _day(start)).days)
    wall_time = end.replace(tzinfo=None) - start.replace(tzinfo=None)
    return max(0, (wall_time + timedelta(minutes=1)).days)


def _why_no_holiday(event: Any, length: int) -> str | None:
    if not length:
        return "is not an all-day event"
    return why_no_holiday(str(event.get("SUMMARY", "")), str(event.get("DESCRIPTION", "")))


def _can_follow(rule: Any) -> bool:
    """Only rules that name days, and that dateutil works through quickly even if they never match."""
    frequencies = {"YEARLY", "MONTHLY"} if "BYSETPOS" in rule else _FREQUENCIES
    return (
        rule["FREQ"][0] in frequencies
        and set(rule) <= _DATE_RULES | _TIME_RULES
        and rule.get("INTERVAL", [1])[0] >= 1
        and sum(map(len, rule.values())) <= _MAX_RULE_VALUES
    )


def _repeats(rule: Any, first: date, years: range) -> Iterator[date]:
    if not _can_follow(rule):
        raise _LeftOut("repeats in a way that Tourweb cannot follow. Add its dates by hand")
    last = min([date(years[-1], 12, 31), *map(_day, rule.get("UNTIL", []))])
    if last < first:
        return
    # dateutil hunts up to the year 9999 for a date that may never come, such as 30 February.
    # The calendar repeats every 400 years, so the hunt is started as late as it can be.
    shift = (date.max.year - last.year) // 400 * 400
    text = ";".join(f"{key}={','.join(map(str, rule[key]))}" for key in rule if key in _DATE_RULES)
    for moment in rrulestr(text, dtstart=datetime(first.year + shift, first.month, first.day)):
        day = moment.date().replace(year=moment.year - shift)
        if day > last:
            return
        if day.year >= years[0] - 1:  # last year's may run into this one
            yield day


def _day(moment: date) -> date:
    return date(moment.year, moment.month, moment.day)
