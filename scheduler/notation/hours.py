"""Open days and hours, such as "Tue, Thu 14:00-16:00" or "Mon-Sat 10-1, 5-7 pm"."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

from .errors import NotationError
from .languages import read_in_any_language
from .text import is_nothing, plain, quoted
from .times import DAY_END, SPAN, TimeSpan, read_span
from .weekdays import DAY, SHORT_NAMES, read_whole_weekdays

MAX_HOURS_LENGTH = 1_000
ALL_DAY = TimeSpan(0, DAY_END)
WEEK = tuple(range(7))

_ALWAYS = re.compile(r"(?:any|all|always|24/7|24x7)(?: ?(?:days?|times?|open))?(?:,? any ?time)?")
_DAYS = rf"{DAY}\.?(?: ?(?:[-,&/]|and|to) ?{DAY}\.?){{0,6}}"
_CLOSED = re.compile(
    rf"({_DAYS}):? (?:closed|off)(?= ?(?:[,;.)]|$))"
    rf"|(?:closed:?(?: on)?|(?<=[\dm,] )except) ({_DAYS})(?= ?(?:[;)]|$))"
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b(?:all day|any ?time|24 ?(?:hours|hrs))\b", "00:00-24:00"),
        (r"\bany ?day\b", "daily"),
        (r"\b(?:open|from|between|at)\b", " "),
    )
]


@dataclass(frozen=True)
class OpeningHours:
    """The spans of each weekday from Monday. With no days at all, the customer is always open."""

    days: tuple[tuple[TimeSpan, ...], ...] = ()

    @property
    def open_weekdays(self) -> tuple[int, ...]:
        return tuple(weekday for weekday in WEEK if not self.days or self.days[weekday])

    def as_json(self) -> dict[str, list[list[str]]]:
        """As in a problem file."""
        named = zip(SHORT_NAMES, self.days, strict=False)
        return {name.lower(): [span.as_json() for span in spans] for name, spans in named if spans}

    def __bool__(self) -> bool:
        return bool(self.days)

    def __or__(self, other: "OpeningHours") -> "OpeningHours":
        """Open when either is, such as a morning's and an evening's hours."""
        if not (self and other):
            return OpeningHours()
        return OpeningHours(tuple(_merged(one + two) for one, two in zip(self.days, other.days, strict=True)))

    def __and__(self, other: "OpeningHours") -> "OpeningHours":
        """Open when both are, such as some hours on some days. Raises NotationError if that is never."""
        if not (self and other):
            return self or other
        days = tuple(
            tuple(
                span
                for a in one
                for b in two
                if (span := TimeSpan(max(a.start, b.start), min(a.end, b.end))).minutes > 0
            )
            for one, two in zip(self.days, other.days, strict=True)
        )
        if not any(days):
            raise NotationError(
                f"{quoted(str(self))} and {quoted(str(other))} have no time in common. Correct one."
            )
        return OpeningHours(days)

    def __str__(self) -> str:
        alike: dict[tuple[TimeSpan, ...], list[int]] = {}
        for weekday, spans in enumerate(self.days):
            if spans:
                alike.setdefault(spans, []).append(weekday)
        if list(alike) == [(ALL_DAY,)]:
            return _days_written(alike[ALL_DAY,])
        return "; ".join(
            f"{_days_written(weekdays)} {'all day' if spans == (ALL_DAY,) else ', '.join(map(str, spans))}"
            for spans, weekdays in alike.items()
        )


@lru_cache(maxsize=4096)
def parse_hours(text: str, language: str | None = None) -> OpeningHours:
    if len(text) > MAX_HOURS_LENGTH:
        raise NotationError(f"{quoted(text)} is too long. Keep it under {MAX_HOURS_LENGTH:,} characters.")
    if is_nothing(plain(text)) or _ALWAYS.fullmatch(plain(text)):
        return OpeningHours()
    return read_in_any_language(text, lambda words: _read(words, text), language)


def _read(words: str, text: str) -> OpeningHours:
    closed = {day for found in _CLOSED.findall(words) for day in read_whole_weekdays("".join(found))}
    words = _CLOSED.sub(" ", words)
    if re.search(r"\b(?:closed|off)\b", words) or (closed and not re.search(r"\w", words)):
        raise NotationError(
            f"{quoted(text)} names closed days. Name the open ones, as in “Mon-Sat 9:00-17:00”."
        )
    for pattern, replacement in _REWRITES:
        words = pattern.sub(replacement, words)
    days: list[list[TimeSpan]] = [[] for _ in WEEK]
    for weekdays, spans in _clauses(words, text):
        for weekday in set(weekdays) - closed:
            days[weekday] += spans
    joined = tuple(_joined(spans, SHORT_NAMES[weekday], text) for weekday, spans in enumerate(days))
    if not any(joined):
        raise _not_hours(text)
    return OpeningHours() if set(joined) == {(ALL_DAY,)} else OpeningHours(joined)


def _clauses(words: str, text: str) -> Iterator[tuple[tuple[int, ...], list[TimeSpan]]]:
    """Each list of days with its times. The days come before their times throughout, or after them."""
    day_lists: list[tuple[int, ...]] = []
    span_lists: list[list[TimeSpan]] = []
    position = 0
    for match in [*SPAN.finditer(words), None]:
        between = words[position : match.start() if match else None]
        if names := re.sub(r"^(?:[\W_]|\band\b)+|[\W_]+$", "", between):
            day_lists.append(read_whole_weekdays(re.sub(r"[():]", " ", names)))
        if match:
            if names or not span_lists:
                span_lists.append([])
            spans = span_lists[-1]
            spans.append(read_span(match, text, after=spans[-1].end if spans else 0))
            position = match.end()
    if not all(day_lists) or not (day_lists or span_lists):
        raise _not_hours(text)
    day_lists, span_lists = day_lists or [WEEK], span_lists or [[ALL_DAY]]
    if len(day_lists) != len(span_lists):
        raise NotationError(
            f"{quoted(text)} does not say which hours go with which days. "
            "Write each day before its hours, as in “Mon 9:00-12:00; Thu all day”."
        )
    return zip(day_lists, span_lists, strict=True)


def _joined(spans: list[TimeSpan], day_name: str, text: str) -> tuple[TimeSpan, ...]:
    if any(later.start < earlier.end for earlier, later in pairwise(sorted(set(spans)))):
        raise NotationError(f"{quoted(text)} gives {day_name} hours that overlap. Name each day once.")
    return _merged(spans)


def _merged(spans: Iterable[TimeSpan]) -> tuple[TimeSpan, ...]:
    merged: list[TimeSpan] = []
    for span in sorted(spans):
        if merged and span.start <= merged[-1].end:
            earlier = merged.pop()
            merged.append(TimeSpan(earlier.start, max(earlier.end, span.end)))
        else:
            merged.append(span)
    return tuple(merged)


def _days_written(weekdays: list[int]) -> str:
    """Three or more days in a row are a range."""
    parts = []
    for _, pairs in groupby(enumerate(weekdays), lambda pair: pair[1] - pair[0]):
        names = [SHORT_NAMES[weekday] for _, weekday in pairs]
        parts += [f"{names[0]}-{names[-1]}"] if len(names) > 2 else names
    return ", ".join(parts)


def _not_hours(text: str) -> NotationError:
    return NotationError(
        f"{quoted(text)} is not open days and hours. "
        "Write them as in “Tue, Thu 14:00-16:00” or “Mon-Sat 10-1, 5-7 pm”."
    )
