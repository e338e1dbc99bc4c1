"""Starting runs. The solving itself happens in a worker."""

from dataclasses import dataclass, replace
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from scheduler.engine import Fix, Method, Problem, capacity, problem_to_json
from scheduler.models import Batch, Run, Snapshot
from scheduler.models.choices import Choices
from scheduler.models.marks import Marks
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.company.codes import todays_codes
from scheduler.services.errors import Refused
from scheduler.services.planning.pins import marks_taken_over, marks_today
from scheduler.services.plans import decisions
from scheduler.services.plans.build_problem import Region, region_of
from scheduler.services.plans.replan_basis import ReplanBasis
from scheduler.services.plans.versions import lock_period
from scheduler.services.workers.dispatch import enqueue

MAX_ACTIVE_RUNS_PER_USER = 1_000
MAX_TIME_LIMIT = 600
LONGEST_PERIOD = 366  # days


@dataclass(frozen=True)
class SearchSettings:
    method: str = Method.AUTO
    time_limit: float = DEFAULT_TIME_LIMIT
    alternatives: int = 0


class AlreadyRunning(Refused):
    def __init__(self, run: Run, asked: Run) -> None:
        super().__init__(f"{run.period} is being planned already. Wait for it, or cancel it and start again.")
        self.run = run
        self.asked = asked  # the run that was not stored


@transaction.atomic
def plan_period(
    user: User,
    region: Region,
    choices: Choices,
    search: SearchSettings | None = None,
    batch: Batch | None = None,
) -> Run:
    """Plan from the customers and calendar as they stand, keeping the pins of the period's plan."""
    if not region.customers:
        raise Refused(f"{region.executive.name} has no active customers. Add some first.")
    statement = region.state(choices)
    _check_there_is_work(statement.problem)
    snapshot = region.store(statement)
    marks = marks_taken_over(snapshot.period.current, statement.choices)
    pinned = frozenset((code, day) for code, day in marks.pinned if day >= statement.problem.start)
    return start_run(user, snapshot, replace(marks, pinned=pinned), search, batch)


def _check_there_is_work(problem: Problem) -> None:
    if not problem.working_days:
        raise Refused("This period has no working day, so there is nothing to plan.")
    room = capacity(problem)
    if not room.visits_needed + room.further_visits:
        advice = "" if any(map(problem.interval, problem.customers)) else " Raise the visits of a class."
        raise Refused(f"No customer is due a visit in this period.{advice}")


@transaction.atomic
def apply_fix(user: User, run: Run, fix: Fix) -> Run:
    """Run again from today's rows, with the run's decisions and this fix among them."""
    region, new_codes = region_of(run.period), todays_codes(run.snapshot)
    choices = run.snapshot.choices.with_codes(new_codes)
    accepted = Choices(fix=fix).with_codes(new_codes).fix
    choices = decisions.with_fix(region.executive, choices, accepted, region.usual_problem(choices))
    unpinned = {(code, day) for code, days in fix.unpin.items() for day in days}
    marks = marks_today(replace(run.marks, pinned=run.marks.pinned - unpinned), new_codes)
    snapshot = region.take_snapshot(choices, ReplanBasis.of(run.snapshot, new_codes))
    return start_run(user, snapshot, marks, SearchSettings(time_limit=run.time_limit))


@transaction.atomic
def with_km_weight(snapshot: Snapshot, km_weight: float) -> Snapshot:
    """A stored copy for a plan that trades spacing for travel so. The executive's later plans do too."""
    decisions.remember_travel(region_of(snapshot.period).executive, Choices(km_weight=km_weight))
    copy = Snapshot.objects.get(pk=snapshot.pk)
    copy.pk = None
    copy.problem_json = problem_to_json(replace(snapshot.stated_problem, km_weight=km_weight))
    copy.choices_json = replace(snapshot.choices, km_weight=None).to_json()
    copy.save()
    return copy


@transaction.atomic
def start_run(
    user: User,
    snapshot: Snapshot,
    marks: Marks,
    search: SearchSettings | None = None,
    batch: Batch | None = None,
) -> Run:
    search, period = search or SearchSettings(), lock_period(snapshot.period_id)
    run = Run(
        period=period,
        snapshot=snapshot,
        batch=batch,
        marks_json=marks.to_json(),
        method=search.method,
        time_limit=search.time_limit,
        alternatives=search.alternatives,
        created_by=user,
    )
    if active := period.runs.filter(state__in=Run.ACTIVE).first():
        raise AlreadyRunning(active, run)
    if Run.objects.filter(state__in=Run.ACTIVE, created_by=user).count() >= MAX_ACTIVE_RUNS_PER_USER:
        raise Refused(f"You have {MAX_ACTIVE_RUNS_PER_USER:,} runs waiting. Let some finish, or cancel them.")
    run.save()
    enqueue(run)
    return run


def can_be_a_period(start: date, end: date) -> bool:
    return 0 <= (end - start).days < LONGEST_PERIOD
