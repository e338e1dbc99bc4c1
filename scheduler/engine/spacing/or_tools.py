"""The solvers of OR-Tools. They are imported on first use, and stop when the budget is spent."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from math import ceil, inf
from threading import Event, Thread
from typing import Any

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.solver_missing import SolverMissing
from scheduler.engine.spacing.arrays import Floats, Ints

POLL_SECONDS = 0.05

Terms = Iterable[tuple[int, float]]
"""Variable numbers, each with its coefficient."""


def library(name: str) -> Any:
    try:
        return import_module(f"ortools.{name}")
    except (ImportError, OSError) as error:
        raise SolverMissing(error) from error


def load_libraries() -> None:
    """Import now what solving may need, so that imports are not timed as solving."""
    for name in ("linear_solver.pywraplp", "linear_solver.linear_solver_pb2", "graph.python.min_cost_flow"):
        library(name)
    import_module("numpy.random")


def create_solver(name: str, parameters: str) -> Any:
    solver = library("linear_solver.pywraplp").Solver.CreateSolver(name)
    solver.SetSolverSpecificParametersAsString(parameters)
    return solver


def read_solution(solver: Any) -> tuple[Floats, Floats]:
    """The values of all variables, and the duals of all constraints."""
    response = library("linear_solver.linear_solver_pb2").MPSolutionResponse()
    solver.FillSolutionResponseProto(response)
    return np.array(response.variable_value), np.array(response.dual_value)


@contextmanager
def interrupted_when_spent(solver: Any, budget: Budget) -> Iterator[None]:
    """Watch the budget from a thread while the solver works."""
    finished = Event()

    def watch() -> None:
        while not finished.wait(POLL_SECONDS):
            if budget.is_spent:
                solver.InterruptSolve()

    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


@dataclass(frozen=True)
class Answer:
    """No solution costs less than `bound`, which is infinite when there is proven to be none."""

    values: Ints | None
    bound: float


class IntegerProgram:
    """Whole-number variables from 0 up, and linear constraints with whole coefficients, for CP-SAT."""

    def __init__(self) -> None:
        self.proto = library("linear_solver.linear_solver_pb2").MPModelProto()

    def variable(self, most: float) -> int:
        self.proto.variable.add(lower_bound=0, upper_bound=most, is_integer=True)
        return len(self.proto.variable) - 1

    def require(self, terms: Terms, least: float = -inf, most: float = inf) -> None:
        variables, coefficients = list(zip(*terms, strict=True)) or ((), ())
        self.proto.constraint.add(
            var_index=variables, coefficient=coefficients, lower_bound=least, upper_bound=most
        )

    def minimise(self, terms: Terms) -> None:
        for variable in self.proto.variable:
            variable.objective_coefficient = 0
        for number, coefficient in terms:
            self.proto.variable[number].objective_coefficient = coefficient

    def start_from(self, values: Sequence[int]) -> None:
        self.proto.ClearField("solution_hint")
        self.proto.solution_hint.var_index.extend(range(len(values)))
        self.proto.solution_hint.var_value.extend(values)

    def solve(self, budget: Budget, seed: int, parameters: str) -> Answer:
        if budget.is_spent:
            return Answer(None, -inf)
        exact = "mip_presolve_level:0 relative_gap_limit:0 absolute_gap_limit:0"
        solver = create_solver(
            "SAT", f"{exact} catch_sigint_signal:false random_seed:{seed % 2**31} {parameters}"
        )
        if error := solver.LoadModelFromProto(self.proto):
            raise RuntimeError(f"The engine built an invalid model: {error}")
        solver.SetTimeLimit(int(1000 * budget.seconds_left) + 1)
        with interrupted_when_spent(solver, budget):
            status = solver.Solve()
        if status in (solver.OPTIMAL, solver.FEASIBLE):
            values = np.rint(read_solution(solver)[0]).astype(np.int64)
            return Answer(values, ceil(solver.Objective().BestBound() - 0.01))
        return Answer(None, inf if status == solver.INFEASIBLE else -inf)
