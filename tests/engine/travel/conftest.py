import pytest

from scheduler.engine.travel import effort
from tests.engine.travel.places import AMPLE


@pytest.fixture
def brief(monkeypatch):
    """Under a time limit of AMPLE, every stage of the cooling in a fraction of the work."""
    monkeypatch.setattr(effort, "WORK_A_SECOND", 3e7 / AMPLE)
