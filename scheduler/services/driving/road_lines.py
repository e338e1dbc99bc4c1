"""The ways between a plan's stops, for its map. They are fetched when the map is first opened, and kept."""

import logging
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import pairwise
from time import monotonic

from django.core.cache import cache

from scheduler.display.drawing import Leg
from scheduler.models import Plan
from scheduler.models.roads import RoadLine, RoadTable
from scheduler.services.workers import dispatch

log = logging.getLogger(__name__)

SLICE_SECONDS = 5
ASK_AGAIN_SECONDS = 30
LEGS_A_QUERY = 500


def to_draw(plan: Plan, days: Iterable[date]) -> tuple[dict[Leg, str], int]:
    """The lines of these days, and how many are lacking. A worker is asked for those."""
    legs = measured_legs(plan, days)
    kept = kept_lines(plan, legs)
    lacking = len(legs) - len(kept)
    if lacking and cache.add(f"road-lines-{plan.pk}-{plan.revision}", True, ASK_AGAIN_SECONDS):
        dispatch.in_background(work_on, plan.pk)
    return kept, lacking


def measured_legs(plan: Plan, days: Iterable[date]) -> list[Leg]:
    """Those legs of these days whose distance came from the roads."""
    problem, notes = plan.snapshot.stated_problem, plan.snapshot.road_notes
    if not (notes.uses_roads and problem.base):
        return []
    estimated = {customer.location for customer, _ in notes.customers}
    if notes.base:
        estimated.add(problem.base)
    legs: list[Leg] = []
    for day in days:
        stops = [point for code in plan.visits.get(day, ()) if (point := problem.customer(code).location)]
        legs += pairwise([problem.base, *stops, problem.base])
    return [leg for leg in dict.fromkeys(legs) if leg[0] != leg[1] and estimated.isdisjoint(leg)]


def kept_lines(plan: Plan, legs: list[Leg]) -> dict[Leg, str]:
    """Lines from the map that the plan was made on come first. Any other map's are better than none."""
    if not (legs and (table_id := plan.snapshot.road_table_id)):
        return {}
    network = RoadTable.objects.values_list("network", flat=True).get(pk=table_id)
    by_ends, lines = {_ends(leg): leg for leg in legs}, dict[Leg, str]()
    ends = list(by_ends)
    for start in range(0, len(ends), LEGS_A_QUERY):
        for line in RoadLine.objects.filter(ends__in=ends[start : start + LEGS_A_QUERY]):
            if line.network == network or by_ends[line.ends] not in lines:
                lines[by_ends[line.ends]] = line.polyline
    return lines


def work_on(plan_id: int) -> None:
    from scheduler.services.roads.osrm import RouterTrouble
    from scheduler.services.roads.routers import current_router

    plan, router = Plan.objects.filter(pk=plan_id).first(), current_router()
    if not (plan and router):
        return
    legs = measured_legs(plan, sorted(plan.visits))
    kept, deadline = kept_lines(plan, legs), monotonic() + SLICE_SECONDS
    fetched: dict[Leg, str] = {}
    try:
        for leg in (leg for leg in legs if leg not in kept):
            if fetched and monotonic() > deadline:
                dispatch.in_spare_time(work_on, plan_id)
                break
            fetched[leg] = router.line(*leg)
    except RouterTrouble as trouble:
        log.warning("The roads of plan %s cannot be drawn. %s", plan_id, trouble)
    finally:
        _keep(router.network, fetched)


def _keep(network: str, lines: Mapping[Leg, str]) -> None:
    rows = (RoadLine(network=network, ends=_ends(leg), polyline=line) for leg, line in lines.items())
    RoadLine.objects.bulk_create(rows, ignore_conflicts=True)


def _ends(leg: Leg) -> str:
    return ";".join(f"{latitude:.6f},{longitude:.6f}" for latitude, longitude in leg)
