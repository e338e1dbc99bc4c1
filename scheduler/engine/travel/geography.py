"""Where the customers lie, as tables: the legs between their places, their areas and their neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from scheduler.engine.distance import BASE, EARTH_RADIUS_KM, driving_minutes
from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.engine.problem import Problem
from scheduler.engine.spacing.arrays import Floats, Ints
from scheduler.engine.travel.areas import area_of, goes_by_area
from scheduler.engine.travel.plane import curve_order, flatten
from scheduler.engine.travel.records import NO_AREA, NOWHERE, Table

NEIGHBOURS = 64
BLOCK = 256  # customers whose neighbours are sought together


@dataclass(frozen=True, eq=False)
class Geography:
    """`places` and `areas` have an entry for each customer. With too many places, the tables are empty."""

    places: Ints
    areas: Ints
    points: Floats
    km: Table
    minutes: Floats
    round_trips: Floats
    area_km: float

    @classmethod
    def of(cls, problem: Problem, codes: Sequence[str]) -> "Geography":
        numbers = np.array([problem.place(code) or NOWHERE for code in codes], dtype=np.int64)
        is_placed = numbers != NOWHERE
        chosen = [BASE, *numbers[is_placed].tolist()]
        points = _points(problem, chosen)
        km, minutes = _tables(problem, chosen, points)
        out_and_back = km[BASE] + km[:, BASE] if len(km) == len(chosen) else 2 * _km(points[:1], points)[0]
        # Going to another area is taken to be as far as going to a typical customer.
        area_km = (float(np.median(out_and_back)) / 2 or 1.0) * goes_by_area(problem)
        places = np.where(is_placed, is_placed.cumsum(), NOWHERE)
        names = {"": NO_AREA}
        areas = np.array([names.setdefault(area_of(problem, code), len(names)) for code in codes], np.int64)
        round_trips = np.where(is_placed, out_and_back[places], 2 * area_km)
        return cls(places, areas, points, km.astype(np.float32), minutes, round_trips, area_km)

    @property
    def has_table(self) -> bool:
        return len(self.km) == len(self.points)

    def legs(self, origins: Ints, destinations: Ints) -> Floats:
        if self.has_table:
            return np.asarray(self.km[origins, destinations], dtype=float)
        chords = np.linalg.norm(self.points[origins] - self.points[destinations], axis=-1)
        return np.asarray(EARTH_RADIUS_KM * chords)

    def rough_order(self) -> Ints:
        """The customers along a curve that keeps near ones together, and then the unplaced by area."""
        placed, unplaced = np.flatnonzero(self.places != NOWHERE), np.flatnonzero(self.places == NOWHERE)
        if len(placed):
            placed = placed[curve_order(flatten(self.points[BASE], self.points[1:]))]
        return np.concatenate([placed, unplaced[np.argsort(-self.areas[unplaced], kind="stable")]])

    def neighbours(self, rng: Generator) -> Table:
        """Each customer's nearest, itself first. Without tables they are sought only along the curve."""
        order, count = self.rough_order(), min(NEIGHBOURS, len(self.places))
        reach = len(order) if self.has_table and len(order) <= MAX_MATRIX_PLACES else NEIGHBOURS
        neighbours = np.empty((len(order), count), dtype=np.int32)
        for first in range(0, len(order), BLOCK):
            rows, near = order[first : first + BLOCK], order[max(0, first - reach) : first + BLOCK + reach]
            apart = self._apart(rows, near, rng)
            nearest = apart.argpartition(count - 1)[:, :count]
            ranks = np.take_along_axis(apart, nearest, 1).argsort(kind="stable")
            neighbours[rows] = near[np.take_along_axis(nearest, ranks, 1)]
        return neighbours

    def _apart(self, rows: Ints, others: Ints, rng: Generator) -> Floats:
        """To a customer with no place, those of its area are near, in a random order."""
        here, there = self.places[rows], self.places[others]
        apart = (
            self.legs(here[:, None], there) if self.has_table else _km(self.points[here], self.points[there])
        )
        is_unplaced = (here == NOWHERE)[:, None] | (there == NOWHERE)
        if is_unplaced.any():
            by_area = rng.random(apart.shape) + (self.areas[rows, None] != self.areas[others])
            apart = np.where(is_unplaced, (self.area_km or 1.0) * by_area, apart)
        return np.where(rows[:, None] == others, -1, apart)


def _points(problem: Problem, places: list[int]) -> Floats:
    """On the unit sphere. With a matrix they may be unknown, and serve only for a first rough order."""
    base = problem.base or (0, 0)
    locations = [base, *(problem.customers[place - 1].location or base for place in places[1:])]
    north, east = np.radians(locations).T
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)


def _tables(problem: Problem, places: list[int], points: Floats) -> tuple[Floats, Floats]:
    if problem.matrix is not None:
        km, minutes = (table[np.ix_(places, places)] for table in (problem.matrix.km, problem.matrix.minutes))
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        return km, minutes
    km = _km(points, points) if len(points) <= MAX_MATRIX_PLACES else np.zeros((1, 1))
    return km, driving_minutes(problem, km) if problem.has_clock else np.zeros((1, 1))


def _km(origins: Floats, destinations: Floats) -> Floats:
    squares = sum((origins[:, None, axis] - destinations[:, axis]) ** 2 for axis in range(3))
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1, np.sqrt(squares) / 2)))
