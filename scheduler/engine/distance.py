"""The kilometres and minutes from one place to another."""

from collections.abc import Iterable
from itertools import pairwise
from math import asin, cos, radians, sin, sqrt
from typing import Any, TypeVar, cast

from scheduler.engine.problem import Location, Problem

EARTH_RADIUS_KM = 6371.0088
BASE = 0  # the place of the base; `Problem.place` gives a customer's

Distances = TypeVar("Distances", bound=Any)
"""A number, or a NumPy array of them."""


def kilometres(origin: Location, destination: Location) -> float:
    north = radians(destination[0] - origin[0])
    east = radians(destination[1] - origin[1])
    narrowing = cos(radians(origin[0])) * cos(radians(destination[0]))
    haversine = sin(north / 2) ** 2 + narrowing * sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(sqrt(min(1.0, haversine)))


def driving_minutes(problem: Problem, km: Distances) -> Distances:
    """The estimate without a matrix: a leg starts at the town's speed, and goes on at the open road's."""
    minutes: Any = 60 * km / problem.speed_kmh
    if problem.open_road_kmh is not None:
        open_road_km = (km - problem.town_km) * (km > problem.town_km)
        minutes = minutes + open_road_km * (60 / problem.open_road_kmh - 60 / problem.speed_kmh)
    return cast(Distances, minutes)


def leg(problem: Problem, origin: int, destination: int) -> tuple[float, float]:
    """The kilometres and minutes between two places."""
    if origin == destination:
        return 0.0, 0.0
    if problem.matrix is not None:
        return problem.matrix.leg(origin, destination)
    km = kilometres(_location(problem, origin), _location(problem, destination))
    return km, driving_minutes(problem, km)


def route_km(problem: Problem, codes: Iterable[str]) -> float:
    """From the base, through those of the customers that have a place, and back."""
    places = [place for place in map(problem.place, codes) if place is not None]
    return sum(leg(problem, *ends)[0] for ends in pairwise([BASE, *places, BASE]))


def _location(problem: Problem, place: int) -> Location:
    location = problem.base if place == BASE else problem.customers[place - 1].location
    assert location is not None, "only those with a location have a place"
    return location
