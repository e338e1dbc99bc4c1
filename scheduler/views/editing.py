"""Changing a draft on the grid, and publishing it."""

from collections.abc import Callable
from dataclasses import asdict

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.forms import Form
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from scheduler.display.broken_rules import broken_rules
from scheduler.forms.editing import CellForm, EditForm, RevisionForm
from scheduler.models import Plan
from scheduler.services.errors import Refused
from scheduler.services.field.past import published_beside, rewritten_past
from scheduler.services.plans import editing, versions
from scheduler.services.plans.situation import Situation
from scheduler.views import plans as plan_views
from scheduler.views.comparison import differences_page
from scheduler.views.guards import Request, fetch, managers_only


def _valid(form: Form) -> Form:
    """Our own script fills these forms, so an invalid one is no slip of the user's."""
    if not form.is_valid():
        raise BadRequest(form.errors.as_text())
    return form


def _revision(request: Request) -> int:
    return int(_valid(RevisionForm(request.POST)).cleaned_data["revision"])


def _grid_after(request: Request, plan: Plan, change: Callable[[], editing.Edited]) -> HttpResponse:
    try:
        edited = change()
    except Refused as error:
        return plan_views.draw_grid(request, plan_views.readable_plan(request, plan.pk), refusal=str(error))
    return plan_views.draw_grid(request, edited.plan, said=f"{edited.text}.", faults=edited.faults)


@require_POST
@managers_only
def edit(request: Request, plan_id: int) -> HttpResponse:
    plan, form = fetch(request, Plan, plan_id), EditForm(request.POST)
    revision = _valid(form).cleaned_data["revision"]
    return _grid_after(request, plan, lambda: editing.edit(request.user, plan, revision, form.edit()))


@require_POST
@managers_only
def undo(request: Request, plan_id: int) -> HttpResponse:
    plan, revision = fetch(request, Plan, plan_id), _revision(request)
    return _grid_after(request, plan, lambda: editing.undo(request.user, plan, revision))


@managers_only
def allowed(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    cell = _valid(CellForm(request.GET)).cleaned_data
    if not plan.problem.has_customer(cell["code"]):
        raise BadRequest("No such customer in this plan.")
    return JsonResponse(asdict(editing.guide(plan, cell["code"], cell["day"])))


@require_POST
@managers_only
def revise(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    return redirect(versions.revise(request.user, plan) if plan.is_published else plan)


@require_POST
@managers_only
def choose(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    if Situation(plan, request.user).is_earlier_version:
        messages.info(
            request, f"This draft is a copy of version {plan.version}. Publish it to go back to that."
        )
        return redirect(versions.revise(request.user, plan))
    versions.choose(plan)
    messages.success(request, f"{plan} is now the plan for {plan.period.label}.")
    return redirect(plan)


@managers_only
def publish(request: Request, plan_id: int) -> HttpResponse:
    """Shows what would change for the executive; publishes on a POST."""
    plan = fetch(request, Plan, plan_id)
    if plan.is_published:
        return redirect(plan)
    if request.method != "POST":
        return _review(request, plan)
    situation = Situation(plan, request.user)
    if "unreviewed" in request.POST and situation.needs_review:
        return redirect("plan_publish", plan.pk)
    try:
        confirmed = "confirm" in request.POST
        plan = versions.publish(
            request.user,
            plan,
            revision=_revision(request),
            despite_broken_rules=confirmed,
            despite_the_past="confirm_past" in request.POST,
        )
    except Refused as error:
        messages.error(request, str(error))
        return redirect("plan_publish", plan.pk)
    name = plan.period.executive_name
    seen = f" {name} can see it now." if situation.has_login else ""
    messages.success(request, f"Published as version {plan.version}.{seen}")
    return redirect(plan)


def _review(request: Request, plan: Plan) -> HttpResponse:
    earlier, situation = plan.period.published, Situation(plan, request.user)
    context = {
        "plan": plan,
        "situation": situation,
        "earlier": earlier,
        "broken": broken_rules(plan.grid),
        "changes": situation.changes,
        "rewritten": rewritten_past(plan),
        "overlapped": published_beside(plan.period).exclude(pk=plan.period_id),
    }
    return render(
        request, "plans/publish.html", context | (differences_page(request, earlier, plan) if earlier else {})
    )
