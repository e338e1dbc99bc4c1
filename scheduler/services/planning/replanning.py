"""Planning the rest of a period again, after the month has not gone to plan."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.display.labels import day_label
from scheduler.engine import Problem
from scheduler.models import Batch, Outcome, Plan, Run
from scheduler.models.choices import Choices
from scheduler.models.marks import Cell
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.company.codes import todays_codes
from scheduler.services.company.leaves import add_leave
from scheduler.services.errors import Refused
from scheduler.services.field.past import first_open_day, outcomes_of
from scheduler.services.planning import pins
from scheduler.services.planning.so_far import PeriodSoFar
from scheduler.services.planning.start import SearchSettings, start_run
from scheduler.services.plans import decisions
from scheduler.services.plans.build_problem import Region, Statement, region_of
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.plans.resets import after_resets


@dataclass(frozen=True)
class ReplanRequest:
    start: date
    frozen_days: int = 0
    fewest_moves: bool = True
    leave: tuple[date, date] | None = None
    emergency: Cell | None = None
    limits: tuple[int, int] | None = None
    resets: Collection[str] = ()


def choices_of(plan: Plan) -> Choices:
    choices = plan.snapshot.choices
    choices = replace(choices, emergencies=choices.emergencies - pins.emergencies_taken_off(plan))
    return choices.with_codes(todays_codes(plan.snapshot))


def decided_for(plan: Plan) -> Choices:
    """The plan's decisions that a replan would still follow."""
    return region_of(plan.period).without_lapsed(choices_of(plan))


def marked_so_far(plan: Plan) -> dict[str, int]:
    """How many of the period's visits are done, and how many missed."""
    kinds = Counter(outcomes_of(plan.period).values_list("kind", flat=True))
    return {kind.value: kinds[kind] for kind in Outcome.MARKED}


def earliest_start(plan: Plan) -> date:
    """The day after the period's end, if nothing is left to replan."""
    return max(first_open_day(plan.period), plan.first_day)


def usual_start(plan: Plan) -> date:
    today, earliest = timezone.localdate(), earliest_start(plan)
    return max(earliest, today) if today <= plan.period.end else earliest


@transaction.atomic
def plan_the_rest(user: User, plan: Plan, alternatives: int = 0) -> Run:
    """Plan afresh around the pins and forbidden cells, leaving alone the days that have happened."""
    search = SearchSettings(
        time_limit=plan.run.time_limit if plan.run else DEFAULT_TIME_LIMIT, alternatives=alternatives
    )
    start, is_replan = first_open_day(plan.period), plan.problem.replan is not None
    is_up_to_date = not (pins.emergencies_taken_off(plan) or changes_since(plan.snapshot))
    if start <= plan.problem.plan_from and is_up_to_date:
        return start_run(user, plan.snapshot, plan.marks, search)
    if is_replan or start > plan.problem.start:
        request = ReplanRequest(max(start, plan.problem.plan_from), fewest_moves=False)
        return replan(user, plan, request, search)
    snapshot = region_of(plan.period).take_snapshot(choices_of(plan))
    marks = pins.marks_taken_over(plan, snapshot.choices)
    return start_run(user, snapshot, pins.still_possible(marks, snapshot.stated_problem), search)


@transaction.atomic
def replan(
    user: User,
    plan: Plan,
    request: ReplanRequest,
    search: SearchSettings | None = None,
    choices: Choices | None = None,
    batch: Batch | None = None,
) -> Run:
    """With the plan's own decisions, unless `choices` gives others."""
    region = region_of(plan.period)
    choices = after_resets(choices or choices_of(plan), request.resets)
    choices = _note_leave_and_limits(region, choices, request)
    statement = state_replan(region, plan, choices, request)
    marks = pins.marks_taken_over(plan, statement.choices)
    if request.emergency:
        marks = pins.with_pins(marks, frozenset({request.emergency}))
    return start_run(
        user, region.store(statement), pins.still_possible(marks, statement.problem), search, batch
    )


def state_replan(region: Region, plan: Plan, choices: Choices, request: ReplanRequest) -> Statement:
    _check_start(plan, request.start)
    choices = replace(choices, first_day=plan.snapshot.choices.first_day)
    so_far = PeriodSoFar(region, plan, region.usual_problem(choices), choices.day_marks)
    start = _first_free_day(so_far.usual, request)
    if request.emergency:
        choices = _with_emergency(so_far, choices, request.emergency, request.start)
    basis = so_far.basis(start, request.fewest_moves, request.emergency)
    return region.state(choices, basis)


def _check_start(plan: Plan, start: date) -> None:
    earliest = first_open_day(plan.period)
    if earliest > plan.period.end:
        raise Refused(f"All of {plan.period.label} is past or recorded, so no day is left to replan.")
    if start < earliest:
        raise Refused(
            f"The days before {day_label(earliest)} are past or recorded. Replan from then or later."
        )


def _note_leave_and_limits(region: Region, choices: Choices, request: ReplanRequest) -> Choices:
    if request.limits:
        choices = decisions.with_limits(region.executive, choices, *request.limits)
    if request.leave:
        first, last = request.leave
        add_leave(region.executive, first, last)
        marks = {day: mark for day, mark in choices.day_marks.items() if not first <= day <= last}
        choices = replace(choices, day_marks=marks)
    return choices


def _first_free_day(problem: Problem, request: ReplanRequest) -> date:
    remaining = [day for day in problem.working_days if day >= request.start]
    if len(remaining) <= request.frozen_days:
        raise Refused("No working day is left to replan. Choose an earlier date, or freeze fewer days.")
    return remaining[request.frozen_days] if request.frozen_days else max(request.start, problem.start)


def _with_emergency(so_far: PeriodSoFar, choices: Choices, emergency: Cell, earliest: date) -> Choices:
    """A visit that is planned for that day anyway is only pinned."""
    code, day = emergency
    if day < earliest or not pins.can_visit(so_far.usual, code, day):
        raise Refused(
            f"{code} cannot be visited on {day_label(day)}. "
            f"Choose a working day from {day_label(earliest)} on which the customer is open."
        )
    if code in so_far.planned.get(day, ()):
        return choices
    return replace(choices, emergencies=choices.emergencies | {emergency})
