from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from scheduler.forms.tokens import TokenForm
from scheduler.services.company import tokens
from scheduler.services.errors import Refused
from scheduler.views.guards import Request


def table(request: Request) -> HttpResponse:
    """A new token is in the answer to the form itself, since a redirect would have to store it somewhere."""
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        try:
            # Reloading the page that shows a token sends the form again, which must not make a second.
            if request.user.api_tokens.filter(name=form.cleaned_data["name"]).exists():
                raise Refused("You have a token of this name. Revoke it, or choose another name.")
            secret = tokens.issue(request.user, **form.cleaned_data)
            form = TokenForm()
        except Refused as refusal:
            form.add_error("name", str(refusal))
    context = {
        "form": form,
        "secret": secret,
        "tokens": tokens.revocable(request.user).select_related("user"),
    }
    return render(request, "tokens/table.html", context)


@require_POST
def revoke(request: Request, token_id: int) -> HttpResponse:
    token = get_object_or_404(tokens.revocable(request.user), pk=token_id)
    token.delete()
    messages.success(request, f"Revoked “{token}”. Whatever used it is refused from now on.")
    return redirect("api_tokens")
