"""A manager gives an executive a login, or a new password, with a one-time link."""

import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.models import Executive, Invitation
from scheduler.services.access import Role, managed, role_of
from scheduler.services.company import accounts
from scheduler.services.company.tokens import hashed_secret
from scheduler.services.errors import Refused
from scheduler.services.field import feed_links

LIFETIME = timedelta(days=7)


def obstacle(executive: Executive) -> str:
    """Why no link can be made for this executive. Empty if one can."""
    login = executive.user
    if not executive.active:
        return f"{executive.name} is not active, so no login can be given."
    if login and not login.is_active:
        return "This login is turned off. An admin can turn it on again."
    # Otherwise a manager could take over an account that sees more than their own.
    if login and role_of(login) != Role.EXECUTIVE:
        return "This login manages others too, so only an admin can set its password."
    return ""


@transaction.atomic
def invite(manager: User, executive: Executive) -> str:
    """Gives the link's secret, which is not stored. Any earlier link stops working."""
    if reason := obstacle(executive):
        raise Refused(reason)
    token = secrets.token_urlsafe(32)
    Invitation.objects.update_or_create(
        executive=executive,
        defaults={
            "token_hash": hashed_secret(token),
            "login": executive.user,
            "created_by": manager,
            "expires_at": timezone.now() + LIFETIME,
        },
    )
    return token


def cancel(executive: Executive) -> None:
    Invitation.objects.filter(executive=executive).delete()


def open_invitation(token: str) -> Invitation | None:
    return _if_open(Invitation.objects.filter(token_hash=hashed_secret(token)).first())


def open_invitation_for(executive: Executive) -> Invitation | None:
    return _if_open(Invitation.objects.filter(executive=executive).first())


@transaction.atomic
def accept(token: str, login: User) -> None:
    """Saves the login, whose password is set already, and uses the link up."""
    invitation = open_invitation(token)
    # Of two who use the link at once, only one deletes the row.
    if invitation is None or not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refused("This link has been used. Log in, or ask your manager for a new one.")
    login.save()
    accounts.unlock(login)
    if invitation.login_id:
        # Whoever had the old password, or a lost phone, may have made these.
        login.api_tokens.all().delete()
        feed_links.revoke(invitation.executive)
    Executive.objects.filter(pk=invitation.executive_id).update(user=login)


def _if_open(invitation: Invitation | None) -> Invitation | None:
    if invitation is None or invitation.expires_at <= timezone.now():
        return None
    executive, manager = invitation.executive, invitation.created_by
    still_manages = manager.is_active and managed(Executive, manager).filter(pk=executive.pk).exists()
    same_login = invitation.login_id == executive.user_id
    return invitation if still_manages and same_login and not obstacle(executive) else None
