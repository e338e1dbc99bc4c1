"""Who may call each of the API's operations, by the name of its function."""

from dataclasses import dataclass
from functools import partial

from django.test import Client

from scheduler.services.company import tokens
from tests.site.route_rules.rule import MANAGERS, OWNERS, READERS, USERS, Rule
from tests.site.teams import Asker

WITHOUT_DATA = ("openapi-json", "openapi-view", "api-root", "unknown")


@dataclass(frozen=True)
class Call(Rule):
    method: str = "get"
    refused_with: tuple[int, ...] = ()  # where whose data it is stands in the body, not the address


class Program(Asker):
    """It sends a token and JSON, and has no session."""

    def __init__(self, user, read_only=False):
        super().__init__(None)
        secret = tokens.issue(user, "Tests", read_only) if user else ""
        tokens.recognise(secret)  # a token's first use of the day is written down
        self._client = Client(headers={"Authorization": f"Bearer {secret}"})
        for method in ("post", "patch", "delete"):
            setattr(
                self._client, method, partial(getattr(self._client, method), content_type="application/json")
            )


def own_executive(team):
    return {"executive": team.executive.pk}


def customer(team):
    return {"customers": [{"code": team.code, "name": "Renamed"}]}


def outcome(team):
    return {"outcomes": [{"date": str(team.day), "code": team.code, "kind": "done"} | own_executive(team)]}


def first_class(team):
    return {"class_id": team.customer.customer_class_id}


post, patch = partial(Call, method="post"), partial(Call, method="patch")
RULES = {
    "list_executives": Call(MANAGERS),
    "upsert_executive": post(MANAGERS, lambda team: {"name": "New"}),
    "get_executive": Call(OWNERS),
    "change_executive": patch(OWNERS, lambda team: {"max_per_day": 9}),
    "add_leave": post(OWNERS, lambda team: {"start": "2027-06-01", "end": "2027-06-02"}),
    "remove_leave": Call(OWNERS, method="delete"),
    "list_classes": Call(MANAGERS, has_data=False),
    "upsert_class": post(MANAGERS, lambda team: {"name": "New", "frequency": "weekly"}),
    "change_class": patch(MANAGERS, lambda team: {"weight": 3}, ids=first_class),
    "list_customers": Call(MANAGERS, own_executive),
    "upsert_customers": post(MANAGERS, customer),
    "start_run": post(MANAGERS, lambda team: own_executive(team) | {"month": "2027-06"}),
    "get_run": Call(OWNERS, has_data=False),
    "cancel_run": post(OWNERS),
    "run_with_fix": post(OWNERS, run="impossible_run"),
    "replan": post(OWNERS),
    "list_plans": Call(USERS, own_executive, has_data=False),
    **dict.fromkeys(["get_plan", "list_visits", "get_workbook"], Call(READERS)),
    "list_days": Call(READERS, has_data=False),
    "publish": post(OWNERS),
    "withdraw": post(OWNERS),
    "list_outcomes": Call(USERS, own_executive),
    "record_outcomes": post(USERS - {"no role"}, outcome, refused_with=(422,)),
}
