import random
from dataclasses import replace
from functools import cache
from itertools import product

import pytest

from scheduler.engine import DayOff, Matrix, VisitClass
from scheduler.engine.balancing import balance, options
from scheduler.engine.budget import Budget
from tests.engine.brute_force import best_rank
from tests.engine.cases import customer, day, days, small, span

AMPLE = 3_600


def region(*customers, east=0.0, least=0, most=1, length=4, **rules):
    """Class A needs 2 visits and B needs 1."""
    classes = (VisitClass("A", 2, 10), VisitClass("B", 1, 1))
    return small(*customers, length=length, least=least, most=most, classes=classes, base=(0, east), **rules)


def at(code, east, **rules):
    return customer(code, code[0], location=(0, east), **rules)


def moves(*regions, **extra):
    found = balance(regions, Budget.of(AMPLE), **extra)
    return sorted((move.customer.code, move.target) for move in found.moves)


def test_plannable_and_empty_regions_are_left_alone():
    found = balance([region(at("A1", 0)), region(least=1)], Budget.of(AMPLE))
    assert (found.moves, found.stuck) == ((), ())


def test_the_nearest_customer_goes_to_the_nearest_region_with_room():
    crowded = region(at("A1", 0.1), at("A2", 0.4), at("A3", -0.2))
    full = region(at("A4", 0.5), at("A5", 0.5), east=0.5)
    assert moves(crowded, region(east=-3), full, region(east=1)) == [("A2", 3)]


def test_a_low_class_moves_if_that_is_enough():
    assert moves(region(at("A1", 0.2), at("A2", 0), at("B1", 0.1)), region(east=1)) == [("B1", 1)]


def test_one_high_class_move_beats_two_low_ones():
    crowded = region(at("A1", 0), *(at(f"B{number}", 0.9) for number in range(4)))
    assert moves(crowded, region(east=1)) == [("A1", 1)]


def test_placed_customers_move_before_unplaced_ones_and_staying_ones_never():
    crowded = region(customer("A1"), at("A2", 0.5), at("A3", 0.9), at("A4", 0), length=6)
    assert moves(crowded, region(east=1), staying={"A3"}) == [("A2", 1)]


def test_a_region_with_too_few_visits_is_given_customers():
    assert moves(region(at("A1", 0), least=1), region(at("A2", 1), at("A3", 0.6), east=1)) == [("A3", 0)]


def test_closures_that_crowd_one_day_are_found_by_solving():
    """The totals fit, and moving the nearest customer would not help."""
    first_day_only = {"closed": days(1, 2, 3)}
    crowded = region(at("B1", 0.1, **first_day_only), at("B2", 0.2, **first_day_only), at("B3", 0.9))
    taken = region(at("B4", 1, **first_day_only), east=1)
    assert moves(crowded, taken, region(east=5)) == [("B2", 2)]


def test_a_customer_whom_leave_shuts_out_goes_to_another_calendar():
    away = region(at("B1", 0, closed=days(0, 1, 2)), days_off={day(3): DayOff.LEAVE})
    assert moves(away, region(east=1)) == [("B1", 1)]


def test_a_region_that_cannot_be_mended_is_named_and_the_others_still_are():
    hopeless = region(*(at(f"A{number}", 0) for number in range(10, 16)))
    found = balance([hopeless, region(at("A1", 0), at("A2", 0), at("B1", 0)), region()], Budget.of(AMPLE))
    assert [move.customer.code for move in found.moves] == ["B1"] and found.is_fewest is True
    assert [(each.region, "8 too many" in each.why) for each in found.stuck] == [(0, True)]


def test_a_region_with_no_working_day_hands_over_its_customers():
    away = region(at("B1", 0), days_off=dict.fromkeys(days(0, 1, 2, 3), DayOff.LEAVE))
    assert moves(away, region(east=1)) == [("B1", 1)]


