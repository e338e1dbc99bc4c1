"""A problem as arrays over its days to plan, with interchangeable customers counted as one group."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.engine.problem import Customer, Problem, Visits, dates_by_code

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

PlanArray = Flags
"""A row for each customer and a column for each day to plan. One row is that customer's pattern."""


class Rules(NamedTuple):
    """All that spacing knows of a customer. Customers with equal rules are interchangeable."""

    min_gap: int
    ideal_gap: int
    visits: int
    class_index: int
    last_visit: int  # counted from the first day to plan, so negative; 0 when unknown
    last_is_fixed: bool  # only a replan's fixed visit holds the next one to the minimum gap
    closed: frozenset[date]
    pinned: frozenset[date]
    previous: frozenset[date]


@dataclass(frozen=True, eq=False)
class Model:
    """`codes` and `group_of` have an entry for each row of a plan; the arrays after them, for each group."""

    problem: Problem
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
    open: Flags
    pinned: Flags
    previous: Flags
    # Best effort bends rules by lowering the two arrays and raising the flag.
    fewest_visits: Ints
    shortest_gap: Ints
    may_underload: bool = False

    @classmethod
    def of(cls, problem: Problem) -> "Model":
        """Customers who need no visit are left out."""
        members = _group_customers(problem)
        groups = sorted(members, key=lambda rules: rules[:4])
        numbers = np.array([rules[:6] for rules in groups], dtype=np.int64).reshape(-1, 6)
        min_gap, ideal_gap, visits, class_index, last_visit, last_is_fixed = numbers.T.copy()
        codes = [code for rules in groups for code in members[rules]]
        least, most = _limits(problem, len(codes))
        return cls(
            problem=problem,
            least=least,
            most=most,
            codes=codes,
            group_of=np.repeat(np.arange(len(groups)), [len(members[rules]) for rules in groups]),
            min_gap=min_gap,
            ideal_gap=ideal_gap,
            visits=visits,
            class_index=class_index,
            last_visit=last_visit,
            last_is_fixed=last_is_fixed.astype(bool),
            open=~_mark(problem, [rules.closed for rules in groups]) & _mark(problem, [problem.days_to_plan]),
            pinned=_mark(problem, [rules.pinned for rules in groups]),
            previous=_mark(problem, [rules.previous for rules in groups]),
            fewest_visits=visits,
            shortest_gap=np.maximum(min_gap, 1),
        )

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
    def weights(self) -> Floats:
        """The weight of each group's class."""
        return np.array([each.weight for each in self.problem.classes], dtype=float)[self.class_index]

    @cached_property
    def family(self) -> Ints:
        """Groups with the same gaps share a number. Their patterns can be found in one batch."""
        gaps = zip(self.shortest_gap.tolist(), self.min_gap.tolist(), self.ideal_gap.tolist(), strict=True)
        numbers: dict[tuple[int, int, int], int] = {}
        return np.array([numbers.setdefault(each, len(numbers)) for each in gaps], dtype=np.int64)

    def members(self, group: int) -> Sequence[str]:
        first, stop = np.searchsorted(self.group_of, [group, group + 1])
        return self.codes[first:stop]

    def codes_of(self, rows: Flags) -> list[str]:
        return list(compress(self.codes, rows))

    def dates(self, days: Flags) -> list[date]:
        return list(compress(self.calendar, days))

    def with_limits_of(self, problem: Problem) -> "Model":
        """The model of a problem that differs from this one's only in its day limits."""
        least, most = _limits(problem, len(self.codes))
        return replace(self, problem=problem, least=least, most=most)

    def with_short_gaps(self) -> "Model":
        return replace(self, shortest_gap=np.ones_like(self.shortest_gap))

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


def _limits(problem: Problem, customers: int) -> tuple[Ints, Ints]:
    """A most that even all customers together could not reach is lowered, to keep numbers small."""
    limits = [(0, 0) if day in problem.days_off else problem.limits_on(day) for day in _calendar(problem)]
    least, most = np.array(limits, np.int64).reshape(-1, 2).T
    return least, np.clip(customers, least, most)


def _group_customers(problem: Problem) -> dict[Rules, list[str]]:
    to_plan = frozenset(problem.days_to_plan)
    class_indexes = {each.name: index for index, each in enumerate(problem.classes)}
    previous = dates_by_code(problem.replan.previous or {}) if problem.replan else {}
    members: dict[Rules, list[str]] = {}
    for customer in problem.customers:
        rhythm, pins = problem.rhythm(customer), problem.pins(customer)
        # Best effort keeps every pin, even past the visit count. The diagnosis reports that case.
        if visits := max(problem.visits_owed(customer), len(pins)):
            rules = Rules(
                rhythm.min_gap,
                rhythm.ideal_gap,
                visits,
                class_indexes[customer.class_name],
                *_last_visit(problem, customer),
                to_plan & problem.closures(customer),
                pins,
                to_plan.intersection(previous.get(customer.code, ())),
            )
            members.setdefault(rules, []).append(customer.code)
    return members


def _last_visit(problem: Problem, customer: Customer) -> tuple[int, bool]:
    days_past = problem.days_past
    if fixed := problem.fixed_dates(customer):
        return problem.positions[fixed[-1]] - days_past, True
    if customer.last_visit_ago is not None:
        return -customer.last_visit_ago - days_past, False
    return 0, False


def _mark(problem: Problem, rows: Sequence[Iterable[date]]) -> Flags:
    columns = {day: column for column, day in enumerate(_calendar(problem))}
    marks = np.zeros((len(rows), len(columns)), dtype=bool)
    cells = [
        row * len(columns) + columns[day] for row, days in enumerate(rows) for day in days if day in columns
    ]
    marks.flat[cells] = True
    return marks
