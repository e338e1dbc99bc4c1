"""A made-up map. The ring road's south side is one-way, eastwards, and no road leads to the island.

NW --------- NE          ISLAND_WEST -- ISLAND_EAST
|             |
SW ----->---- SE
|
a town of crossing streets, if it is asked for
"""

import os
from itertools import pairwise

import pytest

from scheduler.services.errors import Refused
from scheduler.services.roads.programs import find_programs

SW, SE, NE, NW = (0.0, 10.0), (0.0, 10.02), (0.01, 10.02), (0.01, 10.0)
ISLAND_WEST, ISLAND_EAST = (0.01, 10.05), (0.01, 10.06)
IN_THE_FIELDS = (0.03, 10.01)
SHORT_KM, LONG_KM = 1.11, 2.22  # the ring's sides
# OSRM takes a network of under 1,000 stretches of road for an island itself.
TOWN_STREETS = 18


def write(path, with_town=False, one_way=True):
    ways = [([SW, SE], one_way), ([SE, NE], False), ([NE, NW], False), ([NW, SW], False)]
    ways.append(([ISLAND_WEST, ISLAND_EAST], False))
    if with_town:
        steps = range(TOWN_STREETS)
        town = [
            [(round(-0.002 * row, 3), round(10 - 0.002 * column, 3)) for column in steps] for row in steps
        ]
        ways += [
            (list(ends), False) for street in (*town, *zip(*town, strict=True)) for ends in pairwise(street)
        ]
    ids = {point: id for id, point in enumerate(dict.fromkeys(p for way, _ in ways for p in way), start=1)}
    lines = [f'<node id="{id}" lat="{lat}" lon="{lon}" version="1"/>' for (lat, lon), id in ids.items()]
    for id, (points, is_one_way) in enumerate(ways, start=1):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in points)
        tags = f'<tag k="highway" v="residential"/><tag k="oneway" v="{"yes" if is_one_way else "no"}"/>'
        lines.append(f'<way id="{id}" version="1">{nodes}{tags}</way>')
    path.write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]))
    return path


def require_osrm():
    try:
        find_programs()
    except Refused as missing:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(str(missing))
