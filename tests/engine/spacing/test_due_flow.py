from dataclasses import replace

import numpy as np
import pytest

from scheduler.engine import Status, check, solve
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.due_flow import with_best_due_visits
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.prices import Relaxation, proves_impossible
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.spacing.subproblem import Subproblem
from tests.benchmarks.interval_regions import accounts, beats
from tests.benchmarks.plain_mip import solve_by_plain_mip


@pytest.mark.parametrize("seed", range(12))
def test_the_flow_finds_the_optimum_and_its_prices_prove_it(seed):
    problem = beats(40, seed=seed, holidays=seed % 4, max_shift=1 + seed % 3)
    problem = replace(problem, min_per_day=problem.min_per_day + seed % 2)
    model = Model.of(problem)
    subproblem, rng = Subproblem.of(model, Costs.spacing(model)), np.random.default_rng(seed)
    at_random = Costs.nothing(model).take(model.group_of).plus_days(rng.random((40, model.days)))
    plan, prices = with_best_due_visits(subproblem, cheapest_patterns(model, model.group_of, at_random)[0])
    report, (optimum, _) = check(problem, model.to_visits(plan)), solve_by_plain_mip(problem, 60)
    if optimum is None:
        assert report.broken and proves_impossible(subproblem, prices)
    else:
        assert (report.broken, report.objective) == ((), optimum)
        assert Relaxation.at(subproblem, prices).bound == optimum


def test_a_year_of_weekly_beats_is_proven():
    assert solve(beats(220, days=365, holidays=1, seed=2)).status == Status.OPTIMAL


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "make",
    [lambda seed: beats(24, standing=False, days=21, seed=seed), lambda seed: accounts(150, seed=seed)],
)
def test_groups_of_like_customers_lose_nothing_to_a_plain_integer_program(make, seed):
    result = solve(make(seed))
    assert (result.objective, result.status != Status.FEASIBLE) == solve_by_plain_mip(make(seed), 60)
