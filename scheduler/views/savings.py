"""The offer of a plan that drives less, and the answer to it."""

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from scheduler.models import Plan
from scheduler.services.driving import savings
from scheduler.services.errors import Refused
from scheduler.views.guards import Request, fetch, managers_only


@require_POST
@managers_only
def offers(request: Request, plan_id: int) -> HttpResponse:
    """Polled by the plan's page. The first call starts the search, so an unopened plan costs none."""
    plan = fetch(request, Plan, plan_id)
    return render(request, "plans/offers.html", {"plan": plan, "offers": savings.offers_on(plan)})


@require_POST
@managers_only
def answer(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    try:
        km_weight = forms.FloatField().clean(request.POST.get("km_weight"))
    except forms.ValidationError as error:
        raise BadRequest("Choose one of the offers.") from error
    later_plans = f"{plan.period.executive_name}'s later plans"
    try:
        if km_weight:
            plan = savings.accept(request.user, plan, km_weight)
            said = f"This plan drives less, and so will {later_plans}."
        else:
            savings.decline(plan)
            said = f"This plan stays, and {later_plans} will be as even as they can be."
        messages.success(request, f"{said} You can change that under Travel when you plan.")
    except Refused as error:
        messages.warning(request, str(error))
    return redirect(plan)
