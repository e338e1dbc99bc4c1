"""A router that can be counted and made to fail. Its roads run only north-south and east-west."""

from urllib.parse import unquote

from tests.mock_server import Answer, MockServer

METRES_A_DEGREE = 111_200  # near the equator
METRES_A_SECOND = 10
LINE = "_p~iF~ps|U_ulLnnqC"


def metres(origin, destination):
    """Going west takes a detour of a kilometre."""
    north, east = (METRES_A_DEGREE * (end - start) for start, end in zip(origin, destination, strict=True))
    return abs(north) + abs(east) + 1000 * (east < 0)


class MockRouter(MockServer):
    """`legs` lists every leg that it has given. It finds no road for the points in `lost`."""

    def __init__(self):
        super().__init__()
        self.limit, self.legs, self.lost = 100, [], set()

    def answer(self, asked):
        _, service, _, _, text = unquote(asked.path).split("/")
        points = [tuple(map(float, pair.split(",")))[::-1] for pair in text.split(";")]
        if service == "route":
            return Answer({"code": "Ok", "routes": [{"geometry": LINE}]})
        sources, destinations = (
            [points[int(number)] for number in asked.query[side][0].split(";")]
            for side in ("sources", "destinations")
        )
        if len(sources) * len(destinations) > self.limit**2:
            return Answer({"code": "TooBig", "message": "Too many table coordinates"}, 400)
        if lost := [number for number, point in enumerate(points) if point in self.lost]:
            message = f"Could not find a matching segment for coordinate {lost[0]}"
            return Answer({"code": "NoSegment", "message": message}, 400)
        self.legs += [(origin, destination) for origin in sources for destination in destinations]
        return Answer(table(sources, destinations))


def table(sources, destinations):
    distances = [[metres(origin, destination) for destination in destinations] for origin in sources]
    return {
        "code": "Ok",
        "distances": distances,
        "durations": [[each / METRES_A_SECOND for each in row] for row in distances],
        "sources": [{"distance": 5, "location": point[::-1]} for point in sources],
        "destinations": [{"distance": 5, "location": point[::-1]} for point in destinations],
    }
