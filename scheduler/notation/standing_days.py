"""The weekdays on which a weekly or fortnightly customer is visited: "Mon, Thu" or "Tue, week B"."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from .errors import NotationError
from .languages import read_in_any_language
from .text import is_nothing, plain, quoted
from .weekdays import SHORT_NAMES, read_whole_weekdays, some_weeks_of

WEEK_NAMES = "AB"
# Weeks A and B take turns from this Monday on. ISO week numbers would not do: a year may have 53.
_FIRST_MONDAY = date(2024, 1, 1)
_WEEK = re.compile(r"[ ,;(]*\b(?:weeks?|wk|w) ?([ab12])\b[ ,;):]*")


def week_of(day: date) -> int:
    """0 in a week A, and 1 in a week B."""
    return (day - _FIRST_MONDAY).days // 7 % 2


@dataclass(frozen=True)
class StandingDays:
    weekdays: tuple[int, ...] = ()  # in order, with 0 for Monday
    week: int | None = None  # of a fortnight, as `week_of` counts

    def falls_on(self, day: date) -> bool:
        return day.weekday() in self.weekdays and self.week in (None, week_of(day))

    def first_dates(self, start: date, every_days: int) -> list[date]:
        """The standing dates within one interval from `start`. The others follow every `every_days`."""
        return [day for offset in range(every_days) if self.falls_on(day := start + timedelta(offset))]

    def __bool__(self) -> bool:
        return bool(self.weekdays)

    def __or__(self, other: "StandingDays") -> "StandingDays":
        week = other.week if self.week is None else self.week
        return StandingDays(tuple(sorted({*self.weekdays, *other.weekdays})), week)

    def __str__(self) -> str:
        week = [] if self.week is None else [f"week {WEEK_NAMES[self.week]}"]
        return ", ".join([*(SHORT_NAMES[weekday] for weekday in self.weekdays), *week])


@lru_cache(maxsize=4096)
def parse_standing_days(text: str, language: str | None = None) -> StandingDays:
    if is_nothing(plain(text)):
        return StandingDays()
    return read_in_any_language(text, lambda words: read_standing_days(words, text), language)


def read_standing_days(words: str, text: str) -> StandingDays:
    weeks = _WEEK.findall(words)
    weekdays = read_whole_weekdays(_WEEK.sub(" ", words))
    if not weekdays and (some := some_weeks_of(words)):
        raise NotationError(
            f"{quoted(text)} goes by the weeks of a month, and a standing day does not. "
            f"Write “{SHORT_NAMES[some[0]]}”, with “weekly” or “fortnightly” as how often."
        )
    if not weekdays or len(weeks) > 1:
        raise NotationError(
            f"{quoted(text)} is not a standing day. Write “Mon, Thu”, or for a fortnight “Tue, week A”."
        )
    return StandingDays(weekdays, int(weeks[0] in "b2") if weeks else None)
