"""The first admin, and what an admin does to accounts."""

from collections.abc import Collection

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.db.models import Sum
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from scheduler.models import Executive, Installation
from scheduler.models.installation import new_secret
from scheduler.services.access import MANAGERS_GROUP, Role
from scheduler.services.company.meetings import join_team_meetings
from scheduler.services.errors import Refused


def shared_secret_key() -> str:
    return _installation().secret_key


def has_admin() -> bool:
    return User.objects.filter(is_superuser=True).exists()


def welcome_token() -> str | None:
    """The secret in the first-start link, for as long as there is no admin."""
    return None if has_admin() else _installation().welcome_token


def is_welcome(token: str) -> bool:
    expected = welcome_token()
    return expected is not None and constant_time_compare(token, expected)


@transaction.atomic
def create_first_admin(token: str, user: User) -> None:
    unused = Installation.objects.filter(welcome_token=token)
    if not is_welcome(token) or not unused.update(welcome_token=new_secret()):
        raise Refused("This link has been used. Log in with the account that it created.")
    user.is_superuser = user.is_staff = True
    user.save()


@transaction.atomic
def assign(user: User, role: Role, manages: Collection[Executive], own: Executive | None) -> None:
    user.is_superuser = user.is_staff = role == Role.ADMIN
    user.save(update_fields=["is_superuser", "is_staff"])
    managers = Group.objects.get_or_create(name=MANAGERS_GROUP)[0]
    user.groups.set([managers] if role == Role.MANAGER else [])
    newly_managed = set(manages) - set(user.managed_executives.all())
    user.managed_executives.set(manages)
    for executive in newly_managed:
        join_team_meetings(executive)
    Executive.objects.filter(user=user).update(user=None)
    if own:
        Executive.objects.filter(pk=own.pk).update(user=user)


def is_locked(user: User) -> bool:
    """From any address. Each browser at an address has a row of its own."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    attempts = AccessAttempt.objects.filter(username=user.get_username(), attempt_time__gt=since)
    by_address = attempts.values("ip_address").annotate(failures=Sum("failures_since_start"))
    return bool(by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT).exists())


def unlock(user: User) -> None:
    AccessAttempt.objects.filter(username=user.get_username()).delete()


def _installation() -> Installation:
    return Installation.objects.get_or_create(pk=1)[0]
