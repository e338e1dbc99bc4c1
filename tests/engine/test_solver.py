import subprocess
import sys
from dataclasses import replace
from itertools import combinations, count

import pytest

from scheduler.engine import DayOff, Method, ProblemError, Rule, Status, VisitClass, check, solve
from tests.benchmarks.regions import region
from tests.engine.cases import EXPECTED, customer, day, days, optimum_range, plan, sample, small

PROVEN = [name for name, expected in EXPECTED.items() if expected.get("status") == "optimal"]
PROVEN.remove("quarter-120")  # its proof takes too long for a test


def stop_after(polls):
    calls = count()
    return lambda: next(calls) >= polls


@pytest.mark.parametrize("name", PROVEN)
def test_samples_are_proven(name):
    problem, expected = replace(sample(name), base=None, workday=None), EXPECTED[name]
    result = solve(problem)
    assert (result.status, result.objective) == (Status.OPTIMAL, expected["objective"])
    assert result.deviations == expected.get("deviations", result.deviations)
    assert not check(problem, result.visits).broken


@pytest.mark.parametrize("name", ["month-60", "month-200-closures", "five-classes-preemptive"])
def test_the_heuristic_comes_within_five_percent(name):
    result = solve(sample(name), method=Method.HEURISTIC)
    assert (
        (result.bound or 0)
        <= EXPECTED[name]["objective"]
        <= result.objective
        <= 1.05 * EXPECTED[name]["objective"]
    )


@pytest.mark.parametrize("name", ["quarter-120", "year-60"])
def test_a_cancelled_long_period_keeps_its_best_plan_and_a_true_bound(name):
    reports = []

    def has_plan_and_bound():
        return any(each.objective and each.bound for each in reports)

    result = solve(sample(name), on_progress=reports.append, should_stop=has_plan_and_bound)
    assert result.status == Status.FEASIBLE
    least, most = optimum_range(name)
    assert 0 < result.bound <= most and result.objective >= least
    assert result.objective == reports[-1].objective


@pytest.mark.parametrize("polls", range(0, 40, 3))
def test_stopping_at_any_moment_claims_nothing_false(polls):
    result = solve(sample("paper-25-10-1"), should_stop=stop_after(polls), alternatives=1)
    assert result.status in (Status.UNKNOWN, Status.FEASIBLE, Status.OPTIMAL)
    assert (result.bound or 0) <= 270 <= (result.objective or 270)
    assert result.status != Status.OPTIMAL or result.objective == 270


@pytest.mark.parametrize("method", Method)
def test_no_time_gives_no_plan(method):
    assert solve(sample("month-60"), method=method, time_limit=0, best_effort=True).status == Status.UNKNOWN


def test_the_seed_decides_the_plan():
    first, again, other = (solve(sample("month-60"), seed=seed).visits for seed in (1, 1, -2))
    assert first == again != other


def test_a_large_region_is_proven():
    assert solve(region(20_000)).status == Status.OPTIMAL


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(
    "problem",
    [
        small(),
        small(classes=()),
        small(customer("a"), visits=0),
        small(length=1, days_off={day(0): DayOff.LEAVE}),
    ],
)
def test_nothing_to_plan_is_a_plan(problem, method):
    result = solve(problem, method=method, alternatives=2)
    assert (result.status, result.objective, result.bound, result.alternatives) == (Status.OPTIMAL, 0, 0, ())
    assert not any(result.visits.values())


def test_the_largest_weights_still_tell_the_smallest_apart():
    problem = sample("paper-25-10-1")
    weights = zip(problem.classes, (1_000_000, 1_000, 1), strict=True)
    result = solve(replace(problem, classes=tuple(replace(each, weight=weight) for each, weight in weights)))
    assert (result.status, result.objective) == (Status.OPTIMAL, 4_015_020)


@pytest.mark.parametrize("options", [{"time_limit": float("nan")}, {"time_limit": 1e9}, {"alternatives": 6}])
def test_options_past_their_limits_are_refused(options):
    with pytest.raises(ProblemError, match=next(iter(options))):
        solve(small(), **options)


