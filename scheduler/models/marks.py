from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Self

from scheduler.engine import Customer, Problem

Cell = tuple[str, date]


@dataclass(frozen=True)
class Marks:
    """The grid cells that a manager pinned or forbade.

    `appointments` gives some of the pins a time, in minutes after midnight. A time goes when its pin does.
    """

    pinned: frozenset[Cell] = frozenset()
    forbidden: frozenset[Cell] = frozenset()
    appointments: Mapping[Cell, int] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        kept = {cell: time for cell, time in self.appointments.items() if cell in self.pinned}
        object.__setattr__(self, "appointments", kept)

    def __bool__(self) -> bool:
        return bool(self.pinned or self.forbidden)

    def applied_to(self, problem: Problem) -> Problem:
        """Without a clock, an appointment is a plain pin."""
        if not self:
            return problem
        pinned, forbidden = _dates_by_code(self.pinned), _dates_by_code(self.forbidden)
        appointments = self.appointments if problem.has_clock else {}

        def marked(customer: Customer) -> Customer:
            code, pins = customer.code, pinned.get(customer.code, set())
            times = {day: appointments[code, day] for day in pins if (code, day) in appointments}
            return replace(
                customer,
                pinned=customer.pinned | pins,
                closed=customer.closed | forbidden.get(code, set()),
                appointments={**customer.appointments, **times},
            )

        touched = pinned.keys() | forbidden.keys()
        customers = tuple(marked(each) if each.code in touched else each for each in problem.customers)
        return replace(problem, customers=customers)

    def to_json(self) -> dict[str, Any]:
        """Every entry is a list that starts with a code and a date."""
        data: dict[str, Any] = {
            kind: sorted([code, str(day)] for code, day in cells)
            for kind, cells in (("pinned", self.pinned), ("forbidden", self.forbidden))
        }
        if self.appointments:
            data["appointments"] = sorted(
                [code, str(day), time] for (code, day), time in self.appointments.items()
            )
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        pinned, forbidden = (
            frozenset((code, date.fromisoformat(day)) for code, day in data.get(kind, ()))
            for kind in ("pinned", "forbidden")
        )
        times = {(code, date.fromisoformat(day)): time for code, day, time in data.get("appointments", ())}
        return cls(pinned, forbidden, times)


def _dates_by_code(cells: Iterable[Cell]) -> dict[str, set[date]]:
    dates: dict[str, set[date]] = {}
    for code, day in cells:
        dates.setdefault(code, set()).add(day)
    return dates
