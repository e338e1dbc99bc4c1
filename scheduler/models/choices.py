"""What a manager decides for one period, as values that rows store in JSON."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Self

from scheduler.engine import Mode, Rhythm

WORK = "work"


@dataclass(frozen=True)
class Choices:
    """The scheduling form's answers. Mappings hold only what differs from the standing data."""

    min_per_day: int
    max_per_day: int
    mode: Mode = Mode.WEIGHTED
    km_weight: float = 0
    day_marks: Mapping[date, str] = field(default_factory=dict)  # a DayOff, or WORK
    day_limits: Mapping[date, tuple[int, int]] = field(default_factory=dict)
    class_visits: Mapping[int, int] = field(default_factory=dict)  # by class id
    class_weights: Mapping[int, int] = field(default_factory=dict)
    rhythms: Mapping[str, Rhythm] = field(default_factory=dict)  # by customer code

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {
            "day_marks": {str(day): mark for day, mark in self.day_marks.items()},
            "day_limits": {str(day): limits for day, limits in self.day_limits.items()},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            min_per_day=data["min_per_day"],
            max_per_day=data["max_per_day"],
            mode=Mode(data["mode"]),
            km_weight=data["km_weight"],
            day_marks={date.fromisoformat(day): mark for day, mark in data["day_marks"].items()},
            day_limits={date.fromisoformat(day): tuple(pair) for day, pair in data["day_limits"].items()},
            class_visits={int(pk): visits for pk, visits in data["class_visits"].items()},
            class_weights={int(pk): weight for pk, weight in data["class_weights"].items()},
            rhythms={code: Rhythm(**rhythm) for code, rhythm in data["rhythms"].items()},
        )
