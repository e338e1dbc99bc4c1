"""On tiny random problems, impossible ones included, the engine must agree with brute force."""

import os
from dataclasses import replace

import pytest

from scheduler.engine import Method, Mode, Status, check, solve, suggest_fixes
from tests.engine.brute_force import bent_rank, best_bent_rank, best_rank, rank
from tests.engine.cases import random_interval_replan, random_intervals, random_problem, random_replan

# Raise it for a longer hunt.
SCALE = int(os.environ.get("ENGINE_TEST_SCALE", "1"))
EVERY_KIND = [random_problem, random_replan, random_intervals, random_interval_replan]


def seeds(count):
    return pytest.mark.parametrize("seed", range(count * SCALE))


def assert_exact(problem, result):
    best = best_rank(problem)
    if best is None:
        assert result.status == Status.INFEASIBLE
        assert result.reasons and not result.visits
    else:
        assert result.status == Status.OPTIMAL
        assert not check(problem, result.visits).broken
        assert rank(problem, result.visits) == best
        assert result.bound in (None, result.objective)


@seeds(150)
@pytest.mark.parametrize("make", [random_problem, random_intervals])
def test_auto_agrees_with_brute_force(make, seed):
    problem = make(seed)
    assert_exact(problem, solve(problem, seed=seed))


@seeds(50)
def test_paper_agrees_with_brute_force(seed):
    problem = random_problem(seed, plain=True)
    assert_exact(problem, solve(problem, method=Method.PAPER))


@seeds(150)
@pytest.mark.parametrize("make", [random_replan, random_interval_replan])
def test_a_replan_keeps_the_past_and_moves_no_more_than_brute_force(make, seed):
    problem = make(seed)
    result = solve(problem)
    assert_exact(problem, result)
    if result.has_plan:
        past = {day: codes for day, codes in result.visits.items() if day < problem.replan.start}
        assert past == {day: codes for day, codes in problem.replan.fixed.items() if codes}


@seeds(30)
@pytest.mark.parametrize("make", [random_problem, random_intervals])
def test_the_heuristic_claims_nothing_false(make, seed):
    problem = make(seed)
    result, best = solve(problem, method=Method.HEURISTIC), best_rank(problem)
    assert result.has_plan == (best is not None)
    if result.status == Status.OPTIMAL:
        assert rank(problem, result.visits) == best
    if result.has_plan and problem.mode == Mode.WEIGHTED:
        assert result.bound <= best[1]


@seeds(40)
@pytest.mark.parametrize("make", EVERY_KIND)
def test_best_effort_bends_as_little_as_brute_force(make, seed):
    problem = make(seed)
    problem = replace(problem, customers=problem.customers[:4])
    result, best = solve(problem, best_effort=True), best_bent_rank(problem)
    if best is None:
        assert result.status == Status.INFEASIBLE
    else:
        assert bent_rank(problem, result.visits) == best
        assert result.relaxed == check(problem, result.visits).broken
        assert (result.status == Status.RELAXED) == bool(result.relaxed) == bool(result.reasons)


@seeds(25)
@pytest.mark.parametrize("make", EVERY_KIND)
def test_every_impossible_problem_gets_fixes_that_work(make, seed):
    problem = make(seed)
    fixes = suggest_fixes(problem, solve(problem).reasons)
    assert bool(fixes) == (best_rank(problem) is None)
    for fix in fixes:
        assert solve(fix.apply(problem)).has_plan, fix.message
