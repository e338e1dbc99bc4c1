"""What a map shows, as data for static/js/map.js. The script puts every text in as text."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from scheduler.display.broken_rules import customer_label
from scheduler.display.grid import DayColumn, Grid, class_colour
from scheduler.display.labels import counted, day_label
from scheduler.display.rows import Row
from scheduler.engine import Location
from scheduler.engine.whereabouts import Whereabouts

Shape = Literal["base", "stop", "dot"]
Leg = tuple[Location, Location]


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
    is_flagged: bool = False


@dataclass(frozen=True)
class Line:
    """An element of the page with `data-line` equal to `key` picks the line out.

    `roads`, if given, has an encoded polyline for each leg of the path. An empty one is drawn dashed.
    """

    path: Sequence[Location]
    title: str
    key: str = ""
    colour: int | None = None
    is_dashed: bool = False
    roads: Sequence[str] = ()


def day_colour(column: DayColumn) -> int:
    return class_colour(column.day.weekday())


@dataclass(frozen=True)
class PlanMap:
    """`flags` says by code why a customer's drives are estimated, in a plan that is otherwise by road."""

    grid: Grid
    roads: Mapping[Leg, str] = field(default_factory=dict)
    flags: Mapping[str, str] = field(default_factory=dict)
    base_flag: str = ""

    @cached_property
    def placed(self) -> list[tuple[Row, Location]]:
        return [(row, row.customer.location) for row in self.grid.rows.values() if row.customer.location]

    @cached_property
    def unplaced(self) -> list[Row]:
        return [row for row in self.grid.rows.values() if not row.customer.location]

    @cached_property
    def far(self) -> list[Row]:
        return [row for row, point in self.placed if self._is_far(point)]

    def route(self, column: DayColumn) -> list[Location]:
        return [row.customer.location for row in self.grid.stops(column) if row.customer.location]

    def by_class(self) -> Iterator[Pin]:
        for row, point in self.placed:
            note = f"Class {row.customer.class_name} · {counted(row.total, 'visit')}"
            yield self._pin(row, point, note, row.customer.class_name[:2], "dot", row.colour)
        yield from self._base()

    def stops(self, column: DayColumn) -> Iterator[Pin]:
        times = self.grid.times(column.day)
        for number, row in enumerate(self.grid.stops(column), start=1):
            if point := row.customer.location:
                when = f", {times.by_code[row.customer.code].label}" if times else ""
                yield self._pin(row, point, f"Stop {number}{when}", str(number), "stop", None)
        yield from self._base()

    def dots(self) -> Iterator[Pin]:
        for row, point in self.placed:
            yield self._pin(row, point, ", ".join(map(day_label, sorted(row.visits)[:31])), "", "dot", 5)
        yield from self._base()

    def lines(self, columns: Iterable[DayColumn], is_coloured: bool) -> Iterator[Line]:
        """With no base the days are in no order, so there is no route to draw."""
        for column in columns:
            if (base := self.grid.problem.base) and (route := self.route(column)):
                path, times = [base, *route, base], self.grid.times(column.day)
                title = f"{day_label(column.day)}: {column.distance}" + (f", {times.label}" if times else "")
                roads = [self.roads.get(leg, "") for leg in pairwise(path)] if self.roads else []
                yield Line(
                    path, title, str(column.day), day_colour(column) if is_coloured else None, roads=roads
                )

    def _base(self) -> Iterator[Pin]:
        if base := self.grid.problem.base:
            note = "\n".join(filter(None, ("Each day starts and ends here.", self.base_flag)))
            yield Pin(
                base, "Base", note, "⌂", "base", is_far=self._is_far(base), is_flagged=bool(self.base_flag)
            )

    def _pin(self, row: Row, point: Location, note: str, label: str, shape: Shape, colour: int | None) -> Pin:
        title, flag = customer_label(row.customer), self.flags.get(row.customer.code, "")
        note = "\n".join(filter(None, (row.address, note, flag)))
        return Pin(point, title, note, label, shape, colour, self._is_far(point), is_flagged=bool(flag))

    @cached_property
    def _whereabouts(self) -> Whereabouts | None:
        return Whereabouts.of(self.grid.problem.base, (point for _, point in self.placed))

    def _is_far(self, point: Location) -> bool:
        return bool(self._whereabouts and self._whereabouts.doubt(point))
