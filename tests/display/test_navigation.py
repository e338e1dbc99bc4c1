from urllib.parse import parse_qsl, urlsplit

import pytest

from scheduler.display.navigation import navigation_links, place_link

BASE = (-1.5, 36.0)


def query(link):
    return dict(parse_qsl(urlsplit(link).query))


def points(link):
    parts = query(link)
    pairs = [parts.get("origin"), *parts.get("waypoints", "").split("|"), parts["destination"]]
    return [tuple(map(float, pair.split(","))) for pair in pairs if pair]


@pytest.mark.parametrize(("count", "legs"), [(1, 1), (9, 1), (10, 2), (19, 2), (20, 3)])
def test_the_legs_join_up_into_the_round_trip(count, legs):
    stops = [(number, 0.000001) for number in range(count)]
    routes = [points(link) for link in navigation_links(BASE, stops)]
    assert len(routes) == legs and max(map(len, routes)) <= 11
    assert [route[0] for route in routes] == [BASE, *(route[-1] for route in routes[:-1])]
    assert [point for route in routes for point in route[1:]] == [*stops, BASE]


def test_with_no_base_the_route_starts_at_the_phone_and_ends_at_the_last_stop():
    [link] = navigation_links(None, [(1, 2), (3, 4)])
    assert "origin" not in query(link) and points(link) == [(1, 2), (3, 4)]
    assert navigation_links(BASE, []) == []


def test_a_place_is_its_coordinates_or_else_its_address():
    assert points(place_link((0, 0), "1 High St")) == [(0, 0)]
    assert query(place_link(None, "A&B #1\n Road")) == {"api": "1", "destination": "A&B #1 Road"}
    assert place_link(None, " ") is None
    assert len(place_link(None, "ಬೆಂ" * 166)) <= 2_048


def test_addresses_join_the_route_in_links_that_the_app_accepts():
    [link] = navigation_links(None, ["Flat 2 | 1 High St", (1, 2)])
    assert query(link)["waypoints"] == "Flat 2 1 High St"
    stops = [f"{number} {'ಬೆಂ' * 166}" for number in range(5)]
    links = navigation_links(BASE, stops)
    assert max(map(len, links)) <= 2_048
    reached = [stop for link in links for stop in (query(link).get("waypoints"), query(link)["destination"])]
    assert [stop[0] for stop in "|".join(filter(None, reached)).split("|")] == [*"01234", "-"]
