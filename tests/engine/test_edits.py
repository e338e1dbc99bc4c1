import pytest

from scheduler.engine import Matrix, Rule, allowed_days, check, solve, with_stop
from tests.engine.cases import customer, daily, day, days, plan, random_intervals, small, timed, weekly


def test_a_visit_on_an_interval_moves_within_reach_of_its_own_due_date():
    problem = weekly(customer("a", due=(day(3),), closed=days(1)))
    assert allowed_days(problem, plan(a=[3, 10]), "a", day(3)) == days(0, 2, 4, 5, 6)


def test_a_visit_is_added_where_one_is_missing_or_else_anywhere():
    problem = weekly(customer("a", due=(day(3),)))
    assert allowed_days(problem, plan(a=[3]), "a", None) == days(*range(7, 14))
    assert allowed_days(problem, plan(a=[3, 10]), "a", None) == days(*range(14)) - days(3, 10)


def test_a_picked_due_date_holds_while_a_visit_moves():
    problem = weekly(customer("a", every_days=7, max_shift=1), length=7)
    assert allowed_days(problem, plan(a=[3]), "a", day(3), {"a": day(3)}) == days(2, 4)


def test_a_day_with_no_time_left_is_not_offered():
    ten = {"hours": daily("10:00-11:00")}
    problem = timed(customer("a", **ten), customer("b", **ten), customer("c"), length=3)
    assert allowed_days(problem, plan(a=[0], b=[1], c=[2]), "a", day(0)) == days(2)


def test_a_new_stop_goes_where_it_adds_least_and_keeps_the_clock():
    one_way = [[0, 1, 9], [9, 0, 1], [1, 9, 0]]
    roads = {"matrix": Matrix(one_way, one_way)}
    assert with_stop(small(customer("a"), customer("b"), **roads), day(0), ["b"], "a") == ["a", "b"]
    problem = timed(
        customer("a", hours=daily("14:00-15:00")), customer("b", hours=daily("9:00-12:00")), **roads
    )
    assert with_stop(problem, day(0), ["b"], "a") == ["b", "a"]


@pytest.mark.parametrize("seed", range(40))
def test_a_move_is_allowed_exactly_when_it_breaks_no_rule(seed):
    problem = random_intervals(seed)
    result = solve(problem)
    for moving, codes in result.visits.items():
        for code in (code for code in codes if not problem.pins(problem.customer(code))):
            sound = set()
            for other in set(problem.working_days) - {moving}:
                visits = {**result.visits, moving: [each for each in codes if each != code]}
                visits[other] = [*visits[other], code]
                if {rule for rule, _ in check(problem, visits, result.due).broken} <= {Rule.MIN_PER_DAY}:
                    sound.add(other)
            assert allowed_days(problem, result.visits, code, moving, result.due) == sound
