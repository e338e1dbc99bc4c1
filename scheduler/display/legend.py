"""The key to a grid, with only what that grid holds."""

from scheduler.display.cells import (
    CLOSED_CELL,
    DUE_SYMBOL,
    FORBIDDEN_CELL,
    LAPSED_SYMBOL,
    VISIT_CELL,
    VISIT_SYMBOL,
    GridCell,
    Look,
)
from scheduler.display.grid import DAY_OFF_NAMES, DAY_OFF_SYMBOLS, Grid
from scheduler.engine import DayOff


def legend(grid: Grid) -> list[tuple[GridCell, str]]:
    """A sample and a meaning for each kind of cell."""
    rows, days_off = grid.rows.values(), set(grid.problem.days_off.values())
    uneven = GridCell(VISIT_SYMBOL, Look.UNEVEN, on_interval=grid.has_intervals)
    special = {
        uneven: any(block.uneven_gaps for block in grid.classes),
        GridCell(DUE_SYMBOL, Look.FREE): grid.has_intervals and any(row.due_elsewhere for row in rows),
        GridCell(LAPSED_SYMBOL, Look.FREE): any(row.checked.lapsed for row in rows),
        GridCell(VISIT_SYMBOL, Look.VISIT, pinned=True): any(row.customer.pinned for row in rows),
        GridCell(VISIT_SYMBOL, Look.BROKEN): bool(grid.report.broken),
        CLOSED_CELL: any(len(row.closures) > len(row.forbidden) for row in rows),
        FORBIDDEN_CELL: any(row.forbidden for row in rows),
    }
    entries = [(VISIT_CELL, "Visit"), *((cell, cell.remark) for cell, present in special.items() if present)]
    if any(row.customer.appointments for row in rows):
        entries.append((GridCell(VISIT_SYMBOL, Look.VISIT, pinned=True, appointment=0), "Appointment"))
    off = [
        (GridCell(DAY_OFF_SYMBOLS[each], Look.OFF), DAY_OFF_NAMES[each])
        for each in DayOff
        if each in days_off
    ]
    return entries + off
