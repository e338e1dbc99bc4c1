"""Starting a run from a plan, watching it, and what to do when it finds no plan."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from scheduler.display.broken_rules import broken_rules
from scheduler.display.grid import build_grid
from scheduler.display.labels import counted
from scheduler.display.no_plan import cause_note, fix_note
from scheduler.display.travel import Basis
from scheduler.display.verdict import Verdict
from scheduler.engine import ReasonKind, Status, check, visits_from_json
from scheduler.engine.limits import MAX_ALTERNATIVES
from scheduler.models import Plan, Run
from scheduler.services.access import managed
from scheduler.services.errors import Refused
from scheduler.services.planning import replanning
from scheduler.services.planning.keeping import apply_for_good, lasting_changes
from scheduler.services.planning.start import AlreadyRunning, apply_fix
from scheduler.services.workers import dispatch
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.plans import grid_page


def follow_new_run(request: Request, start: Callable[[], Run], otherwise: Plan | Run) -> HttpResponse:
    try:
        return redirect(start())
    except Refused as error:
        messages.warning(request, str(error))
        return redirect(error.run if isinstance(error, AlreadyRunning) else otherwise)


@require_POST
@managers_only
def plan_the_rest(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    return follow_new_run(request, lambda: replanning.plan_the_rest(request.user, plan), plan)


@require_POST
@managers_only
def alternatives(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    try:
        count = forms.IntegerField(min_value=1, max_value=MAX_ALTERNATIVES).clean(request.POST.get("count"))
    except forms.ValidationError:
        messages.error(request, f"Ask for 1 to {MAX_ALTERNATIVES} more plans.")
        return redirect("plan_compare", plan.pk)
    return follow_new_run(request, lambda: replanning.plan_the_rest(request.user, plan, count), plan)


@require_POST
@managers_only
def fix(request: Request, run_id: int, number: int) -> HttpResponse:
    run = fetch(request, Run, run_id)
    if number >= len(run.fixes):
        raise Http404
    apply = apply_for_good if "for_good" in request.POST else apply_fix
    return follow_new_run(request, lambda: apply(request.user, run, run.fixes[number]), run)


@require_POST
@managers_only
def cancel(request: Request, run_id: int) -> HttpResponse:
    run = fetch(request, Run, run_id)
    dispatch.cancel(run)
    return redirect(run)


@managers_only
def detail(request: Request, run_id: int) -> HttpResponse:
    run = fetch(request, Run, run_id)
    if run.is_active:
        return render(request, "runs/active.html", _progress(run) | _early_plan(request, run))
    plan = run.plans.filter(rank=0).first()
    if plan and run.state == Run.State.DONE and (plan.status != Status.RELAXED or run.alternatives):
        return _show_result(request, run, plan)
    reasons = run.result.reasons if run.result else ()
    context = {
        "run": run,
        "plan": plan,
        "broken": plan and broken_rules(plan.grid),
        "causes": [cause_note(run.problem, each) for each in reasons],
        "is_proven": any(each.kind != ReasonKind.TIME for each in reasons),
        "fixes": [
            (fix_note(run.problem, each), [change.words for change in lasting_changes(run, each)])
            for each in run.fixes
        ],
    }
    return render(request, "runs/ended.html", context)


@managers_only
def progress(request: Request, run_id: int) -> HttpResponse:
    """Polled by the run's page, which is drawn again when there is a result or a first plan to show."""
    run = managed(Run, request.user).filter(pk=run_id).defer("result_json").first()
    if run is None:
        raise Http404
    if not run.is_active or (run.early_visits and "shown" not in request.GET):
        return HttpResponseClientRedirect(run.get_absolute_url())
    return render(request, "runs/progress.html", _progress(run))


def _progress(run: Run) -> dict[str, Any]:
    queued = run.state == Run.State.QUEUED
    return {
        "run": run,
        "seconds": (timezone.now() - run.started_at).total_seconds() if run.started_at else 0,
        "ahead": Run.objects.filter(state=Run.State.QUEUED, pk__lt=run.pk).count() if queued else 0,
        "basis": run.progress.get("distance_km") and (run.snapshot.road_notes.basis or Basis.STRAIGHT_LINES),
        "workers_alive": dispatch.workers_alive(),
    }


def _early_plan(request: Request, run: Run) -> dict[str, Any]:
    if not run.early_visits:
        return {}
    visits = visits_from_json(run.early_visits)
    report = check(run.problem, visits)
    if report.broken:
        return {}  # a best effort is shown only beside its reasons
    status = Status.OPTIMAL if run.progress.get("proven") else Status.FEASIBLE
    grid = build_grid(
        run.problem, visits, report, Verdict.of(status), run.snapshot.labels, run.marks.forbidden
    )
    return grid_page(request, grid)


def _show_result(request: Request, run: Run, plan: Plan) -> HttpResponse:
    if run.alternatives:
        others = list(run.plans.filter(rank__gt=0).values_list("pk", flat=True))
        found = (
            f"Found {counted(len(others), 'more plan')}."
            if others
            else "Found no other plan that really differs."
        )
        messages.info(request, found)
        # The run finds the plan that the manager started from again, unless they had edited it.
        chosen = plan.period.current
        first = chosen if chosen and chosen.visits == plan.visits else plan
        return redirect(reverse("plan_compare", args=[first.pk], query=[("with", pk) for pk in others]))
    if run.problem.replan and plan.period.published_id and not plan.is_published:
        return redirect("plan_publish", plan.pk)
    return redirect(plan)
