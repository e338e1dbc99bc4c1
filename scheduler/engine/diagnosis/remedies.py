"""Small changes that make an impossible period possible, each seen to work by solving."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.diagnosis.customer_fixes import customer_fixes
from scheduler.engine.diagnosis.easing import Easing, Verified
from scheduler.engine.diagnosis.fix_words import describe
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Problem
from scheduler.engine.result import Reason, ReasonKind

MAX_FIXES = 4


def find_fixes(problem: Problem, reasons: Sequence[Reason], budget: Budget) -> tuple[Fix, ...]:
    days = sorted({day for reason in reasons if reason.kind != ReasonKind.CUSTOMER for day in reason.days})
    fixes: dict[str, Fix] = {}
    for fix, visits in _candidates(problem, days, budget):
        message = describe(problem, fix)
        if message and message not in fixes and not check(fix.apply(problem), visits).broken:
            fixes[message] = fix
    needed = [
        replace(fix, message=message)
        for message, fix in fixes.items()
        if not any(_adds_to(fix, other) for other in fixes.values())
    ]
    return tuple(sorted(needed, key=_size)[:MAX_FIXES])


def _adds_to(fix: Fix, other: Fix) -> bool:
    """Whether it makes all of the other's changes, and more."""
    return fix != other and fix.then(other) == fix


def _size(fix: Fix) -> tuple[int, bool]:
    """The settings that it changes. Between equals, one that leaves customers their visits is the smaller."""
    for_every_day = sum(each is not None for each in (fix.min_per_day, fix.max_per_day, fix.workday))
    return for_every_day + len(fix.days) + len(fix.customers), bool(fix.skip)


def _candidates(problem: Problem, days: list[date], budget: Budget) -> Iterator[Verified]:
    if budget.is_spent:
        return
    for first in customer_fixes(problem):
        if first.customers and problem.has_clock:
            # More time may spare the customers this change.
            yield from Easing(problem, budget.share(0.5)).longer_days(days)
        for second, visits in Easing(first.apply(problem), budget).fixes(days):
            yield first.then(second), visits
    # A day with too many pins can also be given more room, which keeps them.
    if any(map(problem.pins, problem.customers)):
        yield from Easing(problem, budget).wider_limits(days, every_day=False)
