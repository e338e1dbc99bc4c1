from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

from scheduler.engine import Problem

Cell = tuple[str, date]


@dataclass(frozen=True)
class Marks:
    """The grid cells that a manager pinned or forbade."""

    pinned: frozenset[Cell] = frozenset()
    forbidden: frozenset[Cell] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.pinned or self.forbidden)

    def applied_to(self, problem: Problem) -> Problem:
        if not self:
            return problem
        pinned, forbidden = _dates_by_code(self.pinned), _dates_by_code(self.forbidden)
        customers = tuple(
            replace(
                customer,
                pinned=customer.pinned | pinned.get(customer.code, set()),
                closed=customer.closed | forbidden.get(customer.code, set()),
            )
            if customer.code in pinned or customer.code in forbidden
            else customer
            for customer in problem.customers
        )
        return replace(problem, customers=customers)

    def to_json(self) -> dict[str, Any]:
        return {
            kind: sorted([code, str(day)] for code, day in cells)
            for kind, cells in (("pinned", self.pinned), ("forbidden", self.forbidden))
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            **{
                kind: frozenset((code, date.fromisoformat(day)) for code, day in cells)
                for kind, cells in data.items()
            }
        )


def _dates_by_code(cells: Iterable[Cell]) -> dict[str, set[date]]:
    dates: dict[str, set[date]] = {}
    for code, day in cells:
        dates.setdefault(code, set()).add(day)
    return dates
