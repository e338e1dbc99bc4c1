from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from scheduler.models import Executive
from scheduler.services.access import managed
from scheduler.services.company.classes import class_colours
from scheduler.services.team.dashboard import Dashboard, Tally, dashboard
from scheduler.views.guards import Request, managers_only
from scheduler.views.months import month_asked

EXECUTIVES_A_PAGE = 50
OVERDUE_SHOWN = 15


@managers_only
def overview(request: Request) -> HttpResponse:
    month = month_asked(request, timezone.localdate().replace(day=1))
    everyone = list(managed(Executive, request.user))
    chosen = _chosen(everyone, request.GET.get("executive", ""))
    board = dashboard([chosen] if chosen else everyone, month)
    context = {
        "month": month,
        "everyone": everyone,
        "chosen": chosen,
        "board": board,
        "tally": board.team.tally,
    }
    return render(request, "dashboard/dashboard.html", context | _tables(board, request.GET.get("page")))


def _chosen(everyone: Sequence[Executive], asked: str) -> Executive | None:
    chosen = next((each for each in everyone if str(each.pk) == asked), None)
    if asked and chosen is None:
        raise Http404
    return chosen


def _tables(board: Dashboard, page: str | None) -> dict[str, Any]:
    colours, by_class = class_colours(), board.team.by_class
    names = [name for name in {**colours, **by_class} if name in by_class]
    rows = [
        {
            "executive": executive,
            "tally": figures.tally,
            "classes": [figures.by_class.get(name, Tally()) for name in names],
            "loads": [tally.total for tally in figures.by_day.values()],
        }
        for executive, figures in board.executives.items()
        if executive.active or figures.by_class
    ]
    return {
        "classes": [(name, colours.get(name, 0), by_class[name]) for name in names],
        "overdue": [
            (each, board.classes[each.code], colours.get(board.classes[each.code], 0))
            for each in board.overdue[:OVERDUE_SHOWN]
        ],
        "page": Paginator(rows, EXECUTIVES_A_PAGE).get_page(page),
        "top_load": max(
            (day.total for each in board.executives.values() for day in each.by_day.values()), default=0
        ),
    }
