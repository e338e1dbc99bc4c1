"""Coordinates as people type them, and as map links carry them. Nothing is ever fetched."""

import re
from typing import Literal
from urllib.parse import unquote_plus

from .errors import NotationError
from .text import is_nothing, plain, quoted

Axis = Literal["latitude", "longitude"]

DECIMALS = 7  # about a centimetre
_LIMITS = {"latitude": 90, "longitude": 180}
_HEMISPHERES = {"latitude": "ns", "longitude": "ew"}

_NUMBER = r"\d{1,12}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsew])? ?(?P<sign>[-+])?(?P<degrees>{_NUMBER}(?:e[-+]\d\d?)?|\.\d+)"
    rf"(?: ?° ?(?:(?P<minutes>{_NUMBER}) ?' ?(?:(?P<seconds>{_NUMBER}) ?(?:\"|''))?)?)? ?(?P<after>[nsew])?",
    re.ASCII,
)
_MARKS = str.maketrans({"º": "°", "˚": "°", "′": "'", "’": "'", "″": '"', "”": '"'})
_LABELLED = re.compile(r"\b(lat|lon|lng)(?:itude|gitude|g)?\b ?[:=]? ?")
_LONGEST_PAIR = 120

_DECIMAL = r"(-?\d{1,3}(?:\.\d+)?)"
_PLAIN_DECIMAL = re.compile(_DECIMAL, re.ASCII)
_PAIR = rf"{_DECIMAL}, *{_DECIMAL}(?![\d.])"
# The marked place comes before the centre of the view, which a link often holds as well.
_IN_LINK = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf".*!3d{_DECIMAL}!4d{_DECIMAL}",
        rf".*[?&]mlat={_DECIMAL}&mlon={_DECIMAL}",
        rf".*[?&](?:q|query|destination|daddr|coordinate)=(?:loc:)? ?{_PAIR}",
        rf".*/(?:place|search)/{_PAIR}",
        rf"geo:{_PAIR}",
        rf".*[?&](?:ll|center)={_PAIR}",
        rf"(?!.*/dir/).*/@{_PAIR}",
        rf".*[#&]map=[\d.]+/{_DECIMAL}/{_DECIMAL}",
    )
]
_LINK = re.compile(r"https?://|geo:|[a-z][a-z.]*\.[a-z]+/")


def parse_location(text: str, longitude_first: bool = False) -> tuple[float, float] | None:
    """Latitude and longitude from a pair or a map link, or None for an empty text."""
    words = _plain_angles(text)
    if is_nothing(words):
        return None
    latitude, longitude = (
        _from_link(words, text) if _LINK.match(words) else _from_pair(words, text, longitude_first)
    )
    return checked_location(parse_coordinate(latitude, "latitude"), parse_coordinate(longitude, "longitude"))


def checked_location(latitude: float, longitude: float) -> tuple[float, float]:
    if latitude == longitude == 0:
        raise NotationError("“0, 0” is in the open sea. Leave the location empty if it is not known.")
    return latitude, longitude


def parse_coordinate(text: str, axis: Axis) -> float:
    if _PLAIN_DECIMAL.fullmatch(text):  # nearly all are, and a list may have thousands
        degrees: float | None = float(text)
    else:
        match = _ANGLE.fullmatch(_plain_angles(text))
        degrees = _degrees(match, axis) if match else None
    if degrees is None:
        raise NotationError(f"{quoted(text)} is not a {axis}. Write it in degrees, as in “12.9716”.")
    limit = _LIMITS[axis]
    if abs(degrees) > limit:
        raise NotationError(
            f"{quoted(text)} is not a possible {axis}, which runs from -{limit} to {limit}. "
            "Check the decimal point, and that latitude comes before longitude."
        )
    return round(degrees, DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0


def _plain_angles(text: str) -> str:
    return plain(text.translate(_MARKS))


def _degrees(match: re.Match[str], axis: Axis) -> float | None:
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    hemisphere = (match["before"] or "") + (match["after"] or "")
    if max(minutes, seconds) >= 60 or (
        hemisphere and (match["sign"] or hemisphere not in [*_HEMISPHERES[axis]])
    ):
        return None
    sign = -1 if match["sign"] == "-" or hemisphere in ("s", "w") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)


def _from_link(link: str, text: str) -> tuple[str, str]:
    for pattern in _IN_LINK:
        if match := pattern.match(unquote_plus(link)):
            return match[1], match[2]
    raise NotationError(
        f"{quoted(text)} holds no coordinates; short links never do. "
        "Open it, then copy the full link from the address bar, or the coordinates themselves."
    )


def _from_pair(words: str, text: str, longitude_first: bool) -> tuple[str, str]:
    """What the text itself says of the order goes before `longitude_first`."""
    if labels := _LABELLED.findall(words):
        longitude_first = labels[0] != "lat"
    elif words.startswith("point"):  # as databases write one
        words, longitude_first = words.removeprefix("point"), True
    words = _LABELLED.sub("", words).strip("()[] ")
    # "12,97" could be one number with a decimal comma.
    splits = (
        _splits(words) if len(words) <= _LONGEST_PAIR and not re.fullmatch(r"-?\d+,\d+", words) else set()
    )
    if len(splits) != 1:
        raise NotationError(
            f"{quoted(text)} is not a location. "
            "Write latitude and longitude, as in “12.9716, 77.5946”, or paste a map link."
        )
    first, second = splits.pop()
    if hemisphere := {first[0], first[-1]} & {*"nsew"}:
        longitude_first = bool(hemisphere & {"e", "w"})
    return (second, first) if longitude_first else (first, second)


def _splits(words: str) -> set[tuple[str, str]]:
    """Every way to part the words into two angles."""
    halves = ((words[: mark.start()], words[mark.end() :]) for mark in re.finditer(r" ?[,;/] ?| ", words))
    splits = {pair for pair in halves if all(map(_ANGLE.fullmatch, pair))}
    # In "12.9 N 77.5 E" the N could also lead the second angle, which would then have two letters.
    return {pair for pair in splits if not any(half[0].isalpha() and half[-1].isalpha() for half in pair)}
