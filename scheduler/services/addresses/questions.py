"""What to ask the geocoder about one address: the street first, then its postcode, then its town."""

import re
from typing import NamedTuple

from scheduler.models.fields import LocationSource
from scheduler.notation.text import searchable

POSTCODE = re.compile(
    r"""(?<![\w/#-])(?:
        [A-Z]{1,2}\d[A-Z\d]?\ ?\d[A-Z]{2}           # SW1A 2AA
      | [A-Z]\d[A-Z]\ ?\d[A-Z]\d                    # K1A 0B1
      | \d{4}\ ?[A-Z]{2}                            # 1012 AB
      | \d{2,5}-\d{3,4} | \d{3}\ \d{2,3}            # 00-950, 62701-1234, 411 001
      | (?:[A-Z]{1,2}-)?\d{4,7}                     # 50667, FL-9490
    )(?![\w/])""",
    re.VERBOSE,
)
STATE = re.compile(r"[A-Z]{2,3}")
MOST_SHORTENINGS = 2


class Query(NamedTuple):
    text: str
    level: LocationSource


def questions_for(address: str, area: str = "") -> list[Query]:
    """An area may be a beat's name, so it is asked only where the address names no town."""
    parts, area = _parts(address), " ".join(area.split())
    if not parts:
        return [Query(area, LocationSource.TOWN)] if area else []
    if len(parts) == 1 and area and searchable(area) not in searchable(parts[0]):
        parts.append(area)
    coded = _part_with_postcode(parts)
    town_at = _part_with_town(parts, coded, area)
    # A geocoder knows streets, but seldom the shop's unit or building that is written before them.
    starts = range(min(town_at, 1 + MOST_SHORTENINGS)) if town_at else [0] if coded is None else []
    asked = [(parts[start:], LocationSource.STREET) for start in starts]
    if coded is not None:
        asked.append((parts[town_at:], LocationSource.POSTCODE))
    if town_at or coded is not None:
        asked.append(([POSTCODE.sub("", part).strip(" -") for part in parts[town_at:]], LocationSource.TOWN))
    texts = [(", ".join(filter(None, words)), level) for words, level in asked]
    return [Query(text, level) for text, level in texts if text]


def _parts(address: str) -> list[str]:
    parts = [" ".join(part.split()) for part in re.split(r"[,;\n]", address) if part.strip()]
    # In "Hauptstr. 5 50667 Köln" nothing but the postcode shows where the street ends.
    found = POSTCODE.search(parts[0], 1) if parts and _part_with_postcode(parts) in (None, 0) else None
    return [parts[0][: found.start()].strip(" -"), parts[0][found.start() :], *parts[1:]] if found else parts


def _part_with_postcode(parts: list[str]) -> int | None:
    """A number that begins a longer address is the house's, as in "1600 Main St, Springfield"."""
    later = [number for number, part in enumerate(parts) if number and POSTCODE.search(part)]
    if later:
        return later[-1]
    is_postcode_and_town = POSTCODE.match(parts[0]) and len(POSTCODE.sub("", parts[0]).split()) <= 1
    return 0 if is_postcode_and_town else None


def _part_with_town(parts: list[str], coded: int | None, area: str) -> int:
    """Where the street ends, and the postcode and town begin."""
    if named := [
        number for number, part in enumerate(parts) if number and searchable(part) == searchable(area)
    ]:
        return named[-1] if coded is None else min(named[-1], coded)
    if coded is None:
        # Of three parts or more, the last may well be the country.
        return max(1, len(parts) - 2) if len(parts) > 1 else 0
    beside = POSTCODE.sub("", parts[coded]).strip(" -")
    stands_before = coded > 1 and (not beside or STATE.fullmatch(beside))
    return coded - 1 if stands_before else coded
