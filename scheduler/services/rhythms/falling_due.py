"""Which customers on longer intervals are visited in a period, and around which date.

Each falls due from its last visit. Those with no history take turns, a backlog is spread over the days,
a light or heavy period is levelled, and what does not fit is carried forward.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date, timedelta
from itertools import chain
from math import ceil, inf

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Customer, Interval, Problem
from scheduler.services.rhythms.due_visits import DayPlaces, due_visits
from scheduler.services.rhythms.room import Room, area_by_area

LONGEST_WAIT = 1.5  # intervals
EARLIEST = 0.25  # of an interval before the due date, to fill a light period
GRACE = timedelta(7)  # so that a visit put off has a choice of days
# Shares of the usual load: what is mended within the leeway, what beyond it, and what a backlog may add.
LEVEL_WITHIN, LEVEL_PAST_LEEWAY, BACKLOG_ON_TOP = 0.05, 0.08, 0.3


@dataclass
class _Turn:
    """One customer's next visit. `due` follows from its last visit; `planned` is what the engine is told."""

    customer: Customer
    interval: Interval
    due: date | None
    planned: date
    leeway: int
    open_days: Sequence[date]
    is_carried: bool = False
    left_out: set[date] = field(default_factory=set)  # due dates with no room, where another has some

    @property
    def deadline(self) -> date:
        """The end of the longest wait."""
        return (self.due or self.planned) + timedelta(int(self.interval.every_days * (LONGEST_WAIT - 1)))

    def lateness(self, day: date) -> float:
        """In intervals. A customer with no history is never late."""
        return (day - self.due).days / self.interval.every_days if self.due else 0

    def is_within_leeway(self, day: date) -> bool:
        return self.due is not None and abs((day - self.due).days) <= self.interval.leeway

    def is_overdue_on(self, day: date) -> bool:
        return self.lateness(day) > 0 and not self.is_within_leeway(day)

    def move_to(self, day: date) -> None:
        """Days that cost nothing must not stretch past the true leeway, or the longest wait."""
        self.planned = day = self._in_reach_of_an_open_day(day)
        if self.due is None:
            return
        shift = (day - self.due).days
        if abs(shift) <= self.interval.leeway:
            self.leeway = self.interval.leeway - abs(shift)
        elif (spare := (self.deadline - day).days) >= 0:
            self.leeway = min(self.interval.leeway, spare)

    def _in_reach_of_an_open_day(self, day: date) -> date:
        """With a tight give or take, a date on which nobody can call would lapse month after month."""
        nearest = min(self.open_days, key=lambda each: abs(each - day), default=day)
        return nearest if abs((nearest - day).days) > self.reach else day

    @property
    def reach(self) -> int:
        """How many days a visit may lie from its date."""
        widest = (self.interval.every_days - 1) // 2
        return widest if self.interval.max_shift is None else min(widest, self.interval.max_shift)

    def stated(self) -> Customer:
        customer = replace(self.customer, due=(self.planned,), skipped=self.customer.skipped | self.left_out)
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
    # A replan starts from the dates that the whole period had, so that it moves nobody without cause.
    first_plan, turns = _as_first_planned(problem), []
    for customer in area_by_area(each for each in problem.customers if each.code in last_visits):
        if interval := problem.interval(customer):
            due = customer.due[0] if last_visits[customer.code] and customer.due else None
            open_days = sorted(set(first_plan.days_to_plan) - problem.closures(customer))
            turns.append(_Turn(customer, interval, due, due or after_end, interval.leeway, open_days))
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
        _spread(new[:count], days or problem.days_to_plan[:1])


