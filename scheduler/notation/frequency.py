"""How often a customer is visited: "4 a month", "weekly", "twice a week", "every 6 weeks"."""

import re
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import lru_cache

from .errors import NotationError
from .languages import LANGUAGES, read_in_any_language
from .standing_days import StandingDays, read_standing_days
from .text import is_nothing, plain, quoted, unaccented
from .weekdays import SHORT_NAMES, some_weeks_of

MAX_VISITS_A_MONTH = 31
MAX_EVERY_DAYS = 1_096
MAX_TIMES_A_WEEK = 7
MAX_DEFAULT_LEEWAY = 30

_MONTH = Fraction(365, 12)
_DAYS_IN: dict[str, int | Fraction] = {
    "day": 1,
    "week": 7,
    "fortnight": 14,
    "month": _MONTH,
    "quarter": 3 * _MONTH,
    "year": 365,
}
_NAMED = {
    1: "daily",
    7: "weekly",
    14: "fortnightly",
    91: "quarterly",
    182: "twice a year",
    365: "once a year",
}


@dataclass(frozen=True)
class Frequency:
    """Either `visits` a month, or `times` visits every `every_days` days. Only a week has several times."""

    visits: int | None = None
    every_days: int | None = None
    times: int = 1

    @property
    def has_standing_days(self) -> bool:
        return self.every_days in (7, 14)

    @property
    def default_leeway(self) -> int:
        """Days early or late that cost nothing: none for a standing day, else a sixth of the interval."""
        if self.every_days is None or self.has_standing_days:
            return 0
        return min(self.every_days // 6, MAX_DEFAULT_LEEWAY)

    @property
    def visits_a_month(self) -> float:
        """On average, for weighing workloads."""
        return float(self.times * _MONTH / self.every_days if self.every_days else self.visits or 0)

    def __str__(self) -> str:
        days = self.every_days
        if days is None:
            return f"{self.visits} a month"
        if self.times > 1:
            return "twice a week" if self.times == 2 else f"{self.times} times a week"
        if days in _NAMED:
            return _NAMED[days]
        if days % 7 == 0:
            return f"every {days // 7} weeks"
        months = round(days / _MONTH)
        return (
            f"every {months} months"
            if months > 1 and round(months * _MONTH) == days
            else f"every {days} days"
        )


class Unit(Enum):
    """What a bare number means."""

    A_MONTH = "{} a month"
    A_WEEK = "{} a week"
    A_FORTNIGHT = "{} a fortnight"
    A_FOUR_WEEK_CYCLE = "{} times every 4 weeks"
    A_QUARTER = "{} a quarter"
    A_YEAR = "{} a year"
    DAYS = "every {} days"
    WEEKS = "every {} weeks"
    MONTHS = "every {} months"


_NUMBER = r"(\d{1,5}(?:\.\d{1,20})?)"
_SPAN = rf"({'|'.join(_DAYS_IN)})s?"
_COUNTING_WORDS = "one two three four five six seven eight nine ten eleven twelve"
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=\d),(?=\d\d?(?!\d))", "."),
        (r"(?<!\d)\.(?=\d)", "0."),
        (r"(?<=\d) ?p[./]? ?m\.?$", " a month"),
        (r"(?<=\d) ?p[./]? ?w\.?$", " a week"),
        (r"(?<=\d) ?p[./]? ?a\.?$", " a year"),
        (r"^\+|\.$|(?<=[a-z])\.", ""),
        (r"(?<=[a-z])-|-(?=[a-z])", " "),
        (r"(?<=\d)(?:st|nd|rd|th)\b", ""),
        (r"(?<=\d)(?=[a-z×])", " "),
        *((rf"\b{word}\b", str(number)) for number, word in enumerate(_COUNTING_WORDS.split(), 1)),
        (r"\bonce\b", "1 times"),
        (r"\btwice\b", "2 times"),
        (r"\bthrice\b", "3 times"),
        (r"\b(?:time|x|visits?|calls?)\b|×", "times"),
        (r"^[fv] ?(\d+)$", r"\1 times a month"),
        (r"\b(?:every (?:other|second|alternate)|alternate)\b", "every 2"),
        (r"\bevery third\b", "every 3"),
        (r"\b(?:half|semi) ?(?:yearly|annual(?:ly)?)\b", "6 monthly"),
        (r"\bsemi ?monthly\b", "2 a month"),
        (r"\bannual(?:ly)?\b", "yearly"),
        (r"\bdaily\b", "dayly"),
        (r"\bwkly\b", "weekly"),
        (r"\bmthly\b", "monthly"),
        (r"\bqtr(ly|s?)\b", r"quarter\1"),
        (rf"^({'|'.join(_DAYS_IN)})$", r"every \1"),
        (r"\b(?:wks?|w)\b", "week"),
        (r"\b(?:mths?|mo)\b", "month"),
        (r"\byrs?\b", "year"),
        (r"\bd\b", "day"),
        (r"\b(?:in an?|an?|per|each|in|to)\b|/", " every "),
        (r"\s+", " "),
        (r"every every", "every"),
        (rf"^{_NUMBER} {_SPAN}(?:ly)?$", r"every \1 \2"),  # "6 weeks" and "6-weekly"
        (rf"{_SPAN}ly\b", r"every \1"),
        (r"^(every [a-z]+) (\d+)(?: times)?$", r"\2 times \1"),  # "weekly twice"
    )
]
_BARE = re.compile(rf"{_NUMBER}( times)?")
_RATE = re.compile(rf"(?:{_NUMBER} (?:times )?)?every (?:{_NUMBER} )?{_SPAN}")
_TWO_MEANINGS = re.compile(r"\bbi[- ]?(?:weekly|monthly|annual|yearly|mensual|mensal|semanal)")
_ALTERNATE = re.compile(r"^(?:alternate|alt\.?|every other|fortnightly|every 2 weeks)[ ,:(-]+(?:on )?")
_HEADING_WORD = re.compile(r"[^\W\d_]+|\d+|/")
_SHORT_SPANS = {
    "d": "days",
    "wk": "weeks",
    "wks": "weeks",
    "mth": "months",
    "mths": "months",
    "mo": "months",
    "yr": "year",
}
_COUNTED_SPANS = {
    ("2", "week"): Unit.A_FORTNIGHT,
    ("4", "week"): Unit.A_FOUR_WEEK_CYCLE,
    ("30", "day"): Unit.A_MONTH,
    ("3", "month"): Unit.A_QUARTER,
    ("12", "month"): Unit.A_YEAR,
}
_SPAN_WORDS = {
    *(span + ending for span in _DAYS_IN for ending in ("", "s", "ly")),
    *_SHORT_SPANS,
    *("annual", "min", "mins", "minutes", "minuten", "minutos", "hours", "hrs", "stunden", "heures", "horas"),
    *(
        word
        for known in LANGUAGES.values()
        for word, english in known.items()
        if re.fullmatch(rf"{_SPAN}(ly)?", english)
    ),
} - {"an"}
_UNIT_WORDS = _SPAN_WORDS | {
    "per",
    "a",
    "an",
    "each",
    "in",
    "/",
    "pro",
    "im",
    "je",
    "par",
    "en",
    "por",
    "al",
    "ao",
    "em",
}
_WEEKLY = re.compile(r"^(?:weekly|every week)[ ,:(-]+(?:on )?")


