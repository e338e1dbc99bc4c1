from calendar import day_name
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from scheduler.display.drawing import Pin
from scheduler.display.grid import class_colour
from scheduler.display.labels import counted
from scheduler.display.travel import duration_label
from scheduler.forms.rendering import error_text
from scheduler.forms.standing_week import MoveForm
from scheduler.models import Customer, Executive
from scheduler.notation.standing_days import WEEK_NAMES, week_of
from scheduler.services.access import managed
from scheduler.services.errors import Refused
from scheduler.services.rhythms import standing_week as weeks
from scheduler.services.rhythms.standing_week import StandingWeek, Weekday
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.maps import drawing

NAMES_IN_A_MESSAGE = 5


@managers_only
def show(request: Request, executive_id: int) -> HttpResponse:
    """`?propose=all` or `?propose=picked` shows a better week in its place, and stores nothing."""
    executive = fetch(request, Executive, executive_id)
    now, scope = weeks.standing_week(executive), request.GET.get("propose")
    if not now.customers:
        messages.info(
            request, f"{executive.name} has no weekly or fortnightly customers, so no standing week."
        )
        return redirect("executives")
    proposed = weeks.better_week(now, keep_typed=scope == "picked") if scope else None
    week = proposed or now
    moved = week.moved_from(now)
    in_use = weeks.on_standing_days(managed(Customer, request.user)).values("executive")
    context = {
        "executive": executive,
        "others": managed(Executive, request.user).filter(pk__in=in_use),
        "now": now,
        "week": week,
        "scope": scope,
        "proposed": proposed,
        "moved": moved,
        "typed_moved": sum(map(weeks.is_typed, moved)),
        "km_saved": now.km - week.km,
        "days": [_day(now, week, day) for day in week.weekdays],
        "this_week": WEEK_NAMES[week_of(timezone.localdate())],
        "has_fortnights": any(days.week is not None for days in week.days.values()),
        "form": MoveForm(now),
        "drawing": drawing(_pins(week)) if any(each.location for each in week.customers) else None,
    }
    return render(request, "executives/week.html", context)


@require_POST
@managers_only
def move(request: Request, executive_id: int) -> HttpResponse:
    executive = fetch(request, Executive, executive_id)
    form = MoveForm(weeks.standing_week(executive), request.POST)
    if not form.is_valid():
        messages.error(request, f"Nothing was moved. {error_text(form)}")
        return redirect("standing_week", executive_id)
    to = form.cleaned_data["to"]
    count, unable = weeks.move(executive, form.ticked(), to, form.cleaned_data["week"])
    if count or not unable:
        messages.success(request, f"Moved {counted(count, 'customer')} to {day_name[to]}, for new plans.")
    if unable:
        names = ", ".join(map(str, unable[:NAMES_IN_A_MESSAGE])) + ", …" * (len(unable) > NAMES_IN_A_MESSAGE)
        messages.warning(
            request, f"Not moved, being closed on {day_name[to]} or visited then already: {names}"
        )
    return redirect("standing_week", executive_id)


@require_POST
@managers_only
def adopt(request: Request, executive_id: int) -> HttpResponse:
    executive, keep_typed = fetch(request, Executive, executive_id), request.POST.get("scope") == "picked"
    try:
        count = weeks.adopt_better_week(executive, request.POST.get("week", ""), keep_typed)
    except Refused as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"This is now the standing week. {counted(count, 'customer')} moved.")
    return redirect("standing_week", executive_id)


def _day(now: StandingWeek, week: StandingWeek, day: Weekday) -> dict[str, Any]:
    def line(customer: Customer) -> dict[str, Any]:
        days, before = week.days[customer.code], now.days[customer.code]
        note = str(days) if len(days.weekdays) > 1 or days.week is not None else ""
        was = str(before) if days != before else ""
        return {"tick": f"{day.number}:{customer.pk}", "label": str(customer), "note": note, "was": was}

    return {
        "number": day.number,
        "name": day_name[day.number],
        "colour": class_colour(day.number),
        "most": day.most,
        "busiest": max(day.visits),
        "visits": day.visits,
        "hours": _hours(day),
        "is_too_long": day.is_too_long,
        "km": sum(day.km) / 2,
        "areas": [(area, list(map(line, customers))) for area, customers in day.areas],
    }


def _hours(day: Weekday) -> str:
    if day.working_minutes is None:
        return ""
    return f"About {duration_label(round(max(day.minutes), -1))} of {duration_label(day.working_minutes)}"


def _pins(week: StandingWeek) -> Iterator[Pin]:
    if base := week.executive.location:
        yield Pin(base, "Base", "Each day starts and ends here.", "⌂", "base")
    for customer in week.customers:
        if customer.location:
            days = week.days[customer.code]
            first, note = days.weekdays[0], "\n".join(filter(None, (customer.area, str(days))))
            yield Pin(customer.location, str(customer), note, day_name[first][:2], "dot", class_colour(first))
