"""Columns headed by a weekday or by a week of the month, which hold ticks, hours or counts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.tables.heading_rows import WEEK
from scheduler.notation import NotationError, language_of, parse_standing_days
from scheduler.notation.languages import LANGUAGES
from scheduler.notation.text import is_nothing, quoted, unaccented
from scheduler.notation.weekdays import SHORT_NAMES

from .heading_words import DAY_MEANINGS, words

_CLOSED = {"closed", "off", "shut", "geschlossen", "ruhetag", "ferme", "cerrado", "fechado", "encerrado"}
_OPEN = {"open", "offen", "geoffnet", "ouvert", "abierto", "aberto"}
_MEANINGS = {word: key for key, text in DAY_MEANINGS.items() for word in words(text)}
_INITIALS = ("mtwtfss", "mdmdfss", "lmmjvsd", "lmxjvsd", "stqqssd")  # of a week from Monday
_LONGEST_HEADING = 60


def heading_words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", unaccented(heading[:_LONGEST_HEADING].casefold()).replace("-feira", ""))


def meaning_of(heading: str) -> str | None:
    """The field that a heading's words give to weekdays, if they give one and do not deny it."""
    said = heading_words(heading)
    keys = {_MEANINGS[word] for word in said if word in _MEANINGS}
    is_denied = not {"no", "not", "non", "nicht", "kein", "pas", "sin", "nao", "sem", "half"}.isdisjoint(said)
    return keys.pop() if len(keys) == 1 and not is_denied else None


def weekday_groups(headings: Mapping[int, str]) -> dict[str, dict[int, int]]:
    """Each column's weekday, by what its heading says besides: "closed on" for "Closed on Mon"."""
    split = {column: said for column, text in headings.items() if (said := heading_words(text))}
    groups: dict[str, dict[int, str]] = defaultdict(dict)
    for column, said in split.items():
        for day, rest in ((said[-1], said[:-1]), (said[0], said[1:])):
            if any(_weekday(day, language) is not None for language in LANGUAGES):
                groups[" ".join(rest)][column] = day
                break
    found = {}
    for others, days in groups.items():
        language = language_of(days.values())
        weekdays = {column: _weekday(word, language) for column, word in days.items()}
        found[others] = {column: weekday for column, weekday in weekdays.items() if weekday is not None}
    return found | _by_initials(split)


def _weekday(word: str, language: str | None) -> int | None:
    with suppress(NotationError):
        if len(weekdays := parse_standing_days(word, language).weekdays) == 1:
            return weekdays[0]
    return None


def _by_initials(split: Mapping[int, list[str]]) -> dict[str, dict[int, int]]:
    initials = {column: said for column, said in split.items() if len(said[-1]) == 1 and said[-1].isalpha()}
    spelled = "".join(said[-1] for said in initials.values())
    if len(spelled) < 5 or not any(week.startswith(spelled) for week in _INITIALS):
        return {}
    return {" ".join(initials[min(initials)][:-1]): {column: day for day, column in enumerate(initials)}}


def week_groups(headings: Mapping[int, str]) -> dict[str, list[int]]:
    """The columns of a month's weeks, by what their headings say besides: "visits" for "Visits W1"."""
    groups = defaultdict(list)
    for column, heading in headings.items():
        if found := re.fullmatch(rf"(.*?)\b{WEEK.pattern}", " ".join(heading_words(heading))):
            groups[found[1].strip()].append(column)
    return {rest: columns for rest, columns in groups.items() if len(columns) >= 4}


def says_closed(texts: Iterable[str]) -> bool:
    """Whether the cells spell out the closed days, with no tick that could mean something else."""
    said = {_word(text) for text in texts}
    return bool(said & _CLOSED) and said <= _CLOSED | _OPEN


def ticked_day(text: str, weekday: int, key: str) -> str:
    """The cell of a weekday's column, as it would be written in a column of that field."""
    day, word = SHORT_NAMES[weekday], _word(text)
    if word in _CLOSED | _OPEN:
        is_ticked = (word in _CLOSED) == (key == "closed_weekdays")
    elif (tick := cells.yes_or_no(text)) is not None or is_nothing(text):
        is_ticked = bool(tick)
    elif key == "hours":
        return f"{day} {text.replace(chr(10), ', ')}"
    else:
        raise NotationError(f"{quoted(text)} is not a tick. Write X, or leave the cell empty.")
    return day if is_ticked else ""


def week_visits(text: str) -> int | None:
    if text.isascii() and text.isdigit() and len(text) == 1:
        return int(text)
    if (tick := cells.yes_or_no(text)) is None and not is_nothing(text):
        raise NotationError(f"{quoted(text)} is not a week's visits. Write a number or X, or nothing.")
    return None if tick is None else int(tick)


def _word(text: str) -> str:
    return unaccented(text.casefold())
