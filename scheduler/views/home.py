from contextlib import suppress
from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from scheduler.display.labels import day_label
from scheduler.forms.fields import DayField
from scheduler.forms.imports import SPREADSHEETS
from scheduler.models import Customer, Period
from scheduler.services.access import Role, managed
from scheduler.services.company.working_days import calendars_without_holidays, month_of
from scheduler.services.errors import Refused
from scheduler.services.team import month_status
from scheduler.views.guards import Request, managers_only, role
from scheduler.views.months import month_asked, to_month

RECENT_PERIODS = 8


def home(request: Request) -> HttpResponse:
    if role(request) == Role.EXECUTIVE:
        return redirect("field_today")
    if not role(request).manages:
        return render(request, "home/no_role.html")
    month = month_asked(request)
    statuses = month_status.month_statuses(request.user, month)
    shown = [status.period.pk for status in statuses if status.period]
    others = managed(Period, request.user).exclude(pk__in=shown)
    waiting = [status for status in statuses if status.needs_plan]
    bare = calendars_without_holidays([status.executive for status in waiting], month.year)
    context = {
        "is_empty": not managed(Customer, request.user).exists(),
        "spreadsheets": SPREADSHEETS,
        "month": month,
        "month_end": month_of(month)[1],
        "statuses": statuses,
        "waiting": waiting,
        "bare_calendars": [(calendar, calendar.year_url(month.year)) for calendar in bare],
        "planned": any(status.period for status in statuses),
        "stranded": month_status.stranded_customers(request.user),
        "meetings": month_status.team_meetings(request.user, month),
        "others": others.order_by("-pk")[:RECENT_PERIODS],
    }
    return render(request, "home/home.html", context)


@require_POST
@managers_only
def team_meeting(request: Request) -> HttpResponse:
    month = month_asked(request)
    try:
        day = _meeting_day(request, month)
        month_status.set_team_meeting(request.user, month, day)
    except Refused as error:
        messages.error(request, str(error))
    else:
        done = f"The team meets at head office on {day_label(day)}." if day else "The meeting is removed."
        messages.success(request, done)
    return to_month("home", month)


def _meeting_day(request: Request, month: date) -> date | None:
    with suppress(forms.ValidationError):
        day: date | None = DayField(required=False).clean(request.POST.get("date"))
        if day is None or month_of(day) == month_of(month):
            return day
    raise Refused(f"Choose a date in {month:%B %Y} for the meeting.")
