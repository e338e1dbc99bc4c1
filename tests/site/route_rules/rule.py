from collections.abc import Callable
from dataclasses import dataclass

ADMIN = {"admin"}
UPLOADER = {"manager"}
OWNERS = ADMIN | {"manager"}
READERS = OWNERS | {"executive"}  # of a plan, only once it is published
MANAGERS = OWNERS | {"another manager"}
USERS = MANAGERS | {"executive", "another executive", "no role"}
ANYONE = USERS | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    """`fields` gives a team's ids for the query or the body. `has_data` is false where nothing could leak."""

    open_to: set[str]
    fields: Callable = lambda team: {}
    has_data: bool = True
    run: str = "queued_run"
    ids: Callable = lambda team: {}  # for an address's arguments that tests/test_routes.py does not know


def march(team):
    return {"month": "2027-03", "executive": team.executive.pk}


def limits(team):
    return {"min_per_day": 0, "max_per_day": 8}


def rules(names, *arguments, **options):
    return dict.fromkeys(names.split(), Rule(*arguments, **options))
