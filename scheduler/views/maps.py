"""A plan's Map tab, and what the location picker asks for."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.conf import settings
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from scheduler.display.drawing import Line, Pin, PlanMap, day_colour
from scheduler.display.grid import DayColumn
from scheduler.display.navigation import navigation_links
from scheduler.forms.maps import PickerForm, WaitForm
from scheduler.models import Executive
from scheduler.services.company.locations import Survey
from scheduler.services.driving import road_lines
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.plans import month_shown, plan_context, readable_plan

MOST_PINS_BEHIND = 300  # of a region, behind the points that a map is about
MOST_TRIES_FOR_ROADS = 15
BACKGROUND = 5  # the theme's quietest colour


def drawing(pins: Iterable[Pin], routes: Iterable[Line] = ()) -> dict[str, Any]:
    tiles = {
        "url": settings.TILE_URL,
        "credit": settings.TILE_ATTRIBUTION,
        "link": settings.TILE_ATTRIBUTION_URL,
    }
    return {"tiles": tiles, "pins": list(map(vars, pins)), "lines": list(map(vars, routes))}


def region_pins(survey: Survey, colour: int | None = None, label: str = "") -> Iterator[Pin]:
    executive = survey.executive
    if executive.location:
        yield Pin(
            executive.location, str(executive), "Base", label or "⌂", "base", colour, bool(survey.base_doubt)
        )
    for customer, point in survey.placed:
        yield Pin(point, str(customer), executive.name, label, "dot", colour, bool(survey.doubt(point)))


def plan_map(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    context = plan_context(request, plan) | month_shown(request, plan.grid)
    days = [column for column in plan.grid.columns if column.codes]
    chosen = [column for column in days if str(column.day) == request.GET.get("day")]
    by_class = not chosen and (request.GET.get("by") == "class" or plan.problem.base is None)
    roads, lacking = road_lines.to_draw(
        plan, [] if by_class else [each.day for each in chosen or context["columns"]]
    )
    if request.htmx:
        return _wait_for_roads(request, lacking)
    notes = plan.snapshot.road_notes
    sketch = PlanMap(plan.grid, roads, notes.flags, notes.base.badge if notes.base else "")
    context |= {"road_warnings": notes.warnings, "lacking": lacking, "tries": 0}
    if chosen:
        context |= _one_day(sketch, days, chosen[0])
    elif by_class:
        context |= {"view": "class", "drawing": drawing(sketch.by_class())}
    else:
        context |= {"view": "days", "drawing": drawing(sketch.dots(), sketch.lines(context["columns"], True))}
    listed = [(column, day_colour(column)) for column in context["columns"] if column.codes]
    return render(request, "maps/plan.html", context | {"sketch": sketch, "days": listed})


def _wait_for_roads(request: Request, lacking: int) -> HttpResponse:
    """The page asks each second, until the lines are there or have stopped coming."""
    if not lacking:
        return HttpResponseClientRefresh()
    form = WaitForm(request.GET)
    is_stalled = form.is_valid() and form.cleaned_data["lacking"] == lacking
    tries = form.cleaned_data["tries"] + 1 if is_stalled else 0
    context = {"lacking": lacking, "tries": tries, "gives_up": tries >= MOST_TRIES_FOR_ROADS}
    return render(request, "maps/waiting_for_roads.html", context)


def _one_day(sketch: PlanMap, days: list[DayColumn], column: DayColumn) -> dict[str, Any]:
    place, times = days.index(column), sketch.grid.times(column.day)
    codes = [(row, row.customer.code) for row in sketch.grid.stops(column)]
    return {
        "view": "day",
        "column": column,
        "times": times,
        "stops": [(row, times and times.by_code[code], sketch.flags.get(code)) for row, code in codes],
        "earlier": days[place - 1] if place else None,
        "later": days[place + 1] if place + 1 < len(days) else None,
        "links": navigation_links(sketch.grid.problem.base, sketch.route(column)),
        "drawing": drawing(sketch.stops(column), sketch.lines([column], False)),
    }


@managers_only
def picker(request: Request) -> HttpResponse:
    """Read a typed location as its form will, and judge it against the region that it is meant for."""
    form = PickerForm(request.GET)
    form.is_valid()
    point, executive_id = form.cleaned_data.get("location"), form.cleaned_data.get("executive")
    survey = Survey.of(fetch(request, Executive, executive_id)) if executive_id else None
    if survey and form.cleaned_data["is_base"]:
        survey.executive.location = None
    doubt = survey.doubt(point) if survey else None
    pins = islice(region_pins(survey, BACKGROUND), MOST_PINS_BEHIND) if survey else ()
    return JsonResponse(drawing(pins) | {"point": point, "doubt": doubt and vars(doubt)})
