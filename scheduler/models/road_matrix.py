"""The matrix that a road table gives a problem. A leg that the roads do not give is estimated."""

from dataclasses import replace
from functools import cached_property
from math import inf

import numpy as np
from numpy.typing import NDArray

from scheduler.engine import Location, Matrix, Problem
from scheduler.engine.distance import driving_minutes
from scheduler.models.road_legs import METRES_A_STEP, NO_ROUTE, RoadLegs, straight_km
from scheduler.models.road_notes import Unmeasured

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

KM_A_STEP = METRES_A_STEP / 1000
# Estimated legs stand among real ones, and roads are about this much longer than straight lines.
DETOUR = 1.3


def on_roads(problem: Problem, legs: RoadLegs, pace: float) -> Problem:
    """The problem's own speeds, which the estimates go by, hold the pace already."""
    return replace(problem, matrix=RoadMatrix(problem, legs, pace))


class RoadMatrix(Matrix):
    """A page needs only its plan's own legs, so the whole tables are made when a search first reads them."""

    def __init__(self, problem: Problem, legs: RoadLegs, pace: float) -> None:
        base = problem.base
        assert base is not None
        places = [base, *(customer.location for customer in problem.customers)]
        self.unplaced = frozenset(number for number, place in enumerate(places) if place is None)
        self._problem, self._cells, self._minutes_a_second = problem, legs.cells, pace / 60
        self._points = [place or base for place in places]
        self._rows = [legs.rows.get(point, 0) for point in self._points]
        self._km_to_a_road = [_km_to_a_road(legs, point, base) for point in self._points]

    def __len__(self) -> int:
        return len(self._points)

    @property
    def km(self) -> Floats:  # type: ignore[override]
        return self._tables[0]

    @property
    def minutes(self) -> Floats:  # type: ignore[override]
        return self._tables[1]

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        row, column = self._rows[origin], self._rows[destination]
        steps = self._cells.item(0, row, column)
        if steps == NO_ROUTE or self._km_to_a_road[origin] or self._km_to_a_road[destination]:
            km, minutes = self._estimates(np.array([origin]), np.array([destination]))
            return km.item(), minutes.item()
        return steps * KM_A_STEP, self._cells.item(1, row, column) * self._minutes_a_second

    @cached_property
    def _tables(self) -> tuple[Floats, Floats]:
        steps, seconds = self._cells.take(self._rows, axis=1).take(self._rows, axis=2)
        km, minutes = steps * KM_A_STEP, seconds * self._minutes_a_second
        is_doubted = np.array(self._km_to_a_road) > 0
        origins, destinations = np.nonzero((steps == NO_ROUTE) | is_doubted | is_doubted[:, None])
        km[origins, destinations], minutes[origins, destinations] = self._estimates(origins, destinations)
        km.flags.writeable = minutes.flags.writeable = False
        return km, minutes

    def _estimates(self, origins: Places, destinations: Places) -> tuple[Floats, Floats]:
        """A far point is reached from its nearest road.

        Straight legs to it and from it would make it a short cut across whatever lies between.
        """
        degrees, rows, to_a_road = self._arrays
        steps, seconds = self._cells[:, rows[origins], rows[destinations]]
        straight = straight_km(degrees[origins], degrees[destinations])
        off_road = to_a_road[origins] + to_a_road[destinations]
        is_by_road = (steps != NO_ROUTE) & (off_road < straight)
        estimated = np.where(is_by_road, off_road, straight)
        return (
            is_by_road * steps * KM_A_STEP + estimated * DETOUR,
            is_by_road * seconds * self._minutes_a_second + driving_minutes(self._problem, estimated),
        )

    @cached_property
    def _arrays(self) -> tuple[Floats, Places, Floats]:
        return np.array(self._points), np.array(self._rows), np.array(self._km_to_a_road)


def _km_to_a_road(legs: RoadLegs, point: Location, base: Location) -> float:
    """0 for a point whose legs are measured, and infinite where no road is of any use."""
    why = legs.unmeasured(point, base)
    if why is Unmeasured.OFF_ROAD:
        return legs.off_road[legs.rows[point]] / 1000
    return inf if why else 0
