"""Times of day as people write them, such as "9-5" and "10:30 am to 1 pm"; and lengths of time."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from .errors import NotationError
from .languages import read_in_any_language
from .text import is_nothing, plain, quoted

NOON, DAY_END = 12 * 60, 24 * 60
MAX_VISIT_MINUTES = 12 * 60
MAX_LEEWAY_DAYS = 365

_TIME = r"(?:\d{4}|\d\d?(?:[:.h]\d\d(?::00)?)?)(?!\d)(?: ?(?:[ap]\.?m\b\.?|noon|h(?:rs?)?\b))?|noon|midnight"
SPAN = re.compile(rf"(?<![\d:])({_TIME}) ?(?:-|~|to|till|until) ?({_TIME})", re.ASCII)
_PARTS = re.compile(r"(\d\d?)[:.h]?(\d\d)?(?::00)? ?([ap]|noon|h)?.*")
_WORDS = {"noon": "12 pm", "midnight": "12 am"}
_AMOUNT = r"(\d{1,5}(?:[.,]\d{1,20})?)"
_HOURS, _MINUTES = r"(?:h|hrs?|hours?|std|stunden?|heures?|horas?)\.?", r"(?:m|mins?|minut[eo][sn]?)\.?"


@dataclass(frozen=True, order=True)
class TimeSpan:
    """In minutes after midnight."""

    start: int
    end: int

    @property
    def minutes(self) -> int:
        return self.end - self.start

    def as_json(self) -> list[str]:
        return [f"{time // 60:02}:{time % 60:02}" for time in (self.start, self.end)]

    def __str__(self) -> str:
        return "-".join(self.as_json())


class _Time(NamedTuple):
    minutes: int
    is_sure: bool  # the spelling says which half of the day it is in


def parse_time_span(text: str, after: int = 0) -> TimeSpan | None:
    """None for an empty text. Bare hours are put no earlier than `after`, so that lunch may be "1-2"."""

    def read(words: str) -> TimeSpan:
        if not (match := SPAN.fullmatch(words.removeprefix("from "))):
            raise NotationError(f"{quoted(text)} is not two times of day. Write them as in “9:00-17:30”.")
        return read_span(match, text, after)

    return None if is_nothing(plain(text)) else read_in_any_language(text, read)


def read_span(match: re.Match[str], text: str, after: int = 0) -> TimeSpan:
    first, last = _time(match[1], text), _time(match[2], text)
    start, end = first.minutes, last.minutes or DAY_END
    if not first.is_sure:
        afternoon = start + NOON
        if start < after or (re.search(r"p\.?m", match[2]) and afternoon < end):
            start = afternoon
        elif not last.is_sure and _may_be_afternoon(start, end):
            raise NotationError(
                f"{quoted(text)} could be morning or afternoon. Add am or pm to “{match[0]}”, "
                f"or write “{TimeSpan(afternoon, end + NOON)}”."
            )
    if end <= start and not last.is_sure and not re.match(r"0", match[2]):
        end += NOON
    if end <= start:
        raise NotationError(f"{quoted(text)} ends before it starts. Keep the hours within one day.")
    return TimeSpan(start, end)


def _may_be_afternoon(start: int, end: int) -> bool:
    """Doctors receive at "5-7" and at "7-9" in the evening, but "9-11" and "7-12" are mornings."""
    return start < end <= NOON and (start < 6 * 60 or (start < 8 * 60 and end < 11 * 60))


def _time(words: str, text: str) -> _Time:
    parts = _PARTS.fullmatch(_WORDS.get(words, words))
    assert parts  # SPAN matched it
    hour, minute, mark = int(parts[1]), int(parts[2] or 0), parts[3]
    is_twelve_hour = mark in ("a", "p") and hour <= 12
    if is_twelve_hour:
        hour = hour % 12 + 12 * (mark == "p")
    if minute > 59 or hour * 60 + minute > DAY_END or (mark == "a" and hour > 12):
        raise NotationError(f"{quoted(text)} has a time that is not on the clock. Use 00:00 to 24:00.")
    return _Time(hour * 60 + minute, is_twelve_hour or hour >= 12 or words.startswith("0"))


def parse_minutes(text: str, bare_hours: bool = False) -> int | None:
    """A visit's length: "30", "45 min", "1.5 h" or "1:30". None for an empty text."""
    words = plain(text)
    if is_nothing(words):
        return None
    if both := re.fullmatch(rf"(\d\d?)(?::| ?{_HOURS} ?)([0-5]\d)(?::00| ?{_MINUTES})?", words, re.ASCII):
        minutes = 60.0 * int(both[1]) + int(both[2])
    elif one := re.fullmatch(rf"{_AMOUNT} ?(?:({_HOURS})|{_MINUTES})?", words, re.ASCII):
        is_hours = one[2] or (bare_hours and words == one[1])
        minutes = float(one[1].replace(",", ".")) * (60 if is_hours else 1)
        if not is_hours and minutes % 1 and minutes < 5:
            raise NotationError(f"{quoted(text)} looks like hours. Write “{one[1]} h”, or whole minutes.")
    else:
        raise NotationError(f"{quoted(text)} is not a length of time. Write it as in “30 min” or “1.5 h”.")
    if minutes > MAX_VISIT_MINUTES:
        raise NotationError(f"{quoted(text)} is too long for a visit. Use up to {MAX_VISIT_MINUTES} minutes.")
    return round(minutes)


def parse_day_count(text: str) -> int | None:
    """Days early or late: "3", "± 3 days" or "1 week". None for an empty text."""
    words = plain(text)
    if is_nothing(words):
        return None
    match = re.fullmatch(r"(?:±|\+/?-)? ?(\d{1,4})(?:[.,]0+)? ?(?:days?|(weeks?))?", words, re.ASCII)
    if not match or (days := int(match[1]) * (7 if match[2] else 1)) > MAX_LEEWAY_DAYS:
        raise NotationError(f"{quoted(text)} is not a number of days. Write 0 to {MAX_LEEWAY_DAYS}.")
    return days
