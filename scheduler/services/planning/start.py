"""Starting runs. The solving itself happens in a worker."""

from dataclasses import dataclass, replace

from django.contrib.auth.models import User
from django.db import transaction

from scheduler.engine import Fix, Method, capacity, problem_to_json
from scheduler.models import Batch, Run, Snapshot
from scheduler.models.choices import Choices
from scheduler.models.marks import Marks
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.errors import Refused
from scheduler.services.plans.build_problem import Region
from scheduler.services.plans.versions import lock_period
from scheduler.services.workers.dispatch import enqueue

MAX_ACTIVE_RUNS_PER_USER = 1_000
MAX_TIME_LIMIT = 600


@dataclass(frozen=True)
class SearchSettings:
    method: str = Method.AUTO
    time_limit: float = DEFAULT_TIME_LIMIT
    alternatives: int = 0


class AlreadyRunning(Refused):
    def __init__(self, run: Run) -> None:
        super().__init__(f"{run.period} is being planned already. Wait for it, or cancel it and start again.")
        self.run = run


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
    problem = region.problem(choices)
    if not problem.working_days:
        raise Refused("This period has no working day, so there is nothing to plan.")
    if not capacity(problem).visits_needed:
        raise Refused("No customer is due a visit in this period. Raise the visits of a class.")
    snapshot = region.take_snapshot(choices, problem)
    current = snapshot.period.current
    return start_run(user, snapshot, current.marks if current else Marks(), search, batch)


@transaction.atomic
def apply_fix(user: User, run: Run, fix: Fix) -> Run:
    """Run again with the fix, on the very problem that the fix was verified for."""
    snapshot, marks = Snapshot.objects.get(pk=run.snapshot_id), run.marks
    snapshot.pk = None
    snapshot.problem_json = problem_to_json(fix.apply(run.snapshot.problem))
    snapshot.choices_json = _fixed_choices(run.snapshot.choices, fix).to_json()
    snapshot.save()
    unpinned = {(code, day) for code, days in fix.unpin.items() for day in days}
    return start_run(
        user,
        snapshot,
        replace(marks, pinned=marks.pinned - unpinned),
        SearchSettings(time_limit=run.time_limit),
    )


@transaction.atomic
def start_run(
    user: User,
    snapshot: Snapshot,
    marks: Marks,
    search: SearchSettings | None = None,
    batch: Batch | None = None,
) -> Run:
    search, period = search or SearchSettings(), lock_period(snapshot.period_id)
    if active := period.runs.filter(state__in=Run.ACTIVE).first():
        raise AlreadyRunning(active)
    if Run.objects.filter(state__in=Run.ACTIVE, created_by=user).count() >= MAX_ACTIVE_RUNS_PER_USER:
        raise Refused(f"You have {MAX_ACTIVE_RUNS_PER_USER:,} runs waiting. Let some finish, or cancel them.")
    run = Run.objects.create(
        period=period,
        snapshot=snapshot,
        batch=batch,
        marks_json=marks.to_json(),
        method=search.method,
        time_limit=search.time_limit,
        alternatives=search.alternatives,
        created_by=user,
    )
    enqueue(run)
    return run


def _fixed_choices(choices: Choices, fix: Fix) -> Choices:
    return replace(
        choices,
        min_per_day=choices.min_per_day if fix.min_per_day is None else fix.min_per_day,
        max_per_day=choices.max_per_day if fix.max_per_day is None else fix.max_per_day,
        day_limits={**choices.day_limits, **fix.day_limits},
        rhythms={**choices.rhythms, **fix.rhythms},
    )
