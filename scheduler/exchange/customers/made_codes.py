"""Codes for a list that has none, which stay the same from one file to the next."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from scheduler.notation.text import folded

_LONGEST_STEM = 40


class Known(NamedTuple):
    code: str
    name: str
    address: str


def made_codes(
    rows: Sequence[tuple[str, str]], known: Iterable[Known] = (), taken: Collection[str] = ()
) -> list[str]:
    """A code for each name and address. A known customer keeps its own. `taken` holds folded codes."""
    by_place: dict[tuple[str, str], list[str]] = defaultdict(list)
    for code, name, address in sorted(known, reverse=True):
        by_place[folded(name), folded(address)].append(code)
    places = [(folded(name), folded(address)) for name, address in rows]
    codes = [by_place[place].pop() if by_place.get(place) else "" for place in places]

    # A name that is left once on each side is the same customer at a new address.
    left: dict[str, list[str]] = defaultdict(list)
    for (name, _), unmatched in by_place.items():
        left[name] += unmatched
    wanted = Counter(name for (name, _), code in zip(places, codes, strict=True) if not code)
    used, last_numbers = set(taken), Counter[str]()
    for index, (name, _) in enumerate(places):
        if codes[index] or not name:
            continue
        if wanted[name] == len(left[name]) == 1:
            codes[index] = left[name][0]
            continue
        code = stem = re.sub(r"[\s!-/:-@[-`{-~]+", "-", name.upper())[:_LONGEST_STEM].strip("-") or "CUSTOMER"
        while folded(code) in used:
            last_numbers[stem] += 1
            code = f"{stem}-{last_numbers[stem] + 1}"
        used.add(folded(code))
        codes[index] = code
    return codes
