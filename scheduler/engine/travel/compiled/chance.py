"""Random numbers from a state that the search carries, so that a seed gives one plan."""

import numpy as np

from scheduler.engine.travel.compiled.jit import inlined
from scheduler.engine.travel.records import Record

MULTIPLIER, INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
WEAK_BITS = np.uint64(32)


@inlined
def fraction(dials: Record) -> float:
    """From 0 up to, but never, 1. It is the high half of a linear congruential generator."""
    dials.random = dials.random * MULTIPLIER + INCREMENT
    return float(dials.random >> WEAK_BITS) / 4294967296.0


@inlined
def below(dials: Record, count: int) -> int:
    return int(fraction(dials) * count)
