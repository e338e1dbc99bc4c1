"""The secret link to an executive's calendar feed. It works only while all who saw it may see the visits."""

import secrets
from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction

from scheduler.models import Executive
from scheduler.services.access import recordable_executives


@transaction.atomic
def renew(executive: Executive, maker: User) -> None:
    """Make a link; any earlier one stops working."""
    _replace_token(executive, _login_prefix(executive) + secrets.token_urlsafe(32))
    if maker.pk != executive.user_id:
        executive.feed_holders.create(user_id=maker.pk)


@transaction.atomic
def revoke(executive: Executive) -> None:
    _replace_token(executive, "")


def has_link(executive: Executive) -> bool:
    return executive.feed_token.startswith(_login_prefix(executive)) and _all_holders_have_access(executive)


def has_lapsed(executive: Executive) -> bool:
    """There was a link, and it ended with somebody's access."""
    return bool(executive.feed_token) and not has_link(executive)


def may_see_link(user: User, executive: Executive) -> bool:
    """Nobody else is shown it, or the executive's calendar would stop whenever any manager left."""
    return user.pk == executive.user_id or executive.feed_holders.filter(user_id=user.pk).exists()


def is_suspended(executive: Executive) -> bool:
    return not executive.active or bool(executive.user and not executive.user.is_active)


def executive_with(token: str) -> Executive | None:
    executive = Executive.objects.filter(feed_token=token).select_related("user").first()
    return executive if executive and _link_works(executive) else None


def working_tokens() -> set[str]:
    linked = Executive.objects.exclude(feed_token="").select_related("user")
    return {executive.feed_token for executive in linked if _link_works(executive)}


def revoke_all_but(tokens: Collection[str]) -> int:
    """Gives the number of links that it ended."""
    ended = [each for each in Executive.objects.exclude(feed_token="") if each.feed_token not in tokens]
    for executive in ended:
        revoke(executive)
    return len(ended)


def _link_works(executive: Executive) -> bool:
    return has_link(executive) and not is_suspended(executive)


def _all_holders_have_access(executive: Executive) -> bool:
    ids = set(executive.feed_holders.values_list("user_id", flat=True))
    holders = User.objects.filter(pk__in=ids, is_active=True)
    return len(holders) == len(ids) and all(
        recordable_executives(holder).filter(pk=executive.pk).exists() for holder in holders
    )


def _login_prefix(executive: Executive) -> str:
    """A token names the login it was made for, so it dies when that login is deleted or replaced."""
    return f"{executive.user_id or 0}-"


def _replace_token(executive: Executive, token: str) -> None:
    executive.feed_token = token
    executive.save(update_fields=["feed_token"])
    executive.feed_holders.all().delete()
