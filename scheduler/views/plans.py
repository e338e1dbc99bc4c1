"""Looking at a plan: the grid, the day list, the print view, the workbook and the history."""

from itertools import pairwise
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from scheduler.display.broken_rules import broken_rules
from scheduler.display.grid import DayColumn, Grid, with_idle_days
from scheduler.exchange.workbook import grid_workbook
from scheduler.forms.schedule import METHOD_NAMES
from scheduler.models import Plan, PlanChange, Run
from scheduler.services.access import display_name, readable_plans
from scheduler.services.driving.savings import known_offers
from scheduler.services.field.customer_history import marks_on
from scheduler.services.field.past import first_editable_day
from scheduler.services.plans.situation import Situation
from scheduler.views.downloads import download
from scheduler.views.guards import Request, fetch, managers_only

ROWS_A_PAGE = 200
VISITS_A_PAGE = 1_500
CHANGES_A_PAGE = 100
MOST_CUSTOMERS_CHECKED_FIRST = 500


def readable_plan(request: Request, plan_id: int) -> Plan:
    plan = get_object_or_404(readable_plans(request.user).select_related("period", "snapshot"), pk=plan_id)
    plan.snapshot.period = plan.period
    return plan


def plan_context(request: Request, plan: Plan) -> dict[str, Any]:
    """What plans/base.html draws around every tab."""
    situation = Situation(plan, request.user)
    return {
        "plan": plan,
        "period": plan.period,
        "grid": plan.grid,
        "situation": situation,
        "manages": situation.manages,
        "can_plan": situation.can_plan,
    }


def month_shown(request: Request, grid: Grid) -> dict[str, Any]:
    """A long plan is shown a month at a time."""
    months = {f"{columns[0].day:%Y-%m}": columns for columns in grid.months}
    columns = months.get(request.GET.get("month", ""), grid.months[0])
    return {"columns": columns, "months": [each[0].day for each in grid.months]}


def grid_page(request: Request, grid: Grid) -> dict[str, Any]:
    """What plans/grid_table.html needs: one month of one page of the customers searched for."""
    search = request.GET.get("q", "").strip()
    rows = grid.rows_named(search) if search or "all" in request.GET else grid.due_rows
    page = Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page"))
    not_due = len(grid.rows) - len(grid.due_rows)
    found = {"page": page, "rows": page, "search": search, "not_due": not_due}
    return {"grid": grid, **found, **month_shown(request, grid)}


def grid(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    return draw_grid(request, plan)


def draw_grid(request: Request, plan: Plan, **about_the_edit: Any) -> HttpResponse:
    context = plan_context(request, plan) | grid_page(request, plan.grid) | about_the_edit
    # Whether a plan is out of date is the slowest thing to find out. An edit cannot change it.
    if not about_the_edit and len(plan.grid.rows) <= MOST_CUSTOMERS_CHECKED_FIRST:
        context["changes"] = context["situation"].changes
    elif not about_the_edit:
        context["asks_later"] = context["manages"]
    editable = context["situation"].can_edit
    context |= {
        "page_path": plan.get_absolute_url(),
        "broken": broken_rules(plan.grid),
        "editable": editable,
        "first_editable_day": first_editable_day(plan) if editable else None,
        "outcomes": marks_on(plan),
        "search_facts": _search_facts(plan) if context["manages"] else None,
        "offers": known_offers(plan) if editable else None,
    }
    return render(request, "plans/grid.html", context)


def _search_facts(plan: Plan) -> dict[str, Any] | None:
    """For Details. The run's whole result holds every visit again, so it is not read."""
    run = Run.objects.filter(pk=plan.run_id or 0)
    facts = run.values("method", bound=F("result_json__bound"), seconds=F("result_json__seconds")).first()
    return {**facts, "method": METHOD_NAMES[facts["method"]]} if facts else None


@managers_only
def out_of_date(request: Request, plan_id: int) -> HttpResponse:
    """The notice that a large region's grid does not wait for."""
    plan = fetch(request, Plan, plan_id)
    situation = Situation(plan, request.user)
    context = {"plan": plan, "period": plan.period, "can_plan": situation.can_plan}
    return render(request, "plans/out_of_date.html", context | {"changes": situation.changes})


def days(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    context = plan_context(request, plan) | month_shown(request, plan.grid)
    page = _page_of_days(request, context["columns"])
    context |= {"page": page, "days": with_idle_days(page)}
    return render(request, "plans/days.html", context)


def _page_of_days(request: Request, columns: tuple[DayColumn, ...]) -> Page:
    busiest = max(1, *(column.total for column in columns))
    return Paginator(columns, max(1, VISITS_A_PAGE // busiest)).get_page(request.GET.get("page"))


def print_view(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    context = {
        "plan": plan,
        "grid": plan.grid,
        "rows": plan.grid.due_rows,
        "visited_days": [(column,) for column in plan.grid.columns if column.codes],
        "broken": broken_rules(plan.grid),
    }
    return render(request, "plans/print.html", context)


def workbook(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    return download(grid_workbook(plan.grid), f"Visits, {plan.period}.xlsx")


@managers_only
def history(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    changes = PlanChange.objects.filter(plan__period=plan.period).values(
        "author", "at", "text", "plan", "plan__number"
    )
    published = plan.period.plans.filter(version__isnull=False).select_related("published_by")
    versions = list(published.defer(*Plan.BULKY).order_by("-version"))
    context = {
        "versions": [
            (new, display_name(new.published_by), old) for new, old in pairwise([*versions, None]) if new
        ],
        "page": Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "plans/history.html", plan_context(request, plan) | context)
