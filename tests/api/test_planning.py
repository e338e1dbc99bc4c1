from datetime import datetime
from io import BytesIO

import pytest
from openpyxl import load_workbook

from scheduler.models import Plan, Run, Snapshot
from scheduler.services.plans import editing
from tests import factories, fieldwork
from tests.api.caller import Caller
from tests.factories import march


@pytest.fixture
def ask(executive):
    factories.customers(executive, 3)
    return {"executive": executive.pk, "month": "2027-03"}


def planned(api, ask):
    return api.finished(api.post("runs", ask, 201))["plan"]


def test_a_month_is_planned_published_and_taken(api, ask):
    started = api.post("runs", ask, 201)
    assert (started["state"], started["plan"]) == ("queued", None)
    assert "No worker" in started["stage"]
    run = api.finished(started)
    assert (run["state"], run["status"]) == ("done", "optimal")
    address = f"plans/{run['plan']}"
    assert api.every("plans", published="true") == []
    published = api.post(f"{address}/publish")
    assert api.post(f"{address}/publish") == published
    assert api.every("plans", published="true", month="2027-03") == [published]
    assert api.every("plans", month="2027-04") == []
    visits = api.every(f"{address}/visits", limit=7)
    stored = sorted(Plan.objects.get().visits.items())
    assert [(each["date"], each["code"]) for each in visits] == [
        (str(d), c) for d, codes in stored for c in codes
    ]
    assert len(visits) == 18 and visits[0]["start"] is None
    assert load_workbook(BytesIO(api.client.get(f"/api/v1/{address}/workbook").content)).sheetnames


def test_a_repeated_start_gives_the_same_run_until_something_changes(api, ask):
    first = api.post("runs", ask, 201)
    assert api.post("runs", ask)["id"] == first["id"]
    assert f"run {first['id']}" in api.post("runs", ask | {"max_per_day": 2}, 409)["detail"]
    api.post(f"plans/{api.finished(first)['plan']}/publish")
    assert api.post("runs", ask)["id"] == first["id"]
    assert (Run.objects.count(), Snapshot.objects.count()) == (1, 1)
    api.post("customers", {"customers": [{"code": "C001", "class": "C"}]})
    second = api.post("runs", ask, 201)
    assert api.post(f"runs/{second['id']}/cancel")["state"] == "cancelled"
    api.post("runs", ask, 201)


def test_an_impossible_month_gives_reasons_and_a_fix_that_works(api, ask):
    run = api.finished(api.post("runs", ask | {"min_per_day": 2}, 201))
    assert run["status"] in ("infeasible", "relaxed") and run["reasons"]
    mended = api.finished(api.post(f"runs/{run['id']}/fixes/0", status=201))
    assert mended["status"] == "optimal"
    assert api.post(f"runs/{run['id']}/fixes/0") == mended


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"month": "March"}, "month"),
        ({"month": "0000-01"}, "month"),
        ({"start": "2027-03-01"}, "month"),
        ({"month": None, "start": "2027-03-02", "end": "2027-03-01"}, "end"),
        ({"executive": 999_999}, "executive"),
        ({"min_per_day": 9, "max_per_day": 8}, "min_per_day"),
        ({"max_per_day": 0}, "max_per_day"),
    ],
)
def test_a_wrong_start_names_its_field(api, ask, changes, field):
    assert api.faults("runs", ask | changes) == [field]


def test_publishing_asks_before_it_breaks_rules_or_takes_an_unseen_edit(api, manager, executive, ask):
    draft = fieldwork.draft(executive, {march(1): ["C001"]})
    address = f"plans/{draft.pk}/publish"
    assert api.get(f"plans/{draft.pk}")["broken_rules"]
    assert api.faults(address, {}, 409) == ["despite_broken_rules"]
    editing.edit(manager, draft, 0, editing.Edit(editing.Action.PIN, "C001", march(1)))
    assert api.faults(address, {"revision": 0, "despite_broken_rules": True}, 409) == ["revision"]
    assert api.post(address, {"revision": 1, "despite_broken_rules": True})["version"] == 1


def test_a_late_repeat_neither_brings_back_nor_withdraws_another_version(api, ask):
    first = planned(api, ask)
    api.post(f"plans/{first}/publish")
    second = planned(api, ask | {"max_per_day": 1})
    api.post(f"plans/{second}/publish")
    assert "replaced" in api.post(f"plans/{first}/publish", status=409)["detail"]
    api.post(f"plans/{first}/withdraw", status=409)
    for _twice in range(2):
        assert api.post(f"plans/{second}/withdraw")["state"] == "withdrawn"
    assert [each["state"] for each in api.every("plans")] == ["draft"]


def test_a_missed_visit_is_made_up_by_a_replan_under_the_customers_new_code(api, ask, monkeypatch):
    plan = planned(api, ask)
    api.post(f"plans/{plan}/publish")
    api.post("customers", {"customers": [{"code": "N3", "former_code": "C003"}]})
    first = next(each for each in api.every(f"plans/{plan}/visits") if each["code"] == "N3")
    fieldwork.set_today(monkeypatch, march(9))
    missed = {"executive": ask["executive"], "date": first["date"], "code": "N3", "kind": "missed"}
    api.post("outcomes", {"outcomes": [missed]})
    run = api.finished(api.post(f"plans/{plan}/replan", status=201))
    assert api.post(f"plans/{plan}/replan") == run
    days = [each["date"] for each in api.every(f"plans/{run['plan']}/visits") if each["code"] == "N3"]
    assert len(days) == 4 and first["date"] not in days
    assert api.post(f"plans/{run['plan']}/publish")["version"] == 2


def test_visits_and_days_have_times_in_the_sites_zone(api, executive, ask, settings):
    settings.TIME_ZONE = "Asia/Kolkata"
    api.patch(f"executives/{executive.pk}", {"workday": "9:00-17:00"})
    api.post("customers", {"customers": [{"code": "C002", "hours": "Mon-Sat 14:00-16:00", "minutes": 30}]})
    executive.refresh_from_db()
    plan = fieldwork.draft(executive, {march(1): ["C002"]})
    [visit] = api.every(f"plans/{plan.pk}/visits")
    assert (visit["start"], visit["end"]) == ("2027-03-01T14:00:00+05:30", "2027-03-01T14:30:00+05:30")
    monday, *_, sunday = api.every(f"plans/{plan.pk}/days")[:7]
    assert datetime.fromisoformat(monday["back"]) == datetime.fromisoformat(visit["end"])
    assert (sunday["off"], sunday["leave"]) == ("Weekly off", None)


def test_each_is_listed_only_their_own_plans(api, executive, ask):
    executive.user = factories.user("north")
    executive.save()
    own, outsider = Caller(executive.user), Caller(factories.manager("omar"))
    plan = planned(api, ask)
    assert own.every("plans") == []
    published = api.post(f"plans/{plan}/publish")
    assert own.every("plans") == [published]
    assert outsider.every("plans") == outsider.every("plans", executive=executive.pk) == []
