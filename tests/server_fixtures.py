"""A router and a geocoder on loopback, set up for the test. pyproject.toml loads them for every test."""

import pytest

from tests.services.addresses.geocoders import Nominatim
from tests.services.roads.mock_router import MockRouter


@pytest.fixture
def geocoder(request, settings, monkeypatch):
    """Nominatim, unless the test is parametrised with another kind."""
    monkeypatch.setattr("scheduler.services.addresses.lookup.FIRST_PAUSE_SECONDS", 0)
    with getattr(request, "param", Nominatim)() as server:
        settings.GEOCODER_URL, settings.GEOCODER_RATE = server.url, 1000
        yield server


@pytest.fixture
def router(settings, monkeypatch):
    monkeypatch.setattr("scheduler.services.roads.for_runs._resting", {})
    with MockRouter() as server:
        settings.ROUTER_URL = server.url
        yield server
