"""The goal programme of Mathirajan and Ramanathan, as printed. Numbers in brackets are its equations."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.errors import ProblemError
from scheduler.engine.problem import Problem
from scheduler.engine.spacing.finding import Finding
from scheduler.engine.spacing.goals import goals_of
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.or_tools import IntegerProgram

MAX_TERMS = 3_000_000
PARAMETERS = "num_workers:1"  # racing workers would make the plan depend on more than the seed


def require_expressible(problem: Problem) -> None:
    if field := next(_beyond_the_paper(problem), None):
        raise ProblemError(f"{field}: the paper's method cannot express this. Use the method auto.")


def solve_as_printed(model: Model, budget: Budget, seed: int) -> Finding:
    """Minimise the weighted goal (16), or each class's in turn without worsening those before (15)."""
    printed = PrintedModel(model, budget)
    finding, goals = Finding(), goals_of(model)
    for rank, goal in enumerate(goals):
        rates = goal.deviation[model.group_of].tolist()
        terms = [
            (each, rate) for row, rate in zip(printed.deviations, rates, strict=False) if rate for each in row
        ]
        printed.program.minimise(terms)
        answer = printed.program.solve(budget, seed, PARAMETERS)
        if rank == 0:
            finding = Finding(bound=answer.bound, is_proven=answer.bound == inf)
        if answer.values is None:
            return finding
        value = sum(rate * answer.values[each] for each, rate in terms)
        finding = replace(finding, plan=answer.values[printed.visits].astype(bool))
        if answer.bound < value:
            return finding
        printed.program.require(terms, most=value)
        printed.program.start_from(answer.values.tolist())
    return replace(finding, is_proven=True)


class PrintedModel:
    """A 0-1 variable for each customer and day, and two for each run of days that should hold one visit."""

    def __init__(self, model: Model, budget: Budget) -> None:
        self.model, self.program = model, IntegerProgram()
        self.visits = np.zeros((len(model.codes), model.days), dtype=np.int64)
        self.deviations: list[list[int]] = []
        for row, group in enumerate(model.group_of.tolist()):
            if budget.is_spent:
                return
            self._add_customer(row, group)
        self._limit_days()

    def _add_customer(self, row: int, group: int) -> None:
        visits = [self.program.variable(is_open) for is_open in self.model.open[group].tolist()]  # (set M)
        self.visits[row] = visits
        required, even_gap = int(self.model.visits[group]), int(self.model.min_gap[group])
        self.program.require(_sum_of(visits), required, required)  # (4-6)
        for run in _runs(visits, even_gap):
            self.program.require(_sum_of(run), most=1)  # (9-11)
        self.deviations.append([each for run in _runs(visits, even_gap + 1) for each in self._add_goal(run)])
        for day in self.model.pinned[group].nonzero()[0]:
            self.program.require(_sum_of([visits[day]]), 1)

    def _add_goal(self, run: list[int]) -> tuple[int, int]:
        under, over = self.program.variable(1), self.program.variable(1)
        self.program.require([*_sum_of(run), (under, 1), (over, -1)], 1, 1)  # (12-14)
        return under, over

    def _limit_days(self) -> None:
        for day, visits in enumerate(self.visits.T.tolist()):
            self.program.require(_sum_of(visits), least=int(self.model.least[day]))  # (7)
            self.program.require(_sum_of(visits), most=int(self.model.most[day]))  # (8)


def _sum_of(variables: list[int]) -> list[tuple[int, float]]:
    return [(variable, 1) for variable in variables]


def _runs(visits: list[int], length: int) -> Iterator[list[int]]:
    return (visits[first : first + length] for first in range(len(visits) - length + 1))


def _beyond_the_paper(problem: Problem) -> Iterator[str]:
    if problem.replan:
        yield "replan"
    if problem.km_weight and problem.base:
        yield "km_weight"
    if problem.has_clock:
        yield "workday"
    if problem.matrix is not None:
        yield "matrix"
    days, terms = len(problem.working_days), 0
    for customer in problem.customers:
        rhythm, has_own = problem.rhythm(customer), customer.visits is not None or customer.every_days
        owner = f"customers[{customer.code}]" if has_own else f"classes[{customer.class_name}]"
        if problem.interval(customer):
            yield f"{owner}.every_days"
        if not rhythm.visits:
            continue
        if customer.last_visit_ago is not None:
            yield f"customers[{customer.code}].last_visit_ago"
        even_gap = max(1, days // rhythm.visits)
        if (rhythm.min_gap, rhythm.ideal_gap) != (even_gap, even_gap + 1):
            yield f"{owner}.{'min_gap' if rhythm.min_gap != even_gap else 'ideal_gap'}"
        terms += 3 * days + 2 * (days - even_gap) * (even_gap + 2)
    if terms > MAX_TERMS:
        yield f"customers ({len(problem.customers):,} over {days} working days)"
