from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.models import Plan
from scheduler.services.errors import Refused
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team import bulk
from scheduler.services.workers import dispatch
from scheduler.views.downloads import download
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.months import month_asked, to_month

REFUSALS_SHOWN = 5


@managers_only
def progress(request: Request) -> HttpResponse:
    month = month_asked(request)
    rows = bulk.team_rows(request.user, month)
    planning = sum(row.is_planning for row in rows)
    context = {
        "month": month,
        "rows": rows,
        "statuses": [row.status for row in rows],
        "planning": planning,
        "finished": len(rows) - planning,
        "undecided": sum(bool(row.reason) for row in rows),
        "no_worker": planning and not dispatch.workers_alive(),
    }
    return render(request, "team/progress.html" if request.htmx else "team/team.html", context)


@require_POST
@managers_only
def plan_all(request: Request) -> HttpResponse:
    month = month_asked(request)
    started, refusals = bulk.plan_team(request.user, month, drafts_too="drafts_too" in request.POST)
    for refusal in refusals[:REFUSALS_SHOWN]:
        messages.warning(request, refusal)
    if others := refusals[REFUSALS_SHOWN:]:
        messages.warning(request, f"{len(others)} more could not start. Choose Plan on a row to see why.")
    if not (started or refusals):
        messages.info(request, "Nobody is waiting for a plan. Published and edited plans stay as they are.")
    return to_month("team", month)


@require_POST
@managers_only
def cancel_all(request: Request) -> HttpResponse:
    month = month_asked(request)
    bulk.cancel_all(request.user, month)
    messages.info(request, "Planning is cancelled. The plans that were finished are kept.")
    return to_month("team", month)


@managers_only
def choose_drafts(request: Request) -> HttpResponse:
    month = month_asked(request)
    return render(request, "team/publish.html", {"month": month, "drafts": bulk.drafts(request.user, month)})


@managers_only
def draft_changes(request: Request, plan_id: int) -> HttpResponse:
    """Asked for each row as it comes into view, since finding out means reading the whole region."""
    changes = changes_since(fetch(request, Plan, plan_id).snapshot)
    return render(request, "team/draft_changes.html", {"changes": changes})


@require_POST
@managers_only
def publish(request: Request) -> HttpResponse:
    month, ticked = month_asked(request), request.POST.getlist
    try:
        count = bulk.publish_together(request.user, month, ticked("plans"), ticked("confirmed"))
    except Refused as refusal:
        messages.error(request, f"Nothing was published. {refusal}")
        return to_month("team_drafts", month)
    messages.success(request, f"Published {counted(count, 'plan')}.")
    return to_month("home", month)


@managers_only
def workbook(request: Request) -> HttpResponse:
    month = month_asked(request)
    return download(bulk.workbook_of(request.user, month), f"Team, {month:%B %Y}.xlsx")
