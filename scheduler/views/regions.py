"""The team's regions on one map, and the proposal that balances them."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from scheduler.display.drawing import Line, Pin
from scheduler.display.grid import class_colour
from scheduler.display.labels import counted
from scheduler.engine.whereabouts import ALWAYS_BELIEVED_KM
from scheduler.forms.maps import SwapForm
from scheduler.models import Executive, Proposal
from scheduler.services.company import locations
from scheduler.services.errors import Refused
from scheduler.services.regions import balancing
from scheduler.services.regions.proposal_preview import ProposalPreview, Transfer
from scheduler.services.regions.workload import Load, team_of
from scheduler.services.workers import dispatch
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.maps import drawing, region_pins
from scheduler.views.months import month_asked, to_month

REGIONS_A_PAGE = 30


class NumberedRegion(NamedTuple):
    """A region with the number and the colour that stand for it on the map."""

    load: Load
    number: int
    colour: int


def _numbered(loads: list[Load]) -> list[NumberedRegion]:
    return [NumberedRegion(load, place + 1, class_colour(place)) for place, load in enumerate(loads)]


def _pins(regions: list[NumberedRegion]) -> list[Pin]:
    return [pin for load, number, colour in regions for pin in region_pins(load.survey, colour, str(number))]


def _own_proposal(request: Request, proposal_id: int) -> Proposal:
    return get_object_or_404(Proposal, created_by=request.user, pk=proposal_id)


@managers_only
def regions(request: Request) -> HttpResponse:
    month = month_asked(request)
    page = Paginator(team_of(request.user), REGIONS_A_PAGE).get_page(request.GET.get("page"))
    shown = _numbered([Load(executive, month) for executive in page])
    pending = Proposal.objects.filter(created_by=request.user).exclude(state=Proposal.State.ACCEPTED)
    context = {
        "month": month,
        "page": page,
        "regions": shown,
        "surveys": [each.load.survey for each in shown],
        "drawing": drawing(_pins(shown)),
        "proposal": pending.filter(month=month).first(),
    }
    return render(request, "maps/regions.html", context)


@require_POST
@managers_only
def swap(request: Request, executive_id: int) -> HttpResponse:
    executive, form = fetch(request, Executive, executive_id), SwapForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    try:
        if form.cleaned_data["base"]:
            locations.swap_base(executive)
            swapped = f"the base of {executive.name}"
        else:
            swapped = counted(locations.swap_customers(executive, form.cleaned_data["customer"]), "customer")
        messages.success(request, f"Swapped latitude and longitude for {swapped}.")
    except Refused as error:
        messages.error(request, str(error))
    return to_month("regions", month_asked(request))


@require_POST
@managers_only
def balance(request: Request) -> HttpResponse:
    month = month_asked(request)
    try:
        return redirect(balancing.propose(request.user, month))
    except Refused as error:
        messages.error(request, str(error))
        return to_month("regions", month)


@managers_only
def proposal(request: Request, proposal_id: int) -> HttpResponse:
    if request.htmx:
        return _progress(request, proposal_id)
    found = _own_proposal(request, proposal_id)
    context: dict[str, Any] = {"proposal": found, "month": found.month}
    if found.is_active:
        context["workers_alive"] = dispatch.workers_alive()
    elif found.is_ready:
        preview = ProposalPreview.of(found)
        context |= _shown(preview) if preview else {"stale": balancing.STALE}
    return render(request, "maps/proposal.html", context)


def _progress(request: Request, proposal_id: int) -> HttpResponse:
    """A proposal may have been replaced from another tab while this one waited."""
    found = Proposal.objects.filter(created_by=request.user, pk=proposal_id).first()
    if found is None:
        return HttpResponseClientRedirect(reverse("regions"))
    if not found.is_active:
        return HttpResponseClientRefresh()
    return render(
        request, "maps/progress.html", {"proposal": found, "workers_alive": dispatch.workers_alive()}
    )


def _shown(preview: ProposalPreview) -> dict[str, Any]:
    numbered = {each.load.executive.pk: each for each in _numbered(list(preview.loads.values()))}
    moving = [(each, numbered[each.source.pk], numbered[each.target.pk]) for each in preview.transfers]
    pins = [pin for each, _, target in moving if (pin := _transfer_pin(each, target))]
    lines = [line for each, _, target in moving if (line := _transfer_line(each, target))]
    return {
        "preview": preview,
        "moving": moving,
        "far_km": ALWAYS_BELIEVED_KM,
        "regions": [(each, preview.totals_after(pk)) for pk, each in numbered.items()],
        "drawing": drawing([*_pins(list(numbered.values())), *pins], lines),
    }


def _transfer_pin(transfer: Transfer, target: NumberedRegion) -> Pin | None:
    point, note = transfer.customer.location, f"From {transfer.source.name} to {transfer.target.name}"
    return point and Pin(point, str(transfer.customer), note, f"→{target.number}", "stop", target.colour)


def _transfer_line(transfer: Transfer, target: NumberedRegion) -> Line | None:
    point, base = transfer.customer.location, transfer.target.location
    title = f"{transfer.customer} to {transfer.target.name}"
    return (
        point and base and Line([point, base], title, transfer.customer.code, target.colour, is_dashed=True)
    )


@require_POST
@managers_only
def accept(request: Request, proposal_id: int) -> HttpResponse:
    found = _own_proposal(request, proposal_id)
    try:
        balancing.accept(found)
    except Refused as error:
        messages.error(request, str(error))
    else:
        moved = counted(len(found.moves), "customer")
        messages.success(
            request, f"Moved {moved}. Existing plans stay as they are until you plan them again."
        )
    return to_month("regions", found.month)


@require_POST
@managers_only
def discard(request: Request, proposal_id: int) -> HttpResponse:
    found = _own_proposal(request, proposal_id)
    found.delete()
    return to_month("regions", found.month)
