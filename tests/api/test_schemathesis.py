"""Requests made up from openapi.json, with a fixed seed. Each answer must be as that file describes it."""

import os

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import CHECKS, load_all_checks

from scheduler.api import gate, v1
from scheduler.services.company import tokens
from tests import fieldwork
from tests.site.teams import TODAY, Team

OPERATIONS = [
    (path.removeprefix("/api/v1"), method)
    for path, methods in v1.api.get_openapi_schema()["paths"].items()
    for method in methods
]
# Well-formed data may still be refused: the schema cannot say which classes exist, or what hours look like.
CHECKED = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
    "negative_data_rejection",
)
FEW = settings(
    max_examples=int(os.environ.get("SCHEMATHESIS_EXAMPLES", 10)),
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


@pytest.fixture(scope="module")
def team(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), pytest.MonkeyPatch.context() as patch, transaction.atomic():
        fieldwork.set_today(patch, TODAY)
        patch.setattr(gate, "MOST_REQUESTS_A_MINUTE", 10**6)
        # As Django's own test client does, so that a request's end leaves the test's transaction open.
        for signal in (signals.request_started, signals.request_finished):
            signal.disconnect(close_old_connections)
        yield Team("Plain")
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def schema(team):
    load_all_checks()
    return schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())


def real_ids(team, path):
    """Made-up ids would nearly all end at a 404."""
    return {
        "executive_id": team.executive.pk,
        "leave_id": team.leave.pk,
        "class_id": team.customer.customer_class_id,
        "run_id": team.impossible_run.pk,
        "plan_id": (team.published if path.endswith("withdraw") else team.draft).pk,
        "number": 0,
    }


def with_real_values(team, path, body):
    """For the fields that must name something, so that the made-up ones beside them reach the services."""
    own = {"executive": team.executive.pk}
    if path == "/customers":
        return {"customers": [row | own | {"class": "A"} for row in body["customers"]]}
    if path == "/outcomes":
        return {
            "outcomes": [row | own | {"date": str(team.day), "code": team.code} for row in body["outcomes"]]
        }
    return body | {"/runs": own, "/classes": {"frequency": "weekly"}}.get(path, {})


@pytest.mark.django_db
@pytest.mark.parametrize(("path", "method"), OPERATIONS)
def test_an_operation_answers_as_described(team, schema, path, method, monkeypatch):
    fieldwork.set_today(monkeypatch, TODAY)
    operation, ids = schema[f"/api/v1{path}"][method], real_ids(team, path)
    headers = {
        "Authorization": f"Bearer {tokens.issue(team.manager, 'Tests')}",
        "Accept-Encoding": "identity",
    }
    checks, statuses = CHECKS.get_by_names(CHECKED), set()

    def try_out(case):
        with transaction.atomic():
            statuses.add(case.call_and_validate(headers=headers, checks=checks).status_code)
            transaction.set_rollback(True)

    def with_real_ids(case):
        case.path_parameters = {name: ids[name] for name in case.path_parameters or ()}
        if isinstance(case.body, dict):
            case.body = with_real_values(team, path, case.body)
        return case

    for mode in GenerationMode:
        cases = operation.as_strategy(generation_mode=mode)
        cases = cases.map(with_real_ids) if mode.is_positive else cases
        seed(2027)(FEW(given(cases)(lambda case: try_out(case))))()
    assert min(statuses) < 300, "No request got as far as the operation itself"
