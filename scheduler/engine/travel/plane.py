"""A rough order of points, along a curve that keeps near ones together."""

import numpy as np
from numpy.typing import NDArray

from scheduler.engine.spacing.arrays import Floats

Points = NDArray[np.complex128]

CURVE_BITS = 16


def flatten(centre: Floats, points: Floats) -> Points:
    """Points of the unit sphere as seen from above `centre`."""
    east = np.cross(np.eye(3)[np.abs(centre).argmin()], centre)
    flat: Points = points @ east + 1j * (points @ np.cross(centre, east))
    return flat


def curve_order(points: Points) -> NDArray[np.int64]:
    """The order along a Hilbert curve. It is drawn over ranks, so one far point cannot squash the rest."""
    side = 2**CURVE_BITS
    x, y = (np.searchsorted(np.sort(axis), axis) * side // len(points) for axis in (points.real, points.imag))
    along = np.zeros(len(points), dtype=np.int64)
    for bit in reversed(range(CURVE_BITS)):
        right, up = x >> bit & 1, y >> bit & 1
        along = 4 * along + (3 * right ^ up)
        mirror = (side - 1) * right
        x, y = np.where(up, x, y ^ mirror), np.where(up, y, x ^ mirror)
    return np.argsort(along, kind="stable")
