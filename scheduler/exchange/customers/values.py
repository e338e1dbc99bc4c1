"""Reads a table's columns into each customer's values, joining those that a file splits."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce
from operator import or_
from typing import Any

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.customer_columns import COLUMNS, EXTRA, FORMER_CODE, Reading
from scheduler.exchange.tables import Fault, Table
from scheduler.exchange.tables.sheet import BrokenCell, DateCell
from scheduler.notation import (
    Frequency,
    NotationError,
    OpeningHours,
    StandingDays,
    parse_date,
    parse_date_ranges,
    parse_frequency,
    parse_frequency_and_days,
    parse_hours,
    parse_location,
    parse_standing_days,
    parse_weekday_rules,
    unit_in,
)
from scheduler.notation.locations import Axis, checked_location
from scheduler.notation.text import folded

from . import day_columns, part_cells
from .headings import OWN_MARK
from .readings import is_longitude_first
from .samples import BARE_NUMBER

Parse = Callable[[str], Any]
Cells = list[Any]  # one value for each row

_ADDRESS_PARTS = ("postcode", "town", "state", "country")
_AXES: tuple[Axis, Axis] = ("latitude", "longitude")
_CLOSURE = ("closed_from", "closed_until")
_PAIRED = {one: other for pair in (_AXES, _CLOSURE, ("opens", "closes")) for one, other in (pair, pair[::-1])}
_NEVER_DATES = {"code", "frequency", "hours", "minutes", "standing_days", "standing_week"}


class ValueReader:
    """A column is read at a time, since most columns repeat a few texts."""

    def __init__(self, table: Table, numbers: list[int], reading: Reading, weekdays: dict[int, int]) -> None:
        self.table, self.numbers, self.reading, self.weekdays = table, numbers, reading, weekdays
        self.keys = set(table.mapping.values())
        self.named_days: Cells = []  # the standing days in frequencies such as "Every Monday"

    def fields(self) -> Iterator[tuple[str, Cells]]:
        """Each field that the file gives, with its value in every row. A faulty cell's is None."""
        joined: dict[str, Callable[[], Cells | None]] = {
            "name": self._names,
            "frequency": self._frequencies,
            "standing_days": self._standing_days,
            "hours": self._hours,
            "closed_weekdays": self._closed_weekdays,
            "closed_dates": self._closed_dates,
            "address": self._addresses,
            "area": self._areas,
            "location": self._locations,
            "active": lambda: self._plain("active") or self._one("inactive", part_cells.inactive),
            FORMER_CODE: partial(self._one, FORMER_CODE, cells.optional_text),
            EXTRA: self._own_columns,
        }
        for key in (*COLUMNS, FORMER_CODE, EXTRA):
            if values := joined[key]() if key in joined else self._plain(key):
                yield key, values

    def _read(self, column: int, parse: Parse) -> Cells:
        key = self.table.mapping[column]
        if key not in _NEVER_DATES and column not in self.weekdays:
            return self.table.read_column(self.numbers, column, parse)

        def read(text: str) -> Any:
            if isinstance(text, DateCell) and key in _NEVER_DATES:
                what = "code" if key == "code" else "cell"
                raise NotationError(
                    f"The spreadsheet turned this {what} into the date {text}. Type it again as text."
                )
            if column in self.weekdays:
                text = day_columns.ticked_day(text, self.weekdays[column], key)
            return parse(text)

        return self.table.read_column(self.numbers, column, read)

    def _each(self, key: str, parse: Parse) -> list[Cells]:
        return [self._read(column, parse) for column in self.table.columns_of(key)]

    def _one(self, key: str, parse: Parse) -> Cells | None:
        return _first_filled(self._each(key, parse))

    def _plain(self, key: str) -> Cells | None:
        return self._one(key, partial(COLUMNS[key].read, reading=self.reading))

    def _combined(self, key: str, combine: Callable[..., Any], *parts: Cells) -> Cells:
        """One value from a row's parts. What they fail to give together is a fault of the `key` column."""
        values, columns = [], self.table.columns_of(key)
        faulty = {
            fault.row for fault in self.table.faults if self.table.mapping.get(fault.column or 0) in _PAIRED
        }
        for number, *cells_of_row in zip(self.numbers, *parts, strict=True):
            try:
                values.append(combine(*cells_of_row))
            except NotationError as error:
                values.append(None)
                if key not in _PAIRED or number not in faulty:
                    empty = (
                        n
                        for n in self.table.columns_of(_PAIRED.get(key, ""))
                        if n not in self.table.rows[number]
                    )
                    self.table.faults.append(Fault(str(error), number, next(empty, columns[0])))
        return values

    def _closed_weekdays(self) -> Cells | None:
        return _united(
            self._each("closed_weekdays", lambda text: parse_weekday_rules(text, self.reading.language))
        )

    def _closed_dates(self) -> Cells | None:
        order = self.reading.date_order
        columns = self._each("closed_dates", lambda text: parse_date_ranges(text, order))
        firsts, lasts = (self._one(key, lambda text: parse_date(text, order)) for key in _CLOSURE)
        if firsts and lasts:
            columns.append(self._combined("closed_from", part_cells.dates_between, firsts, lasts))
        return _united(columns)

    def _names(self) -> Cells | None:
        if "name" in self.keys or "last_name" not in self.keys:
            return self._plain("name")
        parts = self._each("first_name", cells.optional_text) + self._each("last_name", cells.optional_text)
        return self._combined(
            "last_name", lambda *row: COLUMNS["name"].read(" ".join(filter(None, row))), *parts
        )

    def _frequencies(self) -> Cells | None:
        if "frequency" not in self.keys:
            weeks = self._each("week_visits", day_columns.week_visits)
            return self._combined("week_visits", _added_up, *weeks) if weeks else None
        if units := self._one("frequency_unit", part_cells.frequency_unit):
            return self._combined("frequency", self._in_span, self._one("frequency", str) or [], units)
        columns = [self._read(n, partial(self._frequency, n)) for n in self.table.columns_of("frequency")]
        pairs = [pair or (None, None) for pair in _first_filled(columns) or ()]
        self.named_days = [days for _, days in pairs]
        return [frequency for frequency, _ in pairs]

    def _in_span(self, text: str | None, span: str | None) -> Frequency | None:
        if not text or not BARE_NUMBER.fullmatch(text):
            return parse_frequency(text or "")
        if span == "":
            raise NotationError("This number has no unit beside it. Write it as in “2 a month”.")
        if span is None or self.reading.counts_in_span is None:
            return None
        return parse_frequency(f"{text} a {span}" if self.reading.counts_in_span else f"every {text} {span}s")

    def _frequency(self, column: int, text: str) -> tuple[Frequency | None, StandingDays] | None:
        unit = unit_in(self.table.headings.get(column, "")) or self.reading.unit
        if not text or (unit is None and BARE_NUMBER.fullmatch(text)):
            return None  # the file has one question for all of its numbers
        return parse_frequency_and_days(text, unit) if unit else parse_frequency_and_days(text)

    def _standing_days(self) -> Cells | None:
        columns = self._each("standing_days", lambda text: parse_standing_days(text, self.reading.language))
        if not columns and not any(self.named_days):
            return None
        weeks = self._one("standing_week", part_cells.standing_week) or [None] * len(self.numbers)
        values: Cells = []
        for week, *row in zip(weeks, *columns, *filter(None, [self.named_days]), strict=True):
            days = _union(row)
            if days and week is not None:
                days = replace(days, week=week)
            # With no column of its own, a row that names no day says nothing of it.
            values.append(str(days) if days else "" if columns else None)
        return values

    def _hours(self) -> Cells | None:
        parse = partial(parse_hours, language=self.reading.language)
        times, days = self._each("hours", parse), self._each("open_days", parse)
        opens, closes = (self._one(key, part_cells.time_of_day) for key in ("opens", "closes"))
        if opens and closes:
            times.append(self._combined("opens", part_cells.hours_between, opens, closes))
        if not times and not days:
            return None
        written: dict[tuple[OpeningHours | None, ...], str] = {}

        def together(*row: OpeningHours | None) -> str:
            if row not in written:
                hours, open_days = _union(row[: len(times)]), _union(row[len(times) :])
                written[row] = str((hours & open_days if hours and open_days else hours or open_days) or "")
            return written[row]

        return self._combined("open_days" if days else "hours", together, *times, *days)

    def _addresses(self) -> Cells | None:
        if "address" not in self.keys and not {"postcode", "town"} <= self.keys:
            return None
        streets = self._each("address", COLUMNS["address"].read)
        if streets and (numbers := self._one("house_number", cells.optional_text)):
            streets[0] = [" ".join(filter(None, pair)) for pair in zip(streets[0], numbers, strict=True)]
        others = [
            self._read(n, cells.address)
            for n, key in sorted(self.table.mapping.items())
            if key in _ADDRESS_PARTS
        ]
        if len(streets) == 1 and not others and "house_number" not in self.keys:
            return streets[0]
        return self._combined("address" if streets else "town", _joined_address, *streets, *others)

    def _areas(self) -> Cells | None:
        if "area" in self.keys or "town" not in self.keys:
            return self._plain("area")
        towns = self._one("town", COLUMNS["area"].read)
        self.table.faults[:] = dict.fromkeys(self.table.faults)  # the address may have read it too
        return towns

    def _locations(self) -> Cells | None:
        columns = [
            self._read(
                n, partial(parse_location, longitude_first=is_longitude_first(self.table.headings.get(n, "")))
            )
            for n in self.table.columns_of("location")
        ]
        latitudes, longitudes = (self._one(axis, partial(part_cells.coordinate, axis=axis)) for axis in _AXES)
        if latitudes and longitudes:
            columns.insert(0, self._combined("latitude", _point, latitudes, longitudes))
        return _first_filled(columns)

    def _own_columns(self) -> Cells | None:
        columns: dict[str, tuple[str, Cells]] = {}
        for column in self.table.columns_of(EXTRA):
            heading = self.table.headings.get(column, "").removesuffix(OWN_MARK).replace("\n", " ")
            name = self.table.column_name(column)
            if not heading or folded(heading) in columns:
                heading = f"{heading} (column {name.split()[0]})".strip()
            broken = {n for n in self.numbers if isinstance(self.table.rows[n].get(column), BrokenCell)}
            if broken:
                self.table.notes.append(f"Errors such as #N/A in column {name} are kept as empty cells.")
            sound = [number for number in self.numbers if number not in broken]
            texts = dict(zip(sound, self.table.read_column(sound, column, cells.own_text), strict=True))
            columns[folded(heading)] = heading, [texts.get(number, "") for number in self.numbers]
        headings = [heading for heading, _ in columns.values()]
        rows = zip(*(texts for _, texts in columns.values()), strict=True)
        pairs = (zip(headings, row, strict=True) for row in rows)
        return [[[heading, text] for heading, text in row if text is not None] for row in pairs] or None


