"""Changes that give every customer room, were it the only one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from scheduler.engine.customer_report import CustomerReport, report_on
from scheduler.engine.diagnosis.causes import fullest_patterns, most_visits, unusable_pins
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Customer, Problem, Rhythm
from scheduler.engine.spacing.arrays import Ints
from scheduler.engine.spacing.clock import Clock
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import stuck_groups


def customer_fixes(problem: Problem) -> Iterator[Fix]:
    """The ways to do it, mildest first. When no customer is in trouble, the one way is no change."""
    unpinning = Fix(unpin=_pins_that_cannot_hold(problem))
    unpinning = unpinning.then(_due_dates_without_time(unpinning.apply(problem)))
    model = Model.of(unpinning.apply(problem))
    stuck = stuck_groups(model)
    if not len(stuck):
        yield unpinning
        return
    yield unpinning.then(_shorter_gaps(model, stuck))
    if model.pinned[stuck].any():
        pins = {
            code: frozenset(model.dates(model.pinned[group]))
            for group in stuck
            for code in model.members(group)
        }
        unpinning = unpinning.then(Fix(unpin={code: days for code, days in pins.items() if days}))
        model = Model.of(unpinning.apply(problem))
        stuck = stuck_groups(model)
    yield unpinning.then(_rhythms(model, stuck, most_visits(model, stuck), model.shortest_gap[stuck]))


def _pins_that_cannot_hold(problem: Problem) -> Mapping[str, frozenset[date]]:
    """Those on closures and days off, past a customer's visits, or past a day's most or its time.

    The lowest class gives way first.
    """
    clock = Clock(problem) if problem.has_clock else None
    pinned_on: dict[date, list[Customer]] = defaultdict(list)

    def has_room(day: date, customer: Customer) -> bool:
        is_full = len(pinned_on[day]) >= problem.limits_on(day)[1]
        return not is_full and (clock is None or clock.may_hold(day, [*pinned_on[day], customer]))

    lost = {}
    for customer in sorted(
        filter(problem.pins, problem.customers), key=lambda each: -problem.class_of(each).weight
    ):
        usable = sorted(problem.pins(customer) - unusable_pins(problem, customer))
        kept = [day for day in usable if has_room(day, customer)][: problem.visits_owed(customer)]
        for day in kept:
            pinned_on[day].append(customer)
        lost[customer.code] = problem.pins(customer).difference(kept)
    return {code: days for code, days in lost.items() if days}


def _due_dates_without_time(problem: Problem) -> Fix:
    """Only the clock can leave an owed due date with no day at all."""
    if not problem.has_clock:
        return Fix()
    model = Model.of(problem)
    stuck = stuck_groups(model)
    stuck = stuck[model.on_interval[stuck]]
    reports = {}
    for group, pattern in zip(stuck.tolist(), fullest_patterns(model, stuck), strict=True):
        for customer in map(problem.customer, model.members(group)):
            visited = [*problem.fixed_dates(customer), *model.dates(pattern)]
            reports[customer.code] = report_on(problem, customer, visited)
    return skipping(problem, reports)


def skipping(problem: Problem, reports: Mapping[str, CustomerReport]) -> Fix:
    """Leave out the due dates that these customers' visits do not serve."""
    short = {code: report for code, report in reports.items() if report.missing}
    picked = {code: each.first_due for code, each in short.items() if not problem.customer(code).due}
    return Fix(
        skip={code: frozenset(report.missing) for code, report in short.items()},
        due={code: first for code, first in picked.items() if first},
    )


def _shorter_gaps(model: Model, stuck: Ints) -> Fix:
    """The longest gap at which all visits fit, or all that can at any gap."""
    visits = most_visits(model.with_short_gaps(), stuck)
    fits, too_long = np.ones_like(stuck), model.shortest_gap[stuck] + 1
    while (too_long - fits > 1).any():
        gaps = model.shortest_gap.copy()
        gaps[stuck] = middle = (fits + too_long) // 2
        does_fit = most_visits(replace(model, min_gap=gaps, shortest_gap=gaps), stuck) == visits
        fits, too_long = np.where(does_fit, middle, fits), np.where(does_fit, too_long, middle)
    return _rhythms(model, stuck, visits, fits)


def _rhythms(model: Model, groups: Ints, visits: Ints, gaps: Ints) -> Fix:
    problem = model.problem
    return Fix(
        rhythms={
            code: eased_rhythm(problem, problem.customer(code), count, gap)
            for group, count, gap in zip(groups.tolist(), visits.tolist(), gaps.tolist(), strict=True)
            for code in model.members(group)
        }
    )


def eased_rhythm(problem: Problem, customer: Customer, visits_to_plan: int, min_gap: int) -> Rhythm:
    visits = len(problem.fixed_dates(customer)) + visits_to_plan
    return Rhythm(visits, min_gap, problem.rhythm(customer).ideal_gap) if visits else Rhythm(0, 0, 0)
