"""The values that a problem is stated in. `validation` checks them, and `problem` works out what follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from scheduler.engine.matrix import Matrix
from scheduler.engine.times import Span

Visits = Mapping[date, Sequence[str]]
"""Each date's customer codes, in visiting order."""

Location = tuple[float, float]
"""Latitude and longitude in degrees."""

Hours = Mapping[int, tuple[Span, ...]]
"""When a customer receives, by weekday, with Monday 0. A weekday left out is a closure."""

DEFAULT_SPEED_KMH = 20
DEFAULT_TOWN_KM = 5


class DayOff(StrEnum):
    WEEKLY_OFF = "weekly_off"
    HOLIDAY = "holiday"
    HEAD_OFFICE = "head_office"
    LEAVE = "leave"


class Mode(StrEnum):
    WEIGHTED = "weighted"
    PREEMPTIVE = "preemptive"


@dataclass(frozen=True)
class VisitClass:
    """It has either `visits` and the two gaps, or `every_days` and the three fields after that."""

    name: str
    visits: int | None
    weight: int
    min_gap: int | None = None
    ideal_gap: int | None = None
    every_days: int | None = None
    leeway: int = 0
    max_shift: int | None = None
    skip_days_off: bool = False
    minutes: int = 0


@dataclass(frozen=True, slots=True)
class Customer:
    """A customer's own `visits` or `every_days` replaces all that its class says about how often."""

    code: str
    class_name: str
    name: str = ""
    closed: frozenset[date] = frozenset()
    pinned: frozenset[date] = frozenset()
    location: Location | None = None
    last_visit_ago: int | None = None
    visits: int | None = None
    min_gap: int | None = None
    ideal_gap: int | None = None
    every_days: int | None = None
    leeway: int = 0
    max_shift: int | None = None
    skip_days_off: bool = False
    minutes: int | None = None
    due: tuple[date, ...] = ()  # the first due dates; with none, the planner picks one
    hours: Hours | None = field(default=None, hash=False)
    appointments: Mapping[date, int] = field(default_factory=dict, hash=False)
    area: str = ""
    skipped: frozenset[date] = frozenset()  # due dates that are not owed a visit

    @property
    def area_key(self) -> str:
        """Spellings that differ only in case or spaces are one area."""
        return " ".join(self.area.casefold().split())


@dataclass(frozen=True)
class Rhythm:
    """A number of visits and the gaps between them, in working days."""

    visits: int
    min_gap: int
    ideal_gap: int


@dataclass(frozen=True)
class Interval:
    """Visits that fall due on the calendar. All three numbers are calendar days."""

    every_days: int
    leeway: int = 0
    max_shift: int | None = None
    skip_days_off: bool = False


@dataclass(frozen=True)
class Replan:
    """Plan only from `start`. `fixed` is what lies before; `previous` is the plan to stay close to.

    `counted_days_off`, such as new leave, take no visits but still count in gaps.
    """

    start: date
    fixed: Visits = field(default_factory=dict)
    previous: Visits | None = None
    counted_days_off: frozenset[date] = frozenset()


@dataclass(frozen=True)
class Inputs:
    """The fields of a `Problem`."""

    start: date
    end: date
    min_per_day: int
    max_per_day: int
    classes: tuple[VisitClass, ...]
    customers: tuple[Customer, ...]
    mode: Mode = Mode.WEIGHTED
    days_off: Mapping[date, DayOff] = field(default_factory=dict)
    day_limits: Mapping[date, tuple[int, int]] = field(default_factory=dict)
    base: Location | None = None
    km_weight: float = 0
    replan: Replan | None = None
    workday: Span | None = None
    day_hours: Mapping[date, Span] = field(default_factory=dict)
    lunch: Span | None = None
    speed_kmh: float = DEFAULT_SPEED_KMH
    matrix: Matrix | None = None
    open_road_kmh: float | None = None
    town_km: float = DEFAULT_TOWN_KM
    minutes_within_area: float = 0  # allowed for going to or from a customer with no place
    minutes_between_areas: float = 0
