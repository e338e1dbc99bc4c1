"""Small changes that make an impossible period possible, each seen to work by solving."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.diagnosis.causes import evident_reasons
from scheduler.engine.diagnosis.customer_fixes import customer_fixes, eased_rhythm
from scheduler.engine.diagnosis.fix_words import describe
from scheduler.engine.fix import Fix
from scheduler.engine.limits import MAX_VISITS_PER_DAY
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.result import Reason, ReasonKind, Rule
from scheduler.engine.spacing.best_effort import least_bent_plan
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.search import any_plan

MAX_FIXES = 4


def find_fixes(problem: Problem, reasons: Sequence[Reason], budget: Budget) -> tuple[Fix, ...]:
    days = sorted({day for reason in reasons if reason.kind != ReasonKind.CUSTOMER for day in reason.days})
    fixes: dict[str, Fix] = {}
    for fix, visits in _candidates(problem, days, budget):
        message = describe(problem, fix)
        if message and message not in fixes and not check(fix.apply(problem), visits).broken:
            fixes[message] = replace(fix, message=message)
    return tuple(sorted(fixes.values(), key=_settings_changed)[:MAX_FIXES])


def _settings_changed(fix: Fix) -> int:
    limits = (fix.min_per_day is not None) + (fix.max_per_day is not None)
    return limits + len(fix.day_limits) + len(fix.rhythms) + len(fix.unpin)


def _candidates(problem: Problem, days: list[date], budget: Budget) -> Iterator[tuple[Fix, Visits]]:
    """Each fix with a plan that it allows."""
    if budget.is_spent:
        return
    for first in customer_fixes(problem):
        trials = LimitTrials(first.apply(problem), budget)
        for second, visits in trials.fixes(days):
            yield first.then(second), visits
    # A day with too many pins can also be given more room, which keeps them.
    if any(customer.pinned for customer in problem.customers):
        yield from LimitTrials(problem, budget).wider_limits(days, every_day=False)


class LimitTrials:
    """Tries other day limits on one problem."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.model, self.rng = Model.of(problem), np.random.default_rng(0)
        self._plans: dict[str, Visits | None] = {}

    def fixes(self, days: list[date]) -> Iterator[tuple[Fix, Visits]]:
        if (visits := self._plan_with(Fix())) is not None:
            yield Fix(), visits
            return
        yield from self.wider_limits(days, every_day=False)
        own_limits = [day for day in self.problem.days_to_plan if day in self.problem.day_limits]
        yield from list(self.wider_limits([], every_day=True)) or self.wider_limits(
            own_limits, every_day=True
        )
        if not self.budget.is_spent:
            visits = self.model.to_visits(least_bent_plan(self.model, self.budget.share(0.7), self.rng))
            yield _allowing(self.problem, visits), visits

    def wider_limits(self, days: list[date], *, every_day: bool) -> Iterator[tuple[Fix, Visits]]:
        """Raise the most of these days as little as possible, and then lower their least likewise."""

        def plan_with(fewer: int, more: int) -> Visits | None:
            return self._plan_with(self._widened(days, every_day, fewer, more))

        all_fewer, all_more = int(self.model.least.max(initial=0)), len(self.model.codes)
        if plan_with(all_fewer, all_more) is None:
            return
        more = _smallest(lambda more: plan_with(all_fewer, more) is not None, all_more)
        fewer = _smallest(lambda fewer: plan_with(fewer, more) is not None, all_fewer)
        if (visits := plan_with(fewer, more)) is not None and not self.budget.is_spent:
            fix = self._widened([], every_day, fewer, more)
            yield fix.then(_allowing(fix.apply(self.problem), visits)), visits

    def _widened(self, days: list[date], every_day: bool, fewer: int, more: int) -> Fix:
        problem = self.problem
        limits = zip(days, map(problem.limits_on, days), strict=True)
        return Fix(
            min_per_day=max(0, problem.min_per_day - fewer)
            if every_day and fewer and problem.min_per_day
            else None,
            max_per_day=min(problem.max_per_day + more, MAX_VISITS_PER_DAY) if every_day and more else None,
            day_limits={
                day: (max(0, least - fewer), min(most + more, MAX_VISITS_PER_DAY))
                for day, (least, most) in limits
            },
        )

    def _plan_with(self, fix: Fix) -> Visits | None:
        if repr(fix) not in self._plans and not self.budget.is_spent:
            model = self.model.with_limits_of(fix.apply(self.problem))
            plan = None if evident_reasons(model) else any_plan(model, self.budget.share(0.25), self.rng).plan
            self._plans[repr(fix)] = None if plan is None else model.to_visits(plan)
        return self._plans.get(repr(fix))


def _smallest(is_enough: Callable[[int], bool], plenty: int) -> int:
    """Small steps are tried first, as they are the likely answer."""
    too_little, enough = -1, 0
    while enough < plenty and not is_enough(enough):
        too_little, enough = enough, min(2 * enough + 1, plenty)
    return bisect_left(range(enough), True, too_little + 1, key=is_enough)


def _allowing(problem: Problem, visits: Visits) -> Fix:
    """Just the changes under which this plan would break no rule."""
    report = check(problem, visits)
    day_limits, rhythms = {}, {}
    for rule, subject in report.broken:
        if rule in (Rule.MIN_PER_DAY, Rule.MAX_PER_DAY):
            day = date.fromisoformat(subject)
            load, (least, most) = len(visits[day]), problem.limits_on(day)
            day_limits[day] = min(least, load), max(most, load)
        else:
            customer, dates = problem.customer(subject), report.customers[subject].dates
            past = len(problem.fixed_dates(customer))
            gaps = [b - a for a, b in pairwise(problem.positions[day] for day in dates[max(0, past - 1) :])]
            min_gap = min([problem.rhythm(customer).min_gap, *gaps])
            rhythms[subject] = eased_rhythm(problem, customer, len(dates) - past, min_gap)
    return Fix(day_limits=day_limits, rhythms=rhythms)
