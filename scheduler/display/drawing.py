"""What a map shows, as data for static/js/map.js. The script puts every text in as text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scheduler.display.broken_rules import customer_label
from scheduler.display.grid import Column, Grid, Row, class_colour
from scheduler.display.labels import counted, day_label
from scheduler.engine import Location
from scheduler.engine.whereabouts import Whereabouts

Shape = Literal["base", "stop", "dot"]


@dataclass(frozen=True)
class Pin:
    """`colour` numbers one of the theme's colours; None is the accent. The view leaves far pins out.

    A button of the page with `data-pin` equal to `key` brings the pin into view.
    """

    at: Location
    title: str
    note: str = ""
    label: str = ""
    shape: Shape = "dot"
    colour: int | None = None
    is_far: bool = False
    key: str = ""


@dataclass(frozen=True)
class Line:
    """An element of the page with `data-line` equal to `key` picks the line out."""

    path: Sequence[Location]
    title: str
    key: str = ""
    colour: int | None = None
    is_dashed: bool = False


def day_colour(column: Column) -> int:
    return class_colour(column.day.weekday())


@dataclass(frozen=True)
class PlanMap:
    grid: Grid

    @cached_property
    def placed(self) -> list[tuple[Row, Location]]:
        return [(row, row.customer.location) for row in self.grid.rows.values() if row.customer.location]

    @cached_property
    def unplaced(self) -> list[Row]:
        return [row for row in self.grid.rows.values() if not row.customer.location]

    @cached_property
    def far(self) -> list[Row]:
        return [row for row, point in self.placed if self._is_far(point)]

    def route(self, column: Column) -> list[Location]:
        return [row.customer.location for row in self.grid.stops(column) if row.customer.location]

    def by_class(self) -> Iterator[Pin]:
        for row, point in self.placed:
            note = f"Class {row.customer.class_name} · {counted(row.total, 'visit')}"
            yield self._pin(row, point, note, row.customer.class_name[:2], "dot", row.colour)
        yield from self._base()

    def stops(self, column: Column) -> Iterator[Pin]:
        for number, row in enumerate(self.grid.stops(column), start=1):
            if point := row.customer.location:
                yield self._pin(row, point, f"Stop {number}", str(number), "stop", None)
        yield from self._base()

    def dots(self) -> Iterator[Pin]:
        for row, point in self.placed:
            yield self._pin(row, point, ", ".join(map(day_label, sorted(row.visits)[:31])), "", "dot", 5)
        yield from self._base()

    def lines(self, columns: Iterable[Column], is_coloured: bool) -> Iterator[Line]:
        """With no base the days are in no order, so there is no route to draw."""
        for column in columns:
            if (base := self.grid.problem.base) and (route := self.route(column)):
                title = f"{day_label(column.day)}: {column.distance}"
                yield Line(
                    [base, *route, base], title, str(column.day), day_colour(column) if is_coloured else None
                )

    def _base(self) -> Iterator[Pin]:
        if base := self.grid.problem.base:
            yield Pin(base, "Base", "Each day starts and ends here.", "⌂", "base", is_far=self._is_far(base))

    def _pin(self, row: Row, point: Location, note: str, label: str, shape: Shape, colour: int | None) -> Pin:
        note = "\n".join(filter(None, (row.address, note)))
        return Pin(point, customer_label(row.customer), note, label, shape, colour, self._is_far(point))

    @cached_property
    def _whereabouts(self) -> Whereabouts | None:
        return Whereabouts.of(self.grid.problem.base, (point for _, point in self.placed))

    def _is_far(self, point: Location) -> bool:
        return bool(self._whereabouts and self._whereabouts.doubt(point))
