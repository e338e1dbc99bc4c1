"""How Nominatim and Photon are asked, and their replies read into one kind of match."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scheduler.engine import Location
from scheduler.models.fields import LocationSource

MOST_MATCHES = 5
LONGEST_NAME = 300
# Nominatim ranks a country 4, a county 12, a city 16, a neighbourhood about 20, a street 26 and a house 30.
TOWN_RANK, STREET_RANK = 13, 26
SETTLEMENTS = ("city", "town", "village", "municipality", "hamlet", "suburb", "district", "locality")
POSTCODES = ("postcode", "postal_code")


@dataclass(frozen=True)
class Match:
    """`towns` name what it lies in. `guessed_street` is set if it may not be the one asked for."""

    latitude: float
    longitude: float
    name: str
    level: str
    postcode: str = ""
    towns: Sequence[str] = ()
    guessed_street: str = ""

    def __post_init__(self) -> None:
        if not (abs(self.latitude) <= 90 and abs(self.longitude) <= 180):
            raise ValueError("no such place")

    @property
    def location(self) -> Location:
        return round(self.latitude, 6), round(self.longitude, 6)


@dataclass(frozen=True)
class Dialect:
    """`read` leaves out what is larger than a town, or lies in another country."""

    endpoint: str
    options: Callable[[Sequence[str]], dict[str, Any]]
    read: Callable[[Any, Sequence[str]], list[Match]]


def _nominatim_options(countries: Sequence[str]) -> dict[str, Any]:
    options = {"format": "jsonv2", "addressdetails": 1, "limit": MOST_MATCHES}
    return options | ({"countrycodes": ",".join(countries)} if countries else {})


def _read_nominatim(body: Any, countries: Sequence[str]) -> list[Match]:
    if not isinstance(body, list):
        raise TypeError("not a list of places")
    matches = []
    for place in body[:MOST_MATCHES]:
        if level := _nominatim_level(place):
            address = place.get("address", {})
            point = float(place["lat"]), float(place["lon"])
            name, postcode = _text(place["display_name"]), _text(address.get("postcode"))
            matches.append(Match(*point, name, level, postcode, _towns(address)))
    return matches


def _nominatim_level(place: Mapping[str, Any]) -> str:
    kinds, rank = {place.get("type"), place.get("addresstype")}, int(place["place_rank"])
    if kinds.intersection(POSTCODES):
        return LocationSource.POSTCODE
    if rank >= STREET_RANK:
        return LocationSource.STREET
    # A city that is also a state, such as Berlin, has the state's rank.
    return LocationSource.TOWN if rank >= TOWN_RANK or kinds.intersection(SETTLEMENTS) else ""


def _read_photon(body: Any, countries: Sequence[str]) -> list[Match]:
    matches = []
    for feature in body["features"]:
        place, (longitude, latitude) = feature["properties"], feature["geometry"]["coordinates"]
        level = _photon_level(place)
        if not level or (countries and _text(place.get("countrycode")).lower() not in countries):
            continue
        own_name = _text(place.get("name"))
        street, postcode, towns = _text(place.get("street")), _text(place.get("postcode")), _towns(place)
        words = (own_name, f"{street} {_text(place.get('housenumber'))}", postcode, *towns[:1])
        name = ", ".join(dict.fromkeys(filter(None, map(_text, (*words, place.get("country"))))))
        if level == LocationSource.STREET:
            street = street or own_name
        elif level == LocationSource.POSTCODE:
            postcode = postcode or own_name
        else:
            towns.append(own_name)
        matches.append(Match(float(latitude), float(longitude), name, level, postcode, towns, street))
    return matches[:MOST_MATCHES]


def _photon_level(place: Mapping[str, Any]) -> str:
    kinds = {place.get("type"), place.get("osm_value")}
    if kinds.intersection(POSTCODES):
        return LocationSource.POSTCODE
    if kinds.intersection(("house", "street")) or "street" in place or place.get("osm_key") == "highway":
        return LocationSource.STREET
    return LocationSource.TOWN if kinds.intersection(SETTLEMENTS) else ""


def _towns(address: Mapping[str, Any]) -> list[str]:
    return [_text(address[kind]) for kind in SETTLEMENTS if address.get(kind)]


def _text(value: Any) -> str:
    """PostgreSQL can store neither a NUL nor half of a surrogate pair."""
    return "".join(filter(str.isprintable, " ".join(str(value or "").split())))[:LONGEST_NAME]


# In the order in which an unknown server is tried. An older Photon refuses `countrycode`.
DIALECTS = {
    "nominatim": Dialect("/search", _nominatim_options, _read_nominatim),
    "photon": Dialect(
        "/api",
        lambda countries: {"limit": MOST_MATCHES, "countrycode": [code.upper() for code in countries]},
        _read_photon,
    ),
    "older_photon": Dialect("/api", lambda countries: {"limit": 3 * MOST_MATCHES}, _read_photon),
}
