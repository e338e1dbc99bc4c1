from types import SimpleNamespace

import pytest

from scheduler.api import classes, gate
from scheduler.models import ApiToken, Customer
from tests import factories
from tests.api.caller import Caller


def test_a_token_ends_with_its_row_or_its_users_login(api, manager):
    second = Caller(manager)
    ApiToken.objects.earliest("pk").delete()
    assert "Bearer TOKEN" in api.get("classes", 401)["detail"]
    second.get("classes")
    manager.is_active = False
    manager.save()
    second.get("classes", 401)


def test_the_rate_is_limited_for_each_user_and_minute(api, manager, monkeypatch):
    clock = SimpleNamespace(time=lambda: 6_000_045)
    monkeypatch.setattr(gate, "time", clock)
    monkeypatch.setattr(gate, "MOST_REQUESTS_A_MINUTE", 2)
    api.get("classes")
    Caller(manager).get("classes")
    refusal = api.client.get("/api/v1/classes")
    assert (refusal.status_code, refusal["Retry-After"]) == (429, "15")
    Caller(factories.manager("omar")).get("classes")
    clock.time = lambda: 6_000_060
    api.get("classes")


def test_sizes_past_the_limits_are_refused(api):
    assert "10 MB" in api.post("customers", " " * (gate.MOST_BODY_BYTES + 1), 413)["detail"]
    assert api.faults("customers", {"customers": [{}] * 10_001}) == ["customers"]
    assert api.get("customers", 422, limit=1_001)["errors"][0]["field"] == "limit"


@pytest.mark.parametrize("body", ["{", '{"name": NaN}', b'{"name": "\xe9"}', "[" * 100_000])
def test_a_body_that_is_not_json_is_told_so(api, body):
    assert api.post("executives", body, 400)["detail"].startswith("The body is not")


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ("", "body"),
        ([], "body"),
        ({}, "name"),
        ({"name": "A\0"}, "name"),
        ({"name": "\ud800"}, "name"),
        ({"name": "A", "regoin": "West"}, "regoin"),
        ({"name": "A", "active": 1}, "active"),
        ({"name": "A", "location": [91, 0]}, "location[0]"),
    ],
)
def test_an_error_names_its_field(api, body, field):
    assert api.faults("executives", body) == [field]


def test_a_misspelt_dry_run_stores_nothing(api, executive):
    body = {"customers": [{"code": "C1", "class": "A", "executive": executive.pk}]}
    assert api.faults("customers?dryrun=true", body) == ["dryrun"]
    assert api.faults("customers", body | {"dry_run": True}) == ["dry_run"]
    assert not Customer.objects.exists()


def test_wrong_addresses_and_methods_are_answered_in_json(api):
    assert "last slash" in api.post("customers/", {}, 404)["detail"]
    assert "/api/v1/docs" in api.get("", 404)["detail"]
    assert "GET" in api.patch("outcomes", {}, 405)["detail"]


def test_a_crash_is_logged_and_answered_in_json_without_its_cause(api, monkeypatch, caplog):
    monkeypatch.setattr(classes, "page_of_rows", lambda *arguments: {}["hush"])
    assert "hush" not in str(api.get("classes", 500))
    assert "KeyError: 'hush'" in caplog.text


def test_the_reference_needs_no_login_and_no_other_host(client, db):
    assert client.get("/api/v1/openapi.json").json()["info"]["title"] == "Tourweb"
    page = client.get("/api/v1/docs").text
    assert "/static/ninja/swagger-ui-bundle.js" in page and "https://" not in page
    assert client.get("/static/ninja/swagger-ui-bundle.js").status_code == 200
