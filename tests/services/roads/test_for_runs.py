from collections import Counter
from datetime import date

import pytest

from scheduler.display.travel import Basis
from scheduler.models import Customer, Plan, RoadTable, Run
from scheduler.models.marks import Marks
from scheduler.models.roads import road_legs
from scheduler.services.planning.start import start_run
from scheduler.services.plans import editing
from scheduler.services.roads import for_runs, osrm, tables
from tests import factories
from tests.mock_server import Answer
from tests.services.roads.mock_router import metres, table
from tests.services.roads.steps import BASE, along_a_street, leg, plan, region, warnings

APRIL, MAY = date(2027, 4, 1), date(2027, 5, 1)
ESTIMATED = "This plan was made on estimated distances and times."


def assert_has_the_routers_legs(made):
    places = {None: BASE} | {each.code: each.location for each in made.problem.customers}
    for origin, start in places.items():
        for destination, end in places.items():
            km = metres(start, end) / 1000
            assert leg(made, origin, destination) == pytest.approx((km, km * 100 / 60), abs=0.01)


def test_without_a_router_nothing_is_said_of_roads(manager):
    made = plan(manager, region(manager, along_a_street(2)))
    assert (made.grid.travel_basis, warnings(made)) == (Basis.STRAIGHT_LINES, [])


def test_a_region_with_no_base_asks_nothing(router, manager):
    plan(manager, region(manager, along_a_street(2), location=None))
    assert router.asked == []


def test_blocks_fit_the_servers_limit_and_no_leg_is_asked_twice(router, manager):
    router.limit = 3
    made = plan(manager, region(manager, along_a_street(7)))
    assert_has_the_routers_legs(made)
    assert Counter(Counter(router.legs).values()) == {1: 8 * 8}
    assert str(made.grid.distance).endswith("km by road") and warnings(made) == []


def test_the_next_month_asks_only_about_new_places_and_stores_only_those(router, manager):
    executive = region(manager, along_a_street(4))
    march = plan(manager, executive)
    router.asked.clear(), router.legs.clear()
    april = plan(manager, executive, APRIL)
    assert router.asked == [] and april.snapshot.road_table_id == march.snapshot.road_table_id

    Customer.objects.filter(code="C2").update(latitude=0.05)
    may = plan(manager, executive, MAY)
    assert len(router.legs) == 11 and all((0.05, 10.02) in each for each in router.legs)
    assert [len(each.points) for each in RoadTable.objects.order_by("depth")] == [5, 1]
    assert "matrix" not in may.snapshot.problem_json
    road_legs.cache_clear()
    for each in Plan.objects.all():
        assert_has_the_routers_legs(each)


def test_a_long_chain_of_tables_is_started_afresh_without_asking_again(router, manager, monkeypatch):
    monkeypatch.setattr(tables, "MOST_DEPTH", 1)
    executive = region(manager, along_a_street(1))
    for code, place in along_a_street(3, first=2).items():
        factories.customer(executive, code, location=place, visits=1)
        assert_has_the_routers_legs(plan(manager, executive))
    assert [each.depth for each in RoadTable.objects.order_by("created_at")] == [0, 1, 0]
    assert set(Counter(router.legs).values()) == {1}


def test_old_plans_edits_and_planning_around_pins_need_no_router(router, manager):
    made = plan(manager, region(manager, along_a_street(3)))
    router.stop()
    tables.forget()
    free_day = next(day for day in made.problem.days_to_plan if day not in made.visits)
    editing.edit(manager, made, 0, editing.Edit(editing.Action.PIN, "C1", free_day))
    edited = Plan.objects.get(pk=made.pk)
    assert edited.report.day_km[free_day] == pytest.approx(2 * 2.224 + 1, abs=0.02)
    again = factories.finish(start_run(manager, edited.snapshot, edited.marks)).plans.get()
    assert (again.grid.travel_basis, warnings(again)) == (Basis.ROAD, [])


def test_a_grid_reads_single_legs_and_builds_no_whole_table(router, manager):
    made = plan(manager, region(manager, along_a_street(3), workday="09:00-17:00"))
    assert made.grid.driving_minutes > 0 and "_tables" not in vars(made.problem.matrix)


def test_forgetting_makes_the_next_plan_ask_again(router, manager):
    executive = region(manager, along_a_street(2))
    plan(manager, executive)
    tables.forget()
    plan(manager, executive, APRIL)
    assert set(Counter(router.legs).values()) == {2}


def test_the_pace_stretches_times_and_a_plan_keeps_its_own(router, manager):
    executive = region(manager, along_a_street(1), workday="09:00-17:00", pace=1.5)
    slow = plan(manager, executive)
    executive.pace = 1
    executive.save()
    usual, slow = plan(manager, executive, APRIL), Plan.objects.get(pk=slow.pk)
    assert leg(usual, None, "C1") == pytest.approx((2.22, 3.7), abs=0.01)
    assert leg(slow, None, "C1") == pytest.approx((2.22, 1.5 * 3.7), abs=0.01)


