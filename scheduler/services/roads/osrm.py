"""The two questions that Tourweb asks of an OSRM server, and the checks on its answers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scheduler.engine import Location
from scheduler.models.road_legs import METRES_A_STEP, NO_ROUTE, LegTables, straight_km
from scheduler.services.json_server import JsonServer, NoReply, Reply, TooSlow

REPLY_SECONDS = 20
USUAL_LIMIT = 100  # osrm-routed's own, unless it is told otherwise
FAR_FROM_ALL_ROADS = 1e7  # metres, for a point that the server would not move to any road
LONGEST_LEG = 1e8  # metres or seconds
# OSRM's sums can fall a little below zero for two points on one stretch of road.
ROUNDING = 50
FASTEST_METRES_A_SECOND = 100
ENCODED_LINE = re.compile(r"(?:[_-~]{0,6}[?-^][_-~]{0,6}[?-^]){2,}")


class RouterTrouble(Exception):
    """Its text is a sentence for the manager."""


class RouterSlow(RouterTrouble):
    pass


class RouterAway(RouterTrouble):
    pass


class TooBig(RouterTrouble):
    def __init__(self) -> None:
        super().__init__("The router refused even the smallest table as too big.")


class Nonsense(RouterTrouble):
    def __init__(self) -> None:
        super().__init__("The router's answer made no sense.")


@dataclass(frozen=True)
class Block:
    """From each source to each destination. `off_road` is in metres."""

    cells: LegTables
    off_road: Mapping[Location, float]


class Router:
    """`network` stands for the map that it routes on. `limit` is the side of the largest table to try."""

    def __init__(self, url: str) -> None:
        self._server = JsonServer(url, REPLY_SECONDS)
        self.network, self.limit = self._server.identity, USUAL_LIMIT

    def table(self, sources: Sequence[Location], destinations: Sequence[Location]) -> Block:
        points = list(dict.fromkeys([*sources, *destinations]))
        numbers = {point: str(number) for number, point in enumerate(points)}
        if len(points) == 1:
            points *= 2  # the protocol wants two
        answer = self._ask(
            "table",
            points,
            sources=";".join(numbers[point] for point in sources),
            destinations=";".join(numbers[point] for point in destinations),
            annotations="distance,duration",
        )
        if answer["code"] == "NoSegment":
            return self._table_without(_lost_point(answer, points), sources, destinations)
        if answer["code"] == "NoTable":
            return Block(_no_routes(sources, destinations), {})
        try:
            return _read_table(answer, sources, destinations)
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise Nonsense from error

    def line(self, origin: Location, destination: Location) -> str:
        """The way as an encoded polyline. Empty if there is none."""
        answer = self._ask("route", [origin, destination], overview="full")
        if answer["code"] != "Ok":
            return ""
        try:
            polyline: str = answer["routes"][0]["geometry"]
            if ENCODED_LINE.fullmatch(polyline):
                return polyline
        except (LookupError, TypeError) as error:
            raise Nonsense from error
        raise Nonsense

    def _table_without(
        self, lost: Location, sources: Sequence[Location], destinations: Sequence[Location]
    ) -> Block:
        """A server that looks for roads only within some radius refuses a whole table for one point."""
        cells, off_road = _no_routes(sources, destinations), {lost: FAR_FROM_ALL_ROADS}
        rows, columns = (
            [n for n, point in enumerate(side) if point != lost] for side in (sources, destinations)
        )
        if rows and columns:
            rest = self.table([sources[row] for row in rows], [destinations[column] for column in columns])
            cells[np.ix_([0, 1], rows, columns)] = rest.cells
            off_road |= rest.off_road
        return Block(cells, off_road)

    def _ask(self, service: str, points: Sequence[Location], **options: str) -> dict[str, Any]:
        coordinates = ";".join(f"{longitude:.6f},{latitude:.6f}" for latitude, longitude in points)
        reply = self._get(f"/{service}/v1/driving/{coordinates}", options | {"generate_hints": "false"})
        code = reply.body.get("code") if isinstance(reply.body, dict) else None
        if code == "TooBig" or reply.status in (413, 414, 431):
            raise TooBig
        if code in ("NoSegment", "NoTable", "NoRoute") or (code == "Ok" and reply.status == 200):
            return dict(reply.body)
        if reply.status == 200:
            raise Nonsense
        raise RouterTrouble(f"The router answered with error {reply.status}.")

    def _get(self, path: str, options: Mapping[str, str]) -> Reply:
        try:
            return self._server.get(self._server.path + path, options)
        except NoReply as error:
            kind = RouterSlow if isinstance(error, TooSlow) else RouterAway
            raise kind(f"The router {error}.") from error


def _no_routes(sources: Sequence[Location], destinations: Sequence[Location]) -> LegTables:
    return np.full((2, len(sources), len(destinations)), NO_ROUTE, np.uint32)


def _lost_point(answer: Mapping[str, Any], points: Sequence[Location]) -> Location:
    named = re.search(r"coordinate (\d{1,6})\b", str(answer.get("message")))
    if not named or int(named[1]) >= len(points):
        raise RouterTrouble("The router found no road near one of the places, and did not say which.")
    return points[int(named[1])]


def _read_table(answer: Any, sources: Sequence[Location], destinations: Sequence[Location]) -> Block:
    tables = np.array([answer["distances"], answer["durations"]], np.float64)  # null becomes NaN
    if tables.shape != (2, len(sources), len(destinations)):
        raise Nonsense
    if (tables < -ROUNDING).any() or (tables > LONGEST_LEG).any():
        raise Nonsense
    from_road = _off_road(answer["sources"], sources)
    to_road = _off_road(answer["destinations"], destinations)
    metres, seconds = np.maximum(tables, 0)
    straight = 1000 * straight_km(np.array(sources)[:, None], np.array(destinations)[None, :])
    shortest = 0.8 * (straight - from_road[:, None] - to_road[None, :]) - 4 * ROUNDING
    # A real map has the odd wrong leg, which is no reason to do without all the others.
    is_absurd = (metres < shortest) | (metres > FASTEST_METRES_A_SECOND * (seconds + 5))
    if is_absurd.sum() > 0.05 * is_absurd.size:
        raise Nonsense
    has_route = ~(np.isnan(metres) | np.isnan(seconds) | is_absurd)
    cells = np.where(has_route, np.rint([metres / METRES_A_STEP, seconds]), NO_ROUTE).astype(np.uint32)
    points, distances = [*sources, *destinations], [*from_road.tolist(), *to_road.tolist()]
    return Block(cells, dict(zip(points, distances, strict=True)))


def _off_road(waypoints: Any, points: Sequence[Location]) -> NDArray[np.float64]:
    """How far the server moved each point to put it on a road. Not every server gives the distance."""
    metres = np.array(
        [
            each["distance"]
            if "distance" in each
            else 1000 * straight_km(np.array(point), np.array(each["location"][::-1], np.float64))
            for each, point in zip(waypoints, points, strict=True)
        ],
        np.float64,
    )
    if metres.ndim != 1 or not ((metres >= 0) & (metres <= LONGEST_LEG)).all():
        raise Nonsense
    return metres
