from dataclasses import replace
from itertools import combinations, count, product

import numpy as np
import pytest

from scheduler.engine import Matrix, Mode, Replan, check, solve
from scheduler.engine.budget import Budget
from scheduler.engine.spacing.model import Model
from scheduler.engine.travel import effort, geography, order_days, pattern_tables, routing
from scheduler.engine.travel.priorities import Priorities
from scheduler.engine.travel.search import RouteSearch
from tests.benchmarks.regions import region
from tests.benchmarks.travel_regions import across_a_river, doctors
from tests.engine.cases import (
    EXPECTED,
    customer,
    day,
    days,
    plan,
    random_intervals,
    random_problem,
    random_replan,
    sample,
    small,
    weekly,
)
from tests.engine.travel.places import AMPLE, BASE, located, scattered

EAST, WEST = (12.97, 77.79), (12.97, 77.39)


def shorten(problem, visits, budget, seed):
    model = Model.of(problem)
    return routing.shorten(model, model.to_plan(visits), budget, seed, time_limit=AMPLE)


def blind_plan(problem):
    return solve(replace(problem, base=None, km_weight=0), best_effort=True, time_limit=AMPLE).visits


def cut_short(checks):
    """A cancel that comes after a fixed amount of work, whatever the machine's speed."""
    asked = count()
    return Budget.of(AMPLE, lambda: next(asked) >= checks)


def score(problem, visits):
    report = check(problem, visits)
    weight = problem.km_weight
    return (
        (report.objective + weight * report.distance_km,)
        if weight
        else (report.objective, report.distance_km)
    )


def two_towns(**rules):
    towns = {"E1": EAST, "E2": EAST, "W1": WEST, "W2": WEST}
    customers = [customer(code, location=town, **rules.pop(code, {})) for code, town in towns.items()]
    return small(*customers, length=2, visits=1, least=2, most=2, base=BASE, **rules)


def towns_by_day(visits):
    return ["".join(sorted(code[0] for code in visits[each])) for each in sorted(visits)]


MIXED = plan(E1=[0], W1=[0], E2=[1], W2=[1])


def test_full_days_trade_customers_so_that_each_stays_in_one_town():
    assert sorted(towns_by_day(shorten(two_towns(), MIXED, Budget.of(AMPLE), 0))) == ["EE", "WW"]


@pytest.mark.parametrize("rule", [{"pinned": days(0)}, {"closed": days(1)}])
def test_a_pin_or_a_closure_decides_which_day_a_town_gets(rule):
    assert towns_by_day(shorten(two_towns(W1=rule), MIXED, Budget.of(AMPLE), 0)) == ["WW", "EE"]


@pytest.mark.parametrize("km_weight", [0, 100])
def test_a_replan_moves_no_visit_to_save_distance(km_weight):
    problem = two_towns(replan=Replan(day(0), {}, MIXED), km_weight=km_weight)
    assert check(problem, shorten(problem, MIXED, Budget.of(AMPLE), 0)).moves == 0


@pytest.mark.parametrize(("km_weight", "days_out"), [(0, 3), (0.01, 3), (1, 2)])
def test_spacing_is_traded_only_when_the_kilometres_weigh_enough(km_weight, days_out):
    """Joining the pinned neighbour's second day costs 10 in spacing and saves 43 km."""
    pinned = customer("P", location=EAST, pinned=days(0, 3))
    free = customer("F", location=EAST, closed=days(1))
    problem = small(pinned, free, base=BASE, km_weight=km_weight)
    visits = shorten(problem, plan(P=[0, 3], F=[0, 4]), Budget.of(AMPLE), 0)
    assert sum(map(bool, visits.values())) == days_out


@pytest.mark.parametrize("km_weight", [0, 0.2])
@pytest.mark.parametrize("seed", range(3))
def test_a_tiny_problem_gets_the_plan_that_brute_force_finds(seed, km_weight):
    customers = [customer(f"K{n}", "AB"[n % 2], closed=days((seed + 2 * n) % 6)) for n in range(4)]
    problem = replace(located(small(*customers, most=2), seed), km_weight=km_weight)
    patterns = [(first, second) for first, second in combinations(range(6), 2) if second - first >= 3]
    plans = (
        plan(**{f"K{n}": each for n, each in enumerate(chosen)}) for chosen in product(patterns, repeat=4)
    )
    best = min(score(problem, each) for each in plans if not check(problem, each).broken)
    assert score(problem, shorten(problem, blind_plan(problem), Budget.of(AMPLE), seed)) == pytest.approx(
        best
    )


