"""Nominatim and Photon as their manuals describe them, over a few made-up places."""

import re
from dataclasses import dataclass

from tests.mock_server import Answer, MockServer


@dataclass(frozen=True)
class Place:
    location: tuple
    town: str = ""
    postcode: str = ""
    street: str = ""
    country: str = "de"

    @property
    def name(self):
        return ", ".join(filter(None, (self.street, self.postcode, self.town, "Germany")))

    @property
    def kind(self):
        return (
            "street" if self.street else "postcode" if self.postcode else "city" if self.town else "country"
        )


MARKET = Place((50.94, 6.96), "Altdorf", "50667", "Marktstraße")
MILL = Place((50.95, 6.97), "Altdorf", "50667", "Mühlenweg")
HARBOUR = Place((50.93, 6.95), "Altdorf", "50667", "Hafenallee")
POSTCODE = Place((50.941, 6.961), "Altdorf", "50667")
ALTDORF = Place((50.942, 6.962), "Altdorf")
NEAR_CHURCH = Place((50.80, 7.10), "Neustadt", "53111", "Kirchgasse")
OTHER_CHURCH = Place((51.40, 7.40), "Neustadt", "44135", "Kirchgasse")
FAR_AWAY = Place((47.07, 15.44), "Fernau", "8010", "Bergstraße", "at")
PLACES = [Place((51.1, 10.4)), MARKET, MILL, HARBOUR, POSTCODE, ALTDORF, OTHER_CHURCH, NEAR_CHURCH, FAR_AWAY]


def words(text):
    """Without house numbers, since both servers fall back to the street."""
    return set(re.findall(r"[^\W\d]+|\d{4,}", text.casefold().replace("str.", "strasse")))


class Geocoder(MockServer):
    def __init__(self, places=PLACES):
        super().__init__()
        self.places = places

    @property
    def texts(self):
        return [asked.query["q"][0] for asked in self.asked]

    def exact(self, text):
        """Every word must be the place's, and the place must be named itself."""
        wanted = words(text)
        return [
            place
            for place in self.places
            if words(place.street or place.postcode or place.town or "Germany") <= wanted <= words(place.name)
        ]


class Nominatim(Geocoder):
    RANKS = {"street": 26, "postcode": 21, "city": 16, "country": 4}

    def answer(self, asked):
        if asked.path != "/search":
            return Answer({"title": "404 Not Found"}, 404)
        if asked.headers.get("User-Agent", "Python").startswith("Python"):
            return Answer(b"<html><h1>Access blocked</h1></html>", 403)
        if asked.query.get("format") != ["jsonv2"] or "q" not in asked.query:
            return Answer({"error": {"code": 400, "message": "Nothing to search for."}}, 400)
        countries = asked.query.get("countrycodes", [""])[0]
        found = [
            each for each in self.exact(asked.query["q"][0]) if not countries or each.country in countries
        ]
        return Answer([self._written(each) for each in found[: int(asked.query["limit"][0])]])

    def _written(self, place):
        address = {"road": place.street, "city": place.town, "postcode": place.postcode}
        return {
            "place_id": 1,
            "licence": "Data © OpenStreetMap contributors, ODbL 1.0.",
            "lat": str(place.location[0]),
            "lon": str(place.location[1]),
            "category": "highway" if place.street else "place",
            "type": "residential" if place.street else place.kind,
            "addresstype": "road" if place.street else place.kind,
            "place_rank": self.RANKS[place.kind],
            "importance": 0.1,
            "display_name": place.name,
            "address": {key: text for key, text in address.items() if text} | {"country_code": place.country},
        }


class Photon(Geocoder):
    """With no exact match it offers whatever shares a word. It refuses a parameter that it does not know."""

    PARAMETERS = {"q", "limit", "lang", "lat", "lon", "bbox", "layer", "osm_tag", "countrycode"}

    def answer(self, asked):
        if asked.path != "/api":
            return Answer(b"Not found", 404)
        if unknown := set(asked.query) - self.PARAMETERS:
            return Answer({"message": f"Unknown query parameter '{unknown.pop()}'."}, 400)
        text, countries = asked.query["q"][0], asked.query.get("countrycode")
        found = self.exact(text) or [
            each for each in self.places if words(text) & words(each.name) - {"germany"} and each.street
        ]
        found = [each for each in found if not countries or each.country.upper() in countries]
        features = [self._written(each) for each in found[: int(asked.query["limit"][0])]]
        return Answer({"type": "FeatureCollection", "features": features})

    def _written(self, place):
        properties = {
            "name": place.street or place.postcode or place.town or "Germany",
            "city": place.postcode and place.town,
            "postcode": place.street and place.postcode,
            "country": "Germany",
            "countrycode": place.country.upper(),
            "osm_key": "highway" if place.street else "place",
            "osm_value": "residential" if place.street else place.kind,
            "type": "other" if place.kind == "postcode" else place.kind,
        }
        return {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": place.location[::-1]},
            "properties": {key: text for key, text in properties.items() if text},
        }


class OlderPhoton(Photon):
    PARAMETERS = Photon.PARAMETERS - {"countrycode"}
