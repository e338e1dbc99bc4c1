"""Reads the usual spellings of dates. A general date parser will not do: it guesses what is left out."""

import re
from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal

from .errors import NotationError
from .languages import LANGUAGES
from .text import plain, quoted, unaccented
from .weekdays import WEEKDAY_WORDS

DateOrder = Literal["dmy", "mdy"]
DateSpan = tuple[date, date]

YEARS = range(1970, 2200)

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    word: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for word in (name, name[:3])
} | {"sept": 9}
# German, French, Spanish and Portuguese, without accents. No word here means two months.
_FOREIGN_MONTH_NAMES = (
    "januar janner janvier janv enero ene janeiro",
    "februar fevrier fevr fev febrero fevereiro",
    "marz maerz mrz mars marzo marco",
    "avril avr abril abr",
    "mai mayo maio",
    "juni juin junio junho",
    "juli juillet juil julio julho",
    "aout agosto ago",
    "septembre septiembre setiembre setembro set",
    "oktober okt octobre octubre outubro out",
    "novembre noviembre novembro",
    "dezember dez decembre diciembre dic dezembro",
)
_MONTHS |= {word: number for number, words in enumerate(_FOREIGN_MONTH_NAMES, 1) for word in words.split()}
_WEEKDAYS = WEEKDAY_WORDS | {
    word: WEEKDAY_WORDS[english]
    for dictionary in LANGUAGES.values()
    for word, english in dictionary.items()
    if english in WEEKDAY_WORDS and len(word) > 3  # a short one may be a month, or another language's day
}
_FOREIGN_FORMS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]", r"\1-\2-\3"),
        (r"(?<=\b1)(?:er|\.?o|°)(?= )|-feira\b|^(?:du|vom|del?|le) ", ""),
        (r" (?:del?|den|le) ", " "),
        (r" (?:bis|au|al?|à|at[eé]) ", " to "),
        (r" (?:und|et|y|e) ", " and "),
    )
]

_ANY_MONTH = rf"(?:{'|'.join(_MONTHS)})(?![a-z])"
_MONTH = rf"(?P<month>{_ANY_MONTH})\.?"
_DAY = r"(?P<day>\d\d?)(?!\d)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4})"
_ANY_YEAR = r"(?P<year>\d{4}|\d\d)"
_WEEKDAY = rf"(?:(?P<weekday>{'|'.join(_WEEKDAYS)})\b\.?,? ?)?"
_TIME = r"(?:[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|\+\d\d:?\d\d)?)?"

# Tried in order. `first` and `second` are a day and a month whose order the spelling leaves open.
_SPELLINGS = [
    re.compile(rf"{_WEEKDAY}{spelling}(?!\d){_TIME}", re.ASCII)
    for spelling in (
        rf"{_YEAR}(?P<mark>[-/.])(?P<month>\d\d?|{_ANY_MONTH})(?P=mark)(?P<day>\d\d?)",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark){_ANY_YEAR}",
        rf"(?P<first>\d\d?)(?P<mark> ?[/.] )(?P<second>\d\d?)(?P=mark){_YEAR}",
        rf"{_DAY}[-/. ]{{0,2}}(?:of )?{_MONTH}(?:[-/ ]|, ?)?{_YEAR}",
        rf"{_DAY}(?P<mark>[-/. ]?){_MONTH}(?P=mark)['’]?(?P<year>\d\d)(?![-/. ]?{_ANY_MONTH}|st|nd|rd|th)",
        rf"{_DAY}[-/. ]{{0,2}}(?:of )?{_MONTH}",
        rf"{_MONTH}[-/ ]?{_DAY}(?:(?:[-/ ]|, ?){_YEAR})?",
        rf"{_MONTH}[- ]{_YEAR}",
        r"(?P<first>\d\d?)[/.](?P<second>\d\d?)(?:\.(?!\.))?",
        rf"{_DAY}(?:\.(?!\.))?(?:,? {_YEAR}(?![-/.]\d))?",
    )
]
_RANGE_MARK = re.compile(r" ?(?:--?|~|\.\.\.?|to|till|until|through|thru) ?")
_LIST_MARK = re.compile(r"(?:[ ,;&+|]|and|from|on|\.$)*")


@dataclass
class _Point:
    """One date as written. Its neighbours supply what it leaves out, as in "18-20 March 2027"."""

    day: int | None
    month: int | None
    year: int | None
    weekday: int | None
    month_leads: bool
    ends_range: bool


def read_spans(text: str, order: DateOrder) -> tuple[DateSpan, ...]:
    points = [_point(match, ends_range, order) for match, ends_range in _scan(text)]
    _share_months(points)
    _share_years(points)
    spans: list[DateSpan] = []
    for point in points:
        first, last = _days(point, text, order)
        if point.ends_range:
            first = spans.pop()[0]
        if last < first:
            raise NotationError(f"{quoted(text)} ends before it starts. Put the earlier date first.")
        spans.append((first, last))
    return tuple(spans)


