"""Which of the geocoder's matches stand for an address, and which one to take."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from scheduler.engine.distance import kilometres
from scheduler.engine.whereabouts import Whereabouts
from scheduler.models.fields import LocationSource
from scheduler.notation.text import searchable
from scheduler.services.addresses.dialects import Match
from scheduler.services.addresses.questions import Query

LEVELS: list[str] = list(LocationSource.values)  # the finest first
# A long street, or a town, comes back as several matches that are all one place.
ONE_PLACE_KM = dict(zip(LEVELS, (3, 10, 20), strict=True))
ALIKE = 0.85


def best_matches(questions: Sequence[Query], search: Callable[[str], list[Match]]) -> list[Match]:
    """Those of the first question that is answered well. Failing that, the first that there were at all."""
    coarse: list[Match] = []
    unfitting: list[Match] = []
    for text, level in questions:
        if coarse and LEVELS.index(coarse[0].level) <= LEVELS.index(level):
            break
        # A house that is found for a town's name says no more about the customer than the town does.
        found = [(each, max(each.level, level, key=LEVELS.index)) for each in search(text)]
        fitting = [replace(each, level=at) for each, at in found if fits(each, text)]
        if fitting:
            coarse = _finest(coarse + fitting)
        unfitting = unfitting or [replace(each, level=at) for each, at in found[:1]]
    return coarse or unfitting


def fits(match: Match, address: str) -> bool:
    """Photon always offers something: another street in the town, or the street in another town."""
    words = _words(address)
    if not all(any(_stands_for(word, full) for word in words) for full in _words(match.guessed_street)):
        return False
    if match.postcode and "".join(_words(match.postcode)) in "".join(words):
        return True
    # "Frankfurt" stands for "Frankfurt am Main".
    first_words = [max(_words(town)[:2], key=len) for town in match.towns if _words(town)]
    return not first_words or any(_are_alike(word, town) for word in words for town in first_words)


def choose(matches: Sequence[Match], address: str, region: Whereabouts | None) -> tuple[Match, str]:
    """The likeliest match, and why the manager should look at it, if they should."""
    believed = [each for each in matches if not (region and region.doubt(each.location))] or list(matches)
    best = believed[0]
    rivals = [
        each for each in believed if kilometres(each.location, best.location) > ONE_PLACE_KM[best.level]
    ]
    if region and rivals:
        best = min([best, *rivals], key=lambda each: kilometres(region.centre, each.location))
    if region and (far := region.doubt(best.location)):
        return best, f"It is {far.km:,.0f} km from the rest of the region."
    if rivals:
        return best, "Several places have this address."
    if not fits(best, address):
        return best, "It differs from the address."
    return best, "Only the town was found." if best.level == LocationSource.TOWN else ""


def _finest(matches: Sequence[Match]) -> list[Match]:
    level = min((each.level for each in matches), key=LEVELS.index)
    return [each for each in matches if each.level == level]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", searchable(text))


def _stands_for(word: str, full: str) -> bool:
    """As "rd" does for "road", and "bahnhofstr" for "bahnhofstrasse". Little words are often left out."""
    letters = iter(full)
    is_short_for = len(word) > 1 and word[0] == full[0] and all(letter in letters for letter in word)
    return len(full) <= 3 or is_short_for or full in word or _are_alike(word, full)


def _are_alike(word: str, other: str) -> bool:
    return word == other or SequenceMatcher(None, word, other).ratio() >= ALIKE
