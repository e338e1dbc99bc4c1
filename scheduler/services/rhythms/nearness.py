"""Rough geometry that is quick enough for a request."""

from collections.abc import Sequence
from math import cos, radians

from scheduler.engine import Location
from scheduler.engine.distance import EARTH_RADIUS_KM

Point = complex
"""Kilometres east and north of some origin, so that `abs(a - b)` is a distance."""

_CURVE_BITS = 12


def flattened(places: Sequence[Location]) -> list[Point]:
    if not places:
        return []
    north, east = places[0]
    return [
        radians(1)
        * EARTH_RADIUS_KM
        * complex(((lon - east + 180) % 360 - 180) * cos(radians(north)), lat - north)
        for lat, lon in places
    ]


def in_touring_order(places: Sequence[Location]) -> list[int]:
    """The places' indexes along a Hilbert curve, which passes through one neighbourhood after another."""
    points = flattened(places)
    if not points:
        return []
    corner = complex(min(point.real for point in points), min(point.imag for point in points))
    points = [point - corner for point in points]
    scale = (2**_CURVE_BITS - 1) / (max(max(point.real, point.imag) for point in points) or 1)
    along = [_along_curve(int(point.real * scale), int(point.imag * scale)) for point in points]
    return sorted(range(len(points)), key=along.__getitem__)


def _along_curve(x: int, y: int) -> int:
    distance = 0
    for bit in reversed(range(_CURVE_BITS)):
        right, up = x >> bit & 1, y >> bit & 1
        distance = 4 * distance + (3 * right ^ up)
        if not up:  # the lower quarters hold the curve turned on its side
            x, y = (~y, ~x) if right else (y, x)
    return distance