def parse_frequency(text: str, unit: Unit = Unit.A_MONTH) -> Frequency | None:
    """None for an empty text."""
    frequency, days = parse_frequency_and_days(text, unit)
    if days:
        raise NotationError(
            f"{quoted(text)} names a weekday. Write “{frequency}” here, and “{days}” as the standing day."
        )
    return frequency


@lru_cache(maxsize=4096)
def parse_frequency_and_days(text: str, unit: Unit = Unit.A_MONTH) -> tuple[Frequency | None, StandingDays]:
    """Also reads "Every Monday" and "Alternate Tuesday", which give the standing days as well."""
    if is_nothing(plain(text)):
        return None, StandingDays()
    if _TWO_MEANINGS.search(plain(text)):
        raise NotationError(
            f"{quoted(text)} has two meanings. Write “every 2 weeks” or “twice a month”, say."
        )
    return read_in_any_language(text, lambda words: _read(words, unit, text))


def unit_in(heading: str) -> Unit | None:
    """The unit that a heading such as "Frequency (days)" or "Besuche pro Woche" gives its numbers."""
    words = _HEADING_WORD.findall(unaccented(plain(heading[:200])).replace("p.a", "annual"))
    for dictionary in (_SHORT_SPANS, *LANGUAGES.values()):
        english = " ".join(dictionary.get(word, word) for word in words)
        if counted := re.search(rf"(\d+) {_SPAN}", english):  # "Visits in 4 weeks"
            return _COUNTED_SPANS.get((counted[1], counted[2]))
        if rate := re.search(rf"(?:\b(?:per|an?|each|to)|/) {_SPAN}\b|\b{_SPAN}ly\b|\b(annual)", english):
            span = "year" if rate[3] else rate[1] or rate[2]
            return Unit.__members__.get(f"A_{span.upper()}")
        if interval := re.search(r"\b(days|weeks|months)\b", english):
            return Unit[interval[1].upper()]
    return None


