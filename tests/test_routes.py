"""Every route in the URL configuration, asked for one team's data by every kind of user."""

import re
from dataclasses import dataclass
from unittest.mock import patch

import pytest
from django.contrib.admindocs.views import extract_views_from_urlpatterns, simplify_regex
from django.db import transaction
from django.urls import get_resolver

from scheduler.services.imports import uploads
from scheduler.services.workers import leases
from tests import factories
from tests.fieldwork import set_today
from tests.site.route_rules import ADMIN_SITE, RULES, api
from tests.site.route_rules.rule import ANYONE
from tests.site.teams import TODAY, Asker, Team

pytestmark = pytest.mark.django_db
SECRET = "Hush"
UNUSED_BY_THE_ADMIN_SITE = (None, "autocomplete", "view_on_site")


@dataclass(frozen=True)
class Route:
    name: str
    address: str
    view: object
    is_admin_site: bool

    def __str__(self):
        return self.address

    @property
    def rule(self):
        if self.is_admin_site:
            return ADMIN_SITE
        rules = api.RULES if self.address.startswith("/api/") else RULES
        assert self.name in rules, f"Say who may use {self.address} in tests/site/route_rules/"
        return rules[self.name]


ALL_ROUTES = [
    Route(name, simplify_regex(pattern), view, namespace == ["admin"])
    for view, pattern, namespace, name in extract_views_from_urlpatterns(get_resolver().url_patterns)
]
API_ROUTES = [route for route in ALL_ROUTES if route.address.startswith("/api/")]
ROUTES = [route for route in ALL_ROUTES if route not in API_ROUTES]
OPERATIONS = [route for route in API_ROUTES if route.name not in api.WITHOUT_DATA]
every_route = pytest.mark.parametrize("route", ROUTES, ids=str)


class World:
    def __init__(self):
        self.secret, self.other, admin = Team(SECRET), Team("Plain"), factories.admin()
        self.holidays = uploads.keep(admin, "holidays.csv", b"Date,Name\n2027-01-26,Republic Day\n")
        users = {
            "anonymous": None,
            "no role": factories.user("nobody"),
            "executive": self.secret.executive.user,
            "another executive": self.other.executive.user,
            "manager": self.secret.manager,
            "another manager": self.other.manager,
            "admin": admin,
        }
        self.askers = {role: Asker(users[role]) for role in ANYONE}
        self.programs = {role: api.Program(users[role]) for role in ANYONE}
        self.reading_program = api.Program(admin, read_only=True)
        self.secret_rows = self.secret.rows()
        leases.renew_leases({"a worker": None})

    def path(self, route, team, plan):
        ids = {
            "executive_id": team.executive.pk,
            "customer_id": team.customer.pk,
            "leave_id": team.leave.pk,
            "period_id": plan.period_id,
            "plan_id": plan.pk,
            "run_id": getattr(team, route.rule.run).pk,
            "calendar_id": team.executive.calendar_id,
            "upload_id": (self.holidays if "calendar" in route.address else team.upload).pk,
            "proposal_id": team.proposal.pk,
            "workbook_id": team.workbook.pk,
            "token": team.executive.feed_token,
            "number": 0,
            **{"object_id": team.manager.pk, "content_type_id": 1, "app_label": "auth", "url": "other"},
            **route.rule.ids(team),
        }
        return re.sub(r"<(?:\w+:)?(\w+)>", lambda argument: str(ids[argument[1]]), route.address)

    def ask(self, role, path, fields):
        """By GET and by POST. A page may repeat what it was sent, and name who is logged in."""
        answers = [self.askers[role].ask(method, path, fields, self.secret) for method in ("get", "post")]
        harmless = [f"<summary>{SECRET}-\\w+</summary>", *(v for v in fields.values() if SECRET in str(v))]
        for answer in answers:
            answer.text = re.sub("|".join(harmless), "", answer.text)
        assert not answers[0].wrote, f"A GET of {path} changed data"
        return answers

    def call(self, program, route, path, fields):
        answer = program.ask(route.rule.method, path, fields, self.secret)
        assert route.rule.method != "get" or not answer.wrote, f"A GET of {path} changed data"
        return answer


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    today = patch("django.utils.timezone.localdate", lambda *moment: TODAY)
    with django_db_blocker.unblock(), today, transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def test_every_rule_is_for_a_route():
    assert set(RULES) <= {route.name for route in ROUTES}
    assert set(api.RULES) == {route.name for route in OPERATIONS}