def test_a_point_that_the_server_finds_no_road_for_is_flagged_and_estimated(router, manager):
    router.lost = {(0.01, 10.02)}
    made = plan(manager, region(manager, along_a_street(3) | {"Nowhere": None}))
    assert warnings(made) == [
        "C2 is over 500 m from any connected road on the map, so its drives are estimated."
    ]
    assert made.grid.travel_basis == Basis.MOSTLY_ROAD and made.problem.place("Nowhere") is None
    assert leg(made, "C1", "C2")[0] == pytest.approx(1.3 * 1.112, abs=0.01)
    assert leg(made, "C3", "C1")[0] == pytest.approx(3.22, abs=0.01)


POINTS = [BASE, *along_a_street(2).values()]
SOUND = table(POINTS, POINTS)
TROUBLES = [
    (Answer(b"Bad gateway", 502), "The router answered with error 502."),
    (Answer(status=302, headers={"Location": "/elsewhere"}), "The router answered with error 302."),
    (Answer(hangs=True), "The router did not answer within 0.2 seconds."),
    *(
        (Answer(body), "The router's answer made no sense.")
        for body in (
            b"<html>Welcome</html>",
            ["Ok"],
            {"code": "Ok"},
            SOUND | {"distances": SOUND["distances"][:2]},
            SOUND | {"distances": [[0] * 3] * 3},
            SOUND | {"durations": [[0] * 3] * 3},
            SOUND | {"durations": [[-900] * 3] * 3},
            SOUND | {"distances": [["far"] * 3] * 3},
            SOUND | {"sources": [None] * 3},
        )
    ),
]


@pytest.mark.parametrize(("answer", "words"), TROUBLES)
def test_a_failing_router_gives_a_plan_on_estimates_that_says_so(router, manager, monkeypatch, answer, words):
    monkeypatch.setattr(osrm, "REPLY_SECONDS", 0.2 if answer.hangs else 20)
    router.next_answers.append(answer)
    made = plan(manager, region(manager, along_a_street(2)))
    assert warnings(made) == [f"{words} {ESTIMATED}"]
    assert str(made.grid.distance).endswith("km estimated") and not RoadTable.objects.exists()


def test_a_router_that_is_down_leaves_known_places_on_roads(router, manager):
    executive = region(manager, along_a_street(2))
    plan(manager, executive)
    router.stop()
    factories.customer(executive, "New", location=(0.02, 10.0), visits=1)
    april = plan(manager, executive, APRIL)
    assert april.grid.travel_basis == Basis.MOSTLY_ROAD
    assert warnings(april) == [
        "The router could not be reached.",
        "New is new to the router, so its drives are estimated.",
    ]


def test_a_teams_runs_do_not_each_wait_for_a_slow_router(router, manager, monkeypatch):
    monkeypatch.setattr(osrm, "REPLY_SECONDS", 0.2)
    router.next_answers.append(Answer(hangs=True))
    executive = region(manager, along_a_street(2))
    assert warnings(plan(manager, executive)) == warnings(plan(manager, executive, APRIL)) != []
    assert len(router.asked) == 1


def test_planning_again_after_trouble_gets_roads_and_leaves_the_first_plan_as_it_was(router, manager):
    router.next_answers.append(Answer(status=500))
    first = plan(manager, region(manager, along_a_street(2)))
    second = factories.finish(start_run(manager, first.snapshot, Marks())).plans.get()
    assert_has_the_routers_legs(second)
    stored = Plan.objects.get(pk=first.pk)
    assert stored.problem.matrix is None and stored.report.distance_km == first.distance_km


def test_a_cancel_stops_the_measuring_and_what_was_fetched_is_kept(router, manager, monkeypatch):
    monkeypatch.setattr(osrm, "USUAL_LIMIT", 2)
    executive = region(manager, along_a_street(5))
    run = Run.objects.get(
        pk=start_run(manager, factories.hand_plan(manager, executive, {}).snapshot, Marks()).pk
    )
    stages = []
    for_runs.put_on_roads(run, lambda progress: stages.append(progress.stage), lambda: len(router.asked) == 4)
    assert stages[-1] == "Measuring the roads (44%)" and run.snapshot.road_trouble == for_runs.STOPPED
    assert_has_the_routers_legs(factories.finish(run).plans.get())
    assert set(Counter(router.legs).values()) == {1}


def test_a_region_past_the_limit_is_estimated_and_says_why(router, manager, monkeypatch):
    monkeypatch.setattr(for_runs, "MAX_MATRIX_PLACES", 2)
    assert warnings(plan(manager, region(manager, along_a_street(2)))) == [f"{for_runs.TOO_MANY} {ESTIMATED}"]
    assert router.asked == []


def test_a_login_and_a_key_in_the_address_are_sent_but_never_stored(router, manager, settings):
    settings.ROUTER_URL = router.url.replace("//", "//us%40er:secret@") + "/?key=hush"
    plan(manager, region(manager, along_a_street(1)))
    (asked,) = router.asked
    assert (asked.headers["Authorization"], asked.query["key"]) == ("Basic dXNAZXI6c2VjcmV0", ["hush"])
    assert RoadTable.objects.get().network.isalnum()
