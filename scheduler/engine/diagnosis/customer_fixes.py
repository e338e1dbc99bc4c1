"""Changes that give every customer room, were it the only one."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from scheduler.engine.diagnosis.causes import most_visits, unusable_pins
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Customer, Problem, Rhythm
from scheduler.engine.spacing.model import Ints, Model
from scheduler.engine.spacing.pricing import stuck_groups


def customer_fixes(problem: Problem) -> Iterator[Fix]:
    """The ways to do it, mildest first. When no customer is in trouble, the one way is no change."""
    unpinning = Fix(unpin=_pins_that_cannot_hold(problem))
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
    """Those on closures and days off, past a customer's visits, or past a day's most: lowest class first."""
    pinned_on: Counter[date] = Counter()
    lost = {}
    pinned = (customer for customer in problem.customers if customer.pinned)
    for customer in sorted(pinned, key=lambda each: -problem.class_of(each).weight):
        usable = sorted(problem.pins(customer) - unusable_pins(problem, customer))
        kept = [day for day in usable if pinned_on[day] < problem.limits_on(day)[1]][
            : problem.visits_owed(customer)
        ]
        pinned_on.update(kept)
        lost[customer.code] = problem.pins(customer).difference(kept)
    return {code: days for code, days in lost.items() if days}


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
