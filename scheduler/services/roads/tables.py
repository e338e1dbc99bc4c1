"""The road tables that are kept for each executive, so that no leg is asked for twice."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from scheduler.engine import Location
from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.models import Executive
from scheduler.models.road_legs import RoadLegs
from scheduler.models.roads import RoadLine, RoadTable, road_legs

MOST_DEPTH = 12  # each table beneath another is one more to read


@dataclass(frozen=True)
class KnownLegs:
    """`legs` are all of `table`'s, or with no table, the part of an earlier one that is still of use."""

    table: RoadTable | None
    legs: RoadLegs


def known_legs(executive: Executive | None, network: str, points: Sequence[Location]) -> KnownLegs:
    tables = RoadTable.objects.filter(executive=executive, network=network).defer("packed", "points")
    table = tables.order_by("created_at", "depth").last()
    if table is None:
        return KnownLegs(None, RoadLegs.none())
    legs = road_legs(table.pk)
    in_use = [point for point in points if point in legs.rows]
    new, unused = len(points) - len(in_use), len(legs) - len(in_use)
    is_worn = table.depth >= MOST_DEPTH or unused > len(in_use) or len(legs) + new > MAX_MATRIX_PLACES
    return KnownLegs(None, legs.only(in_use)) if new and is_worn else KnownLegs(table, legs)


def keep(executive: Executive | None, network: str, known: KnownLegs, legs: RoadLegs) -> RoadTable | None:
    """The table for `legs`, which begin with the known ones. Only what they add is stored."""
    beneath = known.table
    stored = len(known.legs) if beneath else 0
    if len(legs) == stored:
        return beneath
    added = zip(legs.points[stored:], legs.off_road[stored:], strict=True)
    return RoadTable.objects.create(
        executive=executive,
        network=network,
        extends=beneath,
        depth=beneath.depth + 1 if beneath else 0,
        points=[[*point, metres] for point, metres in added],
        packed=legs.packed_after(stored),
    )


@transaction.atomic
def forget() -> None:
    """The next plans ask the router afresh. Tables that a plan was made with stay, as its own."""
    RoadTable.objects.update(network="")
    RoadLine.objects.all().delete()
    while (unused := RoadTable.objects.filter(snapshots=None, extensions=None)).exists():
        unused.only("pk").delete()
