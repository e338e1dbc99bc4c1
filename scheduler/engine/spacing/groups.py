"""Which customers are interchangeable, as far as spacing goes."""

from datetime import date
from typing import NamedTuple

from scheduler.engine.problem import Customer, Problem, dates_by_code
from scheduler.engine.spacing.clock import Clock
from scheduler.engine.spacing.windows import DueChoice, choices_of


class Rules(NamedTuple):
    """All that spacing knows of a customer. Customers with equal rules are interchangeable."""

    min_gap: int
    ideal_gap: int
    visits: int
    class_index: int
    last_visit: int  # counted from the first day to plan, so negative; 0 when unknown
    last_is_fixed: bool  # only a replan's fixed visit holds the next one to the minimum gap
    overdue: int  # calendar days by which the first due date lies before the period
    closed: frozenset[date]
    pinned: frozenset[date]
    previous: frozenset[date]
    choices: tuple[DueChoice, ...]  # empty if its visits are counted


def group_customers(problem: Problem, clock: Clock | None) -> dict[Rules, list[str]]:
    """The codes of those who still need a visit, by their rules."""
    to_plan = frozenset(problem.days_to_plan)
    class_indexes = {each.name: index for index, each in enumerate(problem.classes)}
    previous = dates_by_code(problem.replan.previous or {}) if problem.replan else {}
    # The problem hands the same due dates to customers whose diaries are equal.
    choices_by_dues: dict[int, tuple[DueChoice, ...]] = {}
    members: dict[Rules, list[str]] = {}
    for customer in problem.customers:
        pins = problem.pins(customer)
        choices: tuple[DueChoice, ...] = ()
        if interval := problem.interval(customer):
            dues = problem.due_choices(customer)
            if not (pins or any(each.unserved for each in dues)):
                continue
            if id(dues) not in choices_by_dues:
                choices_by_dues[id(dues)] = choices_of(problem, customer, interval.leeway)
            choices = choices_by_dues[id(dues)]
            visits = len(pins) + max(len(each.dues) for each in choices)
            past = 0, False, _days_overdue(problem, customer)
        else:
            # Best effort keeps every pin, even past the visit count. The diagnosis reports that case.
            visits = max(problem.visits_owed(customer), len(pins))
            past = *_last_visit(problem, customer), 0
        if visits:
            rhythm, closed = problem.rhythm(customer), to_plan & problem.closures(customer)
            rules = Rules(
                rhythm.min_gap,
                rhythm.ideal_gap,
                visits,
                class_indexes[customer.class_name],
                *past,
                closed | clock.days_without_time(customer) if clock else closed,
                pins,
                to_plan.intersection(previous.get(customer.code, ())),
                choices,
            )
            members.setdefault(rules, []).append(customer.code)
    return members


def _last_visit(problem: Problem, customer: Customer) -> tuple[int, bool]:
    days_past = problem.days_past
    if fixed := problem.fixed_dates(customer):
        return problem.positions[fixed[-1]] - days_past, True
    if customer.last_visit_ago is not None:
        return -customer.last_visit_ago - days_past, False
    return 0, False


def _days_overdue(problem: Problem, customer: Customer) -> int:
    if not customer.due or problem.fixed_dates(customer):
        return 0
    return max(0, (problem.start - min(customer.due)).days)
