"""With a clock the search may miss a plan, but it may never claim what brute force shows to be false."""

from scheduler.engine import Method, Rule, Status, check, solve, suggest_fixes
from tests.engine.brute_force import best_timed_rank, rank
from tests.engine.cases import random_timed
from tests.engine.test_properties import seeds

NEVER_BENT = {Rule.HOURS, Rule.WORKDAY, Rule.PINNED, Rule.CLOSED, Rule.DAY_OFF, Rule.MAX_PER_DAY}


@seeds(150)
def test_no_proof_or_bound_is_false(seed):
    problem = random_timed(seed)
    best = best_timed_rank(problem)
    result = solve(problem, method=Method.HEURISTIC if best and seed % 7 == 0 else Method.AUTO, seed=seed)
    assert result.has_plan == (best is not None)
    if result.has_plan:
        report = check(problem, result.visits)
        assert (report.broken, report.times) == ((), result.times)
        assert result.bound is None or result.bound <= best[-1]
    if result.status == Status.OPTIMAL:
        assert rank(problem, result.visits) == best


@seeds(60)
def test_best_effort_and_alternatives_keep_the_clock(seed):
    problem = random_timed(seed)
    result = solve(problem, best_effort=True, alternatives=2)
    assert result.has_plan or any(map(problem.pins, problem.customers))
    if result.has_plan:
        assert result.relaxed == check(problem, result.visits).broken
        assert NEVER_BENT.isdisjoint(rule for rule, _ in result.relaxed)
    assert not any(check(problem, each.visits).broken for each in result.alternatives)


@seeds(30)
def test_every_problem_without_a_plan_gets_fixes_that_work(seed):
    problem = random_timed(seed)
    result = solve(problem)
    fixes = suggest_fixes(problem, result.reasons)
    assert bool(fixes) != result.has_plan
    for fix in fixes:
        assert solve(fix.apply(problem)).has_plan, fix.message
