"""How the cells are read that hold a part of a customer's field, such as a latitude or a closing time."""

import re
from datetime import date

from scheduler.exchange import customer_cells as cells
from scheduler.notation import (
    DateRanges,
    NotationError,
    OpeningHours,
    parse_date_ranges,
    parse_hours,
    unit_in,
)
from scheduler.notation.locations import Axis, parse_coordinate
from scheduler.notation.text import is_nothing, plain, quoted

_TIME = re.compile(r"\d\d?(?:[:.h]\d\d(?::00)?)? ?(?:[ap]\.?m\.?|uhr|h)?")
_WEEKS = {
    0: re.compile(r"a|1|1 ?(?:[,&/+]|and) ?3|odd|ungerade|impaire|impar"),
    1: re.compile(r"b|2|2 ?(?:[,&/+]|and) ?4|even|gerade|paire|par"),
    None: re.compile(r"all|both|every|a ?[,&/+] ?b|1 ?- ?[45]|1 ?, ?2 ?, ?3 ?, ?4"),
}


def coordinate(text: str, axis: Axis) -> float | None:
    return None if is_nothing(text) else parse_coordinate(text, axis)


def time_of_day(text: str) -> str:
    if is_nothing(text):
        return ""
    if not _TIME.fullmatch(plain(text)):
        raise NotationError(f"{quoted(text)} is not a time of day. Write it as in “14:30”.")
    return text


def frequency_unit(text: str) -> str:
    """A span such as "week" from a cell such as "Weeks" or "per week"."""
    if is_nothing(text):
        return ""
    if not (unit := unit_in(text) or unit_in(f"per {text}")) or len(text.split()) > 2:
        raise NotationError(f"{quoted(text)} is not a span of time. Write “weeks” or “month”, say.")
    return unit.value.split()[-1].removesuffix("s")


def hours_between(opens: str, closes: str) -> OpeningHours:
    if bool(opens) != bool(closes):
        raise NotationError("Half of the hours is missing. Give both times, or neither.")
    return parse_hours(f"{opens}-{closes}" if opens else "")


def dates_between(first: date | None, last: date | None) -> DateRanges:
    if bool(first) != bool(last):
        raise NotationError("Half of the closure is missing. Give both dates, or neither.")
    return parse_date_ranges(f"{first} to {last}" if first else "")


def standing_week(text: str) -> int | None:
    words = re.sub(r"\b(?:weeks?|wk|w) ?(?=[ab\d]\b)|(?<=\d)(?:st|nd|rd|th)", "", plain(text))
    for week, pattern in _WEEKS.items():
        if pattern.fullmatch(words):
            return week
    if is_nothing(words):
        return None
    raise NotationError(f"{quoted(text)} is not a week of a fortnight. Write A or B.")


def inactive(text: str) -> bool:
    """Whether the customer is active. Such a column is empty for those who are."""
    if is_nothing(text):
        return True
    if (tick := cells.yes_or_no(text)) is None:
        return bool(cells.active(text))
    return not tick
