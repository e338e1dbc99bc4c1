"""The road distances and times between points."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scheduler.engine import Location
from scheduler.engine.distance import EARTH_RADIUS_KM
from scheduler.models.road_notes import FAR_METRES, Unmeasured

LegTables = NDArray[np.uint32]
"""Two tables, from row to column: the length in steps of `METRES_A_STEP`, and the seconds."""

METRES_A_STEP = 10
NO_ROUTE = 2**32 - 1


@dataclass(frozen=True, eq=False)
class RoadLegs:
    """`off_road` is each point's distance from the road that the router took for it, in metres."""

    points: tuple[Location, ...]
    off_road: tuple[float, ...]
    cells: LegTables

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
        self, points: Sequence[Location], off_road: Sequence[float], leaving: LegTables, arriving: LegTables
    ) -> "RoadLegs":
        """`leaving` runs from the new points to all, and `arriving` from the old ones to the new."""
        cells = leaving
        if self.points:
            cells = np.concatenate([np.concatenate([self.cells, arriving], axis=2), leaving], axis=1)
        return RoadLegs((*self.points, *points), (*self.off_road, *off_road), cells)

    def packed_after(self, count: int) -> bytes:
        """The legs that touch any point after the first `count`."""
        numbers = np.concatenate([self.cells[:, count:].ravel(), self.cells[:, :count, count:].ravel()])
        # The higher bytes compress to little once they stand together. The lowest are noise.
        lowest, *higher = numbers.astype("<u4").view(np.uint8).reshape(-1, 4).T
        return bytes(lowest.tobytes()) + zlib.compress(np.concatenate(higher).tobytes(), 1)

    def with_packed(self, points: Sequence[Location], off_road: Sequence[float], packed: bytes) -> "RoadLegs":
        old, new = len(self), len(points)
        count = 2 * new * (2 * old + new)
        higher = np.frombuffer(zlib.decompress(memoryview(packed)[count:], bufsize=3 * count), np.uint8)
        planes = [np.frombuffer(packed, np.uint8, count), *higher.reshape(3, count)]
        leaving, arriving = np.split(np.stack(planes, axis=1).view("<u4"), [2 * new * (old + new)])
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


def straight_km(origins: NDArray[np.float64], destinations: NDArray[np.float64]) -> NDArray[np.float64]:
    """`engine.distance.kilometres` for arrays, whose last axis holds latitude and longitude."""
    start, end = np.radians(origins), np.radians(destinations)
    halves = np.sin((end - start) / 2) ** 2
    haversine = halves[..., 0] + np.cos(start[..., 0]) * np.cos(end[..., 0]) * halves[..., 1]
    km: NDArray[np.float64] = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(1.0, haversine)))
    return km
