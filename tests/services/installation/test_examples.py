from scheduler.models import Executive
from scheduler.services.installation.examples import load_examples
from scheduler.services.rhythms.standing_week import standing_week
from tests import factories
from tests.services.rhythms.companies import stop_at_the_first_plan


def test_the_last_two_regions_have_standing_days_and_hours(db, monkeypatch):
    admin = factories.admin()
    load_examples(admin)
    *counting, beats, practices = Executive.objects.order_by("pk")
    assert {*Executive.objects.all()[len(counting) :]} == {beats, practices}
    assert not any(each.workday or standing_week(each).customers for each in counting)
    assert [(len(day.areas), day.visits) for day in standing_week(beats).weekdays] == [(1, (7, 7))] * 6

    stop_at_the_first_plan(monkeypatch)
    result = factories.run(admin, practices).result
    assert (result.reasons, result.has_plan) == ((), True)
    assert result.times
