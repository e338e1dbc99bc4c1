"""Columns whose headings say too little, or the wrong thing, so that their values decide."""

import re
from collections.abc import Iterator
from functools import partial

from scheduler.exchange.customers.day_columns import heading_words, meaning_of
from scheduler.exchange.customers.heading_words import LOOSE, words
from scheduler.exchange.customers.headings import UNSAID_WEEKDAYS, VOCABULARY
from scheduler.exchange.customers.readings import is_longitude_first
from scheduler.exchange.customers.samples import BARE_NUMBER, reads
from scheduler.exchange.tables import Question
from scheduler.exchange.tables.vocabulary import letters, spellings
from scheduler.notation.locations import parse_coordinate
from scheduler.notation.text import quoted, unaccented

from .code import is_serial_number
from .doubts import ANOTHER_THING
from .state import AXES, Roles
from .ticks import ask_about_weeks

_LOOSE = [({letters(heading) for heading in words(text)}, keys.split()) for text, keys in LOOSE.items()]
_CLOSURES = {"closed_weekdays": "closed_dates", "closed_dates": "closed_weekdays"}
_PLACE = re.compile(r"(?i)location|standort|ubicacion|localiza|coord|koord|\bgps\b|geo ?(code|tag|point)")
_HOW_OFTEN = re.compile(r"freq|frec|haufig|rhythm|\bevery\b|\bbetween\b|\b(visits|calls) (per|an?|in)\b")
_NOT_OF_VISITS = re.compile(r"order|deliver|purchas|pay|bill|invoic|liefer|bestell|livrais|entrega|pedido")
_NO_CLASS = re.compile(r"block|wing|building|zone|week|shift")  # though lettered like one


def split_merged_headings(roles: Roles) -> None:
    """One heading over columns that cannot all hold its field: a wide "Name", or "GPS" over two."""
    mapping = roles.table.mapping
    for span in roles.table.merged_headings:
        key = mapping.get(span.start)
        if not key or VOCABULARY.fields[key].repeats or not set(span) <= roles.free:
            continue
        filled = [column for column in span if roles.samples.of(column)] or [span.start]
        for column in set(span) - set(filled):
            mapping.pop(column, None)
            roles.free.remove(column)
        if key == "location" and len(filled) == 2:
            axes = AXES[::-1] if is_longitude_first(roles.heading(span.start)) else AXES
            mapping |= dict(zip(filled, axes, strict=True))
            roles.table.notes.append(f"Columns {roles.span(filled)} are read as {' and '.join(axes)}.")
        elif key == "frequency" and len(filled) > 1:
            ask_about_weeks(roles, list(span), is_said=False)


def go_by_values(roles: Roles) -> None:
    mapping = roles.table.mapping
    for column in sorted(roles.free - roles.weekdays.keys() - roles.weeks - roles.aside):
        key, heading, fit = mapping.get(column), roles.heading(column), partial(roles.samples.fit, column)
        if key in _CLOSURES:
            if not fit(key) and fit(_CLOSURES[key]):
                mapping[column] = _CLOSURES[key]
        elif key == "address" or (key is None and _PLACE.search(unaccented(heading))):
            if fit("location") and roles.is_missing("location", column):
                mapping[column] = "location"
        elif key is None and mapping.get(column - 1) == "address" and is_serial_number(heading):
            mapping[column] = "house_number"  # "No." after "Street"
        elif key is None:
            _find_field(roles, column)


def _find_field(roles: Roles, column: int) -> None:
    for key in _possible_fields(roles, column):
        may_repeat = key in ("hours", UNSAID_WEEKDAYS) and roles.heading(column)
        if (may_repeat or roles.is_missing(key, column)) and roles.samples.fit(column, key):
            roles.table.mapping[column] = key
            if key != UNSAID_WEEKDAYS:
                label = quoted(VOCABULARY.fields[key].label)
                roles.table.notes.append(f"Column {roles.name(column)} is read as {label}, by its values.")
            return


def _possible_fields(roles: Roles, column: int) -> Iterator[str]:
    heading = roles.heading(column)
    said = " ".join(heading_words(heading))
    for spelling in (*spellings(heading), *spellings(roles.table.lower_headings.get(column, ""))):
        yield from (key for known, keys in _LOOSE if spelling in known for key in keys)
    if meaning_of(heading):
        yield UNSAID_WEEKDAYS
    if ANOTHER_THING.search(said):
        return
    if not VOCABULARY.is_heading(heading) and not _NO_CLASS.search(said):
        yield "class"
    is_of_visits = meaning_of(heading) == "standing_days"
    if (_HOW_OFTEN.search(said) and not _NOT_OF_VISITS.search(said)) or (
        is_of_visits and not roles.samples.mostly(column, BARE_NUMBER.fullmatch)
    ):
        yield "frequency"


def settle_axes(roles: Roles) -> None:
    """Latitudes run to 90, so a column of larger numbers may have the other's heading."""
    columns = [column for axis in AXES for column in roles.table.columns_of(axis)]
    is_latitude, is_longitude = (partial(reads, partial(parse_coordinate, axis=axis)) for axis in AXES)
    if len(columns) != 2 or not roles.samples.mostly(columns[1], is_latitude):
        return
    if roles.samples.mostly(columns[0], lambda text: is_longitude(text) and not is_latitude(text)):
        text = f"Column {roles.name(columns[0])} has numbers that no latitude can be. Is it the longitude?"
        options = {"swapped": "Yes: the two columns are the other way round", "kept": "No"}
        if roles.table.ask(Question("axes", text, options, suggested="swapped"), roles.replies) != "kept":
            roles.table.mapping |= dict(zip(columns, AXES[::-1], strict=True))
