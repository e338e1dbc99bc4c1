"""A number cell as the text that its owner means: 1001 and not 1001.0, 0042 and not 42, or a date."""

import re
from datetime import date, datetime, time
from functools import lru_cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

from scheduler.notation.weekdays import SHORT_NAMES

from .sheet import BrokenCell, DateCell

_EXACT_BELOW = 1e15  # a spreadsheet keeps 15 digits
_LONGEST_FORMAT = 255
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# Quoted, escaped or plain text; a digit; or padding, a language or a colour, which show nothing.
_FORMAT_PART = re.compile(
    r'"([^"]*)"|\\(.)|([0#?]|general)|([-/ ()+a-z])|[_*].|\[(?:\$-[^\]]*|[a-z]+\d*)\]', re.IGNORECASE
)
_NOT_DATE_PARTS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


def number_text(number: float, number_format: str = "", dates_from_1904: bool = False) -> str:
    if _is_date(number_format):
        return _date_text(number, number_format, dates_from_1904)
    if not number.is_integer() or abs(number) >= _EXACT_BELOW:
        return f"{number:.15g}"
    return _as_code(str(int(number)), _code_pattern(number_format)) if number >= 0 else str(int(number))


def date_cell(day: date, number_format: str = "") -> DateCell:
    return month_cell(day) if day.day == 1 and _shows_month_alone(number_format) else DateCell(day)


def month_cell(day: date) -> DateCell:
    """Typing "Aug 2027" stores 1 August, but means the month."""
    return DateCell(f"{_MONTHS[day.month - 1]} {day.year}")


def time_text(moment: time) -> str:
    return f"{moment:%H:%M}"


@lru_cache(maxsize=256)
def _is_date(number_format: str) -> bool:
    return bool(is_date_format(number_format[:_LONGEST_FORMAT]))


@lru_cache(maxsize=256)
def _shows_month_alone(number_format: str) -> bool:
    letters = _NOT_DATE_PARTS.sub("", number_format[:_LONGEST_FORMAT]).lower()
    return "d" not in letters and ("mmm" in letters or ("m" in letters and "y" in letters))


def _date_text(serial: float, number_format: str, dates_from_1904: bool) -> str:
    try:
        moment = from_excel(serial, CALENDAR_MAC_1904 if dates_from_1904 else CALENDAR_WINDOWS_1900)
    except (OverflowError, ValueError):
        return BrokenCell("########")
    if not isinstance(moment, datetime):
        return time_text(moment)
    if re.fullmatch(r"d{3,4}(;@)?", _NOT_DATE_PARTS.sub("", number_format[:_LONGEST_FORMAT]).lower()):
        return SHORT_NAMES[moment.weekday()]  # all that the cell shows
    return date_cell(moment.date(), number_format)


@lru_cache(maxsize=256)
def _code_pattern(number_format: str) -> tuple[tuple[str, bool], ...]:
    """The parts of a format such as 0000 or "C-"General. Empty for formats of other kinds.

    A part is its text and whether it is a digit's place. A place's text shows when it has no digit.
    """
    positive = number_format[:_LONGEST_FORMAT].partition(";")[0]
    if _FORMAT_PART.sub("", positive):
        return ()
    parts = tuple(
        ("0" if digit == "0" else "", True) if digit else (in_quotes + escaped + bare, False)
        for in_quotes, escaped, digit, bare in _FORMAT_PART.findall(positive)
    )
    is_fraction = re.search(r"\?/|/\?", positive)
    return parts if any(is_place for _, is_place in parts) and not is_fraction else ()


def _as_code(digits: str, pattern: tuple[tuple[str, bool], ...]) -> str:
    """Fills the places from the right. Surplus digits go in the first."""
    if len(pattern) < 2:
        return digits
    places, shown = sum(is_place for _, is_place in pattern), []
    for text, is_place in reversed(pattern):
        places -= is_place
        if is_place and digits:
            digits, text = (digits[:-1], digits[-1]) if places else ("", digits)
        shown.append(text)
    return "".join(reversed(shown))
