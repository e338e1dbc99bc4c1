"""A request to plan may come twice, since a caller who gets no answer cannot know that the first arrived."""

from collections.abc import Callable

from django.db import transaction

from scheduler.models import Run
from scheduler.services.errors import Refused
from scheduler.services.planning.start import AlreadyRunning


@transaction.atomic
def start_once(start: Callable[[], Run]) -> tuple[Run, bool]:
    """The run, and whether it is new. If the period's last run was asked the very same, that one is given."""
    try:
        run = start()
    except AlreadyRunning as clash:
        if not _asks_the_same(clash.run, clash.asked):
            advice = f"Wait for run {clash.run.pk}, or cancel it."
            raise Refused(f"{clash.run.period} is being planned with other data. {advice}") from clash
        earlier = clash.run
    else:
        last = run.period.runs.exclude(pk=run.pk).first()
        if last is None or last.state != Run.State.DONE or not _asks_the_same(last, run):
            return run, True
        earlier = last
    transaction.set_rollback(True)
    return earlier, False


def _asks_the_same(first: Run, second: Run) -> bool:
    def question(run: Run) -> tuple[object, ...]:
        search = (run.method, run.time_limit, run.alternatives)
        return run.snapshot.stated_problem, run.snapshot.details, run.marks, search

    return question(first) == question(second)
