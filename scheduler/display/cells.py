"""What one cell of the grid can show."""

from enum import StrEnum
from typing import NamedTuple

from scheduler.display.travel import time_label

VISIT_SYMBOL = "X"
DUE_SYMBOL = "○"
LAPSED_SYMBOL = "–"


class Look(StrEnum):
    FREE = "free"
    OFF = "off"
    CLOSED = "closed"
    FORBIDDEN = "forbidden"
    VISIT = "visit"
    UNEVEN = "uneven"
    BROKEN = "broken"


class GridCell(NamedTuple):
    """`on_interval` tells an uneven visit that is off its due date from one that ends an uneven gap."""

    symbol: str
    look: Look
    pinned: bool = False
    appointment: int | None = None
    on_interval: bool = False

    @property
    def remark(self) -> str:
        """In words, whatever sets the cell apart from a plain visit or a free day."""
        look = "early or late" if self.look == Look.UNEVEN and self.on_interval else _LOOKS.get(self.look)
        pin = "pinned" if self.appointment is None else f"appointment at {time_label(self.appointment)}"
        return ", ".join(filter(None, (_SYMBOLS.get(self.symbol), look, pin * self.pinned))).capitalize()


_SYMBOLS = {DUE_SYMBOL: "due on this day", LAPSED_SYMBOL: "due, but skipped"}
_LOOKS = {
    Look.CLOSED: "customer closed",
    Look.FORBIDDEN: "forbidden",
    Look.UNEVEN: "uneven gap",
    Look.BROKEN: "breaks a rule",
}
FREE_CELL = GridCell("", Look.FREE)
VISIT_CELL = GridCell(VISIT_SYMBOL, Look.VISIT)
CLOSED_CELL = GridCell("", Look.CLOSED)
FORBIDDEN_CELL = GridCell("", Look.FORBIDDEN)
