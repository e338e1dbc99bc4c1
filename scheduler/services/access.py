"""Who may see and change what. Every page, download and form choice is narrowed here."""

from enum import StrEnum
from functools import lru_cache
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db.models import Model, QuerySet

from scheduler.models import Batch, Customer, Executive, Leave, Outcome, Period, Plan, Run, TeamMeeting

MANAGERS_GROUP = "Managers"
Row = TypeVar("Row", bound=Model)

PATH_TO_EXECUTIVE: dict[type[Model], str] = {
    Executive: "pk",
    Customer: "executive",
    Leave: "executive",
    TeamMeeting: "executive",
    Outcome: "executive",
    Period: "executive",
    Run: "period__executive",
    Plan: "period__executive",
}


class Role(StrEnum):
    ADMIN = "admin"
    MANAGER = "manager"
    EXECUTIVE = "executive"
    NONE = "none"

    @property
    def manages(self) -> bool:
        return self in (Role.ADMIN, Role.MANAGER)


def role_of(user: User) -> Role:
    if user.is_superuser:
        return Role.ADMIN
    if user.groups.filter(name=MANAGERS_GROUP).exists() or user.managed_executives.exists():
        return Role.MANAGER
    return Role.EXECUTIVE if own_executive(user) else Role.NONE


def own_executive(user: User) -> Executive | None:
    return getattr(user, "executive", None)


def managed(model: type[Row], user: User) -> QuerySet[Row]:
    """The rows that the user may change: all for an admin, their executives' for a manager."""
    rows = model._default_manager.all()
    if user.is_superuser:
        return rows
    if model is Batch:
        return rows.filter(created_by=user)
    return rows.filter(**{f"{PATH_TO_EXECUTIVE[model]}__in": _ids_managed_by(user.pk)})


@lru_cache(1024)
def _ids_managed_by(user_id: int) -> QuerySet[Any, Any]:
    """Only ever a subquery, so the database is asked afresh each time. It is slow to build."""
    return Executive.managers.through._default_manager.filter(user=user_id).values("executive")


def readable_plans(user: User) -> QuerySet[Plan]:
    """The plans that the user manages, and their own published ones that were not withdrawn."""
    own = Plan.objects.filter(period__executive__user=user, version__isnull=False, withdrawn=False)
    return managed(Plan, user) | own


def recordable_executives(user: User) -> QuerySet[Executive]:
    """The executives whose visits the user may see and mark: themselves, and those they manage."""
    return managed(Executive, user) | Executive.objects.filter(user=user)


def display_name(user: User | None) -> str:
    return (user.get_full_name() or user.get_username()) if user else "A former user"