def test_no_route_takes_a_post_from_another_site():
    assert [route.address for route in ROUTES if getattr(route.view, "csrf_exempt", False)] == []


@every_route
def test_a_route_serves_those_it_is_open_to(world, route):
    rule, gave_data = route.rule, False
    for role in sorted(rule.open_to):
        team = world.other if role.startswith("another") else world.secret
        plan = team.published if "executive" in role or route.name == "plan_revise" else team.draft
        answers = world.ask(role, world.path(route, team, plan), rule.fields(team))
        statuses = [answer.status for answer in answers]
        assert 200 in statuses or route.name in UNUSED_BY_THE_ADMIN_SITE, (role, statuses)
        gave_data |= any(answer.wrote or SECRET in answer.text for answer in answers)
    assert gave_data or not rule.has_data, (
        "This request shows and changes nothing, so refusing it proves nothing"
    )


@every_route
def test_a_route_refuses_everyone_else(world, route):
    team = world.secret
    draft, published = (world.path(route, team, plan) for plan in (team.draft, team.published))
    refused = {(role, path) for role in ANYONE - route.rule.open_to for path in (draft, published)}
    if draft != published:
        refused.add(("executive", draft))
    for role, path in sorted(refused):
        for answer in world.ask(role, path, route.rule.fields(team)):
            assert answer.is_refusal and not answer.wrote and SECRET not in answer.text, (role, path)


@pytest.mark.parametrize("route", [each for each in ROUTES if not each.is_admin_site], ids=str)
def test_anothers_ids_in_ones_own_request_show_and_change_nothing_of_theirs(world, route):
    rule = route.rule
    path = world.path(route, world.other, world.other.draft)
    outsiders = {f"another {role}" for role in ("manager", "executive") if role in rule.open_to}
    for role in sorted(outsiders):
        for fields in mixtures(rule.fields(world.other), rule.fields(world.secret)):
            for answer in world.ask(role, path, fields):
                assert SECRET not in answer.text, (role, fields)
                assert answer.rows_after in (None, world.secret_rows), (role, fields)


@pytest.fixture(params=OPERATIONS, ids=lambda route: route.name)
def operation(request, monkeypatch):
    set_today(monkeypatch, TODAY)
    return request.param


def test_an_operation_serves_those_it_is_open_to(world, operation):
    rule, gave_data = operation.rule, False
    for role in sorted(rule.open_to):
        team = world.other if role.startswith("another") else world.secret
        plan = team.published if "executive" in role or operation.name == "withdraw" else team.draft
        answer = world.call(
            world.programs[role], operation, world.path(operation, team, plan), rule.fields(team)
        )
        assert answer.status in (200, 201, 204), (role, answer.text)
        gave_data |= answer.wrote or SECRET in answer.text
    assert gave_data or not rule.has_data


def test_an_operation_refuses_everyone_else_and_a_login_without_a_token(world, operation):
    team, rule = world.secret, operation.rule
    draft, published = (world.path(operation, team, plan) for plan in (team.draft, team.published))
    outsiders = [world.programs[role] for role in sorted(ANYONE - rule.open_to)] + [world.askers["admin"]]
    if rule.method != "get":
        outsiders.append(world.reading_program)
    refused = [(program, path) for program in outsiders for path in {draft, published}]
    if draft != published:
        refused.append((world.programs["executive"], draft))
    for program, path in refused:
        answer = world.call(program, operation, path, rule.fields(team))
        assert answer.status in (401, 403, 404, *rule.refused_with), (path, answer.text)
        assert not answer.wrote and SECRET not in answer.text


def test_an_operation_shows_and_changes_nothing_of_anothers(world, operation):
    rule, path = operation.rule, world.path(operation, world.other, world.other.draft)
    for role in sorted(rule.open_to & {"another manager", "another executive", "no role"}):
        for fields in [
            rule.fields(world.other),
            *mixtures(rule.fields(world.other), rule.fields(world.secret)),
        ]:
            answer = world.call(world.programs[role], operation, path, fields)
            # A refusal may repeat a code that it was sent.
            told = answer.text.replace(world.secret.code, "") if answer.status == 422 else answer.text
            assert SECRET not in told, (role, fields)
            assert answer.rows_after in (None, world.secret_rows), (role, fields)


def mixtures(own, theirs):
    """All of their ids at once, and each alone in a request that is otherwise sound."""
    singly = [own | {name: value} for name, value in theirs.items() if value != own[name]]
    return [theirs, *(fields for fields in singly if fields != theirs)]
