"""Which dates an executive works, from their calendar, week, head-office rule and leave."""

from calendar import monthrange
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone

from scheduler.engine import DayOff
from scheduler.engine.problem import dates_between
from scheduler.models import Executive, HolidayCalendar, Leave, Period
from scheduler.models.choices import WORK, WORK_ON_LEAVE
from scheduler.notation import parse_weekday_rules

# What the form can make of a working day.
CHANGEABLE = (DayOff.HEAD_OFFICE, DayOff.LEAVE)


@dataclass(frozen=True)
class WorkCalendar:
    days_off: Mapping[date, DayOff]
    half_days: Mapping[date, tuple[int, int]]
    holiday_names: Mapping[date, str]
    leave_days: frozenset[date] = frozenset()

    def is_changeable(self, day: date) -> bool:
        """Whether it can be a day at head office or of leave."""
        return day not in self.days_off or self.days_off[day] in CHANGEABLE

    def marks_offered(self, day: date) -> tuple[str, ...]:
        """What a manager may make of a date for one period. Holidays are the admin's."""
        if self.is_changeable(day):
            return (WORK, *CHANGEABLE)
        if day in self.holiday_names or day in self.leave_days:
            return ()
        return (DayOff.WEEKLY_OFF, WORK)

    def decided(self, clicked: Mapping[date, str]) -> dict[date, str]:
        """The marks to store, which are those that differ from the calendar."""
        return {
            day: WORK_ON_LEAVE if mark == WORK and day in self.leave_days else mark
            for day, mark in clicked.items()
            if mark != self.days_off.get(day, WORK)
        }

    def marked(self, marks: Mapping[date, str]) -> dict[date, DayOff]:
        """The days off once a period's marks are applied."""
        kinds: dict[date, str] = dict(self.days_off)
        for day, mark in marks.items():
            if mark == WORK and day in self.leave_days:
                continue
            if (kind := WORK if mark == WORK_ON_LEAVE else mark) in self.marks_offered(day):
                kinds[day] = kind
        return {day: DayOff(kind) for day, kind in sorted(kinds.items()) if kind != WORK}


def month_of(day: date) -> tuple[date, date]:
    return day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])


def next_month(day: date) -> date:
    return month_of(day)[1] + timedelta(1)


def previous_month(day: date) -> date:
    return (day.replace(day=1) - timedelta(1)).replace(day=1)


def work_calendar(executive: Executive, start: date, end: date) -> WorkCalendar:
    calendar, dates = executive.calendar, dates_between(start, end)
    holidays = dict(calendar.holidays.filter(date__range=(start, end)).values_list("date", "name"))
    weekly_offs = set(_matching(calendar.weekly_offs, dates))
    weekly_offs |= set(dates) - set(_matching(executive.working_week, dates))
    leave_days = frozenset(_leave_days(executive, start, end))
    # Where two apply to a date, the later one here wins.
    days_off = {
        **dict.fromkeys(_head_office_days(executive, dates), DayOff.HEAD_OFFICE),
        **dict.fromkeys(leave_days, DayOff.LEAVE),
        **dict.fromkeys(holidays, DayOff.HOLIDAY),
        **dict.fromkeys(weekly_offs, DayOff.WEEKLY_OFF),
    }
    half_day = (calendar.half_day_least, calendar.half_day_most)
    half_days = dict.fromkeys(_matching(calendar.half_days, dates), half_day)
    return WorkCalendar(days_off, half_days, holidays, leave_days)


def years_without_holidays(executive: Executive, start: date, end: date) -> list[int]:
    known = {day.year for day in executive.calendar.holidays.dates("date", "year")}
    return [year for year in range(start.year, end.year + 1) if year not in known]


def calendars_without_holidays(executives: Iterable[Executive], year: int) -> list[HolidayCalendar]:
    followed = HolidayCalendar.objects.filter(pk__in={each.calendar_id for each in executives})
    return list(followed.exclude(holidays__date__year=year))


def periods_with_visits_during(leave: Leave) -> list[Period]:
    """Those whose published plan still sends the executive out on a coming day of the leave."""
    start = max(leave.start, timezone.localdate())
    periods = Period.objects.filter(executive=leave.executive, start__lte=leave.end, end__gte=start)
    return [
        period
        for period in periods.select_related("published").order_by("start")
        if period.published
        and any(codes and start <= day <= leave.end for day, codes in period.published.visits.items())
    ]


def _matching(rule_text: str, dates: list[date]) -> list[date]:
    return list(filter(parse_weekday_rules(rule_text).matches, dates))


def _head_office_days(executive: Executive, dates: list[date]) -> list[date]:
    meetings = executive.meetings.filter(date__range=(dates[0], dates[-1])).values_list("date", flat=True)
    return [*_matching(executive.head_office_days, dates), *meetings]


def _leave_days(executive: Executive, start: date, end: date) -> list[date]:
    leaves = executive.leaves.filter(start__lte=end, end__gte=start)
    return [day for leave in leaves for day in dates_between(max(leave.start, start), min(leave.end, end))]