def _spread_backlog(problem: Problem, turns: Sequence[_Turn]) -> None:
    """The most overdue come first. A few take the first days, and many take the whole period."""
    first = problem.plan_from
    late = [turn for turn in turns if turn.due and turn.due < first]
    backlog = sorted(
        (each for each in late if each.is_overdue_on(first)), key=lambda each: -each.lateness(first)
    )
    for turn in late:
        turn.move_to(first)
    in_period = sum(turn.planned <= problem.end for turn in turns)
    for rank, turn in enumerate(backlog):
        day = problem.days_to_plan[rank * len(problem.days_to_plan) // in_period]
        if turn.deadline < first:
            latest = first + timedelta(turn.interval.every_days - 1)
        else:
            latest = max(first, turn.deadline - GRACE)
        turn.move_to(min(day, latest))


def _level(problem: Problem, turns: Sequence[_Turn], working_days_a_year: int) -> None:
    """Shift visits across the period's end towards the usual load, and take enough for the days' least."""
    days = problem.days_to_plan
    usual = sum(365 / turn.interval.every_days for turn in turns) * len(days) / working_days_a_year
    settled = _stating(problem, turns)
    owed = {each.code: settled.visits_owed(each) for each in settled.customers}
    load = sum(owed[turn.customer.code] for turn in turns)
    shortage = Room(problem).least - sum(owed.values())
    # With under a visit a day there is no load to speak of, and each customer simply keeps its date.
    has_load = usual >= len(days)
    if shortage > 0 or (has_load and load < usual):
        _bring_forward(problem, turns, shortage, lambda count: (load + count) / usual if has_load else 1)
    elif has_load:
        single = [turn for turn in turns if owed[turn.customer.code] == 1]
        _put_off(problem, single, -shortage, lambda count: (load - count) / usual)


def _bring_forward(
    problem: Problem, turns: Sequence[_Turn], needed: int, load_with: Callable[[int], float]
) -> None:
    """`load_with` gives the share of the usual load with so many more visits."""
    days = problem.days_to_plan
    later = [turn for turn in turns if turn.planned > problem.end and turn.open_days]
    later.sort(key=lambda turn: -turn.lateness(problem.end))
    pulled: list[_Turn] = []
    for turn in later:
        if turn.due is None or turn.is_within_leeway(turn.open_days[-1]):
            enough = 1 - LEVEL_WITHIN
        else:
            enough = 1 - LEVEL_PAST_LEEWAY if -turn.lateness(problem.end) <= EARLIEST else 0
        if len(pulled) < needed or load_with(len(pulled)) < enough:
            pulled.append(turn)
    for turn in pulled:
        turn.move_to(turn.open_days[-1])
    _spread([turn for turn in pulled if not turn.is_within_leeway(turn.planned)], days)


def _put_off(
    problem: Problem, turns: Sequence[_Turn], at_most: int, load_without: Callable[[int], float]
) -> None:
    """The least overdue first. The heavier the period, the later a visit may become."""
    soon_after = problem.end + GRACE
    # Lateness that levelling has caused is no reason for more.
    has_backlog = sum(turn.deadline < problem.start for turn in turns) > len(turns) * LEVEL_PAST_LEEWAY

    def load_to_stop_at(turn: _Turn) -> float:
        if turn.is_within_leeway(soon_after):
            return 1 + LEVEL_WITHIN
        if turn.due and turn.deadline >= soon_after:
            return 1 + LEVEL_PAST_LEEWAY
        return 1 + BACKLOG_ON_TOP if has_backlog and turn.is_overdue_on(problem.start) else inf

    in_order = sorted(turns, key=lambda turn: (load_to_stop_at(turn), turn.lateness(problem.end)))
    for count, turn in enumerate(in_order[:at_most], 1):
        if load_without(count) < load_to_stop_at(turn):
            break
        turn.planned, turn.is_carried = problem.end + timedelta(1), not turn.is_within_leeway(soon_after)


def _catch_up(problem: Problem, turns: Sequence[_Turn]) -> None:
    """In a replan, a visit that was made counts whenever it was, and one that was missed is owed again."""
    settled = _stating(problem, turns)
    for turn in turns:
        customer = settled.customer(turn.customer.code)
        (dates,), made = settled.due_choices(customer), problem.fixed_dates(customer)
        if made:
            turn.is_carried = bool(turn.left_out)
            serves_first = abs((made[0] - dates.first).days) <= dates.reach and dates.first <= problem.end
            if not serves_first:
                turn.planned = made[0]
        elif dates.first < problem.plan_from and dates.first in dates.lapsed and not customer.skipped:
            turn.move_to(problem.days_to_plan[0])


def _carry_forward(problem: Problem, turns: Sequence[_Turn]) -> None:
    """They get what room the others leave: first one visit each, the most overdue first, then the next."""
    settled, room = _stating(problem, turns), Room(problem)
    places = DayPlaces({day: problem.limits_on(day)[1] for day in problem.days_to_plan})
    visits_of = defaultdict(list)
    for visit in due_visits(settled):
        visits_of[visit.customer.code].append(visit)
    waiting = {turn.customer.code: visits_of.pop(turn.customer.code, []) for turn in turns}
    for visit in chain.from_iterable(visits_of.values()):
        if visit.is_displaced or not places.fix(visit):
            places.place(visit)
    for customer in settled.customers:
        room.take(customer, settled.visits_owed(customer) - len(waiting.get(customer.code, ())))
    queue = [(n, turn, visit) for turn in turns for n, visit in enumerate(waiting[turn.customer.code])]
    queue.sort(key=lambda each: (each[0], each[1].due is None, -each[1].lateness(problem.end)))
    for _, turn, visit in queue:
        if (room.holds(turn.customer) or room.visits < room.least) and places.place(visit):
            room.take(turn.customer)
        else:
            turn.is_carried = True
            turn.left_out.add(visit.due)
    for turn in turns:
        has_a_visit = problem.fixed_dates(turn.customer) or problem.pins(turn.customer)
        dues = {visit.due for visit in waiting[turn.customer.code]}
        if dues and dues <= turn.left_out and not has_a_visit:
            turn.planned, turn.left_out = problem.end + timedelta(1), set()


def _spread(turns: Sequence[_Turn], days: Sequence[date]) -> None:
    for rank, turn in enumerate(turns):
        turn.move_to(days[rank * len(days) // len(turns)])


def _stating(problem: Problem, turns: Iterable[_Turn]) -> Problem:
    stated = {turn.customer.code: turn.stated() for turn in turns}
    return replace(problem, customers=tuple(stated.get(each.code, each) for each in problem.customers))


def _notes(problem: Problem, turns: Sequence[_Turn]) -> list[Note]:
    carried = sorted(
        (turn for turn in turns if turn.is_carried), key=lambda turn: -turn.lateness(problem.end)
    )
    new = [turn for turn in turns if not (turn.due or turn.is_carried) and turn.planned > problem.end]
    overdue = [turn for turn in turns if not turn.is_carried and turn.is_overdue_on(problem.start)]
    overdue.sort(key=lambda turn: -turn.lateness(problem.start))
    summaries = (
        (carried, "Carried forward from a full period: {}, the most overdue first"),
        (overdue, "Overdue when the period starts: {}, the most overdue first"),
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