def orders_shown(text: str) -> set[DateOrder]:
    """The orders that the text proves: 15/03/2027 can only be day first."""
    try:
        found = [match.groupdict() for match, _ in _scan(text)]
    except NotationError:
        return set()
    pairs = [(int(parts["first"]), int(parts["second"])) for parts in found if "first" in parts]
    return {
        "dmy" if first > 12 else "mdy"
        for first, second in pairs
        if min(first, second) <= 12 < max(first, second) <= 31
    }


def _scan(text: str) -> Iterator[tuple[re.Match[str], bool]]:
    """Each date in the text, and whether it is the end of a range."""
    words = plain(text)
    for pattern, replacement in _FOREIGN_FORMS:
        words = pattern.sub(replacement, words)
    words = unaccented(words)
    position, ends_range = _after_list_mark(words, 0), False
    while True:
        match = next(filter(None, (spelling.match(words, position) for spelling in _SPELLINGS)), None)
        if not match:
            raise _not_a_date(text)
        yield match, ends_range
        range_mark = None if ends_range else _RANGE_MARK.match(words, match.end())
        ends_range = bool(range_mark)
        position = range_mark.end() if range_mark else _after_list_mark(words, match.end())
        if position == len(words) and not ends_range:
            return


def _after_list_mark(words: str, position: int) -> int:
    mark = _LIST_MARK.match(words, position)
    return mark.end() if mark else position


def _point(match: re.Match[str], ends_range: bool, order: DateOrder) -> _Point:
    parts = match.groupdict()
    day, month, year = parts.get("day"), parts.get("month"), parts.get("year")
    month_leads = bool(day and month and match.start("month") < match.start("day"))
    if "first" in parts:
        month_leads = order == "mdy"
        month, day = match.group("first", "second") if month_leads else match.group("second", "first")
    return _Point(
        day=int(day) if day else None,
        month=(_MONTHS.get(month) or int(month)) if month else None,
        year=int(year) + (2000 if len(year) == 2 else 0) if year else None,
        weekday=_WEEKDAYS.get(parts["weekday"]),
        month_leads=month_leads,
        ends_range=ends_range,
    )


def _share_months(points: list[_Point]) -> None:
    """A bare day takes its month from "March 18" before it, or else from "20 March" after it."""
    for earlier, later in pairwise(points):
        if later.month is None and earlier.month_leads and earlier.year is None:
            later.month, later.month_leads = earlier.month, True
    for later, earlier in pairwise(reversed(points)):
        if earlier.month is None and earlier.year is None and later.day and not later.month_leads:
            earlier.month = later.month


def _share_years(points: list[_Point]) -> None:
    for later, earlier in pairwise(reversed(points)):
        if earlier.year is None and later.year and earlier.month and later.month:
            if earlier.month <= later.month:
                earlier.year = later.year
            elif later.ends_range and earlier.month - later.month > 6:  # 28 Dec - 2 Jan 2027
                earlier.year = later.year - 1


def _days(point: _Point, text: str, order: DateOrder) -> DateSpan:
    """The first and last day of the point, which differ where it names a whole month."""
    if point.month is None:
        raise _not_a_date(text)
    if point.year is None:
        raise NotationError(f"{quoted(text)} has a date with no year. Add it, as in “15 Mar 2027”.")
    if point.year not in YEARS:
        raise NotationError(f"{quoted(text)} has the year {point.year}. Use {YEARS[0]} to {YEARS[-1]}.")
    try:
        if point.day is None:
            first = date(point.year, point.month, 1)
            return first, first.replace(day=monthrange(point.year, point.month)[1])
        day = date(point.year, point.month, point.day)
    except ValueError:
        raise _no_such_day(text, order) from None
    if point.weekday not in (None, day.weekday()):
        raise NotationError(
            f"{quoted(text)} names the wrong weekday: {day} is a {day:%A}. Correct one of them."
        )
    return day, day


def _no_such_day(text: str, order: DateOrder) -> NotationError:
    if orders_shown(text) - {order}:
        expected = "day first" if order == "dmy" else "month first"
        return NotationError(f"{quoted(text)} is not {expected}. Spell the month, as in “15 Mar 2027”.")
    return NotationError(f"{quoted(text)} has a day that is not in the calendar. Check the day and month.")


def _not_a_date(text: str) -> NotationError:
    if re.fullmatch(r"\d{5}(\.0+)?", text.strip()):
        return NotationError(f"{quoted(text)} is a number, not a date. Format the cell as a date.")
    return NotationError(
        f"{quoted(text)} is not a date. Write dates as in “15 Mar 2027” or “2027-03-18 to 2027-03-20”."
    )
