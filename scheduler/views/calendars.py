"""The admin's calendars: a year at a glance, and the ways to fill one."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.forms.calendars import CorrectionForm, FillForm, HolidayFileForm, YearField
from scheduler.forms.fields import FIRST_DAY, LAST_DAY
from scheduler.forms.rendering import error_text
from scheduler.models import HolidayCalendar
from scheduler.services.company import holidays
from scheduler.services.company.calendar_year import year_of
from scheduler.services.company.working_days import next_month
from scheduler.views.guards import Request, admins_only, fetch


def year_asked(request: Request) -> int:
    """The year in the request; failing that, the year of the month that is planned next."""
    try:
        year: int = YearField().clean(request.POST.get("year") or request.GET.get("year"))
    except forms.ValidationError:
        return next_month(timezone.localdate()).year
    return year


@admins_only
def first_calendar(request: Request) -> HttpResponse:
    calendar = HolidayCalendar.objects.order_by("pk").first()
    return _year_page(request, calendar) if calendar else render(request, "calendars/none.html")


@admins_only
def calendar_year(request: Request, calendar_id: int) -> HttpResponse:
    return _year_page(request, fetch(request, HolidayCalendar, calendar_id))


def _year_page(request: Request, calendar: HolidayCalendar) -> HttpResponse:
    year = year_asked(request)
    place = {name: getattr(calendar, name) for name in ("country", "state", "categories")}
    context = {
        "calendar": calendar,
        "calendars": HolidayCalendar.objects.all(),
        "year": year,
        "previous": year - 1 if year > FIRST_DAY.year else None,
        "next": year + 1 if year < LAST_DAY.year else None,
        "weekdays": WEEKDAYS.values(),
        "glance": year_of(calendar, year),
        "holidays": calendar.holidays.filter(date__year=year),
        "removed": holidays.removed(calendar).filter(date__year=year),
        "corrections": holidays.corrections(calendar, year),
        "executives": calendar.executives.filter(active=True),
        "fill_form": FillForm(initial=place | {"year": year}),
        "file_form": HolidayFileForm(),
    }
    return render(request, "calendars/year.html", context)


@admins_only
def states(request: Request) -> HttpResponse:
    form = FillForm(initial={"country": request.GET.get("country")})
    return render(request, "calendars/states.html", {"fill_form": form})


@require_POST
@admins_only
def fill(request: Request, calendar_id: int) -> HttpResponse:
    calendar, form = fetch(request, HolidayCalendar, calendar_id), FillForm(request.POST)
    if form.is_valid():
        offers, warnings = holidays.fill(calendar, **form.cleaned_data)
        messages.add_message(request, messages.SUCCESS if offers else messages.WARNING, _filled(offers))
        for warning in warnings:
            messages.warning(request, warning)
    else:
        messages.error(request, f"Choose a country, and one of its states if you like. {error_text(form)}")
    return redirect(calendar.year_url(year_asked(request)))


def _filled(offers: list[holidays.HolidayChoice]) -> str:
    if not offers:
        return "No public holidays are known for that place and year. Import them, or add them one by one."
    added = sum(offer.is_new for offer in offers)
    removed = sum(offer.was_removed for offer in offers)
    corrected = sum(bool(offer.corrects) for offer in offers)
    sentences = (
        f"Added {counted(added, 'holiday')}." if added else "There was nothing new to add.",
        added and "Check them against the official list: festival dates can differ by a day.",
        removed and f"Left out {removed} that had been deleted or moved.",
        corrected and f"The list now has another date for {counted(corrected, 'holiday')}: choose below.",
    )
    return " ".join(sentence for sentence in sentences if sentence)


@require_POST
@admins_only
def correct(request: Request, calendar_id: int) -> HttpResponse:
    calendar, form = fetch(request, HolidayCalendar, calendar_id), CorrectionForm(request.POST)
    if form.is_valid():
        holidays.settle_correction(calendar, form.cleaned_data["date"], accept=form.cleaned_data["accept"])
    return redirect(calendar.year_url(year_asked(request)))


@require_POST
@admins_only
def restore(request: Request, calendar_id: int) -> HttpResponse:
    calendar = fetch(request, HolidayCalendar, calendar_id)
    dates = set(request.POST.getlist("date"))
    holidays.add(
        calendar, {row.date: row.name for row in holidays.removed(calendar) if str(row.date) in dates}
    )
    return redirect(calendar.year_url(year_asked(request)))
