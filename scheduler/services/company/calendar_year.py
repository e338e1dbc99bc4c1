"""A calendar's year at a glance."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from scheduler.engine import DayOff
from scheduler.engine.problem import dates_between
from scheduler.models import HolidayCalendar
from scheduler.notation import parse_weekday_rules

WORKING, HALF_DAY = "working", "half_day"


@dataclass(frozen=True)
class YearDay:
    date: date
    kind: str  # WORKING, HALF_DAY or a DayOff
    holiday: str  # its name, also where it falls on a weekly off

    @property
    def label(self) -> str:
        return self.holiday or {DayOff.WEEKLY_OFF: "Weekly off", HALF_DAY: "Half day"}.get(self.kind, "")


@dataclass(frozen=True)
class Month:
    days: list[YearDay]

    @property
    def first(self) -> date:
        return self.days[0].date

    @property
    def working_days(self) -> int:
        return sum(day.kind in (WORKING, HALF_DAY) for day in self.days)

    @property
    def weeks(self) -> list[list[YearDay | None]]:
        """From Monday to Sunday, with None outside the month."""
        cells = [*[None] * self.first.weekday(), *self.days, *[None] * 6]
        return [cells[start : start + 7] for start in range(0, len(cells) - 6, 7)]


@dataclass(frozen=True)
class Year:
    months: list[Month]

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(day.kind for month in self.months for day in month.days))

    @property
    def working_days(self) -> int:
        return sum(month.working_days for month in self.months)


def year_of(calendar: HolidayCalendar, year: int) -> Year:
    holidays = dict(calendar.holidays.filter(date__year=year).values_list("date", "name"))
    dates = dates_between(date(year, 1, 1), date(year, 12, 31))
    days = [YearDay(day, _kind(calendar, day, day in holidays), holidays.get(day, "")) for day in dates]
    return Year([Month(list(month)) for _, month in groupby(days, lambda day: day.date.month)])


def _kind(calendar: HolidayCalendar, day: date, is_holiday: bool) -> str:
    if parse_weekday_rules(calendar.weekly_offs).matches(day):
        return DayOff.WEEKLY_OFF.value
    if is_holiday:
        return DayOff.HOLIDAY.value
    return HALF_DAY if parse_weekday_rules(calendar.half_days).matches(day) else WORKING
