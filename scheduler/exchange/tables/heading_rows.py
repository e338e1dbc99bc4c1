"""Finds a sheet's headings, which may take two rows and be merged over several columns."""

import re
from dataclasses import dataclass, field
from itertools import islice

from scheduler.notation.text import is_nothing
from scheduler.notation.weekdays import WEEKDAY_WORDS

from . import limits
from .sheet import Sheet, SheetRow
from .vocabulary import Vocabulary

NO_HEADINGS = 0
WEEK = re.compile(r"(?:w|wk|week|woche|s|sem|semaine|semana)[ .-]?([1-5])", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].{1,30}[)\]]|(in |per |a )?(days?|weeks?|months?|years?|min(ute)?s?|h|hrs|hours)|°|deg(rees)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Headings:
    row: int = NO_HEADINGS  # the lower one, where they take two
    texts: SheetRow = field(default_factory=dict)
    has_two_rows: bool = False
    shared: tuple[range, ...] = ()  # columns under one merged heading, with none of their own


def find_headings(sheet: Sheet, vocabulary: Vocabulary, row: int | None = None) -> Headings:
    number = _likeliest_row(sheet, vocabulary) if row is None else row
    if number not in sheet.rows:
        return Headings(number)
    if units := _units_below(sheet, number):
        texts = {n: f"{text} ({units[n]})" if n in units else text for n, text in sheet.rows[number].items()}
        return Headings(number + 1, texts, has_two_rows=True)
    if _continues_below(sheet, number, vocabulary):
        number += 1
    elif not _continues_below(sheet, number - 1, vocabulary):
        return _one_row(sheet, number, vocabulary)
    lower = _joined(_groups(sheet, number - 1, vocabulary), sheet.rows[number], vocabulary)
    return Headings(number, dict(sorted((sheet.rows[number - 1] | lower).items())), has_two_rows=True)


def known_fields(row: SheetRow, vocabulary: Vocabulary) -> set[str]:
    return set(vocabulary.mapping(dict(islice(row.items(), limits.MAX_COLUMNS))).values())


def _likeliest_row(sheet: Sheet, vocabulary: Vocabulary) -> int:
    fits: dict[int, tuple[bool, int]] = {}
    first_complete = None
    for number, row in islice(sheet.rows.items(), limits.MAX_TITLE_ROWS):
        # The first complete headings win, or customers above a later set would be lost.
        # They may take two rows.
        if first_complete and number > first_complete + 1:
            break
        keys = known_fields(row, vocabulary)
        fits[number] = keys >= set(vocabulary.required), len(keys)
        first_complete = first_complete or (number if fits[number][0] else None)
    best = max(fits, key=fits.__getitem__)
    return best if fits[best][1] else NO_HEADINGS


def _units_below(sheet: Sheet, number: int) -> SheetRow:
    """The next row, if it holds nothing but units for some of the headings."""
    below = {n: text for n, text in sheet.rows.get(number + 1, {}).items() if not is_nothing(text)}
    are_units = min(sheet.rows[number]) not in below and all(map(_UNIT.fullmatch, below.values()))
    return {column: text.strip("()[]") for column, text in below.items()} if are_units else {}


def _one_row(sheet: Sheet, number: int, vocabulary: Vocabulary) -> Headings:
    """The row above may still group some columns, as "Closed on" does over Mon to Sat."""
    own, shared = sheet.rows[number], sheet.spans.get(number, [])
    spread = {column: own[span.start] for span in shared for column in span}
    groups = _groups(sheet, number - 1, vocabulary)
    is_title = len(set(groups.values())) == 1 and min(groups) <= min(own)
    texts = _joined({} if is_title else groups, spread | own, vocabulary)
    return Headings(number, dict(sorted(texts.items())), shared=tuple(shared))


def _groups(sheet: Sheet, number: int, vocabulary: Vocabulary) -> SheetRow:
    """By column, the text in this row that stands over several headings of the next."""
    upper, lower = sheet.rows.get(number, {}), sheet.rows.get(number + 1, {})
    groups = {column: upper[span.start] for span in sheet.spans.get(number, []) for column in span}
    for start in upper.keys() - groups.keys():
        # CSV has no merged cells: the text is in the first column, and the others are empty.
        end = start
        while (end == start or end not in upper) and _is_subheading(lower.get(end, ""), vocabulary):
            end += 1
        if end - start > 1 and lower[start] != upper[start]:
            groups |= dict.fromkeys(range(start, end), upper[start])
    return groups


def _is_subheading(text: str, vocabulary: Vocabulary) -> bool:
    is_weekday = text.casefold().rstrip(".") in WEEKDAY_WORDS
    return bool(text) and bool(is_weekday or WEEK.fullmatch(text) or vocabulary.is_heading(text))


def _continues_below(sheet: Sheet, number: int, vocabulary: Vocabulary) -> bool:
    """Whether the next row holds nothing but the headings under this row's groups."""
    upper, lower = sheet.rows.get(number, {}), sheet.rows.get(number + 1, {})
    groups = _groups(sheet, number, vocabulary)
    own = {column for column, text in lower.items() if text != upper.get(column)}
    if not own or not own <= groups.keys() or len(upper) < 2:
        return False
    return bool(upper.keys() - groups.keys()) or all(_is_subheading(lower[n], vocabulary) for n in own)


def _joined(groups: SheetRow, own: SheetRow, vocabulary: Vocabulary) -> SheetRow:
    """ "Customer" over "Code" is "Customer Code". "GPS" over "Lat" is just "Lat", which is known alone."""
    texts = dict(own)
    for column in own.keys() & groups.keys():
        both = f"{groups[column]} {own[column]}"
        if groups[column] != own[column] and (
            vocabulary.is_heading(both) or not vocabulary.is_heading(own[column])
        ):
            texts[column] = both
    return texts
