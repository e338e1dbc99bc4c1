"""The names that a plan is shown with, which solving does not need."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from scheduler.display.travel import Basis
from scheduler.engine.diagnosis.words import counted as counted


@dataclass(frozen=True)
class Note:
    """Many like things as one line with a count. `lines` has one for each, and opens on request."""

    summary: str
    lines: Sequence[str] = ()


@dataclass(frozen=True)
class Labels:
    executive: str = ""
    region: str = ""
    addresses: Mapping[str, str] = field(default_factory=dict)
    holidays: Mapping[date, str] = field(default_factory=dict)
    version: str = ""
    # None leaves it to the problem: by road if it has a matrix, and else in straight lines.
    travel_basis: Basis | None = None
    # On roads, the codes of those whose legs are estimated all the same. None if it is not known who.
    estimated: Collection[str] | None = None
    # What was decided for the manager while the problem was built, and what is wrong with its distances.
    notes: Sequence[Note] = ()
    # By code, what the company keeps of a customer beside its address, such as its phone.
    details: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def basis_of(self, usual: Basis, codes: Iterable[str]) -> Basis:
        """A day that passes no estimated place is wholly by road."""
        is_measured = self.estimated is not None and not any(code in self.estimated for code in codes)
        return Basis.ROAD if usual == Basis.MOSTLY_ROAD and is_measured else usual


def is_whole_month(start: date, end: date) -> bool:
    return start == end.replace(day=1) and (end + timedelta(1)).day == 1


def period_label(start: date, end: date) -> str:
    if is_whole_month(start, end):
        return f"{start:%B %Y}"
    first = f"{start.day} {start:%b}" if start.year == end.year else f"{start.day} {start:%b %Y}"
    return f"{first} – {end.day} {end:%b %Y}"


def day_label(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"
