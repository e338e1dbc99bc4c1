import pytest

from scheduler.services.company.working_days import month_of
from scheduler.services.plans.build_problem import Region
from tests.factories import MARCH


@pytest.fixture
def stated(executive):
    """A month's problem, and its notes as summary to lines."""

    def state(month=MARCH):
        executive.refresh_from_db()
        region = Region(executive, *month_of(month))
        statement = region.state(region.usual_choices())
        return statement.problem, {note.summary: list(note.lines) for note in statement.notes}

    return state
