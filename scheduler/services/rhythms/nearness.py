"""Rough geometry that is quick enough for a request."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, radians

from scheduler.engine import Location
from scheduler.engine.distance import EARTH_RADIUS_KM

Point = complex
"""Kilometres east and north of some origin, so that `abs(a - b)` is a distance."""

_CURVE_BITS = 12
_PASSES, _LONGEST_REVERSAL = 3, 40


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


def nearest_first(places: Sequence[Location]) -> list[int]:
    """The places' indexes, from the outermost on to the nearest each time, so that a town is never split."""
    import numpy as np  # slow to load, and most pages never need it

    points = np.array(flattened(places))
    order, passed = [int(np.argmax(abs(points - points.mean())))], np.zeros(len(points))
    while len(order) < len(points):
        passed[order[-1]] = np.inf
        order.append(int(np.argmin(abs(points - points[order[-1]]) + passed)))
    return order


def _along_curve(x: int, y: int) -> int:
    distance = 0
    for bit in reversed(range(_CURVE_BITS)):
        right, up = x >> bit & 1, y >> bit & 1
        distance = 4 * distance + (3 * right ^ up)
        if not up:  # the lower quarters hold the curve turned on its side
            x, y = (~y, ~x) if right else (y, x)
    return distance


def round_trip_estimate(places: Sequence[Location]) -> float:
    """The kilometres of a fair route through the places: the curve's order, with its crossings undone."""
    points = flattened(places)
    tour = [points[index] for index in in_touring_order(places)]
    tour += tour[:1]
    for _ in range(_PASSES):
        for first in range(1, len(tour) - 2):
            for last in range(first + 1, min(first + _LONGEST_REVERSAL, len(tour) - 1)):
                before, after = tour[first - 1], tour[last + 1]
                reversed_ends = abs(before - tour[last]) + abs(tour[first] - after)
                if reversed_ends < abs(before - tour[first]) + abs(tour[last] - after):
                    tour[first : last + 1] = reversed(tour[first : last + 1])
    return sum(abs(here - there) for here, there in pairwise(tour))
