"""The causes of an impossible period that need no search: totals, single customers and single days."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import chain

import numpy as np

from scheduler.engine.diagnosis.time_causes import clashing_pins, time_reasons
from scheduler.engine.diagnosis.words import counted, dates, names, subject
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.result import Reason, ReasonKind
from scheduler.engine.spacing.arrays import Flags, Ints
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import cheapest_patterns, stuck_groups
from scheduler.engine.workload import capacity

MAX_OF_A_KIND = 8


def evident_reasons(model: Model) -> tuple[Reason, ...]:
    """The clock is blamed only for what would be in order without it."""
    problem = model.problem
    customers, days = _of_customers(model), _of_days(model)
    deserted = []
    if model.clock and (customers or days):
        untimed = Model.of(problem, with_clock=False)
        customers, days = _of_customers(untimed), _of_days(untimed)
        blamed = {reason.days for reason in days}
        deserted = [each for each in _deserted_days(model, ReasonKind.TIME) if each.days not in blamed]
    times = [*time_reasons(model, {code for each in customers for code in each.customers}), *deserted]
    kinds = (_abridged(problem, reasons) for reasons in (customers, days, times))
    return (*_totals(problem), *chain(*kinds))


def unusable_pins(problem: Problem, customer: Customer) -> frozenset[date]:
    return frozenset(
        day for day in problem.pins(customer) if day in problem.days_off or day in problem.closures(customer)
    )


def pins_can_hold(model: Model) -> bool:
    """Best effort never breaks a pin, a closure, a day off, a day's most or the clock, so they must agree."""
    is_misplaced = any(unusable_pins(model.problem, customer) for customer in model.problem.customers)
    is_overfull = (model.sizes @ model.pinned > model.most).any()
    return not (is_misplaced or is_overfull or clashing_pins(model))


def fullest_patterns(model: Model, groups: Ints) -> Flags:
    """As many visits as fit for a customer of each group alone."""
    any_count = replace(model, fewest_visits=np.zeros_like(model.visits))
    reward = Costs.nothing(model).take(groups).plus_days(np.full((1, model.days), -1.0))
    return cheapest_patterns(any_count, groups, reward)[0]


def most_visits(model: Model, groups: Ints) -> Ints:
    """How many visits fit for a customer of each group alone, or -1 where even its pins do not."""
    visited = fullest_patterns(model, groups)
    return np.where((model.pinned[groups] & ~visited).any(1), -1, visited.sum(1))


def _totals(problem: Problem) -> Iterator[Reason]:
    totals = capacity(problem)
    need = f"The customers {'still ' if problem.replan else ''}need"
    at_least, at_most = ("at least ", "at most ") if totals.further_visits else ("", "")
    days = counted(totals.working_days, "working day") + (" left" if problem.replan else "")
    if totals.visits_needed > totals.most:
        excess = totals.visits_needed - totals.most
        needed = f"{need} {at_least}{counted(totals.visits_needed, 'visit')}"
        message = f"{needed}, but {days} can hold at most {totals.most:,}. That is {excess:,} too many."
        yield Reason(ReasonKind.TOO_MANY_VISITS, message)
    if (lack := totals.least - totals.visits_needed - totals.further_visits) > 0:
        needed = f"{need} {at_most}{counted(totals.least - lack, 'visit')}"
        message = f"{needed}, but {days} must hold at least {totals.least:,}. That is {lack:,} too few."
        yield Reason(ReasonKind.TOO_FEW_VISITS, message)


def _of_customers(model: Model) -> list[Reason]:
    return [*_misplaced_pins(model.problem), *_customers_without_room(model)]


def _of_days(model: Model) -> list[Reason]:
    return [*_overpinned_days(model), *_deserted_days(model, ReasonKind.DAY)]


