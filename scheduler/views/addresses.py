"""Locate customers: looking addresses up, and deciding on the doubtful results."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from scheduler.display.drawing import Pin
from scheduler.display.labels import counted
from scheduler.forms.maps import DecisionForm
from scheduler.models import AddressLookup, Executive, Placing
from scheduler.models.fields import LocationSource
from scheduler.services.addresses import lookup, placings
from scheduler.services.addresses.geocoder import geocoder_host
from scheduler.services.addresses.placings import Unplaced
from scheduler.services.company.locations import Survey
from scheduler.services.errors import Refused
from scheduler.services.workers import dispatch
from scheduler.views.guards import Request, managers_only
from scheduler.views.maps import BACKGROUND, MOST_PINS_BEHIND, drawing, region_pins

DOUBTFUL_A_PAGE = 50
MOST_LISTED = 100


@managers_only
def locate(request: Request) -> HttpResponse:
    latest = lookup.latest(request.user)
    if request.htmx:
        is_active = latest and latest.is_active
        return (
            render(request, "maps/locating.html", _progress(latest))
            if is_active
            else HttpResponseClientRefresh()
        )
    unplaced, found_by = Unplaced(request.user), placings.found_by(request.user)
    doubtful = sorted(unplaced.in_state(Placing.State.DOUBTFUL), key=_the_least_sure_first)
    page = Paginator(doubtful, DOUBTFUL_A_PAGE).get_page(request.GET.get("page"))
    not_found = unplaced.in_state(Placing.State.NOT_FOUND)
    context = {
        "host": geocoder_host(),
        "to_ask": len(lookup.left_to_ask(unplaced)) if geocoder_host() else 0,
        "found_by": [(found_by[level], level) for level in LocationSource.values if level in found_by],
        "lacking_a_base": placings.lacking_a_base(request.user),
        "page": page,
        "drawing": drawing([*_pins_behind(list(page)), *_numbered_pins(list(page))]),
        "not_found": not_found,
        "rejected": unplaced.in_state(Placing.State.REJECTED),
        "most_listed": MOST_LISTED,
    }
    return render(request, "maps/locate.html", context | _progress(latest))


def _the_least_sure_first(placing: Placing) -> tuple[bool, str]:
    """Those whose town alone was found come last, so that a page of them can be accepted at once."""
    return placing.location_source == LocationSource.TOWN, placing.found


def _progress(latest: AddressLookup | None) -> dict[str, Any]:
    if not (latest and latest.is_active):
        return {"lookup": latest}
    return {"lookup": latest, "asked": lookup.asked_so_far(latest), "workers_alive": dispatch.workers_alive()}


def _numbered_pins(doubtful: Sequence[Placing]) -> Iterator[Pin]:
    for number, placing in enumerate(doubtful, start=1):
        if point := placing.location:
            note = f"{placing.found}\n{placing.doubt}"
            yield Pin(point, str(placing), note, str(number), "stop", key=str(placing.pk))


def _pins_behind(doubtful: Sequence[Placing]) -> list[Pin]:
    pins: list[Pin] = []
    for executive in Executive.objects.filter(pk__in={each.executive_id for each in doubtful}):
        pins += region_pins(Survey.of(executive), BACKGROUND)
        if len(pins) >= MOST_PINS_BEHIND:
            break
    return pins[:MOST_PINS_BEHIND]


@require_POST
@managers_only
def start(request: Request) -> HttpResponse:
    try:
        lookup.start(request.user)
    except Refused as error:
        messages.error(request, str(error))
    return redirect("locate")


@require_POST
@managers_only
def cancel(request: Request) -> HttpResponse:
    lookup.cancel(request.user)
    return redirect("locate")


@require_POST
@managers_only
def decide(request: Request) -> HttpResponse:
    form = DecisionForm(request.POST)
    form.is_valid()
    ids = form.cleaned_data.get("placing", [])
    if form.cleaned_data.get("reject"):
        count, done = placings.reject(request.user, ids), "Rejected"
    else:
        count, done = placings.accept(request.user, ids), "Accepted"
    if count:
        messages.success(request, f"{done} {counted(count, 'location')}.")
    else:
        messages.error(request, "Nothing changed. Tick at least one that is still waiting.")
    return redirect("locate")
