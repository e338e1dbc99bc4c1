"""A holiday list's rows: a date or range and a name in each, or a first and a last day."""

import re
from datetime import date, timedelta
from functools import partial

from scheduler.exchange.tables import Answers, Fault
from scheduler.notation import DateRanges, parse_date_ranges
from scheduler.notation.date_spellings import YEARS, DateSpan
from scheduler.notation.text import quoted
from scheduler.notation.weekdays import WEEKDAY_WORDS

from .found import FoundHolidays
from .kinds import doubt_about, why_no_holiday
from .list_layout import YEAR, HolidayList, find_list, with_year

_TIME = re.compile(r"\d:\d\d")
_MIDNIGHT = re.compile(r"(?<![\d:])(?:0?0:00(?::00)?(?![\d:])|12:00(?::00)?\s?am)", re.IGNORECASE)
_YES = {"true", "yes", "1", "ein", "wahr", "vrai", "verdadero", "verdadeiro"}
_HALF_A_YEAR = timedelta(183)


def read_holiday_table(content: bytes, years: range, answers: Answers) -> FoundHolidays:
    return _Reader(find_list(content, answers), years, answers).read()


class _Reader:
    def __init__(self, layout: HolidayList, years: range, answers: Answers) -> None:
        self.layout, self.table = layout, layout.table
        self.found = FoundHolidays(years, notes=self.table.notes, questions=self.table.questions)
        self.year = layout.title_year or years[0]
        self.latest: date | None = None
        cells = [cell for key in ("date", "end") for cell in self.table.cells_of(key, self.table.rows)]
        dated = [(row, column, self._dated(row, column, text)) for row, column, text in cells]
        self.order = self.table.settle_date_order(dated, answers.dates)
        # A calendar program ends a whole day at the next midnight, so no row of its ends as it starts.
        self.midnight_ends_the_day_before = not any(
            self._moment(row, "date", "start_time") == self._moment(row, "end", "end_time")
            and _MIDNIGHT.search(self._moment(row, "end", "end_time"))
            for row in self.table.rows
        )

    def read(self) -> FoundHolidays:
        for row in self.table.rows:
            for column in self.table.columns_of("date"):
                for first, last in self._spans(row, column):
                    self._add(row, first, last)
        self.found.left_out += [f"{self.table.place(fault)}: {fault.message}" for fault in self.table.faults]
        return self.found

    def _add(self, row: int, first: date, last: date) -> None:
        name, kind = self._text(row, "name"), self._text(row, "kind")
        reason = "is not an all-day event" if self._is_part_of_a_day(row) else why_no_holiday(name, kind)
        if not reason:
            self.found.add(first, last, name, doubt_about(name, kind) or self._wrong_weekday(row, first))
        elif first.year in self.found.years:
            self.found.left_out.append(f"{quoted(name)} {reason}.")

    def _text(self, row: int, key: str) -> str:
        return " ".join(text for *_, text in self.table.cells_of(key, [row]))

    def _moment(self, row: int, day_key: str, time_key: str) -> str:
        return f"{self._text(row, day_key)} {self._text(row, time_key)}"

    def _is_part_of_a_day(self, row: int) -> bool:
        start = self._moment(row, "date", "start_time")
        starts_later = bool(_TIME.search(start)) and not _MIDNIGHT.search(start)
        return starts_later and self._text(row, "all_day").casefold() not in _YES

    def _wrong_weekday(self, row: int, day: date) -> str:
        if len(self.layout.column_years) > 1:
            return ""
        cells = self.table.rows[row].values()
        named = {WEEKDAY_WORDS[text.casefold()]: text for text in cells if text.casefold() in WEEKDAY_WORDS}
        is_wrong = named and day.weekday() not in named
        return f"the list says {next(iter(named.values()))}" if is_wrong else ""

    def _own_year(self, row: int, column: int) -> int | None:
        in_the_row = YEAR.search(self._text(row, "year"))
        return int(in_the_row[0]) if in_the_row else self.layout.column_years.get(column)

    def _dated(self, row: int, column: int, text: str) -> str:
        if text.isdigit() and (month := self._text(row, "month")):  # a column each for day and month
            year = self._own_year(row, column) or self.year
            return f"{year}-{month}-{text}" if month.isdigit() else f"{text} {month} {year}"
        return with_year(text, self._own_year(row, column) or self.year)

    def _dates(self, row: int, column: int) -> DateRanges | None:
        def parse(text: str) -> DateRanges:
            dated = self._dated(row, column, text) if text else text
            dates = parse_date_ranges(dated, self.order)
            if dated == text or self._own_year(row, column) or not dates:
                return dates
            if (
                self.layout.runs_into_next_year
                and self.latest
                and self.latest - dates.spans[0][0] > _HALF_A_YEAR
            ):
                self.year += 1
                dates = parse_date_ranges(self._dated(row, column, text), self.order)
            self.latest = dates.spans[0][0]
            self._note_the_year()
            return dates

        return self.table.read(row, column, parse)

    def _note_the_year(self) -> None:
        title_year = self.layout.title_year
        if not title_year:
            self._note(f"The file gives no year, so its dates are taken to be in {self.year}.")
        elif self.layout.runs_into_next_year:
            self._note(f"Dates with no year are taken to run from {title_year} into {title_year + 1}.")
        else:
            self._note(f"Dates with no year are taken to be in {title_year}, as the title says.")

    def _note(self, text: str) -> None:
        if text not in self.found.notes:
            self.found.notes.append(text)

    def _spans(self, row: int, column: int) -> tuple[DateSpan, ...]:
        table, faults = self.table, len(self.table.faults)
        if column not in table.rows[row]:
            if not self._text(row, "date"):
                table.faults.append(Fault("The date is empty.", row, column))
            return ()
        if (year := YEAR.search(table.rows[row][column])) and int(year[0]) < YEARS[0]:
            self.found.other_years.add(int(year[0]))
            return ()
        starts = self._dates(row, column)
        ends = next(map(partial(self._dates, row), table.columns_of("end")), DateRanges())
        if len(table.faults) > faults or not starts or ends is None:
            return ()
        if not ends:
            return starts.spans
        first, last = starts.spans[0][0], ends.spans[-1][1]
        if last < first:
            table.faults.append(Fault("The last day is before the first. Swap them.", row, column))
            return ()
        ends_at_midnight = _MIDNIGHT.search(self._moment(row, "end", "end_time"))
        if last > first and ends_at_midnight and self.midnight_ends_the_day_before:
            self._note("A holiday that ends at midnight is taken to end as that day begins.")
            last -= timedelta(1)
        return ((first, last),)
