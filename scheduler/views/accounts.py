from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache

from scheduler.forms.accounts import PasswordChangeForm, WelcomeForm
from scheduler.services.company import accounts
from scheduler.services.errors import Refused
from scheduler.services.installation.examples import load_examples


class Login(auth.LoginView):
    template_name = "accounts/login.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, awaits_admin=not accounts.has_admin())


class Logout(auth.LogoutView):
    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().post(request, *args, **kwargs)
        # The page's own script clears the phone too. This covers a logout without it.
        response["Clear-Site-Data"] = '"storage"'
        return response


class PasswordChange(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "accounts/password.html"
    form_class = PasswordChangeForm
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


@login_not_required
@never_cache
def welcome(request: HttpRequest, token: str) -> HttpResponse:
    if not accounts.is_welcome(token):
        return render(request, "accounts/spent_link.html", status=404)
    form = WelcomeForm(request.POST or None)
    if not form.is_valid():
        return render(request, "accounts/welcome.html", {"form": form})
    admin = form.save(commit=False)
    try:
        with transaction.atomic():
            accounts.create_first_admin(token, admin)
            if form.cleaned_data["examples"]:
                load_examples(admin)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("login")
    return enter_as(request, admin)


def enter_as(request: HttpRequest, user: User) -> HttpResponse:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    return redirect("home")
