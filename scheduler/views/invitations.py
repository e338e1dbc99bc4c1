"""Giving an executive a login."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from scheduler.forms.accounts import NewLoginForm, NewPasswordForm
from scheduler.models import Executive
from scheduler.services.errors import Refused
from scheduler.services.field import invitations
from scheduler.views.accounts import enter_as
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.links import shareable_link


@managers_only
@require_POST
def invite(request: Request, executive_id: int) -> HttpResponse:
    executive = fetch(request, Executive, executive_id)
    try:
        token = invitations.invite(request.user, executive)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("executive_edit", executive_id)
    context = {
        "executive": executive,
        "link": shareable_link(request, "invitation", token),
        "days": invitations.LIFETIME.days,
        "is_local": not settings.PUBLIC_URL,
    }
    return render(request, "accounts/invited.html", context)


@managers_only
@require_POST
def cancel(request: Request, executive_id: int) -> HttpResponse:
    invitations.cancel(fetch(request, Executive, executive_id))
    messages.success(request, "The link no longer works.")
    return redirect("executive_edit", executive_id)


@login_not_required
@never_cache
def accept(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link does not use it up, because chat apps open links to show a preview."""
    invitation = invitations.open_invitation(token)
    if invitation is None:
        return render(request, "accounts/spent_invitation.html", status=404)
    sent = request.POST or None
    form = NewPasswordForm(invitation.login, sent) if invitation.login else NewLoginForm(sent)
    if not form.is_valid():
        return render(request, "accounts/invitation.html", {"form": form, "invitation": invitation})
    login = form.save(commit=False)
    try:
        invitations.accept(token, login)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("login")
    return enter_as(request, login)
