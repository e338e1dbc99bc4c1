"""The road distances and times between points, and the matrix that they give a problem."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from scheduler.engine import Location, Matrix, Problem
from scheduler.engine.distance import EARTH_RADIUS_KM, driving_minutes
from scheduler.models.road_notes import FAR_METRES, Unmeasured

Cells = NDArray[np.uint32]
"""Two tables, from row to column: the length in steps of `METRES_A_STEP`, and the seconds."""

METRES_A_STEP = 10
NO_ROUTE = 2**32 - 1
# Estimated legs stand among real ones, and roads are about this much longer than straight lines.
DETOUR = 1.3


@dataclass(frozen=True, eq=False)
class RoadLegs:
    """`off_road` is each point's distance from the road that the router took for it, in metres."""

    points: tuple[Location, ...]
    off_road: tuple[float, ...]
    cells: Cells

    @classmethod
    def none(cls) -> "RoadLegs":
        return cls((), (), np.empty((2, 0, 0), np.uint32))

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def rows(self) -> dict[Location, int]:
        return {point: row for row, point in enumerate(self.points)}

    def only(self, points: Sequence[Location]) -> "RoadLegs":
        rows = [self.rows[point] for point in points]
        off_road = tuple(self.off_road[row] for row in rows)
        return RoadLegs(tuple(points), off_road, self.cells.take(rows, axis=1).take(rows, axis=2))

    def extended(
        self, points: Sequence[Location], off_road: Sequence[float], leaving: Cells, arriving: Cells
    ) -> "RoadLegs":
        """`leaving` runs from the new points to all, and `arriving` from the old ones to the new."""
        cells = np.concatenate([np.concatenate([self.cells, arriving], axis=2), leaving], axis=1)
        return RoadLegs((*self.points, *points), (*self.off_road, *off_road), cells)

    def packed_after(self, count: int) -> bytes:
        """The legs that touch any point after the first `count`."""
        numbers = np.concatenate([self.cells[:, count:].ravel(), self.cells[:, :count, count:].ravel()])
        # The high bytes are mostly zero, and compress to nothing once they stand together.
        return zlib.compress(numbers.astype("<u4").view(np.uint8).reshape(-1, 4).T.tobytes(), 1)

    def with_packed(self, points: Sequence[Location], off_road: Sequence[float], packed: bytes) -> "RoadLegs":
        old, new = len(self), len(points)
        planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(4, -1)
        leaving, arriving = np.split(np.stack(list(planes), axis=1).view("<u4"), [2 * new * (old + new)])
        return self.extended(
            points, off_road, leaving.reshape(2, new, old + new), arriving.reshape(2, old, new)
        )

    def unmeasured(self, point: Location, base: Location) -> Unmeasured | None:
        """Why the legs of this point are estimated, if they are."""
        row, home = self.rows.get(point), self.rows.get(base)
        if row is None:
            return Unmeasured.NOT_ASKED
        if self.off_road[row] > FAR_METRES:
            return Unmeasured.OFF_ROAD
        has_base = home is not None and self.off_road[home] <= FAR_METRES
        if has_base and NO_ROUTE in (self.cells[0, home, row], self.cells[0, row, home]):
            return Unmeasured.UNREACHABLE
        return None

    def applied_to(self, problem: Problem, pace: float) -> Problem:
        """A leg that the roads do not give is estimated, by the problem's speeds, which hold the pace."""
        base = problem.base
        assert base is not None
        places = [base, *(customer.location for customer in problem.customers)]
        points = [place or base for place in places]
        steps, seconds = self.only([each if each in self.rows else self.points[0] for each in points]).cells
        km, minutes = steps * (METRES_A_STEP / 1000), seconds * (pace / 60)
        reasons = [self.unmeasured(point, base) for point in points]
        is_doubted = np.array([why is not None for why in reasons])
        legs = origins, destinations = np.nonzero((steps == NO_ROUTE) | is_doubted | is_doubted[:, None])
        degrees = np.array(points)
        straight = straight_km(degrees[origins], degrees[destinations])
        # A far point is reached from its nearest road. Straight legs to it and from it would make it a
        # short cut across whatever lies between, and the planner would take it.
        to_road = np.array([self._km_to_a_road(*each) for each in zip(points, reasons, strict=True)])
        off_road = to_road[origins] + to_road[destinations]
        is_by_road = (steps[legs] != NO_ROUTE) & (off_road < straight)
        estimated = np.where(is_by_road, off_road, straight)
        km[legs] = km[legs] * is_by_road + estimated * DETOUR
        minutes[legs] = minutes[legs] * is_by_road + driving_minutes(problem, estimated)
        unplaced = (number for number, place in enumerate(places) if place is None)
        return replace(problem, matrix=Matrix(km, minutes, unplaced))

    def _km_to_a_road(self, point: Location, why: Unmeasured | None) -> float:
        if why is Unmeasured.OFF_ROAD:
            return self.off_road[self.rows[point]] / 1000
        return inf if why else 0


def straight_km(origins: NDArray[np.float64], destinations: NDArray[np.float64]) -> NDArray[np.float64]:
    """`engine.distance.kilometres` for arrays, whose last axis holds latitude and longitude."""
    start, end = np.radians(origins), np.radians(destinations)
    halves = np.sin((end - start) / 2) ** 2
    haversine = halves[..., 0] + np.cos(start[..., 0]) * np.cos(end[..., 0]) * halves[..., 1]
    km: NDArray[np.float64] = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(1.0, haversine)))
    return km
