"""The next visit of a customer on a longer interval, while its date is being settled."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date, timedelta

from scheduler.engine import Customer, Interval, Problem

LONGEST_WAIT = 1.5  # intervals
GRACE = timedelta(7)  # so that a visit put off has a choice of days


@dataclass
class Turn:
    """One customer's next visit. `due` follows from its last visit; `planned` is what the engine is told."""

    customer: Customer
    interval: Interval
    due: date | None
    planned: date
    leeway: int
    open_days: Sequence[date]
    is_carried: bool = False  # for lack of room
    is_put_off: bool = False  # past its leeway, to level the load
    left_out: set[date] = field(default_factory=set)  # due dates with no room, where another has some

    @property
    def deadline(self) -> date:
        """The end of the longest wait, or of the give or take."""
        days = int(self.interval.every_days * (LONGEST_WAIT - 1))
        if self.interval.max_shift is not None:
            days = min(days, self.interval.max_shift)
        return (self.due or self.planned) + timedelta(days)

    def lateness(self, day: date) -> float:
        """In intervals. A customer with no history is never late."""
        return (day - self.due).days / self.interval.every_days if self.due else 0

    def is_within_leeway(self, day: date) -> bool:
        return self.due is not None and abs((day - self.due).days) <= self.interval.leeway

    def may_lie_on(self, day: date) -> bool:
        limit = self.interval.max_shift
        return self.due is None or limit is None or abs((day - self.due).days) <= limit

    def is_overdue_on(self, day: date) -> bool:
        return self.lateness(day) > 0 and not self.is_within_leeway(day)

    def move_to(self, day: date) -> None:
        """Days that cost nothing must not stretch past the true leeway, or the longest wait."""
        self.planned = day = self._with_an_open_day(day)
        if self.due is None:
            return
        shift = (day - self.due).days
        if abs(shift) <= self.interval.leeway:
            self.leeway = self.interval.leeway - abs(shift)
        elif (spare := (self.deadline - day).days) >= 0:
            self.leeway = min(self.interval.leeway, spare)

    def _with_an_open_day(self, day: date) -> date:
        """A date with no open day in reach would lapse, month after month."""
        nearest = min(self.open_days, key=lambda each: abs(each - day), default=day)
        is_in_reach = (
            self.interval.max_shift is None and 2 * abs((nearest - day).days) < self.interval.every_days
        )
        return day if is_in_reach else nearest

    def stated(self) -> Customer:
        """The customer as the engine is told of it."""
        customer = replace(self.customer, due=(self.planned,), skipped=self.customer.skipped | self.left_out)
        interval = replace(self.interval, leeway=self.leeway)
        # A give or take counts from the true due date, for as long as it can be kept.
        if self.due and interval.max_shift is not None and self.may_lie_on(self.planned):
            left = interval.max_shift - abs((self.planned - self.due).days)
            interval = replace(interval, leeway=min(self.leeway, left), max_shift=left)
        return customer if interval == self.interval else replace(customer, **asdict(interval))


def spread(turns: Sequence[Turn], days: Sequence[date]) -> None:
    """Evenly over the days, in the order given."""
    for rank, turn in enumerate(turns):
        turn.move_to(days[rank * len(days) // len(turns)])


def with_turns(problem: Problem, turns: Iterable[Turn]) -> Problem:
    """The problem in which each of these customers is due on its turn's date."""
    stated = {turn.customer.code: turn.stated() for turn in turns}
    return replace(problem, customers=tuple(stated.get(each.code, each) for each in problem.customers))
