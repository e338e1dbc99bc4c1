"""Kilometres and minutes by road. NumPy is imported only once there is a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from scheduler.engine.errors import ProblemError, require_range
from scheduler.engine.limits import MAX_LEG, MAX_MATRIX_PLACES

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Matrix:
    """From row to column. Place 0 is the base, and place i the ith customer.

    It is built from lists of rows or from arrays, checked once, and kept as read-only arrays.
    `unplaced` holds the places of customers with no known location, who add no travel.
    """

    __slots__ = ("km", "minutes", "unplaced")

    def __init__(self, km: Any, minutes: Any, unplaced: Iterable[int] = ()) -> None:
        require_matrix_size(len(km))
        self.km = _table("matrix.km", km, len(km))
        self.minutes = _table("matrix.minutes", minutes, len(km))
        self.unplaced = frozenset(map(int, unplaced))
        for place in self.unplaced:
            require_range("matrix.unplaced", place, 1, len(km) - 1)

    def __len__(self) -> int:
        return len(self.km)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or (len(other), other.unplaced) != (len(self), self.unplaced):
            return False
        return other is self or bool((self.km == other.km).all() and (self.minutes == other.minutes).all())

    def __repr__(self) -> str:
        return f"<Matrix of {len(self):,} places>"

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        """Its kilometres and minutes."""
        return self.km.item(origin, destination), self.minutes.item(origin, destination)

    def between(self, places: Sequence[int]) -> Matrix:
        """The matrix of only these places, in this order."""
        chosen = list(places)
        unplaced = (new for new, old in enumerate(chosen) if old in self.unplaced)
        return Matrix(self.km[chosen][:, chosen], self.minutes[chosen][:, chosen], unplaced)


def require_matrix_size(places: int) -> None:
    if places > MAX_MATRIX_PLACES:
        raise ProblemError(
            f"matrix: {places:,} places is too many. Use at most {MAX_MATRIX_PLACES:,}, the base included: "
            "split the region, or give locations instead."
        )


def _table(field: str, rows: Any, places: int) -> NDArray[np.float64]:
    import numpy as np

    if len(rows) != places:
        raise ProblemError(f"{field}: it has {len(rows):,} rows. Use {places:,}, as in matrix.km.")
    for number, row in enumerate(rows):
        if len(row) != places:
            raise ProblemError(
                f"{field}[{number}]: its length is {len(row):,}. Use {places:,} numbers, one for each row."
            )
    try:
        table = np.array(rows, dtype=np.float64, order="C").reshape(places, places)
    except (ValueError, TypeError, OverflowError):
        raise ProblemError(f"{field}: use only numbers from 0 to {MAX_LEG:,}.") from None
    is_sound = (table >= 0) & (table <= MAX_LEG)
    if not is_sound.all():
        origin, destination = divmod(int(is_sound.argmin()), places)
        require_range(f"{field}[{origin}][{destination}]", table[origin, destination], 0, MAX_LEG)
    table.flags.writeable = False
    return table
