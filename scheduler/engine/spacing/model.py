"""A problem as arrays over its days to plan, with interchangeable customers counted as one group."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from scheduler.engine.problem import Problem, Visits, dates_by_code
from scheduler.engine.spacing.arrays import Flags, Floats, Ints, run_starts
from scheduler.engine.spacing.clock import Clock
from scheduler.engine.spacing.groups import group_customers
from scheduler.engine.spacing.windows import Windows, take_turns

PlanArray = Flags
"""A row for each customer and a column for each day to plan. One row is that customer's pattern."""

NOT_BY_GROUP = ("least", "most", "group_of")


@dataclass(frozen=True, eq=False)
class Model:
    """`codes` and `group_of` have an entry for each row of a plan; the arrays after them, for each group.

    On an interval, `visits` is the most that any first due date gives, and the gaps are 0. With a clock,
    `open` and `most` leave out what provably does not fit the hours, so a bound holds for the clock too.
    """

    problem: Problem
    clock: Clock | None
    least: Ints
    most: Ints
    codes: Sequence[str]
    group_of: Ints
    min_gap: Ints
    ideal_gap: Ints
    visits: Ints
    class_index: Ints
    last_visit: Ints
    last_is_fixed: Flags
    overdue: Ints
    open: Flags
    pinned: Flags
    previous: Flags
    windows: Windows
    twins: Ints  # groups share a number if their customers are interchangeable, but must be planned apart
    # Best effort bends rules by lowering the two arrays and raising the flag.
    fewest_visits: Ints
    shortest_gap: Ints
    may_underload: bool = False

    @classmethod
    def of(cls, problem: Problem, *, with_clock: bool = True) -> "Model":
        """Customers who need no visit are left out."""
        clock = Clock(problem) if problem.has_clock and with_clock else None
        members = group_customers(problem, clock)
        groups = sorted(members, key=lambda rules: rules[:4])
        numbers = np.array([rules[:7] for rules in groups], dtype=np.int64).reshape(-1, 7)
        min_gap, ideal_gap, visits, class_index, last_visit, last_is_fixed, overdue = numbers.T.copy()
        codes = [code for rules in groups for code in members[rules]]
        no_limits = np.zeros(0, dtype=np.int64)
        model = cls(
            problem=problem,
            clock=clock,
            least=no_limits,
            most=no_limits,
            codes=codes,
            group_of=np.repeat(np.arange(len(groups)), [len(members[rules]) for rules in groups]),
            min_gap=min_gap,
            ideal_gap=ideal_gap,
            visits=visits,
            class_index=class_index,
            last_visit=last_visit,
            last_is_fixed=last_is_fixed.astype(bool),
            overdue=overdue,
            open=~_mark(problem, [rules.closed for rules in groups]) & _mark(problem, [problem.days_to_plan]),
            pinned=_mark(problem, [rules.pinned for rules in groups]),
            previous=_mark(problem, [rules.previous for rules in groups]),
            windows=Windows.of([rules.choices for rules in groups], problem.start, _calendar(problem)),
            twins=np.arange(len(groups)),
            fewest_visits=visits,
            shortest_gap=np.maximum(min_gap, 1),
        )
        cannot_be_dealt = [len(members[rules]) > 1 and not take_turns(rules.choices) for rules in groups]
        return model.with_limits_of(problem).apart(np.array(cannot_be_dealt, dtype=bool))

    @property
    def days(self) -> int:
        return len(self.least)

    @cached_property
    def calendar(self) -> tuple[date, ...]:
        """The date of each column."""
        return _calendar(self.problem)

    @property
    def groups(self) -> int:
        return len(self.visits)

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.group_of, minlength=self.groups)

    @cached_property
    def choice_counts(self) -> Ints:
        """How many first due dates each group may have: 1 if it is given, and 0 if visits are counted."""
        return np.diff(self.windows.first_choice)

    @cached_property
    def on_interval(self) -> Flags:
        return self.choice_counts > 0

    @cached_property
    def has_intervals(self) -> bool:
        return bool(self.on_interval.any())

    @cached_property
    def weights(self) -> Floats:
        """The weight of each group's class."""
        return np.array([each.weight for each in self.problem.classes], dtype=float)[self.class_index]

    @cached_property
    def family(self) -> Ints:
        """Groups with the same gaps, or on an interval, share a number. One batch finds their patterns."""
        traits = (self.shortest_gap, self.min_gap, self.ideal_gap, self.on_interval)
        kinds = zip(*(trait.tolist() for trait in traits), strict=True)
        numbers: dict[tuple[int, ...], int] = {}
        return np.array([numbers.setdefault(each, len(numbers)) for each in kinds], dtype=np.int64)

    @cached_property
    def most_in_time(self) -> Ints:
        """For each day, a number of visits that its workday provably cannot exceed."""
        if self.clock is None:
            return np.full(len(self.calendar), len(self.codes))
        return self.clock.most_visits(self.calendar, self.codes, self.open[self.group_of])

    def members(self, group: int) -> Sequence[str]:
        first, stop = np.searchsorted(self.group_of, [group, group + 1])
        return self.codes[first:stop]

    def codes_of(self, rows: Flags) -> list[str]:
        return list(compress(self.codes, rows))

    def dates(self, days: Flags) -> list[date]:
        return list(compress(self.calendar, days))

    def with_limits_of(self, problem: Problem) -> "Model":
        """The model of a problem that differs from this one's only in its day limits.

        A most that the customers could not reach is lowered, which also keeps numbers small.
        """
        limits = [(0, 0) if day in problem.days_off else problem.limits_on(day) for day in self.calendar]
        least, most = np.array(limits, np.int64).reshape(-1, 2).T
        return replace(self, problem=problem, least=least, most=np.clip(self.most_in_time, least, most))

    def with_short_gaps(self) -> "Model":
        return replace(self, shortest_gap=np.ones_like(self.shortest_gap))

    def apart(self, groups: Flags) -> "Model":
        """The same plans, with each customer of these groups in a group of its own."""
        if not (groups & (self.sizes > 1)).any():
            return self
        is_first = groups[self.group_of]
        is_first[run_starts(self.group_of)] = True
        old = self.group_of[is_first]
        names = [each.name for each in fields(self) if each.name not in NOT_BY_GROUP]
        values = {name: getattr(self, name) for name in names}
        by_group: dict[str, Any] = {
            name: value[old] for name, value in values.items() if isinstance(value, np.ndarray)
        }
        return replace(self, group_of=is_first.cumsum() - 1, windows=self.windows.for_groups(old), **by_group)

    def to_visits(self, plan: PlanArray) -> dict[date, list[str]]:
        """A whole period's visits: a replan's fixed days, then the plan's, in the customers' order."""
        fixed = self.problem.replan.fixed if self.problem.replan else {}
        visits = {day: list(fixed[day]) for day in sorted(fixed) if fixed[day]}
        rows = self._rows_in_given_order
        codes = np.array(self.codes, dtype=object)[rows]
        for day, visited in zip(self.calendar, plan[rows].T, strict=True):
            if day not in self.problem.days_off:
                visits[day] = codes[visited].tolist()
        return visits

    def to_plan(self, visits: Visits) -> PlanArray:
        dates = dates_by_code(visits)
        return _mark(self.problem, [dates.get(code, ()) for code in self.codes])

    @cached_property
    def _rows_in_given_order(self) -> Ints:
        rows = {code: row for row, code in enumerate(self.codes)}
        return np.array([rows[each.code] for each in self.problem.customers if each.code in rows], np.int64)


def _calendar(problem: Problem) -> tuple[date, ...]:
    """The days to plan, and among them a replan's counted days off, on which everyone is closed."""
    return tuple(day for day in problem.counted_days if day >= problem.plan_from)


def _mark(problem: Problem, rows: Sequence[Iterable[date]]) -> Flags:
    columns = {day: column for column, day in enumerate(_calendar(problem))}
    marks = np.zeros((len(rows), len(columns)), dtype=bool)
    cells = [
        row * len(columns) + columns[day] for row, days in enumerate(rows) for day in days if day in columns
    ]
    marks.flat[cells] = True
    return marks
