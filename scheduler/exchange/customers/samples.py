"""What a column's first values say of it."""

import re
from collections.abc import Callable
from functools import partial
from itertools import islice

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.tables import Table
from scheduler.exchange.tables.sheet import DateCell
from scheduler.notation import (
    AmbiguousDate,
    AmbiguousLanguage,
    NotationError,
    parse_date_ranges,
    parse_frequency_and_days,
    parse_hours,
    parse_location,
    parse_minutes,
    parse_weekday_rules,
)
from scheduler.notation.text import is_nothing

from . import part_cells

SAMPLE_CELLS = 60
BARE_NUMBER = re.compile(r"\d{1,5}(?:[.,]\d{1,20})?")
_DEGREES = re.compile(r"-?1?\d?\d[.,]\d{2,}")
_CLASS = re.compile(r"[a-e]\+{0,2}|(?:platinum|gold|silver|bronze)", re.IGNORECASE)


def _is_frequency(text: str) -> bool:
    return bool(BARE_NUMBER.fullmatch(text) or parse_frequency_and_days(text))


_READERS: dict[str, Callable[[str], object]] = {
    "weekdays": parse_weekday_rules,
    "closed_weekdays": parse_weekday_rules,
    "closed_dates": parse_date_ranges,
    "hours": parse_hours,
    "minutes": parse_minutes,
    "frequency": _is_frequency,
    "frequency_unit": part_cells.frequency_unit,
    "opens": part_cells.time_of_day,
    "closes": part_cells.time_of_day,
    "standing_week": part_cells.standing_week,
    "active": cells.active,
    "location": parse_location,
}


class Samples:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._texts: dict[int, list[str]] = {}

    def of(self, column: int) -> list[str]:
        if column not in self._texts:
            heading = self.table.headings.get(column)
            texts = (row[column] for row in self.table.rows.values() if column in row)
            said = (text for text in texts if text != heading and not is_nothing(text))
            self._texts[column] = list(islice(said, SAMPLE_CELLS))
        return self._texts[column]

    def fit(self, column: int, key: str) -> bool:
        """Whether most of the values read as that field."""
        texts = self.of(column)
        if key == "class":
            return self.mostly(column, _CLASS.fullmatch) and len(set(texts)) < 10
        if key in ("latitude", "longitude"):
            return self.mostly(column, _DEGREES.fullmatch)
        if key == "active" and not any(re.match(r"(?i)(in)?a[ck]?ti[fv]", text) for text in texts):
            return False  # a status of 1 or Y could mean anything
        if key != "closed_dates" and any(isinstance(text, DateCell) for text in texts):
            return False
        return self.mostly(column, partial(reads, _READERS[key]))

    def mostly(self, column: int, holds: Callable[[str], object]) -> bool:
        texts = self.of(column)
        allowed_misses = len(texts) // 4
        misses = islice((text for text in texts if not holds(text)), allowed_misses + 1)
        return bool(texts) and len(list(misses)) <= allowed_misses

    def are_distinct(self, column: int) -> bool:
        """Whether the column could tell the rows apart, a few slips aside."""
        texts = [row[column] for row in self.table.rows.values() if column in row]
        rows = sum(len(row) > 1 for row in self.table.rows.values()) // max(len(self.table.sections), 1)
        return bool(texts) and len(set(texts)) >= 0.9 * max(len(texts), rows)


def reads(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except NotationError as error:
        return isinstance(error, AmbiguousDate | AmbiguousLanguage)
    return True
