"""The linear program that mixes known patterns so that the days are filled within their limits."""

from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.or_tools import create_solver, interrupted_when_spent, read_solution
from scheduler.engine.spacing.prices import Prices
from scheduler.engine.spacing.subproblem import Subproblem

TOLERANCE = 1e-6
WATCHED_SIZE = 20_000  # patterns x days; a smaller program is solved before a watcher could start

Cell = tuple[int, int]
"""One of a subproblem's groups, by its place among them, and a day."""


def is_fractional(values: Floats) -> Flags:
    fractional: Flags = np.abs(values - np.rint(values)) > 10 * TOLERANCE
    return fractional


@dataclass(frozen=True)
class Mix:
    """A solution: how many customers take each pattern, and what a place in each row is worth."""

    value: float
    amounts: Floats
    keeps_limits: bool
    prices: Prices
    group_prices: Floats
    cell_prices: Floats


class Master:
    """Every limit may be passed at a penalty, so there is always a solution and always prices."""

    def __init__(self, subproblem: Subproblem, penalty: float) -> None:
        self.subproblem, self.penalty = subproblem, penalty
        self._cell_rows: dict[Cell, Any] = {}
        self.groups: Ints = np.empty(0, dtype=np.int64)
        self.visited: Flags = np.empty((0, subproblem.model.days), dtype=bool)
        self._known: set[tuple[int, bytes]] = set()
        # Without presolve the solver restarts from its last basis.
        self._solver = solver = create_solver("GLOP", "use_preprocessing:false use_scaling:false")
        self._objective = solver.Objective()
        limits = zip(subproblem.least.tolist(), subproblem.most.tolist(), strict=True)
        self._day_rows = [solver.Constraint(least, most) for least, most in limits]
        self._cap_rows = [solver.Constraint(-solver.infinity(), cap.most) for cap in subproblem.caps]
        sizes = zip(subproblem.groups.tolist(), subproblem.sizes.tolist(), strict=True)
        self._group_rows = {group: solver.Constraint(size, size) for group, size in sizes}
        if subproblem.model.may_underload:
            self._add_underloads()
        self._add_idle_deviations()
        first = solver.NumVariables()
        slack = [(row, -1) for row in self._day_rows + self._cap_rows] + [(row, 1) for row in self._day_rows]
        self._overflows = [self._variable(penalty, [term]) for term in slack]
        self._overflow_indexes = slice(first, solver.NumVariables())
        self._amounts: list[Any] = []

    def add(self, groups: Ints, visited: Flags) -> bool:
        """Offer patterns, and say whether any was new."""
        new = [row for row, group in enumerate(groups.tolist()) if self._is_new(group, visited[row])]
        if not new:
            return False
        patterns = Patterns(self.subproblem.model, groups[new], visited[new])
        self.groups = np.concatenate([self.groups, patterns.groups])
        self.visited = np.concatenate([self.visited, patterns.visited])
        amounts = [self._variable(cost, []) for cost in patterns.price(self.subproblem.goal).tolist()]
        for amount, group in zip(amounts, patterns.groups.tolist(), strict=True):
            self._group_rows[group].SetCoefficient(amount, 1)
        for row, day in np.argwhere(patterns.visited).tolist():
            self._day_rows[day].SetCoefficient(amounts[row], 1)
        for cap_row, cap in zip(self._cap_rows, self.subproblem.caps, strict=True):
            rates = patterns.price(cap.costs)
            for row in rates.nonzero()[0].tolist():
                cap_row.SetCoefficient(amounts[row], rates[row])
        for cell, cell_row in self._cell_rows.items():
            self._enter(cell, cell_row, amounts, patterns.groups, patterns.visited)
        self._amounts += amounts
        return True

    def limit(self, cell: Cell, least: float, most: float) -> None:
        """Bound the visits that one group makes on one day."""
        if cell not in self._cell_rows:
            self._cell_rows[cell] = self._solver.Constraint()
            self._enter(cell, self._cell_rows[cell], self._amounts, self.groups, self.visited)
        self._cell_rows[cell].SetBounds(least, most)

    def settle(self, patterns: Ints, amounts: Floats) -> None:
        """Keep at least so many customers on each of these patterns from now on."""
        for pattern, amount in zip(patterns.tolist(), amounts.tolist(), strict=True):
            self._amounts[pattern].SetLb(amount)

    def limits_of(self, cell: Cell) -> tuple[float, float]:
        row = self._cell_rows.get(cell)
        return (0, np.inf) if row is None else (row.lb(), row.ub())

    def with_cell_prices(self, costs: Costs, mix: Mix) -> Costs:
        day = np.zeros((self.subproblem.model.groups, self.subproblem.model.days))
        rows, days = np.transpose(list(self._cell_rows))
        day[self.subproblem.groups[rows], days] = mix.cell_prices
        return costs.plus_days(day)

    def footprint(self, mix: Mix) -> Floats:
        """The visits that each of the subproblem's groups makes on each day."""
        footprint, used = (
            np.zeros((len(self.subproblem.groups), self.subproblem.model.days)),
            mix.amounts.nonzero()[0],
        )
        rows = np.searchsorted(self.subproblem.groups, self.groups[used])
        np.add.at(footprint, rows, mix.amounts[used, None] * self.visited[used])
        return footprint

    def set_penalty(self, penalty: float) -> None:
        self.penalty = penalty
        for overflow in self._overflows:
            self._objective.SetCoefficient(overflow, penalty)

    def confine_prices(self, guess: Floats, leeway: float) -> None:
        """Keep day prices near a guess until the penalty is next set. The subproblem must have no caps."""
        penalties = np.concatenate([guess, -guess]).clip(0) + leeway
        for overflow, penalty in zip(self._overflows, penalties.tolist(), strict=True):
            self._objective.SetCoefficient(overflow, penalty)

    def solve(self, budget: Budget) -> Mix | None:
        """None when the solver was interrupted or gave up."""
        if not self._run(budget):
            return None
        values, duals = read_solution(self._solver)
        ends = np.cumsum([len(self._day_rows), len(self._cap_rows), len(self._group_rows)])
        days, caps, groups, cells = np.split(duals, ends)
        return Mix(
            value=self._objective.Value(),
            amounts=values[self._overflow_indexes.stop :],
            keeps_limits=values[self._overflow_indexes].sum() < TOLERANCE,
            prices=Prices(-days, np.maximum(-caps, 0)).within_reason(self.subproblem),
            group_prices=groups,
            cell_prices=-cells,
        )

    def probe(self, amounts: Floats, whole: int, budget: Budget) -> list[float]:
        """The cost if a sum over the patterns were at most `whole`, and if it were more."""
        row, values = self._solver.Constraint(), []
        for pattern in amounts.nonzero()[0].tolist():
            row.SetCoefficient(self._amounts[pattern], amounts[pattern])
        for least, most in ((-np.inf, whole), (whole + 1, np.inf)):
            row.SetBounds(least, most)
            values.append(self._objective.Value() if self._run(budget) else np.inf)
        row.SetBounds(-np.inf, np.inf)
        row.Clear()
        return values

    def _run(self, budget: Budget) -> bool:
        self._solver.SetTimeLimit(int(1000 * budget.seconds_left) + 1)
        is_large = self.visited.size > WATCHED_SIZE
        with interrupted_when_spent(self._solver, budget) if is_large else nullcontext():
            return bool(self._solver.Solve() == self._solver.OPTIMAL)

    def _enter(self, cell: Cell, row: Any, amounts: list[Any], groups: Ints, visited: Flags) -> None:
        for pattern in np.flatnonzero(
            (groups == self.subproblem.groups[cell[0]]) & visited[:, cell[1]]
        ).tolist():
            row.SetCoefficient(amounts[pattern], 1)

    def _is_new(self, group: int, pattern: Flags) -> bool:
        before = len(self._known)
        self._known.add((group, pattern.tobytes()))
        return len(self._known) > before

    def _add_underloads(self) -> None:
        in_caps = [cap.costs.underload for cap in self.subproblem.caps]
        for row in self._day_rows:
            self._variable(
                self.subproblem.goal.underload, [(row, 1), *zip(self._cap_rows, in_caps, strict=True)]
            )

    def _add_idle_deviations(self) -> None:
        """A cap that demands deviation may be met by just paying for it, so deviating never earns money."""
        for group in {cap.demanding_group for cap in self.subproblem.caps if cap.demanding_group is not None}:
            in_caps = [cap.costs.deviation[group] for cap in self.subproblem.caps]
            self._variable(
                self.subproblem.goal.deviation[group], list(zip(self._cap_rows, in_caps, strict=True))
            )

    def _variable(self, cost: float, terms: list[tuple[Any, float]]) -> Any:
        variable = self._solver.NumVar(0, np.inf, "")
        self._objective.SetCoefficient(variable, cost)
        for row, coefficient in terms:
            row.SetCoefficient(variable, coefficient)
        return variable
