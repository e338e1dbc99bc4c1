"""Putting a run's problem on the roads, which its worker does just before it solves."""

import logging
from collections.abc import Callable
from time import monotonic

from django.db import transaction

from scheduler.engine import Location, Problem, Progress
from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.models import Executive, Run, Snapshot
from scheduler.models.road_legs import RoadLegs
from scheduler.models.road_matrix import on_roads
from scheduler.models.roads import RoadTable
from scheduler.services.roads import tables
from scheduler.services.roads.measuring import measure
from scheduler.services.roads.osrm import Router, RouterSlow, RouterTrouble
from scheduler.services.roads.routers import current_router

log = logging.getLogger(__name__)

MOST_SECONDS = 180
# A team's runs must not each wait for a router that has just kept one of them waiting.
REST_SECONDS = 60
TOO_MANY = (
    f"Roads are measured for regions of up to {MAX_MATRIX_PLACES - 1:,} customers, and this one has more."
)
TOO_SLOW = "The router was too slow to measure every road. Planning again carries on where it stopped."
STOPPED = "Planning was cancelled before every road was measured."

_resting: dict[str, tuple[float, str]] = {}  # by network: until when, and why


def put_on_roads(run: Run, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]) -> None:
    """A snapshot that has its roads keeps them. Whatever the router does, the run can go on."""
    snapshot = run.snapshot
    if "base" not in snapshot.problem_json or (snapshot.road_table_id and not snapshot.road_trouble):
        return
    problem, router = snapshot.stated_problem, current_router()
    located = [customer.location for customer in problem.customers if customer.location]
    if not (router and problem.base and located):
        return
    if len(problem.customers) >= MAX_MATRIX_PLACES:
        _settle(run, None, TOO_MANY)
        return
    points, executive = list(dict.fromkeys([problem.base, *located])), run.period.executive
    known = tables.known_legs(executive, router.network, points)
    new = [point for point in points if point not in known.legs.rows]
    legs, trouble = _fetch(router, known.legs, new, on_progress, should_stop) if new else (known.legs, "")
    _settle(run, tables.keep(executive, router.network, known, legs), trouble)


def on_known_roads(executive: Executive, problem: Problem) -> Problem:
    """With the legs that earlier plans have measured, and estimates for the rest. It asks nothing."""
    router, base = current_router(), problem.base
    if not (router and base and problem.has_clock) or len(problem.customers) >= MAX_MATRIX_PLACES:
        return problem
    legs = tables.known_legs(executive, router.network, []).legs
    return on_roads(problem, legs, executive.pace) if base in legs.rows else problem


def _fetch(
    router: Router,
    legs: RoadLegs,
    new: list[Location],
    on_progress: Callable[[Progress], None],
    should_stop: Callable[[], bool],
) -> tuple[RoadLegs, str]:
    """As many of the legs as can be had, and what kept the others away."""
    until, why = _resting.get(router.network, (0, ""))
    if monotonic() < until:
        return legs, why
    deadline, at_first, at_last = monotonic() + MOST_SECONDS, len(legs), len(legs) + len(new)

    def before_asking() -> None:
        done = (len(legs) ** 2 - at_first**2) / (at_last**2 - at_first**2)
        on_progress(Progress(f"Measuring the roads ({done:.0%})" if done else "Measuring the roads"))
        if should_stop():
            raise RouterTrouble(STOPPED)
        if monotonic() > deadline:
            raise RouterTrouble(TOO_SLOW)

    try:
        for larger in measure(router, legs, new, before_asking):
            legs = larger
    except RouterTrouble as trouble:
        log.warning("%s", trouble)
        if isinstance(trouble, RouterSlow):
            _resting[router.network] = (monotonic() + REST_SECONDS, str(trouble))
        return legs, str(trouble)
    return legs, ""


@transaction.atomic
def _settle(run: Run, table: RoadTable | None, trouble: str) -> None:
    """Plans that were made on other distances keep their snapshot, and the run gets a copy."""
    snapshot = Snapshot.objects.filter(pk=run.snapshot_id).first()
    if snapshot is None:
        return  # the run was cancelled, and its period deleted
    snapshot.road_table, snapshot.road_trouble = table, trouble
    snapshot.pace = run.period.executive.pace if run.period.executive else 1
    if snapshot.plans.exists() or snapshot.runs.exclude(pk=run.pk).exists():
        snapshot.pk = None
    snapshot.save()
    Run.objects.filter(pk=run.pk).update(snapshot=snapshot)
    run.snapshot = snapshot
