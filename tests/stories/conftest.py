import pytest

from tests.stories.office import Office


@pytest.fixture
def office(manager, monkeypatch):
    return Office(manager, monkeypatch)
