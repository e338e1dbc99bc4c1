import pytest
from django.core.cache import cache

from tests import factories
from tests.api.caller import Caller


@pytest.fixture(autouse=True)
def _no_requests_counted():
    cache.clear()


@pytest.fixture
def api(manager):
    factories.classes()
    factories.calendar()
    return Caller(manager)
