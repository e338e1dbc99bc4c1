from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from scheduler.models import Period
from scheduler.services.errors import Refused
from scheduler.services.plans import versions
from scheduler.views.guards import Request, fetch, managers_only


@managers_only
def period(request: Request, period_id: int) -> HttpResponse:
    """Go to whatever the period has to show: a run under way, its plan, or its last run."""
    found = fetch(request, Period, period_id)
    last_run = found.runs.only("state").first()
    if last_run and last_run.is_active:
        return redirect(last_run)
    return redirect(found.current or last_run or "home")


@require_POST
@managers_only
def withdraw(request: Request, period_id: int) -> HttpResponse:
    found = fetch(request, Period, period_id)
    versions.withdraw(request.user, found)
    messages.success(request, f"{found.executive_name} no longer sees this plan. It is a draft again.")
    return redirect(found)


@require_POST
@managers_only
def delete(request: Request, period_id: int) -> HttpResponse:
    found = fetch(request, Period, period_id)
    try:
        versions.delete_period(found)
    except Refused as error:
        messages.error(request, str(error))
        return redirect(found)
    messages.success(request, f"Deleted the plans and runs of {found}.")
    return redirect("home")
