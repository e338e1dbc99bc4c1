"""What solving gives back."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from scheduler.engine.problem import Visits


class Method(StrEnum):
    AUTO = "auto"
    PAPER = "paper"
    HEURISTIC = "heuristic"


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    RELAXED = "relaxed"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Rule(StrEnum):
    VISIT_COUNT = "visit_count"
    MIN_PER_DAY = "min_per_day"
    MAX_PER_DAY = "max_per_day"
    MIN_GAP = "min_gap"
    DAY_OFF = "day_off"
    CLOSED = "closed"
    PINNED = "pinned"
    UNKNOWN_OR_REPEATED = "unknown_or_repeated"
    HOURS = "hours"
    WORKDAY = "workday"


class ReasonKind(StrEnum):
    TOO_MANY_VISITS = "too_many_visits"
    TOO_FEW_VISITS = "too_few_visits"
    CUSTOMER = "customer"
    DAY = "day"
    CONFLICT = "conflict"
    TIME = "time"


Broken = tuple[Rule, str]
"""A rule, and the customer code or ISO date for which it is broken."""


@dataclass(frozen=True)
class Reason:
    """One cause of a period being impossible."""

    kind: ReasonKind
    message: str
    customers: tuple[str, ...] = ()
    days: tuple[date, ...] = ()


@dataclass(frozen=True)
class Alternative:
    visits: Visits
    objective: int
    deviations: dict[str, int]


@dataclass(frozen=True)
class Progress:
    """`visits` is given when there is a checked plan worth showing before the search ends."""

    stage: str
    objective: int | None = None
    bound: int | None = None
    distance_km: float | None = None
    visits: Visits | None = None
    proven: bool = False
    reasons: tuple[Reason, ...] = ()  # once the period is known to be impossible


@dataclass(frozen=True)
class Result:
    status: Status
    visits: Visits = field(default_factory=dict)
    objective: int | None = None
    deviations: dict[str, int] = field(default_factory=dict)
    bound: int | None = None
    distance_km: float | None = None
    seconds: float = 0.0
    reasons: tuple[Reason, ...] = ()
    relaxed: tuple[Broken, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    moves: int | None = None
    due: dict[str, date] = field(default_factory=dict)  # the first due dates that the planner picked
    lapsed: tuple[tuple[str, date], ...] = ()  # codes, each with a due date that is not owed
    times: dict[date, list[int]] = field(default_factory=dict)  # when each of `visits` starts

    @property
    def has_plan(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE, Status.RELAXED)
