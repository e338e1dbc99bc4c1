"""Which due dates an interval gives a customer, and which of them are owed a visit."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from scheduler.engine.inputs import Interval


class DueDates(NamedTuple):
    """All that follows from one first due date. A visit serves a due date up to `reach` days away."""

    first: date
    reach: int
    owed: tuple[date, ...]
    lapsed: tuple[date, ...]
    unserved: tuple[date, ...]  # the owed that neither a pin nor a replan's fixed visit serves


class Diary(NamedTuple):
    """What decides one customer's due dates. Customers with equal diaries have the same."""

    interval: Interval
    start: date
    end: date
    plan_from: date
    open_days: tuple[date, ...]  # the working days on which it is not closed, earliest first
    counted_days_off: frozenset[date]
    fixed: tuple[date, ...]
    pins: frozenset[date]
    skipped: frozenset[date]

    def choices(self, given: Sequence[date]) -> tuple[DueDates, ...]:
        """The due dates that follow from those given, or with none, from each that may be picked."""
        if given:
            return (self._following(sorted(max(day, self.start) for day in given)),)
        candidates = sorted({*self.open_days, *self.counted_days_off})
        firsts = [day for day in candidates if (day - self.start).days < self.interval.every_days]
        choices = [self._following([first]) for first in firsts or [self.start]]
        # A replan may not escape its visits by picking a date that is over, or one that disowns its past.
        misfits = [(self._stray_fixed_visits(each), not each.owed) for each in choices]
        least = min(misfits)
        return tuple(each for each, misfit in zip(choices, misfits, strict=True) if misfit == least)

    def _following(self, firsts: list[date]) -> DueDates:
        every, numbers = self.interval.every_days, [day.toordinal() for day in firsts]
        closest = min(later - earlier for earlier, later in pairwise([*numbers, numbers[0] + every]))
        reach = (closest - 1) // 2
        if self.interval.max_shift is not None:
            reach = min(reach, self.interval.max_shift)
        if firsts[0] > self.end:
            return DueDates(firsts[0], reach, (), (), ())
        dues = sorted(number for first in numbers for number in range(first, self.end.toordinal() + 1, every))
        days_left = self.open_days[bisect_left(self.open_days, self.plan_from) :]
        pins = sorted(self.pins.intersection(days_left)) if self.pins else ()
        owed, lapsed, unserved = [], [], []
        for due in map(date.fromordinal, dues):
            if self._is_skipped(due):
                lapsed.append(due)
            elif within(self.fixed, due, reach) or within(pins, due, reach):
                owed.append(due)
            elif within(days_left, due, reach):
                owed.append(due)
                unserved.append(due)
            else:
                lapsed.append(due)
        return DueDates(firsts[0], reach, tuple(owed), tuple(lapsed), tuple(unserved))

    def _is_skipped(self, due: date) -> bool:
        return due in self.skipped or (self.interval.skip_days_off and not within(self.open_days, due, 0))

    def _stray_fixed_visits(self, dues: DueDates) -> int:
        return sum(not within(dues.owed, day, dues.reach) for day in self.fixed)


def within(days: Sequence[date], middle: date, reach: int) -> Sequence[date]:
    """Those of the days, which come earliest first, that lie at most `reach` days from `middle`."""
    if not days:
        return ()
    number = middle.toordinal()
    first = bisect_left(days, number - reach, key=date.toordinal)
    return days[first : bisect_right(days, number + reach, first, key=date.toordinal)]
