"""The executive's own pages. A manager opens the same ones to record on their behalf."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from scheduler.display.labels import period_label
from scheduler.engine.problem import dates_between
from scheduler.forms.fields import DayField
from scheduler.models import Executive
from scheduler.services.access import own_executive, recordable_executives
from scheduler.services.company.working_days import month_of, next_month, previous_month
from scheduler.services.field.day_sheet import (
    DaySheet,
    count_states,
    days_of,
    total_distance,
    with_last_notes,
)
from scheduler.services.field.visit_history import Agenda, VisitState, agenda_of
from scheduler.views.guards import Request

WEEK = timedelta(7)
DAY_NAMES = {-1: "Yesterday, ", 0: "Today, ", 1: "Tomorrow, "}


def fetch_executive(request: Request, executive_id: int) -> Executive:
    return get_object_or_404(recordable_executives(request.user), pk=executive_id)


def day_asked(request: Request) -> date:
    try:
        day: date = DayField().clean(request.POST.get("day") or request.GET.get("day"))
    except forms.ValidationError:
        return timezone.localdate()
    return day


def day_url(executive: Executive, day: date) -> str:
    return reverse("field_visits", args=[executive.pk], query={"day": str(day)})


def day_context(executive: Executive, day: date) -> dict[str, Any]:
    agenda = agenda_of(executive, day - WEEK, day + 2 * WEEK)
    return sheet_context(agenda, days_of(agenda, day, day)[0])


def sheet_context(agenda: Agenda, sheet: DaySheet) -> dict[str, Any]:
    day = sheet.date
    before, after = dates_between(day - WEEK, day)[:-1], dates_between(day, day + 2 * WEEK)[1:]
    return _frame(agenda.executive, day, day - timedelta(1), day + timedelta(1)) | {
        "tab": "today" if day == agenda.today else "",
        "day": with_last_notes(agenda.executive, sheet),
        "day_name": DAY_NAMES.get((day - agenda.today).days, ""),
        "unmarked": [v for each in before for v in agenda.visits_on(each) if v.state == VisitState.UNMARKED],
        "next_visits": next(filter(agenda.visits_on, after), None),
    }


def week_context(executive: Executive, asked: date, sheets: list[DaySheet]) -> dict[str, Any]:
    monday = sheets[0].date
    return _frame(executive, asked, monday - WEEK, monday + WEEK) | _span(sheets) | {"tab": "week"}


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def today(request: Request) -> HttpResponse:
    executive = own_executive(request.user)
    return day(request, executive.pk) if executive else redirect("home")


def day(request: Request, executive_id: int) -> HttpResponse:
    context = day_context(fetch_executive(request, executive_id), day_asked(request))
    return render(request, "field/day.html", context)


def week(request: Request, executive_id: int) -> HttpResponse:
    executive, asked = fetch_executive(request, executive_id), day_asked(request)
    sheets = _sheets(executive, monday_of(asked), monday_of(asked) + timedelta(6))
    return render(request, "field/week.html", week_context(executive, asked, sheets))


def month(request: Request, executive_id: int) -> HttpResponse:
    executive, asked = fetch_executive(request, executive_id), day_asked(request)
    context = _frame(executive, asked, previous_month(asked), next_month(asked))
    sheets = _sheets(executive, *month_of(asked))
    context |= _span(sheets) | {"tab": "month", "weeks": _weeks(sheets)}
    return render(request, "field/month.html", context)


def _frame(executive: Executive, asked: date, previous: date, following: date) -> dict[str, Any]:
    return {
        "executive": executive,
        "asked": asked,
        "today": timezone.localdate(),
        "previous": previous,
        "next": following,
    }


def _sheets(executive: Executive, start: date, end: date) -> list[DaySheet]:
    return days_of(agenda_of(executive, start, end), start, end)


def _span(days: list[DaySheet]) -> dict[str, Any]:
    visits = [stop.visit for each in days for stop in each.stops]
    return {
        "title": period_label(days[0].date, days[-1].date),
        "days": days,
        "plans": list(dict.fromkeys(each.plan for each in days if each.plan)),
        "total": len(visits),
        "counts": count_states(visits),
        "distance": total_distance(days),
    }


def _weeks(days: list[DaySheet]) -> list[list[DaySheet | None]]:
    cells = [*[None] * days[0].date.weekday(), *days, *[None] * (6 - days[-1].date.weekday())]
    return [cells[first : first + 7] for first in range(0, len(cells), 7)]
