"""How one plan's visits differ from another's."""

from dataclasses import dataclass
from datetime import date

from scheduler.display.grid import Grid
from scheduler.display.rows import Row


@dataclass(frozen=True)
class ChangedRow:
    row: Row
    kept: frozenset[date]
    removed: list[date]
    added: list[date]


def differences(before: Grid, after: Grid) -> list[ChangedRow]:
    """One entry for each customer whose visits differ, in the order of the later grid."""
    found = []
    for code in {**after.rows, **before.rows}:
        old, new = _visits(before, code), _visits(after, code)
        if old != new:
            row = after.rows.get(code) or before.rows[code]
            found.append(ChangedRow(row, old & new, sorted(old - new), sorted(new - old)))
    return found


def _visits(grid: Grid, code: str) -> frozenset[date]:
    return grid.rows[code].visits if code in grid.rows else frozenset()