def _first_filled(columns: list[Cells]) -> Cells | None:
    """Sheets that are read together may each have a column of their own for a field."""
    if len(columns) < 2:
        return columns[0] if columns else None
    return [
        next((value for value in row if value not in (None, "")), "" if "" in row else None)
        for row in zip(*columns, strict=True)
    ]


def _united(columns: list[Cells]) -> Cells | None:
    rows = list(zip(*columns, strict=True))
    written = {row: str(_union(row) or "") for row in set(rows)}
    return [written[row] for row in rows] or None


def _union(values: Any) -> Any:
    filled = [value for value in values if value]
    return reduce(or_, filled) if filled else None


def _added_up(*weeks: int | None) -> Frequency | None:
    counts = [count for count in weeks if count is not None]
    return parse_frequency_and_days(str(sum(counts)))[0] if counts else None


def _joined_address(*parts: str | None) -> str:
    """A part that the street has already, as in "1 Main St, Austin", is not repeated."""
    joined: list[str] = []
    for part in filter(None, parts):
        if len(joined) == 0 or "," not in joined[0] or folded(part) not in map(folded, joined[0].split(",")):
            joined.append(part)
    return cells.within(COLUMNS["address"].longest or 0, ", ".join(joined))


def _point(latitude: float | None, longitude: float | None) -> tuple[float, float] | None:
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None:
        raise NotationError("Half of the location is missing. Give both latitude and longitude, or neither.")
    return checked_location(latitude, longitude)
