"""Which customers on longer intervals are visited in a period, and around which date.

Each falls due from its last visit. Those with no history take turns, a backlog is spread over the days,
a light or heavy period is levelled within the leeway, and what does not fit is carried forward.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, timedelta
from math import ceil

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Customer, Interval, Problem
from scheduler.services.rhythms.room import Room, area_by_area

LONGEST_WAIT = 1.5  # intervals
LEVEL_WITHIN = 0.05  # of the usual load


@dataclass
class _Turn:
    """One customer's next visit. `due` follows from its last visit; `planned` is what the engine is told."""

    customer: Customer
    interval: Interval
    due: date | None
    planned: date
    leeway: int
    is_carried: bool = False

    def lateness(self, day: date) -> float:
        """In intervals. A customer with no history is never late."""
        return (day - self.due).days / self.interval.every_days if self.due else 0

    def is_within_leeway(self, day: date) -> bool:
        return self.due is not None and abs((day - self.due).days) <= self.interval.leeway

    def move_to(self, day: date) -> None:
        """Days that cost nothing must not stretch past the true leeway, or the longest wait."""
        self.planned = day
        if self.due is None:
            return
        shift = (day - self.due).days
        if abs(shift) <= self.interval.leeway:
            self.leeway = self.interval.leeway - abs(shift)
        elif (spare := int(self.interval.every_days * (LONGEST_WAIT - 1)) - shift) >= 0:
            self.leeway = min(self.interval.leeway, spare)

    def stated(self) -> Customer:
        customer = replace(self.customer, due=(self.planned,))
        if self.leeway == self.interval.leeway:
            return customer
        return replace(customer, **asdict(replace(self.interval, leeway=self.leeway)))


def settle_due_dates(
    problem: Problem, last_visits: Mapping[str, date | None], working_days_a_year: int
) -> tuple[Problem, list[Note]]:
    """`last_visits` names the customers to settle."""
    if not problem.days_to_plan:
        return problem, []
    after_end = problem.end + timedelta(1)
    turns = []
    for customer in area_by_area(each for each in problem.customers if each.code in last_visits):
        if interval := problem.interval(customer):
            due = customer.due[0] if last_visits[customer.code] and customer.due else None
            turns.append(_Turn(customer, interval, due, due or after_end, interval.leeway))
    # A replan starts from the dates that the whole period had, so that it moves nobody without cause.
    first_plan = _as_first_planned(problem)
    _take_turns(first_plan, turns)
    _spread_backlog(first_plan, turns)
    _level(first_plan, turns, working_days_a_year)
    _carry_forward(first_plan, turns)
    if first_plan is not problem:
        _catch_up(problem, turns)
        _carry_forward(problem, turns)
    return _stating(problem, turns), _notes(problem, turns)


def _as_first_planned(problem: Problem) -> Problem:
    replan = problem.replan
    if replan is None or not (any(replan.fixed.values()) or replan.previous):
        return problem
    days_off = {day: kind for day, kind in problem.days_off.items() if day not in replan.counted_days_off}
    return replace(problem, replan=None, days_off=days_off)


def _take_turns(problem: Problem, turns: Sequence[_Turn]) -> None:
    """Customers with no history fill up their interval's share of the period, area by area."""
    by_interval = defaultdict(list)
    for turn in turns:
        by_interval[turn.interval.every_days].append(turn)
    for every_days, alike in by_interval.items():
        share = min(1, ((problem.end - problem.plan_from).days + 1) / every_days)
        new = [turn for turn in alike if turn.due is None]
        already_due = sum(turn.planned <= problem.end for turn in alike)
        count = ceil(max(len(alike) * share - already_due, len(new) * share, len(alike) * share / 4))
        days = [day for day in problem.days_to_plan if (day - problem.plan_from).days < every_days]
        _spread(new[:count], days or problem.days_to_plan)


