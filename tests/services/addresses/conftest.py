import pytest

from scheduler.services.addresses import lookup
from tests.services.addresses.geocoders import Nominatim


@pytest.fixture
def geocoder(request, settings, monkeypatch):
    """Nominatim, unless the test is parametrised with another kind."""
    monkeypatch.setattr(lookup, "FIRST_PAUSE_SECONDS", 0)
    with getattr(request, "param", Nominatim)() as server:
        settings.GEOCODER_URL, settings.GEOCODER_RATE = server.url, 1000
        yield server
