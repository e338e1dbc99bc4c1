"""What an import would add, change and leave alone."""

from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from scheduler.exchange.customers import VOCABULARY, CustomerList, cells
from scheduler.models import Customer
from scheduler.notation.locations import DECIMALS
from scheduler.notation.text import tidy_lines

# The customer's attribute for each field of a file.
ATTRIBUTES = {
    "name": "name",
    "class": "customer_class",
    "executive": "executive",
    "visits": "visits",
    "closed_weekdays": "closed_weekdays",
    "closed_dates": "closed_dates",
    "address": "address",
    "location": "location",
    "active": "active",
}


class Difference(NamedTuple):
    label: str
    old: str
    new: str


class Entry(NamedTuple):
    row: int | None
    customer: Customer  # as it will be
    differences: tuple[Difference, ...] = ()


@dataclass
class Preview:
    source: CustomerList
    added: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)
    deactivated: list[Entry] = field(default_factory=list)

    @property
    def is_ready(self) -> bool:
        return not (self.source.table.faults or self.source.table.questions)

    @property
    def size(self) -> int:
        return len(self.added) + len(self.changed) + len(self.deactivated)

    @property
    def fingerprint(self) -> str:
        """Tells whether what is about to be applied is what the user saw."""
        added = [
            (e.customer.code, *(getattr(e.customer, name) for name in ATTRIBUTES.values()))
            for e in self.added
        ]
        others = [(entry.customer.pk, entry.differences) for entry in self.changed + self.deactivated]
        return sha256(repr((added, others)).encode()).hexdigest()


def update(customer: Customer, values: dict[str, Any]) -> tuple[Difference, ...]:
    """Sets the values on the unsaved customer, and tells which of them differ."""
    differences = []
    for key, new in values.items():
        old = getattr(customer, ATTRIBUTES[key])
        if old != new and _as_read(key, old) != new:
            label = "Location" if key == "location" else VOCABULARY.fields[key].label
            differences.append(Difference(label, _shown(old), _shown(new)))
            setattr(customer, ATTRIBUTES[key], new)
    return tuple(differences)


def _as_read(key: str, stored: Any) -> Any:
    """A stored value as it comes back from an export, which is no change."""
    match key:
        case "name":
            return cells.one_line(tidy_lines(stored))
        case "address":
            return cells.address(tidy_lines(stored))
        case "location" if stored:
            return tuple(round(degrees, DECIMALS) for degrees in stored)
    return stored


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, tuple):
        return "{}, {}".format(*value)
    return "" if value is None else str(value)
