"""An executive's ordinary week, with no holidays or leave in it."""

from datetime import date

from scheduler.engine import Span
from scheduler.engine.problem import dates_between
from scheduler.engine.times import overlap
from scheduler.models import Executive
from scheduler.notation import WeekdayRules, parse_weekday_rules
from scheduler.services.rhythms.clock import span_of


def room_by_weekday(executive: Executive) -> dict[int, int]:
    """The most visits on each weekday that can be a standing day, with 0 for Monday.

    A weekday that is off in some weeks, such as every second Saturday, serves only if no other does.
    """
    works, off = parse_weekday_rules(executive.working_week), _days_off(executive)
    every_week = [day for day in works.whole_weekdays if day not in _weekdays(off)]
    weekdays = every_week or sorted({day for day, _ in works.slots - off.slots})
    half_days = _half_days(executive)
    return {
        day: executive.calendar.half_day_most if day in half_days else executive.max_per_day
        for day in weekdays
    }


def places_by_weekday(executive: Executive) -> dict[int, float]:
    """The room for visits, less where a weekday's hours are shorter than the others'."""
    room = room_by_weekday(executive)
    if not (place := minutes_a_place(executive)):
        return dict(room)
    return {day: min(most, (working_minutes_on(executive, day) or 0) / place) for day, most in room.items()}


def minutes_a_place(executive: Executive) -> float | None:
    """A full day's minutes, shared among the most visits that it may have. None without a workday."""
    if (workday := span_of(executive.workday)) is None:
        return None
    return _less_lunch(executive, workday) / max(1, executive.max_per_day)


def working_minutes_on(executive: Executive, weekday: int) -> int | None:
    """The workday less its lunch, or None without one."""
    if (workday := span_of(executive.workday)) is None:
        return None
    half_day = span_of(executive.half_day_workday) if weekday in _half_days(executive) else None
    return _less_lunch(executive, half_day or workday)


def _less_lunch(executive: Executive, span: Span) -> int:
    start, end = span
    return end - start - int(overlap(start, end, span_of(executive.lunch)))


def working_days_a_year(executive: Executive, year: int) -> int:
    works, off = parse_weekday_rules(executive.working_week), _days_off(executive)
    holidays = set(executive.calendar.holidays.filter(date__year=year).values_list("date", flat=True))
    dates = dates_between(date(year, 1, 1), date(year, 12, 31))
    return max(1, sum(works.matches(day) and not off.matches(day) and day not in holidays for day in dates))


def _half_days(executive: Executive) -> set[int]:
    return _weekdays(parse_weekday_rules(executive.calendar.half_days))


def _days_off(executive: Executive) -> WeekdayRules:
    weekly_offs = parse_weekday_rules(executive.calendar.weekly_offs)
    return weekly_offs | parse_weekday_rules(executive.head_office_days)


def _weekdays(rules: WeekdayRules) -> set[int]:
    return {day for day, _ in rules.slots}
