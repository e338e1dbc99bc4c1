from datetime import timedelta

import pytest
from django.utils import timezone

from scheduler.models import Outcome
from scheduler.services.field import outcomes
from tests import factories, fieldwork
from tests.factories import march


@pytest.fixture
def mark(executive, monkeypatch):
    factories.customers(executive, 4)
    fieldwork.published(executive, {march(1): ["C001", "C002", "C003"]})
    fieldwork.set_today(monkeypatch, march(2))
    usual = {"executive": executive.pk, "date": "2027-03-01", "kind": "done"}
    return lambda code, **fields: usual | {"code": code} | fields


def told(items):
    return [(each["code"], each["kind"], each["unplanned"]) for each in items]


def test_outcomes_are_recorded_once_and_an_unplanned_visit_is_known_as_such(api, mark):
    body = {"outcomes": [mark("c001", kind="missed", note="Shut"), mark("C004")]}
    assert api.post("outcomes", body) == {"changed": 2, "unchanged": 0}
    assert api.post("outcomes", body) == {"changed": 0, "unchanged": 2}
    assert told(api.every("outcomes")) == [("C001", "missed", False), ("C004", "done", True)]


def test_one_wrong_outcome_records_none(api, mark):
    wrong = [
        mark("C009"),
        mark("C002", date="2027-03-03"),
        mark("C002", executive=999_999),
        mark("C002", kind=None),
    ]
    fields = api.faults("outcomes", {"outcomes": [mark("C001"), *wrong]})
    assert fields == ["outcomes[1].code", "outcomes[2].date", "outcomes[3].executive", "outcomes[4].kind"]
    assert not Outcome.objects.exists()


def test_a_repeat_does_not_overrule_a_correction_from_the_field(api, manager, executive, mark):
    body = {"outcomes": [mark("C001", at=(timezone.now() - timedelta(hours=1)).isoformat())]}
    api.post("outcomes", body)
    outcomes.record(manager, executive, march(1), "C001", Outcome.Kind.MISSED)
    assert api.post("outcomes", body)["changed"] == 0
    assert told(api.every("outcomes")) == [("C001", "missed", False)]


def test_polling_gives_each_change_even_of_one_moment_and_marks_taken_back(api, manager, executive, mark):
    api.post("outcomes", {"outcomes": [mark("C001"), mark("C002"), mark("C003")]})
    Outcome.objects.update(recorded_at=timezone.now() - timedelta(hours=1))
    assert [each["code"] for each in api.every("outcomes", limit=1)] == ["C001", "C002", "C003"]
    assert len(api.every("outcomes", changed_since="0001-01-01T00:00:00+05:30")) == 3
    since = api.get("outcomes")["next_changed_since"]
    assert api.every("outcomes", changed_since=since) == []
    outcomes.record(manager, executive, march(1), "C002", Outcome.Kind.UNMARKED)
    assert told(api.every("outcomes", changed_since=since)) == [("C002", "unmarked", False)]
    assert "zone" in api.get("outcomes", 422, changed_since="2027-03-01T09:00:00")["errors"][0]["message"]
