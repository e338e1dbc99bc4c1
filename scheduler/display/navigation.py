"""Links that open a day's route, or one stop, in a phone's navigation app."""

from collections.abc import Sequence
from urllib.parse import urlencode

from scheduler.engine import Location

DIRECTIONS = "https://www.google.com/maps/dir/"
# The Google Maps app ignores any further stops between a link's two ends.
MAX_WAYPOINTS = 9
# Keeps a link in any script under the app's 2,048 characters once it is percent-encoded.
MAX_ADDRESS_BYTES = 600


def navigation_links(base: Location | None, stops: Sequence[Location]) -> list[str]:
    """A link for each leg of the round trip. With no base it starts wherever the phone is."""
    ahead = [*stops, base] if base and stops else list(stops)
    links, origin = [], base
    for first in range(0, len(ahead), MAX_WAYPOINTS + 1):
        *waypoints, destination = ahead[first : first + MAX_WAYPOINTS + 1]
        links.append(_directions(_pair(destination), origin, waypoints))
        origin = destination
    return links


def place_link(location: Location | None, address: str) -> str | None:
    """Directions to the coordinates or, failing those, to the address."""
    words = " ".join(address.split()).encode()[:MAX_ADDRESS_BYTES].decode(errors="ignore")
    destination = _pair(location) if location else words
    return _directions(destination) if destination else None


def _directions(destination: str, origin: Location | None = None, waypoints: Sequence[Location] = ()) -> str:
    query = {
        "api": "1",
        "origin": _pair(origin) if origin else "",
        "destination": destination,
        "waypoints": "|".join(map(_pair, waypoints)),
    }
    return f"{DIRECTIONS}?{urlencode({key: value for key, value in query.items() if value})}"


def _pair(location: Location) -> str:
    return f"{location[0]:.6f},{location[1]:.6f}"
