from datetime import date

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.models import Plan
from scheduler.services.errors import Refused
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team import publishing, starting, workbooks
from scheduler.services.team.progress import team_rows
from scheduler.services.workers import dispatch
from scheduler.views.downloads import download
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.months import month_asked, to_month

NAMES_SHOWN = 5
# Drawing a row takes time that the site and the workers share, so a longer list is polled less often.
ROWS_A_SECOND = 150


@managers_only
def progress(request: Request) -> HttpResponse:
    month = month_asked(request)
    rows = team_rows(request.user, month)
    planning = sum(row.is_planning for row in rows)
    context = {
        "month": month,
        "rows": rows,
        "statuses": [row.status for row in rows],
        "planning": planning,
        "finished": len(rows) - planning,
        "undecided": sum(bool(row.reason or row.status.refusal) for row in rows if not row.is_planning),
        "no_worker": planning and not dispatch.workers_alive(),
        "poll_seconds": 1 + len(rows) // ROWS_A_SECOND,
    }
    return render(request, "team/progress.html" if request.htmx else "team/team.html", context)


@require_POST
@managers_only
def plan_all(request: Request) -> HttpResponse:
    month, asked = month_asked(request), request.POST
    if not starting.plan_team(request.user, month, "drafts_too" in asked, "whole_month" in asked):
        messages.info(request, "Nobody is waiting for a plan. Published and edited plans stay as they are.")
    return to_month("team", month)


@require_POST
@managers_only
def cancel_all(request: Request) -> HttpResponse:
    month = month_asked(request)
    starting.cancel_all(request.user, month)
    messages.info(request, "Planning is cancelled. The plans that were finished are kept.")
    return to_month("team", month)


@managers_only
def choose_drafts(request: Request) -> HttpResponse:
    month = month_asked(request)
    context = {"month": month, "drafts": publishing.drafts(request.user, month)}
    return render(request, "team/publish.html", context)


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
        count, held_back = publishing.publish_together(
            request.user, month, ticked("plans"), ticked("confirmed")
        )
    except Refused as refusal:
        messages.error(request, f"Nothing was published. {refusal}")
        return to_month("team_drafts", month)
    if count:
        messages.success(request, f"Published {counted(count, 'plan')}.")
    if held_back:
        names = ", ".join(draft.status.executive.name for draft in held_back[:NAMES_SHOWN])
        others = f" and {len(held_back) - NAMES_SHOWN} more" if held_back[NAMES_SHOWN:] else ""
        messages.warning(
            request, f"Not published, since it would change days that have happened: {names}{others}."
        )
    return to_month("team_drafts" if held_back else "home", month)


@managers_only
def workbook(request: Request) -> HttpResponse:
    """Answers with the file however long that takes. For a large team, the button orders one instead."""
    month = month_asked(request)
    return _download(workbooks.workbook_of(request.user, month), month)


@require_POST
@managers_only
def order_workbook(request: Request) -> HttpResponse:
    return redirect(workbooks.order(request.user, month_asked(request)))


@managers_only
def workbook_progress(request: Request, workbook_id: int) -> HttpResponse:
    ordered = get_object_or_404(workbooks.ordered_by(request.user), pk=workbook_id)
    context = {
        "workbook": ordered,
        "trouble": workbooks.trouble_with(ordered),
        "no_worker": not dispatch.workers_alive(),
    }
    return render(request, "team/workbook.html", context)


@managers_only
def workbook_file(request: Request, workbook_id: int) -> HttpResponse:
    ordered = get_object_or_404(workbooks.ordered_by(request.user), pk=workbook_id)
    if ordered.content is None:
        return redirect(ordered)
    return _download(bytes(ordered.content), ordered.month)


def _download(content: bytes, month: date) -> HttpResponse:
    return download(content, f"Team, {month:%B %Y}.xlsx")
