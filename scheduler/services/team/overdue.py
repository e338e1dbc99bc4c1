"""Customers who have waited too long: past their ideal gap, or on an interval, past their due date."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from scheduler.engine import Customer, Interval, Problem
from scheduler.models import Executive, Plan
from scheduler.services.field.customer_history import LastVisit
from scheduler.services.field.visit_history import Agenda, VisitState


@dataclass(frozen=True)
class Overdue:
    """`days` are working days past a gap, but calendar days past a due date."""

    executive: Executive
    code: str
    name: str
    days: int
    due: date | None
    last_visit: date | None
    next_visit: date | None


@dataclass(frozen=True)
class Waits:
    """One executive's customers on the day `as_of`, which `plan` rules. Mappings are by today's code."""

    agenda: Agenda
    plan: Plan
    as_of: date
    last_visits: Mapping[str, LastVisit]
    first_missed: Mapping[str, date]
    planned_days: Mapping[date, bool]

    def overdue(self, names: Mapping[str, str]) -> Iterator[Overdue]:
        """Among the customers that `names` has."""
        problem, new_codes = self.plan.snapshot.stated_problem, self.agenda.new_codes(self.plan)
        for customer in problem.customers:
            code = new_codes.get(customer.code, customer.code)
            if code not in names:
                continue
            last, due = self.last_visits.get(code), None
            if interval := problem.interval(customer):
                due = _due_date(problem, customer, interval, last)
                days = _days_past(due, self.as_of, _leeway(problem, customer, interval))
            else:
                days = self._days_past_gap(problem, customer, last.day if last else None, code)
            if days > 0:
                visits = (last.day if last else None, self._next_visits.get(code))
                yield Overdue(self.agenda.executive, code, names[code], days, due, *visits)

    def _days_past_gap(self, problem: Problem, customer: Customer, last: date | None, code: str) -> int:
        rhythm = problem.rhythm(customer)
        if not rhythm.visits:
            return 0
        # One that was never seen has waited since it entered the plan, or since a visit was first missed.
        entered = self.plan.snapshot.joined.get(customer.code, problem.start)
        waiting_since = last or min(entered, self.first_missed.get(code, entered)) - timedelta(1)
        waited = len(self._working_days) - bisect_right(self._working_days, waiting_since)
        return waited - rhythm.ideal_gap

    @cached_property
    def _working_days(self) -> Sequence[date]:
        """Days that no plan rules do not count, since nobody knows what happened on them."""
        return sorted(day for day, is_working in self.planned_days.items() if is_working)

    @cached_property
    def _next_visits(self) -> dict[str, date]:
        latest_first = sorted(self.agenda.planned, reverse=True)
        visits = (visit for day in latest_first for visit in self.agenda.visits_on(day))
        return {visit.code: visit.day for visit in visits if visit.state == VisitState.TO_DO}


def _due_date(
    problem: Problem, customer: Customer, interval: Interval, last: LastVisit | None
) -> date | None:
    """A visit that came early for a holiday does not bring the next one forward."""
    every = timedelta(interval.every_days)
    due = max(last.day, last.due or last.day) + every if last else min(customer.due, default=None)
    if due is None:
        return None
    closures = problem.closures(customer)
    while due in customer.skipped or (
        interval.skip_days_off and (due in problem.days_off or due in closures)
    ):
        due += every
    return due


def _leeway(problem: Problem, customer: Customer, interval: Interval) -> int:
    """A plan narrows the leeway of a customer whose date it shifts, which makes nobody overdue sooner."""
    usual = problem.class_of(customer)
    return max(interval.leeway, usual.leeway if usual.every_days == interval.every_days else 0)


def _days_past(due: date | None, day: date, leeway: int) -> int:
    late = (day - due).days if due else 0
    return late if late > leeway else 0