def without_unit(heading: str) -> str:
    """ "Visits" for "Visits per year", "Weekly visits" or "Visits in 4 weeks"."""
    words = _HEADING_WORD.findall(unaccented(heading.casefold()).replace("p.a", "annual"))
    if _SPAN_WORDS.isdisjoint(words) and words[-2:] != ["par", "an"]:
        return heading
    return " ".join(word for word in words if word not in _UNIT_WORDS and not word.isdigit())


def _read(words: str, unit: Unit, text: str) -> tuple[Frequency, StandingDays]:
    phrase = words
    for pattern, replacement in _REWRITES:
        phrase = pattern.sub(replacement, phrase).strip()
    if bare := _BARE.fullmatch(phrase):
        if bare[2] and unit.value.startswith("every"):  # "2x" is a count, even among intervals
            raise NotationError(f"{quoted(text)} does not say in how long. Write “{bare[1]} a month”, say.")
        return _read(unit.value.format(bare[1]), unit, text)
    if rate := _RATE.fullmatch(phrase):
        return _frequency(Fraction(rate[1] or 1), Fraction(rate[2] or 1), rate[3], text), StandingDays()
    return _on_weekdays(words, text)


def _frequency(count: Fraction, spans: Fraction, span: str, text: str) -> Frequency:
    if not spans:
        raise NotationError(
            f"{quoted(text)} is no interval. Write “0 a month” for a customer with no visits."
        )
    days = spans * _DAYS_IN[span]
    a_month, a_week = count * _MONTH / days, count * 7 / days
    if not count or (span in ("month", "quarter", "year") and a_month.denominator == 1):
        if a_month > MAX_VISITS_A_MONTH:
            raise NotationError(
                f"{quoted(text)} is more than {MAX_VISITS_A_MONTH} visits a month. "
                f"If it is the days between visits, write “every {count} days”."
            )
        return Frequency(visits=int(a_month))
    if span != "day" and a_week.denominator == 1 and a_week <= MAX_TIMES_A_WEEK:
        return Frequency(every_days=7, times=int(a_week))
    if not 1 <= days / count <= MAX_EVERY_DAYS:
        raise NotationError(f"{quoted(text)} is out of range. Use from once a day to once every 3 years.")
    return Frequency(every_days=round(days / count))


def _on_weekdays(words: str, text: str) -> tuple[Frequency, StandingDays]:
    try:
        days = read_standing_days(_ALTERNATE.sub("", _WEEKLY.sub("", words)).rstrip(")"), text)
    except NotationError:
        days = StandingDays()
    if not days and (some := some_weeks_of(words)):
        weekday, weeks = some
        keeping_the_day = f"“Alternate {SHORT_NAMES[weekday]}” to keep the weekday every 2 weeks, or "
        raise NotationError(
            f"{quoted(text)} goes by the weeks of a month, and plans do not. "
            f"Write {keeping_the_day * (weeks == 2)}“{weeks} a month” for any day."
        )
    fortnightly = days.week is not None or _ALTERNATE.match(words)
    if not days or (fortnightly and len(days.weekdays) > 1):
        raise NotationError(
            f"{quoted(text)} does not say how often. Write it as in “4 a month”, “weekly” or “every 6 weeks”."
        )
    return Frequency(every_days=14 if fortnightly else 7, times=len(days.weekdays)), days
