"""The API's bearer tokens."""

import secrets
from hashlib import sha256

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from scheduler.models.tokens import ApiToken
from scheduler.services.errors import Refused

PREFIX = "tourweb_"  # so that a person, or a scanner for leaked secrets, knows one at sight
MOST_TOKENS_A_USER = 50


def issue(user: User, name: str, read_only: bool = False) -> str:
    """The new token's secret, which cannot be had again."""
    if not user.is_active:
        raise Refused(f"{user.get_username()} cannot log in, so a token would not work. Activate the user.")
    if user.api_tokens.count() >= MOST_TOKENS_A_USER:
        raise Refused(f"A user can have {MOST_TOKENS_A_USER} tokens. Revoke one that is no longer used.")
    secret = PREFIX + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, name=name, digest=hashed_secret(secret), read_only=read_only)
    return secret


def recognise(secret: str) -> ApiToken | None:
    """The token with this secret, if its user may still log in."""
    usable = ApiToken.objects.select_related("user").filter(user__is_active=True)
    token = usable.filter(digest=hashed_secret(secret)).first()
    today = timezone.localdate()
    if token and token.last_used != today:
        ApiToken.objects.filter(pk=token.pk).update(last_used=today)
    return token


def revocable(user: User) -> QuerySet[ApiToken]:
    """A user's own tokens, and for an admin everybody's."""
    return ApiToken.objects.all() if user.is_superuser else ApiToken.objects.filter(user=user)


def hashed_secret(secret: str) -> str:
    """A quick hash is enough: unlike a password, 256 random bits cannot be guessed."""
    return sha256(secret.encode()).hexdigest()
