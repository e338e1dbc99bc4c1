"""Links that open a day's route, or one stop, in a phone's navigation app."""

from collections.abc import Sequence
from urllib.parse import urlencode

from scheduler.engine import Location

Destination = Location | str
"""Coordinates, or an address for the app to look up."""

DIRECTIONS = "https://www.google.com/maps/dir/"
# The Google Maps app ignores any further stops between a link's two ends.
MAX_WAYPOINTS = 9
MAX_LINK_LENGTH = 2_048
# Two addresses in any script fit one link once they are percent-encoded.
MAX_ADDRESS_BYTES = 320


def navigation_links(base: Location | None, stops: Sequence[Destination]) -> list[str]:
    """A link for each leg of the round trip. With no base it starts wherever the phone is."""
    ahead: list[Destination] = [*stops, base] if base and stops else list(stops)
    origin: Destination | None = base
    links = []
    while ahead:
        leg = ahead[: MAX_WAYPOINTS + 1]
        while len(link := _directions(origin, leg)) > MAX_LINK_LENGTH:
            leg.pop()
        links.append(link)
        origin, ahead = leg[-1], ahead[len(leg) :]
    return links


def destination_of(location: Location | None, address: str) -> Destination | None:
    return location or address.strip() or None


def place_link(location: Location | None, address: str) -> str | None:
    destination = destination_of(location, address)
    return _directions(None, [destination]) if destination else None


def _directions(origin: Destination | None, stops: Sequence[Destination]) -> str:
    query = {
        "api": "1",
        "origin": _words(origin) if origin else "",
        "destination": _words(stops[-1]),
        "waypoints": "|".join(map(_words, stops[:-1])),
    }
    return f"{DIRECTIONS}?{urlencode({key: value for key, value in query.items() if value})}"


def _words(place: Destination) -> str:
    if not isinstance(place, str):
        return f"{place[0]:.6f},{place[1]:.6f}"
    # A bar would part one address into two stops.
    one_line = " ".join(place.replace("|", " ").split())
    return one_line.encode()[:MAX_ADDRESS_BYTES].decode(errors="ignore")