def _misplaced_pins(problem: Problem) -> Iterator[Reason]:
    for customer in problem.customers:
        if not (pins := problem.pins(customer)):
            continue
        if closed := pins & problem.closures(customer):
            yield _about(problem, [customer.code], f"pinned on {dates(closed)}, but closed then.", closed)
        if off := (pins - closed).intersection(problem.days_off):
            yield _about(problem, [customer.code], f"pinned on {dates(off)}, which is time off.", off)
        if len(pins) > (owed := problem.visits_owed(customer)):
            trouble = f"pinned on {counted(len(pins), 'day')}, but due only {counted(owed, 'visit')}."
            yield _about(problem, [customer.code], trouble, pins)


def _customers_without_room(model: Model) -> Iterator[Reason]:
    stuck = stuck_groups(model)
    stuck = stuck[~(model.pinned & ~model.open)[stuck].any(1)]
    sufferers: dict[tuple[str, frozenset[date]], list[str]] = defaultdict(list)
    for group, fitting in zip(stuck.tolist(), most_visits(model, stuck).tolist(), strict=True):
        pins = frozenset(model.dates(model.pinned[group]))
        sufferers[_trouble(model, group, fitting), pins] += model.members(group)
    for (trouble, pins), codes in sufferers.items():
        yield _about(model.problem, codes, trouble, pins)


def _trouble(model: Model, group: int, fitting: int) -> str:
    apart = f"at least {counted(model.shortest_gap[group], 'working day')} apart"
    pins = dates(model.dates(model.pinned[group]))
    if fitting < 0:
        return f"pinned on {pins}, but visits must be {apart}."
    left = " left" if model.problem.replan else ""
    days = len(model.problem.days_to_plan)
    closed = days - model.open[group].sum()
    obstacles = [f"closed on {closed} of them"] * bool(closed) + [f"pinned on {pins}"] * bool(pins)
    because = f" ({'; '.join(obstacles)})" if obstacles else ""
    return (
        f"due {counted(model.visits[group], 'visit')} {apart}, but there is room for {fitting or 'none'} "
        f"in the {counted(days, 'working day')}{left}{because}."
    )


def _about(problem: Problem, codes: list[str], trouble: str, days: frozenset[date]) -> Reason:
    message = f"{subject(problem, codes)} {trouble}"
    return Reason(ReasonKind.CUSTOMER, message, tuple(codes), tuple(sorted(days)))


def _overpinned_days(model: Model) -> Iterator[Reason]:
    for index in (model.sizes @ model.pinned > model.most).nonzero()[0]:
        day, codes = model.calendar[index], model.codes_of(model.pinned[model.group_of, index])
        message = (
            f"{dates([day])} can hold at most {counted(model.most[index], 'visit')}, but has "
            f"pins for {names(model.problem, codes)}."
        )
        yield Reason(ReasonKind.DAY, message, tuple(codes), (day,))


def _deserted_days(model: Model, kind: ReasonKind) -> Iterator[Reason]:
    # With too few customers altogether every day is deserted, and the totals have said so.
    if model.least.sum() > model.sizes @ model.visits and len(model.codes) < model.least.max():
        return
    available = model.sizes @ model.open
    for index in (available < model.least).nonzero()[0]:
        day, codes = model.calendar[index], model.codes_of(~model.open[model.group_of, index])
        who = f"only {counted(available[index], 'customer')}" if available[index] else "nobody"
        how = " within the hours and the workday" * (kind == ReasonKind.TIME)
        needs = counted(model.least[index], "visit")
        message = f"{dates([day])} needs at least {needs}, but {who} can be visited then{how}."
        yield Reason(kind, message, tuple(codes), (day,))


def _abridged(problem: Problem, reasons: list[Reason]) -> list[Reason]:
    """Fold all but the first few reasons of one kind into a last one."""
    if len(reasons) <= MAX_OF_A_KIND:
        return reasons
    shown, rest = reasons[: MAX_OF_A_KIND - 1], reasons[MAX_OF_A_KIND - 1 :]
    codes = tuple(dict.fromkeys(code for reason in rest for code in reason.customers))
    days = tuple(sorted({day for reason in rest for day in reason.days}))
    subjects = dates(days) if rest[0].kind == ReasonKind.DAY or not codes else names(problem, codes)
    return [*shown, Reason(rest[0].kind, f"There is trouble of the same kind with {subjects}.", codes, days)]
