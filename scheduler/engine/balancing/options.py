"""The moves worth considering, and how unwelcome each one is."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from math import inf
from statistics import median

from scheduler.engine.distance import kilometres
from scheduler.engine.problem import Customer, Location, Mode, Problem
from scheduler.engine.whereabouts import middle
from scheduler.engine.workload import Capacity, capacity

PARTNERS = 8  # for each region in trouble, when a team is too large to consider every move


@dataclass(frozen=True)
class Move:
    """`source` and `target` number the regions. `km` is from the customer to the target's base."""

    customer: Customer
    source: int
    target: int
    km: float | None


class Options:
    """`is_complete` says that no possible move was left out."""

    def __init__(
        self, regions: Sequence[Problem], troubled: Collection[int], staying: Collection[str]
    ) -> None:
        self._regions = regions
        self._centres = [_centre(region) for region in regions]
        self.is_complete = len(regions) <= PARTNERS + 1
        pairs = permutations(range(len(regions)), 2) if self.is_complete else self._likely_pairs(troubled)
        self.moves = [
            Move(customer, source, target, _km(customer.location, self._centres[target]))
            for source, target in dict.fromkeys(pairs)
            for customer in regions[source].customers
            if customer.code not in staying
        ]

    def reluctance(self) -> list[int]:
        """The top class counts as much as a typical move's distance, and an unknown one is the worst."""
        known = [move.km for move in self.moves if move.km is not None] or [0.0]
        typical, farthest = median(known) or 1.0, max(known)
        distances = (farthest + typical if move.km is None else move.km for move in self.moves)
        importance = [_importance(region) for region in self._regions]
        return [
            round(1_000 * (km / typical + importance[move.source][move.customer.class_name]))
            for move, km in zip(self.moves, distances, strict=True)
        ]

    def _likely_pairs(self, troubled: Collection[int]) -> Iterator[tuple[int, int]]:
        """A region in trouble deals with the nearest that have room, or visits to spare."""
        totals = [capacity(region) for region in self._regions]
        for region in troubled:
            others = [other for other in range(len(totals)) if other != region]
            others.sort(key=lambda other: _km(self._centres[region], self._centres[other]) or inf)
            if totals[region].visits_needed >= totals[region].least:
                roomy = [other for other in others if _has_room(totals[other])]
                yield from ((region, other) for other in roomy[:PARTNERS])
            if totals[region].visits_needed <= totals[region].most:
                busy = [other for other in others if totals[other].visits_needed > totals[other].least]
                yield from ((other, region) for other in busy[:PARTNERS])


def _has_room(totals: Capacity) -> bool:
    return totals.visits_needed < totals.most and totals.fits_hours


def _centre(region: Problem) -> Location | None:
    return region.base or middle([each.location for each in region.customers if each.location])


def _km(origin: Location | None, destination: Location | None) -> float | None:
    return kilometres(origin, destination) if origin and destination else None


def _importance(region: Problem) -> dict[str, float]:
    """0 for the lowest class and 1 for the highest."""
    is_weighted = region.mode == Mode.WEIGHTED
    falling = sorted(region.classes, key=lambda each: -each.weight * is_weighted)
    return {each.name: rank / max(1, len(falling) - 1) for rank, each in enumerate(reversed(falling))}
