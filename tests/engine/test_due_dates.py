"""One tiny case for each rule of intervals, worked out by hand. Day 0 is a Monday."""

from dataclasses import replace

import pytest

from scheduler.engine import DayOff, Method, Mode, Replan, Rule, Status, VisitClass, check, solve
from scheduler.engine.problem import dates_by_code
from tests.engine.cases import customer, daily, day, days, plan, small, weekly

MISCOUNTED = ((Rule.VISIT_COUNT, "a"),)


def due(*numbers):
    return tuple(map(day, numbers))


def off(*numbers):
    return dict.fromkeys(days(*numbers), DayOff.HOLIDAY)


def visited(result):
    dates = dates_by_code(result.visits)
    return {code: [(each - day(0)).days for each in dates[code]] for code in dates}


@pytest.mark.parametrize(
    ("rules", "visits", "deviation"),
    [
        ({}, [3, 10], 0),
        ({}, [0, 12], 3 + 2),
        ({"every_days": 7, "leeway": 2}, [0, 12], 1 + 0),
        ({"every_days": 7, "max_shift": 1}, [2, 11], 1 + 1),
        ({"every_days": 1_096}, [13], 10),
        ({"pinned": days(4, 5)}, [4, 5, 10], 1),
        ({"every_days": 7, "max_shift": 0, "pinned": days(6)}, [3, 6, 10], 0),
    ],
)
def test_deviation_is_the_calendar_days_from_each_due_date_past_the_leeway(rules, visits, deviation):
    report = check(weekly(customer("a", due=due(3), **rules)), plan(a=visits))
    assert (report.broken, report.deviations["A"], report.objective) == ((), deviation, 10 * deviation)


@pytest.mark.parametrize(
    ("rules", "visits"),
    [
        ({}, [3]),
        ({}, [3, 4]),
        ({}, [3, 4, 10]),
        ({"every_days": 7, "max_shift": 1}, [3, 12]),
        ({"every_days": 8, "max_shift": 9}, [3, 7]),  # 7 lies halfway between 3 and 11, and serves neither
        ({"pinned": days(4)}, [3, 4, 10]),
    ],
)
def test_each_due_date_is_owed_exactly_one_visit_within_its_shift(rules, visits):
    assert check(weekly(customer("a", due=due(3), **rules)), plan(a=visits)).broken == MISCOUNTED


def test_twice_a_week_repeats_both_dates_and_narrows_the_shift():
    problem = weekly(customer("a", due=due(0, 3)))
    assert visited(solve(problem)) == {"a": [0, 3, 7, 10]}
    assert check(problem, plan(a=[1, 4, 6, 9])).deviations["A"] == 4
    assert check(problem, plan(a=[0, 5, 7, 10])).broken == MISCOUNTED


def test_a_visit_moved_by_a_holiday_goes_back_to_its_weekday():
    result = solve(weekly(customer("a", due=due(1)), length=21, days_off=off(7, 8)))
    assert (result.status, result.objective, visited(result)) == (Status.OPTIMAL, 10, {"a": [1, 9, 15]})


@pytest.mark.parametrize("rules", [{"days_off": off(8)}, {"closed": days(8)}])
def test_a_skipped_due_date_is_listed_and_not_moved(rules):
    skipper = customer("a", every_days=7, skip_days_off=True, due=due(1), closed=rules.get("closed", days()))
    result = solve(weekly(skipper, days_off=rules.get("days_off", {})))
    assert (visited(result), result.lapsed, result.objective) == ({"a": [1]}, (("a", day(8)),), 0)


def test_a_due_date_with_no_open_day_in_reach_lapses():
    result = solve(weekly(customer("a", due=due(5), closed=days(9, 10)), days_off=off(11, 12, 13)))
    assert (result.status, visited(result), result.lapsed) == (Status.OPTIMAL, {"a": [5]}, (("a", day(12)),))


@pytest.mark.parametrize(("first", "visits"), [(14, {}), (-30, {"a": [0, 7]})])
def test_a_due_date_outside_the_period_owes_nothing_or_counts_as_its_start(first, visits):
    result = solve(weekly(customer("a", due=due(first))))
    assert (visited(result), result.objective, result.lapsed, result.due) == (visits, 0, (), {})


def test_the_planner_picks_an_open_first_due_date_and_says_which():
    thursdays = {3: daily("9:00-10:00")[3]}
    result = solve(weekly(customer("a", hours=thursdays), customer("b", closed=days(0, 1, 2, 5, 6)), most=1))
    assert (result.due, visited(result)) == ({"a": day(3), "b": day(4)}, {"a": [3, 10], "b": [4, 11]})