@pytest.mark.parametrize("seed", range(80))
def test_nothing_gets_worse_in_any_plan_even_a_best_effort(seed, brief):
    make = (random_problem, random_intervals)[seed // 2 % 2]
    problem = located(random_replan(seed, make) if seed % 2 else make(seed), seed, unplaced=0.2)
    if problem.mode == Mode.WEIGHTED:
        problem = replace(problem, km_weight=(0, 1, 1e-300)[seed % 3])
    given = blind_plan(problem) or dict(problem.replan.fixed if problem.replan else {})
    visits = shorten(problem, given, Budget.of(AMPLE), seed)
    before, after = check(problem, order_days(problem, given)), check(problem, visits)

    assert set(after.broken) <= set(before.broken)
    assert (after.moves or 0) <= (before.moves or 0)
    assert all(
        visits.get(each, []) == list(codes) for each, codes in given.items() if each < problem.plan_from
    )
    assert order_days(problem, visits) == visits
    if problem.km_weight:
        assert score(problem, visits) <= score(problem, order_days(problem, given))
    else:
        assert after.distance_km <= before.distance_km and after.objective <= before.objective
    if problem.mode == Mode.PREEMPTIVE:
        assert all(after.deviations[name] <= worst for name, worst in before.deviations.items())


@pytest.mark.parametrize("name", ["five-classes-preemptive", "carry-over-pins", "impossible-too-many"])
def test_other_kinds_of_month_gain_at_no_cost_in_spacing(name, brief):
    problem = located(sample(name), towns=5)
    given = blind_plan(problem)
    before = check(problem, order_days(problem, given))
    after = check(problem, shorten(problem, given, Budget.of(AMPLE), 0))
    assert after.distance_km < 0.95 * before.distance_km
    assert after.objective <= before.objective and set(after.broken) <= set(before.broken)
    assert problem.mode == Mode.WEIGHTED or after.deviations == before.deviations


def test_the_sample_keeps_its_proof_and_comes_near_the_best_known_distance(monkeypatch):
    monkeypatch.setattr(effort, "WORK_A_SECOND", 3e8 / AMPLE)
    reports, expected = [], EXPECTED["travel-40"]
    result = solve(sample("travel-40"), time_limit=AMPLE, on_progress=reports.append)
    assert (result.status, result.objective) == ("optimal", expected["objective"])
    assert result.distance_km <= 1.05 * expected["km_best_known"]
    falling = [report.distance_km for report in reports if report.distance_km]
    assert falling == pytest.approx(sorted(falling, reverse=True))
    assert falling[0] > falling[-1] == result.distance_km


@pytest.mark.parametrize("name", ["travel-40", "clock-accounts"])
def test_a_seed_gives_one_plan(name, brief):
    first, again, other = (solve(sample(name), time_limit=AMPLE, seed=seed).visits for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("checks", [0, 30, 1_000])
def test_a_cancel_at_any_point_leaves_a_sound_plan(checks, brief):
    problem = sample("travel-120")
    report = check(problem, shorten(problem, blind_plan(problem), cut_short(checks), 0))
    assert (report.broken, report.objective) == ((), EXPECTED["travel-120"]["objective"])


@pytest.mark.parametrize("limit", [None, (geography, "MAX_MATRIX_PLACES"), (pattern_tables, "MOST_CELLS")])
def test_a_large_region_gains_even_past_the_sizes_that_get_tables(limit, brief, monkeypatch):
    if limit:
        monkeypatch.setattr(*limit, 100)
    problem = located(region(300, visits_scale=0.5), towns=10)
    given = blind_plan(problem)
    before = check(problem, order_days(problem, given))
    after = check(problem, shorten(problem, given, Budget.of(AMPLE), 0))
    assert (after.broken, after.objective) == ((), before.objective)
    assert after.distance_km < 0.8 * before.distance_km


def test_a_one_way_ring_is_driven_the_way_it_leads():
    km = [[1 if (to - start) % 5 == 1 else 9 for to in range(5)] for start in range(5)]
    problem = small(*map(customer, "abcd"), length=1, visits=1, matrix=Matrix(km, km))
    result = solve(problem)
    assert (result.visits[day(0)], result.distance_km) == (list("abcd"), 5)


def test_shops_on_a_beat_get_the_weekday_of_their_town():
    towns = {f"{name}{n}": town for name, town in (("E", EAST), ("W", WEST)) for n in range(3)}
    result = solve(
        weekly(*(customer(code, location=town) for code, town in towns.items()), most=3, base=BASE)
    )
    assert (result.status, result.objective) == ("optimal", 0)
    assert sorted(filter(None, towns_by_day(result.visits))) == ["EEE", "EEE", "WWW", "WWW"]


def test_the_kilometres_that_the_search_adds_up_are_the_checkers(brief):
    problem = across_a_river(doctors(40))
    model, rng = Model.of(problem), np.random.default_rng(0)
    plan, places = (
        model.to_plan(solve(problem, time_limit=AMPLE).visits),
        geography.Geography.of(problem, model.codes),
    )
    search = RouteSearch(model, [plan], places, Priorities.of(model, plan, places), rng)
    assert search.seat(Budget.of(AMPLE)) and list(
        search.shorten(2e7, effort.Cooling(1, 0.1), Budget.of(AMPLE))
    )
    report = check(problem, search.visits)
    assert (report.broken, search.rank[-2:]) == ((), [report.objective, pytest.approx(report.distance_km)])


def test_a_beat_is_driven_the_same_way_round_every_week():
    shops = [customer(f"K{n}", location=point, due=(day(0),)) for n, point in enumerate(scattered(7))]
    visits = solve(weekly(*shops, length=56, base=BASE)).visits
    assert len({tuple(codes) for codes in visits.values() if codes}) == 1
