"""What a list of customers, from a file or the API, would add, change and leave alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from django.db.models import Model

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.customer_columns import COLUMNS, EXTRA, FORMER_CODE
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.notation.text import folded

Values = dict[str, Any]  # by the column table's keys, `EXTRA` and `FORMER_CODE`. What is absent is left alone
_ATTRIBUTES = {key: column.attribute for key, column in COLUMNS.items()}
_DEFAULTS = [field.get_default() for field in Customer._meta.concrete_fields]


class Difference(NamedTuple):
    label: str
    old: str
    new: str


class Entry(NamedTuple):
    row: int | None
    customer: Customer  # as it will be
    differences: tuple[Difference, ...] = ()
    former_code: str = ""


@dataclass
class Changes:
    added: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)
    deactivated: list[Entry] = field(default_factory=list)
    # Those that are new or will change, as they will be.
    classes: list[CustomerClass] = field(default_factory=list)
    executives: list[Executive] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.added) + len(self.changed) + len(self.deactivated) + len(self.classes)

    @property
    def fingerprint(self) -> str:
        """Tells whether what is about to be applied is what the user saw."""
        added = [_stored_values(entry.customer) for entry in self.added]
        links = [(entry.customer.customer_class.name, str(entry.customer.executive)) for entry in self.added]
        others = [
            (entry.customer.pk, *map(tuple, entry.differences)) for entry in self.changed + self.deactivated
        ]
        rows = [_stored_values(row) for row in (*self.classes, *self.executives)]
        return sha256(repr((added, links, others, rows)).encode()).hexdigest()

    def take(self, row: int, stored: Customer | None, values: Values) -> Entry:
        """Sets the values on the stored customer or on a new one, and saves neither. Raises NotationError."""
        if stored is None:
            self.added.append(entry := Entry(row, _new_customer(values)))
            return entry
        is_renamed = FORMER_CODE in values and values["code"] != stored.code
        former_code = stored.code if is_renamed else ""
        settable = values if is_renamed else {key: value for key, value in values.items() if key != "code"}
        entry = Entry(row, stored, _update(stored, settable), former_code)
        (self.changed if entry.differences else self.unchanged).append(entry)
        return entry

    def deactivate(self, customer: Customer) -> None:
        self.deactivated.append(Entry(None, customer, _update(customer, {"active": False})))


def _stored_values(row: Model) -> list[Any]:
    return [value for name, value in vars(row).items() if name != "_state"]


def _new_customer(values: Values) -> Customer:
    customer = Customer(*_DEFAULTS)  # by position, which takes a third of the time
    customer.extra = cells.checked_extra(values.get(EXTRA, ()))
    for key, value in values.items():
        if key in _ATTRIBUTES:
            setattr(customer, _ATTRIBUTES[key], value)
    return customer


def _update(customer: Customer, values: Values) -> tuple[Difference, ...]:
    differences = _update_own_columns(customer, values[EXTRA]) if EXTRA in values else []
    if customer.location_source:
        values = _with_looked_up_location(customer, values)
    for key, column in COLUMNS.items():
        if key not in values or (old := getattr(customer, _ATTRIBUTES[key])) == values[key]:
            continue
        if not column.reads_back_as(old, values[key]) and column.assign(customer, values[key]):
            differences.append(Difference(column.label, column.shown(old), column.shown(values[key])))
    return tuple(differences)


def _with_looked_up_location(customer: Customer, values: Values) -> Values:
    """It lasts as long as the address that it was found from, unless the row brings another."""
    address, given = values.get("address", customer.address), values.get("location")
    if (
        given
        and given != customer.location
        and not COLUMNS["location"].reads_back_as(customer.location, given)
    ):
        return values
    has_moved = address != customer.address and not COLUMNS["address"].reads_back_as(
        customer.address, address
    )
    return values | {"location": None if has_moved else customer.location}


def _update_own_columns(customer: Customer, given: list[list[str]]) -> list[Difference]:
    """The company's other columns stay, as any absent column does."""
    stored: Mapping[str, str] = {folded(heading): text for heading, text in customer.extra}
    differing = [[heading, text] for heading, text in given if stored.get(folded(heading), "") != text]
    if differing:
        customer.extra = cells.checked_extra([*customer.extra, *differing])
    return [Difference(heading, stored.get(folded(heading), ""), text) for heading, text in differing]
