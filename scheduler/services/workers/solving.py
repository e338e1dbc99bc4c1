"""What a worker does with a run: solve its problem, then store what came of it."""

from collections.abc import Callable
from dataclasses import dataclass

from scheduler import engine
from scheduler.engine import Alternative, Fix, Method, Mode, Progress, Result, Status
from scheduler.models import Run
from scheduler.services.plans.versions import choose, create_plan, note_change
from scheduler.services.rhythms.soft_rules import solve_with_soft_rules


@dataclass(frozen=True)
class Solved:
    result: Result
    fixes: tuple[Fix, ...] = ()


def prepare(run: Run, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]) -> None:
    """All that solving needs from the router and the database, which the solver's thread must not touch."""
    from scheduler.services.roads.for_runs import put_on_roads  # the web process has no use for NumPy

    put_on_roads(run, on_progress, should_stop)
    run.problem  # noqa: B018 - reads the road table, and keeps the result


def solve_run(run: Run, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]) -> Solved:
    """Writes nothing. Raises `ProblemError` when the chosen method cannot express the problem."""
    result = solve_with_soft_rules(
        run.problem,
        method=Method(run.method),
        time_limit=run.time_limit,
        best_effort=True,
        alternatives=run.alternatives,
        on_progress=on_progress,
        should_stop=should_stop,
    )
    if not result.reasons or should_stop():
        return Solved(result)
    on_progress(Progress("Trying changes that would make it fit", reasons=result.reasons))
    return Solved(result, engine.suggest_fixes(run.problem, result.reasons, should_stop=should_stop))


def store(run: Run, solved: Solved) -> None:
    """Call once for a run, in the transaction that ends it, with `run.state` already final."""
    result = solved.result
    run.result_json = engine.result_to_json(result)
    run.fixes_json = [engine.fix_to_json(fix) for fix in solved.fixes]
    run.save(update_fields=["result_json", "fixes_json"])
    if not result.has_plan:
        return
    found = [(result.visits, result.status)]
    found += [(each.visits, _status_of(each, result, run)) for each in result.alternatives]
    for rank, (visits, status) in enumerate(found):
        plan = create_plan(
            run.snapshot, visits, run.marks, run=run, rank=rank, status=status, created_by=run.created_by
        )
        note_change(plan, run.created_by, _origin(run, rank))
        if _replaces_current(run, result):
            choose(plan)


def _replaces_current(run: Run, result: Result) -> bool:
    """A best effort, a cancelled search and a set of alternatives all wait for the manager's choice."""
    return run.state == Run.State.DONE and result.status != Status.RELAXED and not run.alternatives


def _status_of(alternative: Alternative, best: Result, run: Run) -> Status:
    if run.problem.mode == Mode.PREEMPTIVE:
        ties = alternative.deviations == best.deviations
    else:
        ties = alternative.objective == best.objective
    # A replan is best only with the fewest moves too, which a tie on spacing does not show.
    proven = ties and not run.problem.replan
    return Status.FEASIBLE if best.status == Status.OPTIMAL and not proven else best.status


def _origin(run: Run, rank: int) -> str:
    if rank:
        return "Found as an alternative"
    if run.problem.replan:
        return f"Replanned from {run.problem.replan.start:%d %b %Y}"
    return "Planned around the pins" if run.marks else "Planned"
