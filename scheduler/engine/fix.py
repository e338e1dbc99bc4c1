"""A change that makes an impossible period possible."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any

from scheduler.engine.problem import Customer, Interval, Problem, Rhythm
from scheduler.engine.times import Span

DatesByCode = Mapping[str, frozenset[date]]

NO_COUNT: dict[str, Any] = {"visits": None, "min_gap": None, "ideal_gap": None}
NO_INTERVAL: dict[str, Any] = {"every_days": None, "leeway": 0, "max_shift": None, "skip_days_off": False}


@dataclass(frozen=True)
class Fix:
    """The changes hold for one period. Those keyed by code are to customers."""

    message: str = ""
    min_per_day: int | None = None
    max_per_day: int | None = None
    day_limits: Mapping[date, tuple[int, int]] = field(default_factory=dict)
    rhythms: Mapping[str, Rhythm] = field(default_factory=dict)  # its own visits and gaps
    unpin: DatesByCode = field(default_factory=dict)  # pins and appointments to take away
    workday: Span | None = None
    day_hours: Mapping[date, Span] = field(default_factory=dict)
    intervals: Mapping[str, Interval] = field(default_factory=dict)  # its own interval
    skip: DatesByCode = field(default_factory=dict)  # due dates to leave out
    due: Mapping[str, date] = field(default_factory=dict)  # the first due date that `skip` counts from

    @property
    def customers(self) -> tuple[str, ...]:
        """The codes of those that it changes."""
        return tuple({**self.unpin, **self.rhythms, **self.intervals, **self.skip})

    @property
    def days(self) -> tuple[date, ...]:
        """The single days whose limits or hours it changes."""
        return tuple(sorted({*self.day_limits, *self.day_hours}))

    def apply(self, problem: Problem) -> Problem:
        return replace(
            problem,
            min_per_day=problem.min_per_day if self.min_per_day is None else self.min_per_day,
            max_per_day=problem.max_per_day if self.max_per_day is None else self.max_per_day,
            day_limits={**problem.day_limits, **self.day_limits},
            workday=self.workday or problem.workday,
            day_hours={**problem.day_hours, **self.day_hours},
            customers=tuple(self._apply_to(problem, each) for each in problem.customers),
        )

    def then(self, later: "Fix") -> "Fix":
        """Both changes at once. Where they overlap, the later one holds."""
        return Fix(
            later.message,
            self.min_per_day if later.min_per_day is None else later.min_per_day,
            self.max_per_day if later.max_per_day is None else later.max_per_day,
            {**self.day_limits, **later.day_limits},
            {**self.rhythms, **later.rhythms},
            _united(self.unpin, later.unpin),
            later.workday or self.workday,
            {**self.day_hours, **later.day_hours},
            {**self.intervals, **later.intervals},
            _united(self.skip, later.skip),
            {**self.due, **later.due},
        )

    def _apply_to(self, problem: Problem, customer: Customer) -> Customer:
        code = customer.code
        if days := self.unpin.get(code):
            appointments = {day: time for day, time in customer.appointments.items() if day not in days}
            customer = replace(customer, pinned=customer.pinned - days, appointments=appointments)
        if rhythm := self.rhythms.get(code):
            # A rhythm of no visits has gaps of 0, which stand for none.
            min_gap, ideal_gap = rhythm.min_gap or None, rhythm.ideal_gap or None
            customer = replace(customer, due=(), skipped=frozenset(), **NO_INTERVAL)
            customer = replace(customer, visits=rhythm.visits, min_gap=min_gap, ideal_gap=ideal_gap)
        if interval := self.intervals.get(code):
            customer = replace(customer, **NO_COUNT, **asdict(interval))
        if (code in self.skip or code in self.due) and problem.interval(customer):
            due = customer.due or ((self.due[code],) if code in self.due else ())
            customer = replace(customer, due=due, skipped=customer.skipped.union(self.skip.get(code, ())))
        return customer


def _united(first: DatesByCode, second: DatesByCode) -> DatesByCode:
    return {code: first.get(code, frozenset()).union(second.get(code, ())) for code in {**first, **second}}