def test_with_no_open_day_in_the_first_interval_the_first_due_date_is_the_start():
    result = solve(weekly(customer("a", closed=days(*range(8)))))
    assert (result.due, result.lapsed, visited(result)) == ({"a": day(0)}, (("a", day(0)),), {"a": [8]})


def test_a_customers_own_rhythm_replaces_all_of_its_classes():
    classes = VisitClass("A", None, 1, every_days=2, leeway=9), VisitClass("B", 9, 1)
    own = customer("a", visits=1, pinned=days(2)), customer("b", "B", every_days=4, due=due(1))
    assert visited(solve(small(*own, classes=classes))) == {"a": [2], "b": [1, 5]}


@pytest.mark.parametrize("method", [Method.AUTO, Method.HEURISTIC])
@pytest.mark.parametrize(
    ("mode", "deviations"), [(Mode.WEIGHTED, {"Low": 2, "High": 0}), (Mode.PREEMPTIVE, {"Low": 0, "High": 2})]
)
def test_intervals_and_counts_are_ranked_alike(method, mode, deviations):
    """Both are best on day 0 and the next day is full, so one of them is two days late."""
    classes = VisitClass("Low", None, 1, every_days=7), VisitClass("High", 1, 5, ideal_gap=3)
    both = customer("a", "Low", due=due(0)), customer("b", "High", last_visit_ago=3)
    problem = small(*both, length=3, most=1, classes=classes, mode=mode, day_limits={day(1): (0, 0)})
    assert solve(problem, method=method).deviations == deviations


def test_alternatives_are_other_weekdays():
    result = solve(weekly(customer("a")), alternatives=2)
    assert [each.objective for each in result.alternatives] == [0, 0]
    assert len({visited(each)["a"][0] for each in (result, *result.alternatives)}) == 3


def test_swapping_like_customers_is_no_alternative_even_when_each_is_planned_apart():
    """A due date that lapses breaks the rotation of weekdays, which a group relies on."""
    rules = {"every_days": 2, "skip_days_off": True, "closed": days(2)}
    result = solve(small(customer("a", **rules), customer("b", **rules), most=1), alternatives=3)
    assert (sorted(visited(result).values()), result.alternatives) == ([[0, 4], [1, 3, 5]], ())


def test_best_effort_drops_the_lowest_class_first_and_the_most_overdue_last():
    late = [customer(f"b{ago}", "B", due=due(-ago)) for ago in (0, 9, 2)]
    result = solve(weekly(customer("a", due=due(0)), *late, length=1, most=2), best_effort=True)
    assert (result.status, result.visits) == (Status.RELAXED, plan(a=[0], b9=[0]))


class TestReplan:
    def test_a_visit_made_early_serves_its_due_date(self):
        result = solve(weekly(customer("a", due=due(4)), replan=Replan(day(3), plan(a=[2]))))
        assert (visited(result), result.objective, result.bound) == ({"a": [2, 11]}, 20, 20)

    def test_a_missed_visit_is_made_up_within_its_shift_and_lapses_after(self):
        problem = weekly(customer("a", due=due(0)))
        assert visited(solve(replace(problem, replan=Replan(day(3))))) == {"a": [3, 7]}
        assert solve(replace(problem, replan=Replan(day(4)))).lapsed == (("a", day(0)),)

    def test_a_picked_weekday_follows_the_visits_made(self):
        result = solve(weekly(customer("a"), length=21, replan=Replan(day(6), plan(a=[2]))))
        assert (visited(result), result.due) == ({"a": [2, 9, 16]}, {"a": day(2)})

    def test_leave_moves_only_the_visits_that_fall_in_it(self):
        before = plan(a=[1, 8, 15], b=[3, 10, 17])
        replan = Replan(day(0), previous=before, counted_days_off=days(7, 8))
        problem = weekly(customer("a"), customer("b"), length=21, days_off=off(7, 8), replan=replan)
        result = solve(problem)
        assert (result.moves, visited(result)) == (1, {"a": [1, 9, 15], "b": [3, 10, 17]})

    def test_counted_leave_shortens_no_gap(self):
        """Days 0 and 4 keep a minimum gap of 4 only while the leave between them counts."""
        classes, before = (VisitClass("A", 2, 1, min_gap=4),), plan(a=[0, 4])
        problem = small(customer("a"), length=8, classes=classes, days_off=off(1, 2))
        assert solve(replace(problem, replan=Replan(day(0), {}, before))).moves == 1
        assert solve(replace(problem, replan=Replan(day(0), {}, before, days(1, 2)))).moves == 0
