"""What a plan says about the legs that it could not take from the roads."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.display.travel import Basis
from scheduler.engine import Customer

FAR_METRES = 500
OFF_THE_MAP = "The road map has no way to any of these customers. Check that it covers the region."


class Unmeasured(Enum):
    """Why a place's legs are estimated: a badge, and the words after one subject and after several."""

    OFF_ROAD = (
        "Far from a road",
        f"is over {FAR_METRES} m from any connected road on the map",
        f"are over {FAR_METRES} m from any connected road on the map",
    )
    UNREACHABLE = ("No road to it", "cannot be reached by road", "cannot be reached by road")
    NOT_ASKED = ("Not measured", "is new to the router", "are new to the router")

    def __init__(self, badge: str, of_one: str, of_several: str) -> None:
        self.badge, self.of_one, self.of_several = badge, of_one, of_several


@dataclass(frozen=True)
class RoadNotes:
    """`trouble` says what went wrong with the router. `customers` holds only the estimated."""

    uses_roads: bool = False
    trouble: str = ""
    base: Unmeasured | None = None
    customers: Sequence[tuple[Customer, Unmeasured]] = ()
    estimated_codes: frozenset[str] = frozenset()  # a day with any of these has an estimated drive

    @property
    def basis(self) -> Basis | None:
        if not self.uses_roads:
            return None
        return Basis.MOSTLY_ROAD if self.base or self.customers else Basis.ROAD

    @property
    def flags(self) -> dict[str, str]:
        """By code. When the whole plan is estimated, no customer stands out."""
        return {each.code: why.badge for each, why in self.customers} if self.uses_roads else {}

    @property
    def warnings(self) -> list[Note]:
        if not self.uses_roads:
            cause = self.trouble or (OFF_THE_MAP if self.customers else "")
            return [Note(f"{cause} This plan was made on estimated distances and times.")] if cause else []
        warnings = [Note(self.trouble)] if self.trouble else []
        if self.base:
            warnings.append(Note(f"The base {self.base.of_one}, so the drives from and to it are estimated."))
        for why in Unmeasured:
            if labels := [customer_label(each) for each, reason in self.customers if reason is why]:
                warnings.append(_about(labels, why))
        return warnings


def _about(labels: Sequence[str], why: Unmeasured) -> Note:
    if len(labels) == 1:
        return Note(f"{labels[0]} {why.of_one}, so its drives are estimated.")
    return Note(
        f"{counted(len(labels), 'customer')} {why.of_several}, so their drives are estimated.", labels
    )
