"""What people type in a cell or a form field, parsed, and written back in one canonical text."""

from .date_ranges import DateRanges, parse_date, parse_date_ranges
from .errors import AmbiguousDate, AmbiguousLanguage, NotationError
from .frequency import Frequency, Unit, parse_frequency, parse_frequency_and_days, unit_in
from .hours import OpeningHours, parse_hours
from .languages import language_of
from .locations import parse_location
from .standing_days import StandingDays, parse_standing_days
from .times import TimeSpan, parse_day_count, parse_minutes, parse_time_span
from .weekdays import WeekdayRules, parse_weekday_rules

__all__ = [
    "AmbiguousDate",
    "AmbiguousLanguage",
    "DateRanges",
    "Frequency",
    "NotationError",
    "OpeningHours",
    "StandingDays",
    "TimeSpan",
    "Unit",
    "WeekdayRules",
    "language_of",
    "parse_date",
    "parse_date_ranges",
    "parse_day_count",
    "parse_frequency",
    "parse_frequency_and_days",
    "parse_hours",
    "parse_location",
    "parse_minutes",
    "parse_standing_days",
    "parse_time_span",
    "parse_weekday_rules",
    "unit_in",
]
