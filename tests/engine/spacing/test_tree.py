"""Branch and price, on problems whose linear program is not enough."""

import numpy as np
import pytest

from scheduler.engine import Status, solve
from scheduler.engine.budget import Budget
from scheduler.engine.spacing import tree
from scheduler.engine.spacing.best import Best
from scheduler.engine.spacing.columns import Columns
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.subproblem import Subproblem
from tests.benchmarks.arc_flow import solve_by_arc_flow
from tests.engine.cases import crowded_month

# The linear program of each of these falls short of the optimum.
SEEDS_WITH_A_GAP = (885, 894, 897, 924, 946, 958, 1000, 1022, 1056, 1095, 1108, 1149)


@pytest.mark.parametrize("seed", SEEDS_WITH_A_GAP)
def test_branching_alone_reaches_the_optimum_of_an_independent_model(seed):
    problem, rng, budget = crowded_month(seed), np.random.default_rng(0), Budget.of(60)
    optimum, is_proven = solve_by_arc_flow(problem, time_limit=60)
    model = Model.of(problem)
    subproblem = Subproblem.of(model, Costs.spacing(model))
    root, best = Columns(subproblem, rng, None), Best(subproblem, [subproblem.goal], lambda: None)
    root.converge(budget)
    assert is_proven and root.relaxation.bound < optimum

    branches = tree.Tree(root, 0, best, rng)
    while branches.bound < best.values[0] and not budget.is_spent:
        branches.grow(1, budget)
        assert branches.bound <= optimum
    assert best.values == [optimum]


def test_a_month_that_only_fractions_could_fill_is_proven_impossible():
    problem, budget = crowded_month(863), Budget.of(60)
    model = Model.of(problem)
    root = Columns(Subproblem.of(model, Costs.spacing(model)), np.random.default_rng(0), None)
    root.converge(budget)
    assert root.mix.keeps_limits

    result = solve(problem)
    assert (result.status, result.reasons[0].kind) == (Status.INFEASIBLE, "conflict")
