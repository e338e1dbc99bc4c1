import time

import pytest
from django.core.exceptions import ImproperlyConfigured

from tourweb import environment, time_zone


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://db/tourweb", lambda: environment.database(None)),
        ("DATABASE_URL", "postgres://db:port/tourweb", lambda: environment.database(None)),
        ("DATABASE_URL", "postgres://user:pass/word@db/tourweb", lambda: environment.database(None)),
        ("TOURWEB_URL", "tourweb.example.com", environment.public_address),
        ("TOURWEB_URL", "https://example.com/tourweb", environment.public_address),
        ("TOURWEB_URL", "https://[example.com", environment.public_address),
        ("TOURWEB_TIME_ZONE", "Calcutta time", time_zone.chosen),
        ("TOURWEB_TIME_ZONE", "../etc", time_zone.chosen),
        ("TOURWEB_PROXY", "proxy.example", environment.trusted_proxy),
        ("TOURWEB_PROXY", "10.0.0.0/8", environment.trusted_proxy),
        ("TOURWEB_DATA", __file__, lambda: environment.data_folder(None)),
        ("TOURWEB_LEASE_SECONDS", "0", lambda: environment.seconds("TOURWEB_LEASE_SECONDS", 15)),
        ("TOURWEB_ROUTER_URL", "localhost:5000", lambda: environment.server_url("TOURWEB_ROUTER_URL")),
        ("TOURWEB_GEOCODER_URL", "http://a b/", lambda: environment.server_url("TOURWEB_GEOCODER_URL")),
        ("TOURWEB_GEOCODER_RATE", "nan", lambda: environment.rate("TOURWEB_GEOCODER_RATE", 1)),
        (
            "TOURWEB_GEOCODER_COUNTRIES",
            "Germany",
            lambda: environment.country_codes("TOURWEB_GEOCODER_COUNTRIES"),
        ),
    ],
)
def test_a_bad_value_is_refused_by_name(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read()


def test_a_value_is_taken_as_typed(monkeypatch):
    monkeypatch.setenv("TOURWEB_SECRET_KEY", "$HOME")
    assert environment.text("TOURWEB_SECRET_KEY") == "$HOME"


@pytest.fixture
def machine():
    """Sets the name that the system has on file for its zone, and the rule that its clock follows."""
    with pytest.MonkeyPatch.context() as patch:

        def set_zone(name, rule):
            patch.setattr(time_zone.tzlocal, "get_localzone_name", lambda: name)
            patch.setenv("TZ", rule)
            time.tzset()

        patch.delenv("TOURWEB_TIME_ZONE")
        yield set_zone
    time.tzset()


def test_the_time_zone_is_the_machines_unless_set(machine):
    machine("Asia/Kolkata", "IST-5:30")
    assert time_zone.chosen() == ("Asia/Kolkata", False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TOURWEB_TIME_ZONE", "Europe/Lisbon")
        assert time_zone.chosen() == ("Europe/Lisbon", False)


@pytest.mark.parametrize("name", [None, "UTC", "India Standard Time"])
def test_a_zone_with_no_name_is_matched_by_its_clock_or_refused(machine, name):
    machine(name, "IST-5:30")
    assert time_zone.chosen() in [("Asia/Calcutta", True), ("Asia/Colombo", True)]
    machine(name, "ODD-1:23")
    with pytest.raises(ImproperlyConfigured, match="TOURWEB_TIME_ZONE"):
        time_zone.chosen()


@pytest.mark.parametrize(
    ("url", "sources"),
    [
        ("", []),
        ("/tiles/{z}/{x}/{y}.png", []),
        ("https://{s}.tiles.example/{z}/{x}/{y}.png?key=1", ["https://*.tiles.example"]),
    ],
)
def test_only_the_tile_host_joins_the_policy(url, sources):
    assert environment.tile_sources(url) == sources
