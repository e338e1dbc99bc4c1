"""Keeps periods about as full as each other, by moving visits on longer intervals across their ends."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from math import inf

from scheduler.engine import Problem
from scheduler.services.rhythms.room import Room
from scheduler.services.rhythms.turns import GRACE, Turn, spread, with_turns

EARLIEST = 0.25  # of an interval before the due date, to fill a light period
# Shares of the usual load.
LEVEL_WITHIN = 0.05  # a period further off than this moves visits within their leeway
LEVEL_PAST_LEEWAY = 0.08  # and further than this, beyond their leeway too
BACKLOG_ON_TOP = 0.3  # the most that overdue visits add


def level(problem: Problem, turns: Sequence[Turn], working_days_a_year: int, is_first_period: bool) -> None:
    """Shift visits across the period's end towards the usual load, and take enough for the days' least."""
    days = problem.days_to_plan
    usual = sum(365 / turn.interval.every_days for turn in turns) * len(days) / working_days_a_year
    settled = with_turns(problem, turns)
    owed = {each.code: settled.visits_owed(each) for each in settled.customers}
    load = sum(owed[turn.customer.code] for turn in turns)
    shortage = Room(problem).least - sum(owed.values())
    # With under a visit a day there is no load to speak of, and each customer simply keeps its date.
    has_load = usual >= len(days)
    if shortage > 0 or (has_load and load < usual):
        _bring_forward(problem, turns, shortage, lambda count: (load + count) / usual if has_load else 1)
    elif has_load:
        single = [turn for turn in turns if owed[turn.customer.code] == 1]
        # Lateness that levelling has caused is no backlog, and so no excuse for a heavier period.
        is_far_behind = sum(each.deadline < problem.start for each in turns) > usual * LEVEL_PAST_LEEWAY
        overdue = sum(each.is_overdue_on(problem.start) for each in turns)
        backlog = overdue / usual if is_first_period or is_far_behind else 0
        limits = _LoadLimits(problem, min(LEVEL_PAST_LEEWAY + backlog, BACKLOG_ON_TOP), is_far_behind)
        _put_off(limits, single, -shortage, lambda count: (load - count) / usual)


def _bring_forward(
    problem: Problem, turns: Sequence[Turn], needed: int, load_with: Callable[[int], float]
) -> None:
    """`load_with` gives the share of the usual load with so many more visits."""
    days = problem.days_to_plan
    later = [turn for turn in turns if turn.planned > problem.end and turn.open_days]
    later = [turn for turn in later if turn.may_lie_on(turn.open_days[-1])]
    later.sort(key=lambda turn: -turn.lateness(problem.end))
    pulled: list[Turn] = []
    for turn in later:
        if turn.due is None or turn.is_within_leeway(turn.open_days[-1]):
            enough = 1 - LEVEL_WITHIN
        else:
            enough = 1 - LEVEL_PAST_LEEWAY if -turn.lateness(problem.end) <= EARLIEST else 0
        if len(pulled) < needed or load_with(len(pulled)) < enough:
            pulled.append(turn)
    for turn in pulled:
        turn.move_to(turn.open_days[-1])
    unbound = (turn for turn in pulled if turn.may_lie_on(days[0]))
    spread([turn for turn in unbound if not turn.is_within_leeway(turn.planned)], days)


@dataclass(frozen=True)
class _LoadLimits:
    """The heavier a period, the later a visit may become."""

    problem: Problem
    spare: float  # of the usual load, before anyone is made late
    is_far_behind: bool

    def above_which_to_put_off(self, turn: Turn) -> float:
        """The period's load, as a share of the usual, from which this visit waits for the next period."""
        soon_after = self.problem.end + GRACE
        if turn.is_within_leeway(soon_after):
            return 1 + LEVEL_WITHIN
        if turn.due and turn.deadline >= soon_after:
            return 1 + self.spare
        return 1 + BACKLOG_ON_TOP if self.is_far_behind and turn.is_overdue_on(self.problem.start) else inf


def _put_off(
    limits: _LoadLimits, turns: Sequence[Turn], at_most: int, load_without: Callable[[int], float]
) -> None:
    """The least overdue first. `load_without` gives the share of the usual load with so many fewer."""
    end = limits.problem.end
    in_order = sorted(turns, key=lambda turn: (limits.above_which_to_put_off(turn), turn.lateness(end)))
    for count, turn in enumerate(in_order[:at_most], 1):
        if load_without(count) < limits.above_which_to_put_off(turn):
            break
        turn.planned, turn.is_put_off = end + timedelta(1), not turn.is_within_leeway(end + GRACE)
