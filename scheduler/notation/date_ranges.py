"""Lists of dates and date ranges, such as "15 Mar 2027, 18-20 March 2027"."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from .date_spellings import DateOrder, DateSpan, orders_shown, read_spans
from .errors import AmbiguousDate, NotationError
from .text import is_nothing, plain, quoted

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class DateRanges:
    """Spans with both ends included. They are kept sorted and merged, so the same days compare equal."""

    spans: tuple[DateSpan, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "spans", _merged(self.spans))

    def within(self, start: date, end: date) -> frozenset[date]:
        return frozenset(
            date.fromordinal(number)
            for first, last in self.spans
            for number in range(max(first, start).toordinal(), min(last, end).toordinal() + 1)
        )

    def __bool__(self) -> bool:
        return bool(self.spans)

    def __or__(self, other: "DateRanges") -> "DateRanges":
        return DateRanges(self.spans + other.spans)

    def __str__(self) -> str:
        return ", ".join(str(first) if first == last else f"{first} to {last}" for first, last in self.spans)


@lru_cache(maxsize=4096)
def parse_date_ranges(text: str, order: DateOrder | None = None) -> DateRanges:
    """`order` says whether 03/04/2027 is day first or month first; without it the text itself must decide."""
    if is_nothing(plain(text)):
        return DateRanges()
    if order:
        return DateRanges(read_spans(text, order))
    shown = orders_shown(text)
    if len(shown) == 2:
        raise NotationError(f"{quoted(text)} mixes day-first and month-first dates. Write them all one way.")
    return DateRanges(read_spans(text, shown.pop())) if shown else _read_either_way(text)


def parse_date(text: str, order: DateOrder | None = None) -> date | None:
    """One date, or None for an empty text."""
    spans = parse_date_ranges(text, order).spans
    if spans and spans[0][0] != spans[-1][1]:
        raise NotationError(f"{quoted(text)} is more than one day. Write one date, as in “15 Mar 2027”.")
    return spans[0][0] if spans else None


def _read_either_way(text: str) -> DateRanges:
    day_first, month_first = _reading(text, "dmy"), _reading(text, "mdy")
    if day_first != month_first:
        raise AmbiguousDate(
            f"{quoted(text)} could be day first or month first. Spell the month, as in “3 Apr 2027”."
        )
    return day_first or DateRanges(read_spans(text, "dmy"))


def _reading(text: str, order: DateOrder) -> DateRanges | None:
    try:
        return DateRanges(read_spans(text, order))
    except NotationError:
        return None


def _merged(spans: Iterable[DateSpan]) -> tuple[DateSpan, ...]:
    merged: list[DateSpan] = []
    for first, last in sorted(spans):
        if merged and first - merged[-1][1] <= ONE_DAY:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return tuple(merged)
