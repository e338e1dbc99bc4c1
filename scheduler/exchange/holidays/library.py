"""Public holidays by country and state, from the `holidays` library."""

import re
import warnings
from collections.abc import Sequence
from functools import cache

import holidays
from holidays.registry import COUNTRIES

from .found import FoundHolidays

_CATEGORY_NAMES = {
    "de_facto": "Days that nearly everyone has off (de facto)",
    "half_day": "Half days, as whole days off",
}


@cache
def countries() -> dict[str, str]:
    """Names by code, in the order of the names."""
    names = {entry[1]: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", entry[0]) for entry in COUNTRIES.values()}
    return dict(sorted(names.items(), key=lambda item: item[1]))


@cache
def states(country: str) -> dict[str, str]:
    source = holidays.country_holidays(country)
    aliases = source.get_subdivision_aliases()
    names = {
        code: next((name for name in aliases.get(code, []) if not name.isupper()), code)
        for code in source.subdivisions
    }
    return dict(sorted(names.items(), key=lambda item: item[1]))


@cache
def categories(country: str) -> dict[str, str]:
    """The kinds of day that the library lists beside the public holidays, with their names."""
    source = holidays.country_holidays(country)
    # The library's "workday" days are observed, but worked.
    others = sorted(set(source.supported_categories) - {source.default_category, holidays.WORKDAY})
    return {
        each: _CATEGORY_NAMES.get(each, f"{each.replace('_', ' ').capitalize()} holidays") for each in others
    }


def public_holidays(country: str, state: str, year: int, also: Sequence[str] = ()) -> FoundHolidays:
    wanted = [
        holidays.country_holidays(country).default_category,
        *(c for c in also if c in categories(country)),
    ]
    found = FoundHolidays(range(year, year + 1))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        days = holidays.country_holidays(
            country, subdiv=state or None, years=year, language="en_US", categories=wanted
        )
    for day, name in sorted(days.items()):
        found.add(day, day, name)
    if any(issubclass(warning.category, UserWarning) for warning in caught):
        found.notes.append(f"Some of the festivals of {year} are not known yet, so this list is incomplete.")
    return found
