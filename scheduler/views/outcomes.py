"""Marking visits, and adding unplanned ones."""

from datetime import date
from http import HTTPStatus
from typing import TypeVar

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from scheduler.forms.outcomes import OutcomeForm, SearchForm, VisitForm
from scheduler.forms.rendering import error_text
from scheduler.models import Executive
from scheduler.services.errors import Refused
from scheduler.services.field import outcomes
from scheduler.views.field import day_asked, day_context, day_url, fetch_executive
from scheduler.views.guards import Request

CUSTOMERS_A_PAGE = 20
Form = TypeVar("Form", bound=VisitForm)


@require_POST
def record(request: Request, executive_id: int) -> HttpResponse:
    executive, day = fetch_executive(request, executive_id), day_asked(request)
    try:
        form = _valid(OutcomeForm(request.POST))
        code, kind, made_at = (form.cleaned_data[name] for name in ("code", "kind", "made_at"))
        if made_at:
            outcomes.report(request.user, executive, day, code, kind, form.new_note, at=made_at)
        else:
            outcomes.record(request.user, executive, day, code, kind, form.new_note)
    except Refused as refusal:
        if "made_at" in request.POST:
            return HttpResponse(str(refusal), "text/plain; charset=utf-8", HTTPStatus.UNPROCESSABLE_ENTITY)
        messages.error(request, str(refusal))
        return _back_to_day(request, executive, day)
    if not request.htmx:
        return _back_to_day(request, executive, day)
    return render(request, "field/recorded.html", day_context(executive, day) | {"code": code})


def choose_unplanned(request: Request, executive_id: int) -> HttpResponse:
    executive, form = fetch_executive(request, executive_id), SearchForm(request.GET)
    words = form.cleaned_data["q"] if form.is_valid() else ""
    pages = Paginator(outcomes.customers_matching(executive, words), CUSTOMERS_A_PAGE)
    page = pages.get_page(request.GET.get("page"))
    context = {"executive": executive, "asked": day_asked(request), "words": words, "page": page}
    return render(request, "field/unplanned.html", context)


@require_POST
def change_unplanned(request: Request, executive_id: int, adding: bool = False) -> HttpResponse:
    executive, day = fetch_executive(request, executive_id), day_asked(request)
    change = outcomes.add_unplanned if adding else outcomes.remove_unplanned
    try:
        code = _valid(VisitForm(request.POST)).cleaned_data["code"]
        change(request.user, executive, day, code)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"The visit to {code} is {'recorded' if adding else 'removed'}.")
    return _back_to_day(request, executive, day)


def _valid(form: Form) -> Form:
    if not form.is_valid():
        raise Refused(f"Nothing was recorded. {error_text(form)}")
    return form


def _back_to_day(request: Request, executive: Executive, day: date) -> HttpResponse:
    url = day_url(executive, day)
    return HttpResponseClientRedirect(url) if request.htmx else redirect(url)
