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
from scheduler.services.field.day_sheet import Day, count_states, days_of
from scheduler.services.field.visit_history import State, agenda_of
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
    before, after = dates_between(day - WEEK, day)[:-1], dates_between(day, day + 2 * WEEK)[1:]
    return _frame(executive, day, day - timedelta(1), day + timedelta(1)) | {
        "day": days_of(agenda, day, day)[0],
        "day_name": DAY_NAMES.get((day - agenda.today).days, ""),
        "unmarked": [v for each in before for v in agenda.visits_on(each) if v.state == State.UNMARKED],
        "next_visits": next(filter(agenda.visits_on, after), None),
    }


def today(request: Request) -> HttpResponse:
    executive = own_executive(request.user)
    return day(request, executive.pk) if executive else redirect("home")


def day(request: Request, executive_id: int) -> HttpResponse:
    context = day_context(fetch_executive(request, executive_id), day_asked(request))
    return render(request, "field/day.html", context)


def week(request: Request, executive_id: int) -> HttpResponse:
    executive, asked = fetch_executive(request, executive_id), day_asked(request)
    monday = asked - timedelta(asked.weekday())
    context = _frame(executive, asked, monday - WEEK, monday + WEEK)
    return render(request, "field/week.html", context | _span(executive, monday, monday + timedelta(6)))


def month(request: Request, executive_id: int) -> HttpResponse:
    executive, asked = fetch_executive(request, executive_id), day_asked(request)
    context = _frame(executive, asked, previous_month(asked), next_month(asked))
    context |= _span(executive, *month_of(asked))
    return render(request, "field/month.html", context | {"weeks": _weeks(context["days"])})


def _frame(executive: Executive, asked: date, previous: date, following: date) -> dict[str, Any]:
    return {
        "executive": executive,
        "asked": asked,
        "today": timezone.localdate(),
        "previous": previous,
        "next": following,
    }


def _span(executive: Executive, start: date, end: date) -> dict[str, Any]:
    agenda = agenda_of(executive, start, end)
    days = days_of(agenda, start, end)
    visits = [stop.visit for each in days for stop in each.stops]
    return {
        "title": period_label(start, end),
        "days": days,
        "plans": list(dict.fromkeys(each.plan for each in days if each.plan)),
        "total": len(visits),
        "counts": count_states(visits),
        "km": sum(each.km or 0 for each in days),
    }


def _weeks(days: list[Day]) -> list[list[Day | None]]:
    cells = [*[None] * days[0].date.weekday(), *days, *[None] * (6 - days[-1].date.weekday())]
    return [cells[first : first + 7] for first in range(0, len(cells), 7)]
