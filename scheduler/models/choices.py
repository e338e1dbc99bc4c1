"""What a manager decided for one period. All else is derived from today's rows."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, Self, TypeVar

from scheduler.engine import Fix, Mode, fix_from_json, fix_to_json
from scheduler.models.marks import Cell

WORK = "work"
WORK_ON_LEAVE = "work_on_leave"  # a plain WORK gives way to leave that is entered later

Value = TypeVar("Value")


class HowOften(NamedTuple):
    """A customer has one of the two: a count of visits in the period, or an interval."""

    visits: int | None = None
    every_days: int | None = None


@dataclass(frozen=True)
class Choices:
    """None, and whatever a mapping leaves out, follows the executive, the class or the calendar."""

    min_per_day: int | None = None
    max_per_day: int | None = None
    mode: Mode = Mode.WEIGHTED
    km_weight: float | None = None  # moves to the executive's row when a plan is asked for
    day_marks: Mapping[date, str] = field(default_factory=dict)  # a DayOff, WORK or WORK_ON_LEAVE
    class_visits: Mapping[int, int] = field(default_factory=dict)  # by class id
    class_weights: Mapping[int, int] = field(default_factory=dict)
    first_day: date | None = None  # of a plan for the rest of a period that had begun
    emergencies: frozenset[Cell] = frozenset()  # each comes on top of the customer's usual visits
    fix: Fix = field(default_factory=Fix)  # the accepted fixes as one, without the usual limits and the pins
    # What each fixed customer was owed. Its fix lapses when the rows say something else.
    fixed_for: Mapping[str, HowOften] = field(default_factory=dict)

    @property
    def customers(self) -> set[str]:
        """The codes of those for whom something was decided."""
        return {*self.fix.customers, *(code for code, _ in self.emergencies)}

    def emergencies_of(self, code: str) -> int:
        return sum(code == each for each, _ in self.emergencies)

    def without_fixes_of(self, codes: Collection[str]) -> Self:
        return self._with_fixed_codes(lambda code: None if code in codes else code)

    def with_codes(self, new_codes: Mapping[str, str]) -> Self:
        if not new_codes:
            return self
        emergencies = frozenset((new_codes.get(code, code), day) for code, day in self.emergencies)
        return replace(self, emergencies=emergencies)._with_fixed_codes(lambda c: new_codes.get(c, c))

    def _with_fixed_codes(self, becomes: Callable[[str], str | None]) -> Self:
        def rekeyed(by_code: Mapping[str, Value]) -> dict[str, Value]:
            return {new: value for code, value in by_code.items() if (new := becomes(code))}

        fix = replace(
            self.fix,
            rhythms=rekeyed(self.fix.rhythms),
            intervals=rekeyed(self.fix.intervals),
            skip=rekeyed(self.fix.skip),
            due=rekeyed(self.fix.due),
        )
        return replace(self, fix=fix, fixed_for=rekeyed(self.fixed_for))

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "day_marks": {str(day): mark for day, mark in self.day_marks.items()},
            "first_day": self.first_day and str(self.first_day),
            "emergencies": sorted([code, str(day)] for code, day in self.emergencies),
            "fix": None if self.fix == Fix() else fix_to_json(self.fix),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            min_per_day=data["min_per_day"],
            max_per_day=data["max_per_day"],
            mode=Mode(data["mode"]),
            km_weight=data["km_weight"],
            day_marks={date.fromisoformat(day): mark for day, mark in data["day_marks"].items()},
            class_visits={int(pk): visits for pk, visits in data["class_visits"].items()},
            class_weights={int(pk): weight for pk, weight in data["class_weights"].items()},
            first_day=data["first_day"] and date.fromisoformat(data["first_day"]),
            emergencies=frozenset((code, date.fromisoformat(day)) for code, day in data["emergencies"]),
            fix=fix_from_json(data["fix"]) if data["fix"] else Fix(),
            fixed_for={code: HowOften(*pair) for code, pair in data["fixed_for"].items()},
        )
