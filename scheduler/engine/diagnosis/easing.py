"""Ease one kind of rule at a time, by as little as gives a plan: day limits, the workday, or due dates."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import pairwise

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.diagnosis.customer_fixes import eased_rhythm, skipping
from scheduler.engine.fix import Fix
from scheduler.engine.limits import MAX_VISITS_PER_DAY
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.result import Rule
from scheduler.engine.spacing.best_effort import least_bent_plan
from scheduler.engine.spacing.model import Model
from scheduler.engine.times import MINUTES_IN_A_DAY, Span
from scheduler.engine.trial import timetabled, try_to_plan

HALF_HOUR = 30  # workdays are lengthened to the hour or the half hour
HALF_HOURS = MINUTES_IN_A_DAY // HALF_HOUR
FRESH_STARTS = 6

Verified = tuple[Fix, Visits]
"""A fix, with a plan that it allows."""


class Easing:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.model = problem, Model.of(problem)
        # Leaving visits out always works, so some time is kept back for it.
        self.budget, self._whole_budget = budget.share(0.6 if problem.has_clock else 0.8), budget
        self._plans: dict[str, Visits | None] = {}
        self._last_found: Visits | None = None

    def fixes(self, days: list[date]) -> Iterator[Verified]:
        """`days` are those that the reasons blame."""
        if (visits := self._plan_with(Fix())) is not None:
            yield Fix(), visits
            return
        yield from self.wider_limits(days, every_day=False)
        own_limits = [day for day in self.problem.days_to_plan if day in self.problem.day_limits]
        wider = list(self.wider_limits([], every_day=True))
        wider = wider or list(self.wider_limits(own_limits, every_day=True))
        longer = list(self.longer_days(days))
        yield from wider + longer or self._longer_and_fuller_days()
        yield from self._wider_shifts()
        yield from self._skipping_days_off()
        yield from self._bent()

    def wider_limits(self, days: list[date], *, every_day: bool) -> Iterator[Verified]:
        """Raise the most of these days as little as possible, and then lower their least likewise."""
        all_more, all_fewer = len(self.model.codes), int(self.model.least.max(initial=0))
        if steps := self._fewest_steps(partial(self._widened, days, every_day), all_more, all_fewer):
            visits = self._plan_with(self._widened(days, every_day, *steps)) or {}
            fix = self._widened([], every_day, *steps)
            yield fix.then(_allowing(fix.apply(self.problem), visits)), visits

    def longer_days(self, days: list[date]) -> Iterator[Verified]:
        """End later, and start earlier only if that is not enough: on these days alone, and on every day."""
        if not self.problem.has_clock:
            return
        short_days = [day for day in self.problem.days_to_plan if day in self.problem.day_hours]
        yield from self._least(partial(self._lengthened, days, False), HALF_HOURS, HALF_HOURS)
        for own in ([], short_days):
            if found := list(self._least(partial(self._lengthened, own, True), HALF_HOURS, HALF_HOURS)):
                yield from found
                return

    def _longer_and_fuller_days(self) -> Iterator[Verified]:
        if not self.problem.has_clock:
            return
        all_day = self._after(self._lengthened([], True, HALF_HOURS, HALF_HOURS))
        for wider, _ in all_day.wider_limits([], every_day=True):
            yield from ((wider.then(longer), visits) for longer, visits in self._after(wider).longer_days([]))

    def _wider_shifts(self) -> Iterator[Verified]:
        """Let visits lie further from their due dates, where a `max_shift` holds them back."""
        intervals = {code: self.problem.interval(self.problem.customer(code)) for code in self.model.codes}
        held = {
            code: (each, each.max_shift, (each.every_days - 1) // 2)
            for code, each in intervals.items()
            if each and each.max_shift is not None
        }

        def with_shift(shift: int, _: int) -> Fix:
            return Fix(
                intervals={
                    code: replace(interval, max_shift=shift)
                    for code, (interval, now, widest) in held.items()
                    if now < min(shift, widest)
                }
            )

        yield from self._least(with_shift, max((widest for *_, widest in held.values()), default=0), 0)

    def _skipping_days_off(self) -> Iterator[Verified]:
        problem, intervals = self.problem, {}
        for customer in problem.customers:
            dues = {due for each in problem.due_choices(customer) for due in each.unserved}
            if (interval := problem.interval(customer)) and not dues.isdisjoint(problem.days_off):
                intervals[customer.code] = replace(interval, skip_days_off=True)
        if (visits := self._plan_with(fix := Fix(intervals=intervals))) is not None:
            yield fix, visits

    def _bent(self) -> Iterator[Verified]:
        """Allow just what a best-effort plan does.

        A timetable that has no minute to spare is hard to find a second time. So with a clock the eased
        problem is planned afresh, and eased further until that succeeds.
        """
        fix, model, found = Fix(), self.model, []
        for _ in range(FRESH_STARTS):
            if (budget := self._whole_budget.share(0.5 if model.clock else 0.7)).is_spent:
                break
            plan = least_bent_plan(model, budget.share(0.7), np.random.default_rng(0))
            visits = timetabled(model, plan, budget)
            if model.clock and budget.is_spent and (found or not any(visits.values())):
                break
            further = _unpinning(model.problem, visits)
            if not further.unpin:
                further = _allowing(model.problem, visits)
                found = [(fix.then(further), visits)]
            if further == Fix() or not model.clock:
                break
            fix = fix.then(further)
            model = Model.of(fix.apply(self.problem))
        yield from found

    def _least(self, eased: Callable[[int, int], Fix], all_first: int, all_second: int) -> Iterator[Verified]:
        if steps := self._fewest_steps(eased, all_first, all_second):
            yield eased(*steps), self._plan_with(eased(*steps)) or {}

    def _fewest_steps(
        self, eased: Callable[[int, int], Fix], all_first: int, all_second: int
    ) -> tuple[int, int] | None:
        """As few steps of the first kind as give a plan, and with those, as few of the second."""

        def works(first: int, second: int) -> bool:
            return self._plan_with(eased(first, second)) is not None

        if not (works(0, all_second) or works(all_first, all_second)):
            return None
        first = _smallest(lambda first: works(first, all_second), all_first)
        second = _smallest(lambda second: works(first, second), all_second)
        # Out of time, the steps may be far too many. With a clock they were cut to fit the last plan found.
        is_sensible = self.problem.has_clock or not self.budget.is_spent
        return (first, second) if is_sensible and works(first, second) else None

    def _widened(self, days: list[date], every_day: bool, more: int, fewer: int) -> Fix:
        def widened(least: int, most: int) -> tuple[int, int]:
            return max(0, least - fewer), min(most + more, MAX_VISITS_PER_DAY)

        problem = self.problem
        least, most = widened(problem.min_per_day, problem.max_per_day)
        return Fix(
            min_per_day=least if every_day and least != problem.min_per_day else None,
            max_per_day=most if every_day and most != problem.max_per_day else None,
            day_limits={day: widened(*problem.limits_on(day)) for day in days},
        )

    def _lengthened(self, days: list[date], every_day: bool, earlier: int, later: int) -> Fix:
        def lengthened(workday: Span) -> Span:
            start, end = workday
            if earlier:
                start = max(0, ((start - 1) // HALF_HOUR + 1 - earlier) * HALF_HOUR)
            return start, min((end // HALF_HOUR + later) * HALF_HOUR, MINUTES_IN_A_DAY) if later else end

        usual = self.problem.workday
        own = {day: self.problem.workday_on(day) for day in days}
        return Fix(
            workday=lengthened(usual) if every_day and usual and lengthened(usual) != usual else None,
            day_hours={day: lengthened(span) for day, span in own.items() if lengthened(span) != span},
        )

    def _after(self, fix: Fix) -> "Easing":
        return Easing(fix.apply(self.problem), self.budget)

    def _plan_with(self, fix: Fix) -> Visits | None:
        if repr(fix) not in self._plans:
            self._plans[repr(fix)] = visits = self._find_plan(fix)
            self._last_found = self._last_found if visits is None else visits
        return self._plans[repr(fix)]

    def _find_plan(self, fix: Fix) -> Visits | None:
        """A timetable takes long to find, and one for a larger change often does for a smaller one too."""
        known = self._last_found if self.problem.has_clock else None
        if known is None and self.budget.is_spent:
            return None
        problem = fix.apply(self.problem)
        if known is not None and not check(problem, known).broken:
            return known
        if self.budget.is_spent:
            return None
        only_limits = not (fix.workday or fix.day_hours or fix.customers)
        model = self.model.with_limits_of(problem) if only_limits else Model.of(problem)
        return try_to_plan(model, self.budget.share(0.25)).visits


def _smallest(is_enough: Callable[[int], bool], plenty: int) -> int:
    """Small steps are tried first, as they are the likely answer."""
    too_little, enough = -1, 0
    while enough < plenty and not is_enough(enough):
        too_little, enough = enough, min(2 * enough + 1, plenty)
    return bisect_left(range(enough), True, too_little + 1, key=is_enough)


def _unpinning(problem: Problem, visits: Visits) -> Fix:
    """The pins for which the route search found no time, though nothing proves that there is none."""
    lost = {
        each.code: frozenset(day for day in problem.pins(each) if each.code not in visits.get(day, ()))
        for each in problem.customers
    }
    return Fix(unpin={code: days for code, days in lost.items() if days})


def _allowing(problem: Problem, visits: Visits) -> Fix:
    """Just the changes under which this plan, which keeps the clock, would break no rule."""
    report = check(problem, visits)
    day_limits, rhythms, short_of_visits = {}, {}, {}
    for rule, subject in report.broken:
        if rule in (Rule.MIN_PER_DAY, Rule.MAX_PER_DAY):
            day = date.fromisoformat(subject)
            load, (least, most) = len(visits.get(day, ())), problem.limits_on(day)
            day_limits[day] = min(least, load), max(most, load)
        elif rule not in (Rule.VISIT_COUNT, Rule.MIN_GAP):
            continue
        elif problem.interval(customer := problem.customer(subject)):
            short_of_visits[subject] = report.customers[subject]
        else:
            dates, past = report.customers[subject].dates, len(problem.fixed_dates(customer))
            gaps = [b - a for a, b in pairwise(problem.positions[day] for day in dates[max(0, past - 1) :])]
            min_gap = min([problem.rhythm(customer).min_gap, *gaps])
            rhythms[subject] = eased_rhythm(problem, customer, len(dates) - past, min_gap)
    return Fix(day_limits=day_limits, rhythms=rhythms).then(skipping(problem, short_of_visits))
