"""Holidays from a calendar file or a spreadsheet: upload, tick, add."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.exchange.holidays import read_holidays
from scheduler.exchange.tables import OpenQuestion, UnreadableFile
from scheduler.exchange.tables.table import DATE_ORDERS
from scheduler.forms.calendars import HolidayFileForm, YearsForm
from scheduler.forms.imports import answered_questions
from scheduler.forms.rendering import error_text
from scheduler.models import HolidayCalendar, Upload
from scheduler.services.company import holidays
from scheduler.services.imports import uploads
from scheduler.views.calendars import year_asked
from scheduler.views.guards import Request, admins_only, fetch
from scheduler.views.imports import own_upload


@require_POST
@admins_only
def upload(request: Request, calendar_id: int) -> HttpResponse:
    calendar, year = fetch(request, HolidayCalendar, calendar_id), year_asked(request)
    form = HolidayFileForm(request.POST, request.FILES)
    if not form.is_valid():
        messages.error(request, error_text(form))
        return redirect(calendar.year_url(year))
    kept = uploads.keep(request.user, *form.cleaned_data["file"])
    uploads.save_answers(kept, {"years": [year, year]})
    return redirect("calendar_import", calendar.pk, kept.pk)


@admins_only
def review(request: Request, calendar_id: int, upload_id: int) -> HttpResponse:
    calendar, kept = fetch(request, HolidayCalendar, calendar_id), own_upload(request, upload_id)
    first, last = kept.answers.get("years", [year_asked(request)] * 2)
    if request.method == "POST" and request.POST.get("action") != "add":
        _revise(request, kept)
        return redirect("calendar_import", calendar.pk, kept.pk)
    context = _reading(calendar, kept, range(first, last + 1))
    if request.method == "POST" and context.get("offers"):
        _add(request, calendar, context["offers"])
        return redirect(calendar.year_url(first))
    context |= {
        "calendar": calendar,
        "upload": kept,
        "back": calendar.year_url(first),
        "date_orders": DATE_ORDERS,
    }
    context["years_form"] = YearsForm(initial={"year": first, "last_year": last})
    return render(request, "calendars/import.html", context)


def _revise(request: Request, kept: Upload) -> None:
    answers, form = kept.answers | answered_questions(request.POST), YearsForm(request.POST)
    if form.is_valid():
        answers["years"] = [form.cleaned_data["years"][0], form.cleaned_data["years"][-1]]
    else:
        messages.error(request, error_text(form))
    uploads.save_answers(kept, answers)


def _reading(calendar: HolidayCalendar, kept: Upload, years: range) -> dict[str, Any]:
    try:
        found = read_holidays(bytes(kept.content), years, uploads.table_answers(kept))
    except OpenQuestion as stop:
        return {"questions": [stop.question]}
    except UnreadableFile as error:
        return {"refusal": str(error)}
    if found.questions:
        return {"questions": found.questions}
    # Past years are of interest only when they are all that the file has.
    others = sorted(year for year in found.other_years if year > years[0] or not found.names)
    return {
        "found": found,
        "other_years": others,
        "offers": holidays.offers(calendar, found),
    }


def _add(request: Request, calendar: HolidayCalendar, offers: list[holidays.HolidayChoice]) -> None:
    ticked = set(request.POST.getlist("date"))
    names = {offer.date: offer.name for offer in offers if str(offer.date) in ticked and not offer.is_present}
    holidays.add(calendar, names)
    messages.success(request, f"Added {counted(len(names), 'holiday')}.")
