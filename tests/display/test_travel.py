import pytest

from scheduler.display.travel import Basis, Distance, duration_label, time_label


@pytest.mark.parametrize(
    ("km", "basis", "located", "words"),
    [
        (1234.4, Basis.ROAD, [True], "1,234 km by road"),
        (0.42, Basis.STRAIGHT_LINES, [True], "0.4 km estimated"),
        (20, Basis.MOSTLY_ROAD, [True], "20 km by road, partly estimated"),
        (20, Basis.STRAIGHT_LINES, [True, False], "20 km estimated, without 1 unlocated customer"),
    ],
)
def test_a_distance_says_what_it_rests_on(km, basis, located, words):
    assert str(Distance.of(km, basis, located)) == words


def test_nothing_is_claimed_where_nothing_is_known():
    assert Distance.of(0.0, Basis.STRAIGHT_LINES, [False, False]) is None
    assert Distance.of(None, Basis.STRAIGHT_LINES, [True]) is None


def test_times_and_durations():
    assert [time_label(minutes) for minutes in (0, 545.9, 1440)] == ["00:00", "09:05", "24:00"]
    assert [duration_label(minutes) for minutes in (4.4, 59.6, 135)] == ["4 min", "1 h", "2 h 15 min"]
