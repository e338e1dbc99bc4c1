"""The fields that a column of a customer list can hold, and the headings that they go by."""

import re
from collections import Counter
from collections.abc import Iterable

from scheduler.exchange.customer_columns import COLUMNS, EXTRA, FORMER_CODE
from scheduler.exchange.tables import Field, Vocabulary
from scheduler.exchange.tables.vocabulary import letters
from scheduler.notation import NotationError, parse_standing_days

from .heading_words import BY_LANGUAGE, CUSTOMER, FOREIGN_CUSTOMER, words

OWN_MARK = " (own column)"  # in an export, after a heading of the company's that would be read as ours
UNSAID_WEEKDAYS = "weekdays"  # of which the file does not say whether they are visit, open or closed days

# Beside the column table's own fields, those that a file may split one into. Each follows its whole.
_PARTS = {
    "code": {FORMER_CODE: "Former code"},
    "name": {"first_name": "First name", "last_name": "Last name"},
    "frequency": {"frequency_unit": "Unit of the frequency", "week_visits": "Visits in one week"},
    "standing_days": {"standing_week": "Week A or B"},
    "hours": {"open_days": "Open days", "opens": "Opens at", "closes": "Closes at"},
    "closed_dates": {
        "closed_from": "Closed from",
        "closed_until": "Closed until",
        UNSAID_WEEKDAYS: "Weekdays (ask me)",
    },
    "address": {
        "house_number": "House number",
        "postcode": "Postcode",
        "town": "Town",
        "state": "State",
        "country": "Country",
    },
    "location": {"latitude": "Latitude", "longitude": "Longitude"},
    "active": {"inactive": "Inactive", EXTRA: "Your own column"},
}
_LABELS = {"location": "Coordinates or map link"}
_REPEATING = {
    *("standing_days", "hours", "open_days", "closed_weekdays", "closed_dates", UNSAID_WEEKDAYS),
    *("address", "week_visits", EXTRA),
}
_WITH_UNITS = {"frequency", "minutes", "leeway", "max_shift"}
NOUNS = ["account", *words(CUSTOMER), *words(FOREIGN_CUSTOMER)]


def _field(key: str, label: str) -> Field:
    headings = [word for known in BY_LANGUAGE.values() if key in known for word in words(known[key])]
    if key in ("code", "name"):
        headings += NOUNS
    elif key in COLUMNS and key != "location":
        headings.insert(0, label)  # so that a new line in the column table needs no words here
    return Field(key, _LABELS.get(key, label), headings, key in _REPEATING, key in _WITH_UNITS)


def _held_by_sheet_names(names: list[str]) -> str:
    """A beat plan has a sheet for each weekday. Other lists have one for each executive."""
    try:
        return "standing_days" if all(map(parse_standing_days, names)) else "executive"
    except NotationError:
        return "executive"


VOCABULARY = Vocabulary(
    [
        _field(key, label)
        for whole, column in COLUMNS.items()
        for key, label in {whole: column.label, **_PARTS.get(whole, {})}.items()
    ],
    required=("code", "class"),
    sheet_name_holds=_held_by_sheet_names,
)
_LANGUAGES = {
    language: {letters(word) for text in known.values() for word in words(text)}
    for language, known in BY_LANGUAGE.items()
}


def fields_fed_by(key: str) -> set[str]:
    """The customer's fields to which a column of this kind may contribute."""
    also = {"town": "area", "frequency": "standing_days"}
    return {
        key,
        also.get(key, key),
        *(whole for whole, parts in _PARTS.items() if key in parts and key != EXTRA),
    }


def language_of_headings(headings: Iterable[str]) -> str | None:
    """The foreign language that knows more of them than any other."""
    foreign = {letters(heading) for heading in headings} - _LANGUAGES["English"]
    counts = Counter({language: len(foreign & known) for language, known in _LANGUAGES.items()})
    (best, most), (_, fewer) = counts.most_common(2)
    return best if most > fewer else None


def remark_in(heading: str) -> str:
    """What "Class (2025)" has in brackets."""
    return " ".join(re.findall(r"[(\[]([^)\]]*)[)\]]", heading))
