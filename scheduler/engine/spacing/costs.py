"""What a pattern costs. Every goal, from spacing to best effort, is one choice of these rates."""

from dataclasses import dataclass, replace

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats, Ints, places_of_least, runs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.windows import NO_WINDOW


@dataclass(frozen=True, eq=False)
class Costs:
    """Rates with a row for each group, or after `take`, for each pattern wanted.

    `day` is paid for a visit on that day and `count` for making that many visits; either may be a single
    row that serves all. `deviation` is paid for each day off the ideal gap, `shortfall` for each day under
    the minimum gap, and `underload` for each visit by which a day misses its least.
    """

    day: Floats
    count: Floats
    deviation: Floats
    shortfall: float = 0.0
    underload: float = 0.0

    @classmethod
    def nothing(cls, model: Model) -> "Costs":
        counts = model.visits.max(initial=0) + 1
        return cls(np.zeros((1, model.days)), np.zeros((1, counts)), np.zeros(model.groups))

    @classmethod
    def spacing(cls, model: Model) -> "Costs":
        """The weighted objective."""
        return replace(cls.nothing(model), deviation=model.weights)

    @property
    def largest_rate(self) -> float:
        """The scale of these costs, and at least 1."""
        rates = (self.day, np.diff(self.count), self.deviation, self.shortfall, self.underload)
        return max(float(np.abs(rate).max(initial=1)) for rate in rates)

    def take(self, groups: Ints) -> "Costs":
        day, count = (rates if len(rates) == 1 else rates[groups] for rates in (self.day, self.count))
        return Costs(day, count, self.deviation[groups], self.shortfall, self.underload)

    def plus_days(self, day: Floats) -> "Costs":
        return Costs(self.day + day, self.count, self.deviation, self.shortfall, self.underload)

    def plus(self, other: "Costs", times: float) -> "Costs":
        return Costs(
            self.day + times * other.day,
            self.count + times * other.count,
            self.deviation + times * other.deviation,
            self.shortfall + times * other.shortfall,
            self.underload + times * other.underload,
        )


class Patterns:
    """Patterns, each of some group, measured once so that any costs can price them.

    On an interval, `counts` is the group's `visits` less the due dates that the pattern leaves unserved.
    """

    def __init__(self, model: Model, groups: Ints, visited: Flags) -> None:
        self.groups, self.visited = groups, visited
        self._rows, self._days = rows, days = visited.nonzero()
        self.counts = np.bincount(rows, minlength=len(groups))
        owners, ends = groups[rows], self.counts.cumsum()
        filled = self.counts > 0
        firsts, lasts = (ends - self.counts)[filled], ends[filled] - 1

        gaps = days.copy()
        gaps[1:] -= days[:-1]
        deviations = np.abs(gaps - model.ideal_gap[owners])
        shortfalls = np.maximum(model.min_gap[owners] - gaps, 0)
        deviations[firsts], shortfalls[firsts] = lead_in(model, owners[firsts], days[firsts])
        deviations[lasts] += tail(model, owners[lasts], days[lasts])
        self.deviation, self.shortfall = self._total(deviations), self._total(shortfalls)
        if not filled.all():
            self.deviation[~filled] = unvisited(model, groups[~filled])
        if model.has_intervals and len(rows := model.on_interval[groups].nonzero()[0]):
            _, missing, self.deviation[rows] = fit_to_due_dates(model, groups[rows], visited[rows])
            self.counts[rows] = model.visits[groups[rows]] - missing

    def price(self, costs: Costs) -> Floats:
        """The cost of each pattern, at rates that have a row for each group."""
        day = costs.day[self.groups[self._rows] if len(costs.day) > 1 else 0, self._days]
        count = costs.count[self.groups if len(costs.count) > 1 else 0, self.counts]
        gaps = costs.deviation[self.groups] * self.deviation + costs.shortfall * self.shortfall
        total: Floats = self._total(day) + count + gaps
        return total

    def _total(self, per_visit: Floats | Ints) -> Floats:
        return np.bincount(self._rows, per_visit, minlength=len(self.groups)).astype(float)


def fit_to_due_dates(model: Model, groups: Ints, visited: Flags) -> tuple[Ints, Ints, Ints]:
    """For each pattern the choice of first due date that fits best, its unserved due dates and deviation."""
    windows = model.windows
    owners, choices = windows.of_groups(groups)
    rows, visit_days = (visited & ~model.pinned[groups]).nonzero()
    first_visits = rows.searchsorted(np.arange(len(groups) + 1))
    entries, visits = runs(first_visits[owners], first_visits[owners + 1])
    cells = choices[entries], visit_days[visits]
    numbers = windows.number[cells]
    serves = numbers != NO_WINDOW
    serves[1:] &= (numbers[1:] != numbers[:-1]) | (entries[1:] != entries[:-1])

    def total(per_visit: Flags | Ints) -> Ints:
        return np.bincount(entries, per_visit, minlength=len(choices)).astype(np.int64)

    missing = windows.count[choices] - total(serves)
    deviation = windows.settled[choices] + total(windows.deviation[cells] * serves)
    misfit = (total(~serves) * (model.days + 1) + missing) * (deviation.max(initial=0) + 1) + deviation
    best = places_of_least(misfit, owners)
    return choices[best], missing[best], deviation[best]


def lead_in(model: Model, groups: Ints, day: Ints) -> tuple[Ints, Ints]:
    """The deviation and the shortfall of a first visit on `day`."""
    last, ideal = model.last_visit[groups], model.ideal_gap[groups]
    days_past = model.problem.days_past
    deviation = np.where(last, np.abs(day - last - ideal), np.maximum(days_past + day + 1 - ideal, 0))
    return deviation, np.maximum(model.min_gap[groups] - (day - last), 0) * model.last_is_fixed[groups]


def tail(model: Model, groups: Ints, day: Ints) -> Ints:
    """The deviation of the days left after a last visit on `day`."""
    deviation: Ints = np.maximum(model.days - day - model.ideal_gap[groups], 0)
    return deviation


def unvisited(model: Model, groups: Ints) -> Ints:
    """The deviation of getting no visit: only the tail after a fixed one."""
    return tail(model, groups, model.last_visit[groups]) * model.last_is_fixed[groups]