def test_importing_the_engine_loads_no_solver():
    code = "import sys, scheduler.engine; print({'numpy', 'ortools', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_proven_plan_is_shown_before_travel_and_stays_proven():
    reports = []
    problem = small(customer("a", location=(0, 1)), customer("b", location=(0, 1.1)), base=(0, 0))
    result = solve(problem, on_progress=reports.append)
    shown = next(index for index, each in enumerate(reports) if each.visits)
    assert (
        check(problem, reports[shown].visits).distance_km == reports[shown].distance_km >= result.distance_km
    )
    assert all(each.proven and each.bound == result.objective for each in reports[shown:])


class TestAlternatives:
    @staticmethod
    def footprint(problem, visits):
        def rules(code):
            return problem.customer(code).class_name, sorted(problem.customer(code).closed)

        return {each: sorted(map(rules, codes)) for each, codes in visits.items()}

    @pytest.mark.parametrize("method", [Method.AUTO, Method.HEURISTIC])
    def test_they_tie_and_differ_by_more_than_swaps(self, method):
        problem = sample("paper-25-10-1")
        result = solve(problem, method=method, alternatives=2)
        assert [each.objective for each in result.alternatives] == [270, 270]
        assert not any(check(problem, each.visits).broken for each in result.alternatives)
        for one, other in combinations([result, *result.alternatives], 2):
            assert self.footprint(problem, one.visits) != self.footprint(problem, other.visits)

    def test_after_the_ties_come_the_next_best_until_none_is_left(self):
        # Days 0 and 3 have the ideal gap; 0 and 2, and 1 and 3, are a day short.
        result = solve(small(customer("a"), length=4), alternatives=5)
        assert [each.objective for each in (result, *result.alternatives)] == [0, 10, 10]

    def test_swapping_interchangeable_customers_is_no_alternative(self):
        twins = small(customer("a"), customer("b"), length=2, visits=1, most=1)
        assert solve(twins, alternatives=3).alternatives == ()


class TestBestEffort:
    @staticmethod
    def bend(problem, **options):
        result = solve(problem, best_effort=True, **options)
        assert result.status == Status.RELAXED and result.reasons
        assert result.relaxed == check(problem, result.visits).broken
        return result

    @pytest.mark.parametrize("method", Method)
    @pytest.mark.parametrize(
        ("name", "rule"),
        [
            ("impossible-too-many", Rule.VISIT_COUNT),
            ("impossible-too-few", Rule.MIN_PER_DAY),
            ("impossible-long-closure", Rule.MIN_GAP),
            ("impossible-one-day", Rule.MIN_PER_DAY),
        ],
    )
    def test_samples_bend_only_what_they_must(self, name, rule, method):
        assert {bent for bent, _ in self.bend(sample(name), method=method).relaxed} == {rule}

    def test_drops_are_spread_over_the_least_important_class(self):
        problem = sample("impossible-too-many")
        reports = check(problem, self.bend(problem).visits).customers
        lost = {
            (problem.customer(code).class_name, each.required - len(each.dates))
            for code, each in reports.items()
        }
        assert lost == {("A", 0), ("B", 0), ("C", 1)}

    def test_a_year_that_is_too_full_keeps_every_gap(self):
        assert {rule for rule, _ in self.bend(replace(sample("year-60"), max_per_day=5)).relaxed} == {
            Rule.VISIT_COUNT
        }

    def test_more_visits_than_days_fill_every_day(self):
        assert self.bend(small(customer("a"), visits=9, length=3)).visits == plan(a=[0, 1, 2])

    def test_progress_carries_the_reasons_from_bending_through_travel(self):
        reports = []
        problem = small(customer("a", location=(0, 1)), visits=9, base=(0, 0))
        result = self.bend(problem, on_progress=reports.append)
        assert any(each.visits for each in reports)
        assert {each.reasons for each in reports[1:]} == {result.reasons}

    def test_no_working_day_leaves_every_visit_out(self):
        result = self.bend(small(customer("a"), length=1, days_off={day(0): DayOff.LEAVE}))
        assert (result.visits, result.relaxed) == ({}, ((Rule.VISIT_COUNT, "a"),))

    def test_pins_are_kept_even_past_the_visit_count(self):
        problem = small(customer("a", pinned=days(0, 1)), classes=(VisitClass("A", 1, 1),), length=2)
        assert self.bend(problem).visits == plan(a=[0, 1])

    def test_a_pin_on_a_closed_day_leaves_no_plan(self):
        result = solve(small(customer("a", pinned=days(1), closed=days(1))), best_effort=True)
        assert result.status == Status.INFEASIBLE and result.reasons
