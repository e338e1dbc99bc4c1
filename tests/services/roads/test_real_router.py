"""Maps of our own, built by OSRM and planned through the real osrm-routed."""

import shutil
from itertools import product

import pytest

from scheduler.display.travel import Basis
from scheduler.services.driving import road_lines
from scheduler.services.errors import Refused
from scheduler.services.roads import building, network, programs
from tests import factories
from tests.processes import eventually
from tests.services.roads import tiny_map
from tests.services.roads.steps import leg, plan, region, warnings
from tests.services.roads.tiny_map import IN_THE_FIELDS, ISLAND_EAST, ISLAND_WEST, LONG_KM, SHORT_KM
from tourweb.router_keeper import RouterKeeper

# Between corners, so that each lies on one road.
WEST_END, EAST_END, NORTH = (0.0, 10.005), (0.0, 10.015), (0.01, 10.01)
RING_KM = 2 * (SHORT_KM + LONG_KM)


@pytest.fixture
def serve_map(tmp_path):
    tiny_map.require_osrm()
    keeper = RouterKeeper()

    def serve(**options):
        built = building.build(tiny_map.write(tmp_path / "tiny.osm", **options), lambda progress: None)
        eventually(lambda: keeper.make_round() or built.port)

    yield serve
    keeper.stop()
    shutil.rmtree(network.roads_folder(), ignore_errors=True)


def test_a_day_follows_the_one_way_street_and_a_new_map_is_taken_up(serve_map, manager):
    serve_map()
    executive = region(manager, {"East": EAST_END, "West": WEST_END}, location=NORTH)
    made = plan(manager, executive)
    assert leg(made, "West", "East")[0] == pytest.approx(LONG_KM / 2, abs=0.03)
    assert leg(made, "East", "West")[0] == pytest.approx(RING_KM - LONG_KM / 2, abs=0.03)
    assert [list(codes) for codes in made.visits.values()] == [["West", "East"]]
    assert made.distance_km == pytest.approx(RING_KM, abs=0.05) and made.grid.travel_basis == Basis.ROAD

    road_lines.work_on(made.pk)
    drawn, lacking = road_lines.to_draw(made, made.visits)
    assert (len(set(drawn.values()) - {""}), lacking) == (3, 0)

    serve_map(one_way=False)
    assert leg(plan(manager, executive), "East", "West")[0] == pytest.approx(LONG_KM / 2, abs=0.03)
    assert type(made).objects.get(pk=made.pk).report.distance_km == made.distance_km


@pytest.mark.parametrize(("with_town", "flag"), [(False, "No road to it"), (True, "Far from a road")])
def test_an_island_and_a_field_are_flagged_and_estimated(serve_map, manager, with_town, flag):
    """Beside a network of real size, OSRM moves the islanders to the mainland without a word."""
    serve_map(with_town=with_town)
    executive = region(
        manager, {"East": EAST_END, "Field": IN_THE_FIELDS, "Isle1": ISLAND_WEST}, location=NORTH
    )
    plan(manager, executive)
    factories.customer(executive, "Isle2", location=ISLAND_EAST, visits=1)
    made = plan(manager, executive)
    assert made.snapshot.road_notes.flags == {"Field": "Far from a road", "Isle1": flag, "Isle2": flag}
    assert made.snapshot.road_notes.estimated_codes == {"Field", "Isle1", "Isle2"}
    to_the_island = LONG_KM / 2 + 1.3 * 1.5 * LONG_KM if with_town else 1.3 * 2 * LONG_KM
    assert leg(made, None, "Isle1")[0] == pytest.approx(to_the_island, abs=0.03)
    assert leg(made, "Isle1", "Isle2")[0] == pytest.approx(1.3 * LONG_KM / 2, abs=0.03)
    # The field is reached from the north side, so it is no short cut across the ring.
    assert leg(made, "Field", "East")[0] == pytest.approx(
        1.3 * LONG_KM + leg(made, None, "East")[0], abs=0.03
    )
    matrix = made.problem.matrix  # the search reads whole tables, and the checker single legs
    for ends in product(range(len(matrix)), repeat=2):
        assert matrix.leg(*ends) == pytest.approx((matrix.km[ends], matrix.minutes[ends]))
    assert made.visit_count == 4 and str(made.grid.distance).endswith("by road, partly estimated")


def test_a_region_off_the_map_is_planned_on_estimates(serve_map, manager):
    serve_map()
    made = plan(manager, region(manager, {"C1": (18.6, 73.9)}, location=(18.5, 73.8)))
    assert made.problem.matrix is None and "Check that it covers the region." in warnings(made)[0]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("cut.osm.pbf", b"\0\0\0\x0dnot a map", "download it again"),
        (
            "sea.osm",
            b'<osm version="0.6"><node id="1" lat="0" lon="0"/></osm>',
            "no roads that a car may use",
        ),
        ("map.zip", b"PK", "ends in .osm.pbf"),
    ],
)
def test_a_bad_file_leaves_the_network_as_it_was(serve_map, tmp_path, name, content, words):
    serve_map()
    before = sorted(network.roads_folder().iterdir()), network.current()
    (tmp_path / name).write_bytes(content)
    with pytest.raises(Refused, match=words):
        building.build(tmp_path / name, lambda progress: None)
    assert (sorted(network.roads_folder().iterdir()), network.current()) == before


@pytest.mark.parametrize(("python", "is_unpacked"), [((3, 11, 9), True), ((3, 14, 0), False)])
def test_without_osrm_one_line_says_how_to_install_it(monkeypatch, tmp_path, python, is_unpacked):
    monkeypatch.setattr(programs, "find_spec", lambda name: None)
    monkeypatch.setattr(programs, "UNPACKED", tmp_path)
    with (
        monkeypatch.context() as patched,
        pytest.raises(Refused, match=r"pip install.*osrm-bindings") as missing,
    ):
        patched.setattr(programs.sys, "version_info", python)
        programs.find_programs()
    assert "\n" not in str(missing.value) and (f"--target {tmp_path}" in str(missing.value)) == is_unpacked
