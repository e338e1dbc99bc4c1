"""Groups a table's faults by cause, so that each is put to the user once."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from scheduler.exchange.tables import Fault, Table

MOST_TEXTS = 6  # of one column, that are each asked about. More, and the column itself is in doubt
FEWEST_FOR_A_COLUMN = 5
_PARTICULARS = re.compile(r"“[^”]*”|\d+")


@dataclass(frozen=True)
class Cause:
    """Rows that are at fault in the same way. `text` is their cell, if it is the same in all."""

    column: int | None
    faults: list[Fault]
    text: str | None = None

    @property
    def name(self) -> str:
        """Tells it from the table's other causes."""
        return f"{self.faults[0].row}-{self.column or 0}"

    @property
    def rows(self) -> list[int]:
        return [fault.row for fault in self.faults if fault.row]


@dataclass
class SortedFaults:
    general: list[Fault] = field(default_factory=list)
    causes: list[Cause] = field(default_factory=list)
    single: list[Fault] = field(default_factory=list)


def sort_faults(table: Table) -> SortedFaults:
    found, kinds = SortedFaults(), defaultdict(list)
    for fault in sorted(table.faults, key=Fault.place):
        if fault.row:
            kinds[fault.column, _PARTICULARS.sub("", fault.message)].append(fault)
        else:
            found.general.append(fault)
    for (column, _), faults in kinds.items():
        _sort_kind(table, column, faults, found)
    found.single.sort(key=Fault.place)
    return found


def _sort_kind(table: Table, column: int | None, faults: list[Fault], found: SortedFaults) -> None:
    by_text = defaultdict(list)
    for fault in faults:
        by_text[table.rows[fault.row or 0].get(column or 0, "")].append(fault)
    # No one text could mend several codes, or several halves of a location.
    is_unique = column is None or table.mapping.get(column) in ("code", "name", "latitude", "longitude")
    if is_unique or len(by_text) > MOST_TEXTS:
        if len(faults) >= FEWEST_FOR_A_COLUMN:
            found.causes.append(Cause(column, faults))
        else:
            found.single += faults
        return
    for text, alike in by_text.items():
        if len(alike) > 1:
            found.causes.append(Cause(column, alike, text))
        else:
            found.single += alike
