"""The types of the search's arrays, and helpers for runs of unequal length laid end to end."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def runs(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every number of each range(start, stop), and before that the place of the range it is from."""
    lengths = stops - starts
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) + (stops - lengths.cumsum())[owners]


def run_starts(owners: Ints) -> Ints:
    """Where each run of equal numbers begins."""
    is_start = np.ones(len(owners), dtype=bool)
    is_start[1:] = owners[1:] != owners[:-1]
    return is_start.nonzero()[0]


def places_of_least(values: Floats | Ints, owners: Ints) -> Ints:
    """For each run of equal owners, the place of its least value. The first wins a tie."""
    starts = run_starts(owners)
    if len(starts) == len(values):
        return starts
    least = np.repeat(np.minimum.reduceat(values, starts), np.diff(starts, append=len(values)))
    places: Ints = (values == least).nonzero()[0]
    return places[run_starts(owners[places])]
