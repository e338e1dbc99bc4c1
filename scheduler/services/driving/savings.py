"""Offering a slightly less even plan that saves much driving. A worker looks for it, once it is asked for."""

from dataclasses import dataclass, replace
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from scheduler import engine
from scheduler.display.grid import Grid, build_grid
from scheduler.display.punctuality import Punctuality, price_of
from scheduler.display.travel import Distance
from scheduler.display.verdict import Verdict
from scheduler.engine import Mode, Status
from scheduler.models import Executive, Plan
from scheduler.models.savings import Saving
from scheduler.services.errors import Refused
from scheduler.services.field.past import first_open_day
from scheduler.services.planning.start import with_km_weight
from scheduler.services.plans import decisions, versions
from scheduler.services.workers import dispatch
from scheduler.services.workers.execute import this_worker

KM_WEIGHTS = (decisions.BALANCED, decisions.LEAST_TRAVEL)
WORTH_OFFERING = 0.1  # of the driving
MOST_SECONDS = 8
# The queue forgets a job as it hands it out, so one that has not ended by then is sent again.
LOST_AFTER = timedelta(minutes=3)
# What is still "slightly" less even.
MOST_DAYS_A_VISIT = 2
MOST_OFF_THEIR_DAY = 0.1  # of the visits that have a standing day


@dataclass(frozen=True)
class TravelOffer:
    km_weight: int
    saved: Distance
    percent: int
    price: str


@dataclass(frozen=True)
class Offers:
    found: list[TravelOffer]
    is_searching: bool = False


def is_open_to_offers(plan: Plan) -> bool:
    """Only the planner's own chosen draft is, and only until a choice has been made for the executive."""
    problem, executive = plan.problem, plan.period.executive
    if plan.is_published or plan.edited or plan.run_id is None or plan.broken_count or not plan.grid.distance:
        return False
    keeps_earlier_visits = problem.replan is not None and problem.replan.previous is not None
    return (
        not (problem.km_weight or problem.mode != Mode.WEIGHTED or keeps_earlier_visits)
        and plan.pk == plan.period.current_id
        and executive is not None
        and executive.km_weight is None
        and first_open_day(plan.period) <= problem.plan_from
    )


def known_offers(plan: Plan) -> Offers:
    """As `offers_on`, but it starts no search."""
    if not is_open_to_offers(plan):
        return Offers([])
    return _offers(plan, list(plan.savings.defer("visits_json")))


def offers_on(plan: Plan) -> Offers:
    """Has the workers look, unless they have."""
    return _offers(plan, _searches(plan)) if is_open_to_offers(plan) else Offers([])


def _offers(plan: Plan, savings: list[Saving]) -> Offers:
    """Each saves over a tenth of the driving that the one before leaves."""
    distance = plan.grid.distance
    if distance is None or len(savings) < len(KM_WEIGHTS) or any(each.queued_at for each in savings):
        return Offers([], is_searching=True)
    found, to_beat = [], distance.km
    for each in savings:
        if each.distance_km is not None and _saves_enough(each.distance_km, to_beat):
            saved, to_beat = distance.km - each.distance_km, each.distance_km
            percent = round(100 * saved / distance.km)
            found.append(TravelOffer(int(each.km_weight), replace(distance, km=saved), percent, each.price))
    return Offers(found)


def _searches(plan: Plan) -> list[Saving]:
    savings, now = [], timezone.now()
    for km_weight in KM_WEIGHTS:
        saving, is_new = plan.savings.get_or_create(km_weight=km_weight, defaults={"queued_at": now})
        lost = plan.savings.filter(pk=saving.pk, queued_at__lt=now - LOST_AFTER)
        if is_new or (lost.exists() and lost.update(queued_at=now)):
            dispatch.in_spare_time(look_for, saving.pk)
        savings.append(saving)
    return savings


def look_for(saving_id: int) -> None:
    """A worker's job."""
    waiting = Saving.objects.filter(pk=saving_id, queued_at__isnull=False)
    if (saving := waiting.select_related("plan").first()) is None:
        return
    if not is_open_to_offers(saving.plan):
        waiting.delete()
        return
    try:
        waiting.update(**_what_is_found(saving.plan, saving.km_weight))
    finally:
        # A search that fails is not tried again, but one that was cut short is.
        if not this_worker.leaving.is_set():
            waiting.update(queued_at=None)


def _what_is_found(plan: Plan, km_weight: float) -> dict[str, object]:
    problem = replace(plan.problem, km_weight=km_weight)
    seconds = min(MOST_SECONDS, plan.run.time_limit) if plan.run else MOST_SECONDS
    result = engine.solve(problem, time_limit=seconds, should_stop=this_worker.leaving.is_set)
    if not (result.has_plan and result.distance_km is not None and plan.distance_km):
        return {}
    report = engine.check(problem, result.visits)
    grid = build_grid(problem, result.visits, report, Verdict.UNPROVEN, plan.snapshot.labels)
    if not (_saves_enough(result.distance_km, plan.distance_km) and _is_slight(plan.grid, grid)):
        return {}
    return {
        "visits_json": engine.visits_to_json(result.visits),
        "distance_km": result.distance_km,
        "price": price_of(plan.grid, grid),
    }


def _saves_enough(km: float, against: float) -> bool:
    return km < (1 - WORTH_OFFERING) * against


def _is_slight(before: Grid, after: Grid) -> bool:
    more_days = sum(after.report.deviations.values()) - sum(before.report.deviations.values())
    then, now = (
        Punctuality.of(grid, [r for r in grid.rows.values() if r.has_set_day]) for grid in (before, after)
    )
    keeps_standing_days = now.off_time - then.off_time <= MOST_OFF_THEIR_DAY * now.visits
    return keeps_standing_days and more_days <= MOST_DAYS_A_VISIT * after.total


@transaction.atomic
def accept(user: User, plan: Plan, km_weight: float) -> Plan:
    """The offered plan becomes the period's, and the executive's later plans make the same trade."""
    plan = versions.lock_draft(plan, None)
    saving = plan.savings.filter(km_weight=km_weight, visits_json__isnull=False).first()
    if not (saving and saving.visits_json and plan.run and is_open_to_offers(plan)):
        raise Refused("That offer no longer stands. To drive less, plan again and choose so under Travel.")
    offered = versions.create_plan(
        with_km_weight(plan.snapshot, saving.km_weight),
        engine.visits_from_json(saving.visits_json),
        plan.marks,
        run=plan.run,
        rank=plan.run.plans.aggregate(last=Max("rank"))["last"] + 1,
        status=Status.FEASIBLE,
        created_by=user,
    )
    versions.note_change(offered, user, f"Taken in place of plan {plan.number}, to drive less")
    versions.choose(offered)
    return offered


def decline(plan: Plan) -> None:
    """The executive's plans stay as even as they can be, and get no more offers."""
    Executive.objects.filter(pk=plan.period.executive_id or 0, km_weight=None).update(
        km_weight=decisions.BEST_SPACING
    )
