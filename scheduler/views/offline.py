"""What a phone keeps for when it has no signal. static/js/field/ stores and shows it."""

from datetime import date, timedelta
from pathlib import Path
from typing import Any

from csp.utils import build_policy
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from scheduler.services.field.day_sheet import days_of
from scheduler.services.field.visit_history import agenda_of
from scheduler.views.field import WEEK, fetch_executive, monday_of, sheet_context, week_context
from scheduler.views.guards import Request


@login_not_required
@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a worker can answer only for addresses below its own."""
    script = Path(settings.ASSETS_DIR, "static/js/field/worker.js").read_bytes()
    return HttpResponse(script, "text/javascript; charset=utf-8", headers={"Cache-Control": "no-cache"})


@require_safe
def kept_week(request: Request, executive_id: int) -> JsonResponse:
    """This week and the next as finished pages, and from yesterday on a Monday."""
    executive, today = fetch_executive(request, executive_id), timezone.localdate()
    monday = monday_of(today)
    first, last = min(monday, today - timedelta(1)), monday + timedelta(13)
    agenda = agenda_of(executive, first, last + WEEK)
    sheets = days_of(agenda, first, last)

    def html(template: str, context: dict[str, Any]) -> str:
        # Messages are left for the page that the executive opens next.
        return render_to_string(template, context | {"kept": True, "messages": ()}, request)

    def page(paths: list[str], start: date, end: date, text: str) -> dict[str, Any]:
        return {"paths": paths, "first": start, "last": end, "html": text}

    day_paths = [reverse("home"), reverse("field_today"), reverse("field_visits", args=[executive.pk])]
    pages = [
        page(day_paths, sheet.date, sheet.date, html("field/day.html", sheet_context(agenda, sheet)))
        for sheet in sheets
    ]
    for week in (sheets[-14:-7], sheets[-7:]):
        text = html("field/week.html", week_context(executive, week[0].date, week))
        pages.append(page([reverse("field_week", args=[executive.pk])], week[0].date, week[-1].date, text))
    span = {"executive": executive, "asked": today, "today": today, "first": first, "last": last}
    return JsonResponse(
        {
            "zone": timezone.get_current_timezone_name(),
            "headers": {
                "Content-Type": "text/html; charset=utf-8",
                "Content-Security-Policy": build_policy(),
            },
            "pages": pages,
            "needs_signal": html("field/needs_signal.html", span),
        }
    )
