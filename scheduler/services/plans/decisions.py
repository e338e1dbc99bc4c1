"""Laying what a manager decided for a period over what today's rows say."""

from collections import Counter
from dataclasses import replace

from scheduler.engine import Customer, Fix, Mode, Problem, Rhythm
from scheduler.models import Executive
from scheduler.models.choices import Choices, HowOften

BEST_SPACING, BALANCED, LEAST_TRAVEL = 0, 1, 100  # the values of `km_weight` that a manager is offered


def limits_of(executive: Executive, choices: Choices) -> tuple[int, int]:
    """The least and the most visits a day. Where they cross, the one that was decided holds."""
    least = executive.min_per_day if choices.min_per_day is None else choices.min_per_day
    most = executive.max_per_day if choices.max_per_day is None else choices.max_per_day
    if choices.min_per_day is None:
        return min(least, most), most
    return least, max(least, most)


def with_limits(executive: Executive, choices: Choices, least: int, most: int) -> Choices:
    """A copy of the executive's own limit is no decision."""
    return replace(
        choices,
        min_per_day=None if least == executive.min_per_day else least,
        max_per_day=None if most == executive.max_per_day else most,
    )


def km_weight_of(executive: Executive, choices: Choices) -> float:
    if executive.location is None or choices.mode != Mode.WEIGHTED:
        return 0
    return _chosen_km_weight(executive, choices)


def _chosen_km_weight(executive: Executive, choices: Choices) -> float:
    return (executive.km_weight or 0) if choices.km_weight is None else choices.km_weight


def with_travel(executive: Executive, choices: Choices, km_weight: float | None) -> Choices:
    """Leaving the choice as it stands is no choice, so a plan may still offer less travel."""
    is_unchanged = km_weight in (None, _chosen_km_weight(executive, choices))
    return choices if is_unchanged else replace(choices, km_weight=km_weight)


def remember_travel(executive: Executive, choices: Choices) -> Choices:
    """The choice between even spacing and less travel is the executive's, and holds for later periods."""
    if choices.km_weight is None:
        return choices
    if executive.location and choices.mode == Mode.WEIGHTED:
        executive.km_weight = choices.km_weight
        executive.save(update_fields=["km_weight"])
    return replace(choices, km_weight=None)


def how_often(problem: Problem, customer: Customer) -> HowOften:
    if interval := problem.interval(customer):
        return HowOften(every_days=interval.every_days)
    return HowOften(visits=problem.rhythm(customer).visits)


def without_lapsed(choices: Choices, usual: Problem) -> Choices:
    """Without what was decided for customers that have left, or fixed for a frequency that has changed."""
    lapsed = {
        code
        for code in choices.fix.customers
        if not usual.has_customer(code)
        or choices.fixed_for.get(code) != how_often(usual, usual.customer(code))
    }
    emergencies = frozenset(
        (code, day) for code, day in choices.emergencies if usual.has_customer(code) and day >= usual.start
    )
    return replace(choices, emergencies=emergencies).without_fixes_of(lapsed)


def with_fix(executive: Executive, choices: Choices, fix: Fix, usual: Problem) -> Choices:
    """`usual` is the problem before any fix. Pins are marks, so the caller takes those away."""
    choices = without_lapsed(choices, usual)
    least, most = limits_of(executive, choices)
    least = least if fix.min_per_day is None else fix.min_per_day
    most = most if fix.max_per_day is None else fix.max_per_day
    # A fix's count includes the emergency visits, which are added again each time.
    rhythms = {
        code: replace(rhythm, visits=max(0, rhythm.visits - choices.emergencies_of(code)))
        for code, rhythm in fix.rhythms.items()
    }
    both = choices.fix.then(
        replace(fix, message="", min_per_day=None, max_per_day=None, rhythms=rhythms, unpin={})
    )
    fixed_for = {c: how_often(usual, usual.customer(c)) for c in both.customers if usual.has_customer(c)}
    return with_limits(executive, replace(choices, fix=both, fixed_for=fixed_for), least, most)


def apply_decisions(problem: Problem, choices: Choices) -> Problem:
    """The fixes, then the emergency visits. `choices` must be those that have not lapsed."""
    if choices.fix != Fix():
        problem = choices.fix.apply(problem)
    # Such a visit need not keep the minimum gap. On an interval, its pin is enough.
    rhythms = {
        code: Rhythm(usual.visits + extra, 1, max(1, usual.ideal_gap))
        for code, extra in Counter(code for code, _ in choices.emergencies).items()
        if not problem.interval(customer := problem.customer(code)) and (usual := problem.rhythm(customer))
    }
    return Fix(rhythms=rhythms).apply(problem) if rhythms else problem
