"""Planning the rest of a period again, after the month has not gone to plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from scheduler.display.labels import day_label
from scheduler.engine import Customer, Problem, Replan, Rhythm, Visits
from scheduler.models import Leave, Plan, Run
from scheduler.models.choices import Choices
from scheduler.models.marks import Cell, Marks
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.errors import Refused
from scheduler.services.field.carry_over import visits_made
from scheduler.services.field.past import first_open_day, outcomes_of, plans_lived
from scheduler.services.planning.start import SearchSettings, start_run
from scheduler.services.plans.build_problem import Region, region_of


@dataclass(frozen=True)
class ReplanRequest:
    start: date
    frozen_days: int = 0
    fewest_moves: bool = True
    leave: tuple[date, date] | None = None
    emergency: Cell | None = None
    limits: tuple[int, int] | None = None


def plan_the_rest(user: User, plan: Plan, alternatives: int = 0) -> Run:
    """Plan afresh around the pins and forbidden cells, leaving alone the days that have happened."""
    search = SearchSettings(
        time_limit=plan.run.time_limit if plan.run else DEFAULT_TIME_LIMIT, alternatives=alternatives
    )
    start = first_open_day(plan.period)
    if start > plan.problem.plan_from:
        return replan(user, plan, ReplanRequest(start, fewest_moves=False), search)
    return start_run(user, plan.snapshot, plan.marks, search)


@transaction.atomic
def replan(user: User, plan: Plan, request: ReplanRequest, search: SearchSettings | None = None) -> Run:
    earliest = first_open_day(plan.period)
    if request.start < earliest:
        raise Refused(
            f"The days before {day_label(earliest)} are past or recorded. Replan from then or later."
        )
    region = region_of(plan.period)
    choices = _note_leave_and_limits(region, plan.snapshot.choices, request)
    problem = region.problem(choices)
    start = _first_free_day(problem, request)
    lived = plans_lived(plan.period)
    known = _known_customers(plan, lived)
    fixed = _fixed_visits(plan, lived, problem, request.start, start)
    fixed = {day: [c for c in codes if c in known or problem.has_customer(c)] for day, codes in fixed.items()}
    rhythms = _newcomers_rhythms(plan, problem, start) | dict(choices.rhythms)
    choices = replace(choices, rhythms=rhythms)
    marks = _marks_still_possible(plan.marks, problem, start)
    if request.emergency:
        choices, marks = _add_emergency(plan, region.problem(choices), choices, marks, request)
        code, day = request.emergency
        if day < start and code not in fixed.setdefault(day, []):
            fixed[day].append(code)
    previous = {day: codes for day, codes in plan.visits.items() if day >= start}
    problem = _with_past(
        known, region.problem(choices), Replan(start, fixed, previous if request.fewest_moves else None)
    )
    return start_run(user, region.take_snapshot(choices, problem), marks, search)


def _note_leave_and_limits(region: Region, choices: Choices, request: ReplanRequest) -> Choices:
    if request.limits:
        choices = replace(choices, min_per_day=request.limits[0], max_per_day=request.limits[1])
    if request.leave:
        first, last = request.leave
        Leave.objects.get_or_create(executive=region.executive, start=first, end=last)
        marks = {day: mark for day, mark in choices.day_marks.items() if not first <= day <= last}
        choices = replace(choices, day_marks=marks)
    return choices


def _first_free_day(problem: Problem, request: ReplanRequest) -> date:
    remaining = [day for day in problem.working_days if day >= request.start]
    if len(remaining) <= request.frozen_days:
        raise Refused("No working day is left to replan. Choose an earlier date, or freeze fewer days.")
    return remaining[request.frozen_days] if request.frozen_days else request.start


def _known_customers(plan: Plan, lived: Mapping[date, Plan]) -> dict[str, Customer]:
    return {
        customer.code: customer
        for each in (*set(lived.values()), plan)
        for customer in each.problem.customers
    }


def _fixed_visits(
    plan: Plan, lived: Mapping[date, Plan], problem: Problem, past_ends: date, frozen_ends: date
) -> dict[date, list[str]]:
    """What happened before `past_ends`, then those visits of the frozen days that can still be made."""

    def standing(day: date) -> list[str]:
        source = lived.get(day, plan)
        codes = list(source.visits.get(day, ()))
        if day >= past_ends:
            return [code for code in codes if _can_visit(problem, code, day)]
        # An unmarked visit counts as made, unless its day has since turned out to be one of leave.
        return [] if day in problem.days_off and day not in source.problem.days_off else codes

    planned = {day: standing(day) for day in problem.dates if day < frozen_ends}
    made = visits_made(planned, outcomes_of(plan.period))
    return {day: codes for day, codes in made.items() if codes and day < frozen_ends}


def _newcomers_rhythms(plan: Plan, problem: Problem, start: date) -> dict[str, Rhythm]:
    """A customer who joins part-way gets the usual gaps, and visits in proportion to the days left."""
    share = sum(day >= start for day in problem.working_days) / len(problem.working_days)
    former = set(plan.snapshot.former_customers)
    newcomers = (c for c in problem.customers if c.code in former or not plan.problem.has_customer(c.code))
    return {
        customer.code: replace(rhythm, visits=max(1, int(rhythm.visits * share)))
        for customer in newcomers
        if (rhythm := problem.rhythm(customer)).visits
    }


def _can_visit(problem: Problem, code: str, day: date) -> bool:
    return (
        problem.has_customer(code)
        and day in problem.working_days
        and day not in problem.customer(code).closed
    )


def _marks_still_possible(marks: Marks, problem: Problem, start: date) -> Marks:
    pinned = frozenset(
        (code, day) for code, day in marks.pinned if day >= start and _can_visit(problem, code, day)
    )
    return replace(marks, pinned=pinned)


def _add_emergency(
    plan: Plan, problem: Problem, choices: Choices, marks: Marks, request: ReplanRequest
) -> tuple[Choices, Marks]:
    """An emergency visit is pinned, comes on top of the usual ones, and need not keep their minimum gap."""
    assert request.emergency
    code, day = request.emergency
    if day < request.start or not _can_visit(problem, code, day):
        raise Refused(
            f"{code} cannot be visited on {day_label(day)}. "
            f"Choose a working day from {day_label(request.start)} on which the customer is open."
        )
    usual = problem.rhythm(problem.customer(code))
    rhythm = Rhythm(usual.visits + (code not in plan.visits.get(day, ())), 1, max(1, usual.ideal_gap))
    cell = {(code, day)}
    return replace(choices, rhythms={**choices.rhythms, code: rhythm}), Marks(
        marks.pinned | cell, marks.forbidden - cell
    )


def _with_past(known: Mapping[str, Customer], problem: Problem, past: Replan) -> Problem:
    former = tuple(_former_customers(known, problem, past.fixed))
    return replace(problem, customers=problem.customers + former, replan=past)


def _former_customers(known: Mapping[str, Customer], problem: Problem, fixed: Visits) -> list[Customer]:
    """Customers who have left keep a row for the visits that they had, and get no more."""
    gone = sorted({code for codes in fixed.values() for code in codes if not problem.has_customer(code)})
    classes = [each.name for each in problem.classes]
    return [
        Customer(
            code=old.code,
            class_name=old.class_name if old.class_name in classes else classes[-1],
            name=old.name,
            location=old.location,
            visits=0,
        )
        for old in (known[code] for code in gone)
    ]
