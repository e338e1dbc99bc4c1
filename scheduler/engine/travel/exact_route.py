"""The shortest round trip through a few stops, by the Held-Karp dynamic program over sets of stops."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

MAX_STOPS = 12


def shortest_order(km: NDArray[np.float64]) -> list[int]:
    """`km` leads from row to column, and has the base first. The stops are numbered from 1."""
    count, from_base, between = len(km) - 1, km[0, 1:], km[1:, 1:]
    # reach[last, seen] is the shortest way from the base through the set `seen` that ends at `last`.
    reach = np.full((count, 2**count), np.inf)
    reach[np.arange(count), 1 << np.arange(count)] = from_base
    for last, seen, before in _layers(count):
        reach[last, seen] = (reach.take(before, axis=1) + between.take(last, axis=1)).min(0)
    order, left, onward = [], 2**count - 1, km[1:, 0]
    while left:
        stop = int((reach[:, left] + onward).argmin())
        order.append(stop + 1)
        left, onward = left ^ 1 << stop, between[:, stop]
    return order[::-1]


@cache
def _layers(count: int) -> list[tuple[NDArray[np.int64], ...]]:
    """For each size of set from 2 up: every last stop, its set, and that set without it."""
    last, seen = (np.arange(2**count) >> np.arange(count)[:, None] & 1).nonzero()
    sizes = np.bitwise_count(seen)
    steps = np.stack([last, seen, seen ^ 1 << last])
    return [tuple(steps[:, sizes == size]) for size in range(2, count + 1)]
