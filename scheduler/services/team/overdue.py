"""Customers who have waited longer than their ideal gap, counted in working days like every gap."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from scheduler.engine import Customer, Problem
from scheduler.engine.problem import dates_between
from scheduler.models import Executive, Plan
from scheduler.services.field.visit_history import Agenda, State

# An unmarked past visit counts as made, as it does in a replan.
MADE = (State.DONE, State.UNPLANNED, State.UNMARKED)


@dataclass(frozen=True)
class Overdue:
    executive: Executive
    customer: Customer
    days: int
    last_visit: date | None
    next_visit: date | None


def overdue_customers(agenda: Agenda, since: date, as_of: date, codes: Collection[str]) -> list[Overdue]:
    """Those among `codes` who are overdue on `as_of`, going by the agenda from `since`."""
    plan = agenda.plan_on(as_of)
    if plan is None:
        return []
    problem = plan.snapshot.problem
    waits, last_visits = _waits(agenda, since, as_of)
    next_visits = _next_visits(agenda, as_of, problem.end)
    codes = set(codes) - _newcomers(agenda, plan, as_of)
    return [
        Overdue(agenda.executive, each, days, last_visits.get(each.code), next_visits.get(each.code))
        for each in problem.customers
        if each.code in codes and (days := _days_over(problem, each, waits[each.code]))
    ]


def _newcomers(agenda: Agenda, plan: Plan, as_of: date) -> set[str]:
    """A replan gives those who join part-way a count of their own. They wait once a visit has been due."""
    if not (plan.snapshot.joined):
        return set()
    visits = (visit for day in dates_between(plan.period.start, as_of) for visit in agenda.visits_on(day))
    known = {visit.code for visit in visits if visit.state != State.TO_DO}
    known |= {each.code for each in plan.snapshot.problem.customers if each.last_visit_ago}
    return set(plan.snapshot.joined) - known


def _days_over(problem: Problem, customer: Customer, waited: int) -> int:
    rhythm = problem.rhythm(customer)
    return max(0, waited - rhythm.ideal_gap) if rhythm.visits else 0


def _waits(agenda: Agenda, since: date, as_of: date) -> tuple[dict[str, int], dict[str, date]]:
    """Each customer's working days without a visit, and the date of their last one."""
    seen_at: dict[str, int] = {}
    last_visits: dict[str, date] = {}
    clock, ruling = 0, None
    for day in dates_between(since, as_of):
        if plan := agenda.plan_on(day):
            if plan is not ruling:
                ruling, seen_at = plan, _assumed_seen_at(plan.snapshot.problem, day, clock) | seen_at
            clock += day not in plan.snapshot.problem.days_off
        made = [visit.code for visit in agenda.visits_on(day) if visit.state in MADE]
        seen_at |= dict.fromkeys(made, clock)
        last_visits |= dict.fromkeys(made, day)
    return {code: clock - seen for code, seen in seen_at.items()}, last_visits


def _assumed_seen_at(problem: Problem, day: date, clock: int) -> dict[str, int]:
    """With no earlier visit on record, a wait begins where the plan takes over, or where it carried over."""
    carried = day == problem.start
    return {each.code: clock + 1 - ((carried and each.last_visit_ago) or 1) for each in problem.customers}


def _next_visits(agenda: Agenda, as_of: date, end: date) -> dict[str, date]:
    latest_first = reversed(dates_between(as_of, end))
    return {v.code: day for day in latest_first for v in agenda.visits_on(day) if v.state == State.TO_DO}