def test_a_large_team_deals_with_its_neighbours_and_claims_no_proof():
    others = [region(east=east) for east in range(options.PARTNERS + 2, 0, -1)]
    found = balance([region(at("A1", 0), at("A2", 0), at("B1", 0)), *others], Budget.of(AMPLE))
    assert ([move.target for move in found.moves], found.is_fewest) == ([len(others)], False)


def test_with_no_time_nothing_is_proposed_or_claimed():
    found = balance([region(at("A1", 0), at("A2", 0), at("B1", 0)), region()], Budget.of(0))
    assert (found.moves, len(found.stuck), found.is_fewest) == ((), 1, False)


def test_a_crowded_due_date_is_relieved_by_one_who_is_due_then():
    monday, tuesday = ({"every_days": 7, "max_shift": 0, "due": (day(number),)} for number in (0, 1))
    crowded = region(at("B1", 0.1, **monday), at("B2", 0.2, **monday), at("B3", 0.9, **tuesday))
    assert moves(crowded, region(east=1)) == [("B2", 1)]


def test_a_region_short_of_hours_hands_over_its_longest_visit():
    hours = {"length": 1, "most": 9, "workday": span("9:00-12:00"), "speed_kmh": 100}
    crowded = region(at("B1", 0, minutes=150), *(at(f"B{n}", 0.01, minutes=50) for n in (2, 3, 4)), **hours)
    assert moves(crowded, region(east=0.02, **hours)) == [("B1", 1)]


def test_a_customer_goes_only_to_a_region_that_can_reach_it_in_a_workday():
    hours = {"workday": span("9:00-12:00"), "speed_kmh": 10}
    far_off = region(at("B1", 0.5), **hours)
    assert moves(far_off, region(east=0.7, **hours), region(east=0.2, **hours | {"speed_kmh": 90})) == [
        ("B1", 2)
    ]


def test_a_region_with_a_matrix_can_give_and_take():
    def on_roads(*customers, **rules):
        legs = [[1] * (len(customers) + 1)] * (len(customers) + 1)
        return region(*customers, matrix=Matrix(legs, legs), workday=span("9:00-17:00"), **rules)

    crowded = on_roads(at("A1", 0), at("A2", 0), at("B1", 0.1))
    assert moves(crowded, on_roads(at("B2", 0.2), east=0.2)) == [("B1", 1)]


def random_team(seed):
    rng, team = random.Random(seed), []
    for index, size in enumerate((4, 1, 1)):
        members = (
            at(
                f"{rng.choice('AB')}{index}{n}",
                rng.random(),
                closed=days(*rng.sample(range(4), rng.choice([0, 1, 2]))),
            )
            for n in range(size)
        )
        team.append(region(*members, east=index, least=int(rng.random() < 0.2), most=rng.choice([1, 1, 2])))
    return team


@pytest.mark.parametrize("seed", range(25))
def test_as_many_regions_are_mended_with_as_few_moves_as_by_brute_force(seed):
    team = random_team(seed)
    homes = {each: index for index, problem in enumerate(team) for each in problem.customers}

    @cache
    def has_plan(index, members):
        return best_rank(replace(team[index], customers=members)) is not None

    def cost(targets):
        """The regions left without a plan, then the moves. A changed region must have a plan."""
        members = [tuple(each for each in homes if targets[each] == index) for index in range(len(team))]
        failing = [index for index in range(len(team)) if not has_plan(index, members[index])]
        if any(members[index] != team[index].customers for index in failing):
            return len(team) + 1, 0
        return len(failing), sum(targets[each] != home for each, home in homes.items())

    best = min(
        cost(dict(zip(homes, each, strict=True))) for each in product(range(len(team)), repeat=len(homes))
    )
    found = balance(team, Budget.of(AMPLE))
    reached = cost(homes | {move.customer: move.target for move in found.moves})
    assert reached == (len(found.stuck), len(found.moves)) == best
