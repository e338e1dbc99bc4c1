"""The one wording of distances and times, so that no page claims more than is known."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

from scheduler.engine.diagnosis.words import counted


class Basis(StrEnum):
    """Where a plan's distances and driving times come from."""

    STRAIGHT_LINES = "straight_lines"
    ROAD = "road"
    MOSTLY_ROAD = "mostly_road"  # but a few places are far from any road, or cannot be reached

    @property
    def words(self) -> str:
        """What follows a figure."""
        return {Basis.ROAD: "by road", Basis.MOSTLY_ROAD: "by road, partly estimated"}.get(self, "estimated")

    @property
    def distance_note(self) -> str:
        return {
            Basis.STRAIGHT_LINES: "Distances are estimated in straight lines, from the base and back. "
            "Roads are longer.",
            Basis.ROAD: "Distances are by road, from the base and back.",
            Basis.MOSTLY_ROAD: "Distances are by road, from the base and back. A few are estimated.",
        }[self]

    @property
    def time_note(self) -> str:
        return {
            Basis.STRAIGHT_LINES: "Driving times are estimated from the distance.",
            Basis.ROAD: "Driving times are by road.",
            Basis.MOSTLY_ROAD: "Driving times are by road. A few are estimated.",
        }[self]


@dataclass(frozen=True)
class Distance:
    """Kilometres driven. `unlocated` counts the customers whom they leave out."""

    km: float
    basis: Basis
    unlocated: int = 0

    @classmethod
    def of(cls, km: float | None, basis: Basis, located: Collection[bool]) -> "Distance | None":
        """`located` has an entry for each customer visited. With none located, nothing is known."""
        if km is None or not any(located):
            return None
        return cls(km, basis, len(located) - sum(located))

    @property
    def figure(self) -> str:
        """For a place where the basis is said once nearby."""
        return f"{self.km:.1f} km" if self.km < 9.95 else f"{self.km:,.0f} km"

    @property
    def qualifier(self) -> str:
        left_out = f", without {counted(self.unlocated, 'unlocated customer')}" if self.unlocated else ""
        return f"{self.basis.words}{left_out}"

    def __str__(self) -> str:
        return f"{self.figure} {self.qualifier}"


def time_label(minutes: float) -> str:
    """Minutes after midnight as "09:05", rounded down as the engine's results are."""
    hours, rest = divmod(int(minutes + 1e-6), 60)
    return f"{hours:02}:{rest:02}"


def duration_label(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest} min" if rest else f"{hours} h"
