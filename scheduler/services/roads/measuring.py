"""Asking the router for the legs of new points, in blocks that it accepts."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from scheduler.engine import Location
from scheduler.models.road_legs import LegTables, RoadLegs
from scheduler.services.roads.osrm import Router, TooBig


def measure(
    router: Router, legs: RoadLegs, points: Sequence[Location], before_asking: Callable[[], None]
) -> Iterator[RoadLegs]:
    """Gives ever larger tables, each of them whole, so that a failure loses little of what was fetched."""
    while points:
        group = points[: router.limit]
        try:
            legs = _with_group(router, legs, group, before_asking)
        except TooBig:
            if router.limit == 1:
                raise
            router.limit //= 2
        else:
            points = points[len(group) :]
            yield legs


def _with_group(
    router: Router, legs: RoadLegs, group: Sequence[Location], before_asking: Callable[[], None]
) -> RoadLegs:
    off_road = dict.fromkeys(group, 0.0)

    def ask(sources: Sequence[Location], destinations: Sequence[Location]) -> LegTables:
        before_asking()
        block = router.table(sources, destinations)
        # OSRM keeps a point on its island only while all of the request's points are on it.
        for point in off_road.keys() & block.off_road.keys():
            off_road[point] = max(off_road[point], block.off_road[point])
        return block.cells

    among = ask(group, group)
    older = [legs.points[start : start + router.limit] for start in range(0, len(legs), router.limit)]
    leaving = np.concatenate([*(ask(group, each) for each in older), among], axis=2)
    arriving = np.concatenate([among[:, :0], *(ask(each, group) for each in older)], axis=1)
    return legs.extended(group, [round(off_road[point]) for point in group], leaving, arriving)
