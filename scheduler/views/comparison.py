"""A period's runs and plans, compared."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from scheduler.display.differences import differences
from scheduler.engine.limits import MAX_ALTERNATIVES
from scheduler.forms.schedule import METHOD_NAMES, TRAVEL_NAMES
from scheduler.models import Plan
from scheduler.services.plans.comparison import compare
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.plans import ROWS_A_PAGE, month_shown, plan_context

MOST_SIDE_BY_SIDE = MAX_ALTERNATIVES + 1


def differences_page(request: Request, before: Plan, after: Plan) -> dict[str, Any]:
    """What plans/differences.html needs."""
    found = differences(before.grid, after.grid)
    return {
        "page": Paginator(found, ROWS_A_PAGE).get_page(request.GET.get("page")),
        "later_grid": after.grid,
        "added": sum(len(each.added) for each in found),
        "removed": sum(len(each.removed) for each in found),
        **month_shown(request, after.grid),
    }


@managers_only
def comparison(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    listed = list(plan.period.plans.defer(*Plan.BULKY))
    ticked = request.GET.getlist("with") if "with" in request.GET else [str(each.pk) for each in listed]
    ids = [each.pk for each in listed if str(each.pk) in ticked and each.pk != plan.pk]
    others = plan.period.plans.filter(pk__in=ids[: MOST_SIDE_BY_SIDE - 1]).select_related("run", "snapshot")
    shown = [plan, *others.order_by("pk")]
    class_names, compared = compare(shown)
    against = next((each for each in shown[1:] if str(each.pk) == request.GET.get("against")), shown[-1])
    context = {
        "listed": listed,
        "shown": [each.pk for each in shown],
        "compared": compared,
        "class_rows": [
            (name, [each.classes[index] for each in compared]) for index, name in enumerate(class_names)
        ],
        "methods": [METHOD_NAMES[each.run.method] if each.run else "By hand" for each in shown],
        "travel": [
            TRAVEL_NAMES.get(each.problem.km_weight) if each.grid.distance else None for each in shown
        ],
        "has_travel": any(each.grid.distance for each in shown),
        "busiest": max(load for each in compared for load in each.loads),
        "against": against,
        "planless_runs": plan.period.runs.filter(plans=None).only("state", "created_at", "period"),
        "most_side_by_side": MOST_SIDE_BY_SIDE,
        "alternative_counts": range(1, MAX_ALTERNATIVES + 1),
    }
    context |= differences_page(request, plan, against)
    return render(request, "plans/compare.html", plan_context(request, plan) | context)