def _spread_backlog(problem: Problem, turns: Sequence[_Turn]) -> None:
    """The most overdue come first. A few take the first days, and many take the whole period."""
    first = problem.plan_from
    late = [turn for turn in turns if turn.due and turn.due < first]
    backlog = sorted(
        (each for each in late if not each.is_within_leeway(first)), key=lambda each: -each.lateness(first)
    )
    for turn in late:
        turn.move_to(first)
    in_period = sum(turn.planned <= problem.end for turn in turns)
    for rank, turn in enumerate(backlog):
        assert turn.due
        day = problem.days_to_plan[rank * len(problem.days_to_plan) // in_period]
        deadline = turn.due + timedelta(int(turn.interval.every_days * (LONGEST_WAIT - 1)))
        latest = first + timedelta(turn.interval.every_days - 1) if deadline < first else deadline
        turn.move_to(min(day, latest))


def _level(problem: Problem, turns: Sequence[_Turn], working_days_a_year: int) -> None:
    """Shift visits across the period's end towards the usual load, and take enough for the days' least."""
    days, after_end = problem.days_to_plan, problem.end + timedelta(1)
    usual = sum(365 / turn.interval.every_days for turn in turns) * len(days) / working_days_a_year
    settled = _stating(problem, turns)
    owed = {each.code: settled.visits_owed(each) for each in settled.customers}
    load = sum(owed[turn.customer.code] for turn in turns)
    shortage = Room(problem).least - sum(owed.values())
    # With under a visit a day there is no load to speak of, and each customer simply keeps its date.
    slack = usual * LEVEL_WITHIN if usual >= len(days) else float("inf")
    later = [turn for turn in turns if turn.planned > problem.end and _is_open(problem, turn)]
    later.sort(key=lambda turn: -turn.lateness(after_end))
    pulled: list[_Turn] = []
    for turn in later:
        may_come_early = turn.due is None or turn.is_within_leeway(days[-1])
        if len(pulled) < shortage or (may_come_early and load + len(pulled) < usual - slack):
            pulled.append(turn)
    for turn in pulled:
        turn.move_to(days[-1])
    _spread([turn for turn in pulled if not turn.is_within_leeway(days[-1])], days)
    # A week's grace, so that the visit put off need not fall on the next period's first day.
    may_wait = [
        turn
        for turn in turns
        if owed[turn.customer.code] == 1 and turn.is_within_leeway(after_end + timedelta(6))
    ]
    may_wait.sort(key=lambda turn: turn.lateness(after_end))
    for count, turn in enumerate(may_wait, 1):
        if load - count < usual + slack or count > -shortage:
            break
        turn.planned = after_end


def _catch_up(problem: Problem, turns: Sequence[_Turn]) -> None:
    """In a replan, a visit that was made counts whenever it was, and one that was missed is owed again."""
    settled = _stating(problem, turns)
    for turn in turns:
        customer = settled.customer(turn.customer.code)
        (dates,), made = settled.due_choices(customer), problem.fixed_dates(customer)
        if made:
            turn.is_carried = False
            serves_first = abs((made[0] - dates.first).days) <= dates.reach and dates.first <= problem.end
            if not serves_first:
                turn.planned = made[0]
        elif dates.first < problem.plan_from and dates.first in dates.lapsed and not customer.skipped:
            turn.move_to(problem.days_to_plan[0])


def _carry_forward(problem: Problem, turns: Sequence[_Turn]) -> None:
    """Those with a single visit in the period get what room is left, the most overdue first."""
    settled, room = _stating(problem, turns), Room(problem)
    owed = {each.code: settled.visits_owed(each) for each in settled.customers}
    waiting = [
        turn
        for turn in turns
        if owed[turn.customer.code] == 1
        and not (problem.fixed_dates(turn.customer) or problem.pins(turn.customer))
    ]
    movable = {turn.customer.code for turn in waiting}
    for customer in problem.customers:
        if customer.code not in movable:
            room.take(customer, owed[customer.code])
    for turn in sorted(waiting, key=lambda turn: (turn.due is None, -turn.lateness(problem.end))):
        if room.holds(turn.customer) or room.visits < room.least:
            room.take(turn.customer)
        else:
            turn.planned, turn.is_carried = problem.end + timedelta(1), True


def _spread(turns: Sequence[_Turn], days: Sequence[date]) -> None:
    for rank, turn in enumerate(turns):
        turn.move_to(days[rank * len(days) // len(turns)])


def _is_open(problem: Problem, turn: _Turn) -> bool:
    return not problem.closures(turn.customer).issuperset(problem.days_to_plan[-6:])


def _stating(problem: Problem, turns: Iterable[_Turn]) -> Problem:
    stated = {turn.customer.code: turn.stated() for turn in turns}
    return replace(problem, customers=tuple(stated.get(each.code, each) for each in problem.customers))


def _notes(problem: Problem, turns: Sequence[_Turn]) -> list[Note]:
    carried = sorted(
        (turn for turn in turns if turn.is_carried), key=lambda turn: -turn.lateness(problem.end)
    )
    new = [turn for turn in turns if not (turn.due or turn.is_carried) and turn.planned > problem.end]
    summaries = (
        (carried, "Carried forward for lack of room: {}, the most overdue first"),
        (new, "Spread over the coming months: {} with no last visit"),
    )
    return [
        Note(summary.format(counted(len(listed), "customer")), tuple(map(_line, listed)))
        for listed, summary in summaries
        if listed
    ]


def _line(turn: _Turn) -> str:
    label, due = customer_label(turn.customer), turn.due
    return f"{label}, due {due.day} {due:%b %Y}" if due else label
