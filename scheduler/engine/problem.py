"""What is to be planned: one executive's period, customers and rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import filterfalse

from scheduler.engine.due_dates import Diary, DueDates
from scheduler.engine.inputs import Customer as Customer
from scheduler.engine.inputs import DayOff as DayOff
from scheduler.engine.inputs import Inputs
from scheduler.engine.inputs import Interval as Interval
from scheduler.engine.inputs import Location as Location
from scheduler.engine.inputs import Mode as Mode
from scheduler.engine.inputs import Replan as Replan
from scheduler.engine.inputs import Rhythm as Rhythm
from scheduler.engine.inputs import VisitClass as VisitClass
from scheduler.engine.inputs import Visits as Visits
from scheduler.engine.times import WHOLE_DAY, Span
from scheduler.engine.validation import validate

NO_RHYTHM = Rhythm(0, 0, 0)


@dataclass(frozen=True)
class Problem(Inputs):
    def __post_init__(self) -> None:
        validate(self)

    @property
    def has_travel(self) -> bool:
        return self.base is not None or self.matrix is not None

    @property
    def has_clock(self) -> bool:
        return self.workday is not None

    @cached_property
    def dates(self) -> tuple[date, ...]:
        return tuple(dates_between(self.start, self.end))

    @cached_property
    def working_days(self) -> tuple[date, ...]:
        return tuple(day for day in self.dates if day not in self.days_off)

    @cached_property
    def counted_days(self) -> tuple[date, ...]:
        """The days in which gaps are counted: the working days, and a replan's counted days off."""
        return tuple(sorted({*self.working_days, *self._counted_days_off}))

    @property
    def plan_from(self) -> date:
        """The first date on which the rules apply and visits can still be placed."""
        return self.replan.start if self.replan else self.start

    @cached_property
    def days_to_plan(self) -> tuple[date, ...]:
        """The working days, less those before a replan's start."""
        return tuple(day for day in self.working_days if day >= self.plan_from)

    @cached_property
    def days_past(self) -> int:
        """How many counted days lie before a replan's start."""
        return sum(day < self.plan_from for day in self.counted_days)

    @cached_property
    def positions(self) -> Mapping[date, int]:
        """Each date's number among the counted days. Any other has that of the counted day before."""
        positions, position, counted = {}, -1, set(self.counted_days)
        for day in self.dates:
            position += day in counted
            positions[day] = position
        return positions

    def limits_on(self, day: date) -> tuple[int, int]:
        """The least and the most visits of a working day."""
        return self.day_limits.get(day, (self.min_per_day, self.max_per_day))

    def workday_on(self, day: date) -> Span:
        """When the day may begin and must end. It matters only with a clock."""
        return self.day_hours.get(day, self.workday or WHOLE_DAY)

    def customer(self, code: str) -> Customer:
        return self._customers_by_code[code]

    def has_customer(self, code: str) -> bool:
        return code in self._customers_by_code

    def place(self, code: str) -> int | None:
        """The customer's number, from 1 since the base is place 0, or None if it adds no travel."""
        if not self.has_travel or (number := self._numbers.get(code)) is None:
            return None
        if self.matrix is not None:
            return None if number in self.matrix.unplaced else number
        return None if self.customers[number - 1].location is None else number

    def with_customers(self, customers: Iterable[Customer]) -> "Problem":
        """The same problem for these customers. A matrix is cut to fit, so it must know their codes."""
        customers, matrix = tuple(customers), self.matrix
        if matrix is not None:
            matrix = matrix.between([0, *(self._numbers[each.code] for each in customers)])
        return replace(self, customers=customers, matrix=matrix)

    def class_of(self, customer: Customer) -> VisitClass:
        return self._classes_by_name[customer.class_name]

    def visit_minutes(self, customer: Customer) -> int:
        return self.class_of(customer).minutes if customer.minutes is None else customer.minutes

    def closures(self, customer: Customer) -> frozenset[date]:
        """Its closed dates, and the period's dates on weekdays for which it has no hours."""
        if customer.hours is None:
            return customer.closed
        shut = self._dates_not_on(frozenset([weekday for weekday, spans in customer.hours.items() if spans]))
        return shut | customer.closed if customer.closed else shut

    def rhythm(self, customer: Customer) -> Rhythm:
        """A customer's count and gaps, with the paper's gaps where none is set. All 0 on an interval."""
        if customer.visits is None and customer.every_days is None:
            return self._class_rhythms[customer.class_name]
        return self._fill_gaps(customer.visits, customer.min_gap, customer.ideal_gap)

    def interval(self, customer: Customer) -> Interval | None:
        """None for a customer whose visits are counted."""
        if customer.visits is None and customer.every_days is None:
            return self._class_intervals[customer.class_name]
        return _interval_of(customer)

    def due_choices(self, customer: Customer, picked: date | None = None) -> tuple[DueDates, ...]:
        """A customer's due dates: one set if the first is given or `picked`, and none without an interval."""
        if (picked and not customer.due) or self._customers_by_code.get(customer.code) is not customer:
            return self._work_out_due_choices(customer, picked)
        if (choices := self._due_choices_by_code.get(customer.code)) is None:
            choices = self._due_choices_by_code[customer.code] = self._work_out_due_choices(customer, None)
        return choices

    def fixed_dates(self, customer: Customer) -> Sequence[date]:
        """The customer's visits before a replan's start, earliest first."""
        return self._fixed_dates.get(customer.code, ())

    def visits_owed(self, customer: Customer) -> int:
        """How many visits are still to be placed; the fewest, where the planner picks the first due date."""
        return self.visits_owed_range(customer)[0]

    def visits_owed_range(self, customer: Customer) -> tuple[int, int]:
        """The fewest and the most, which differ when one weekday comes four times and another five."""
        if self.interval(customer):
            counts = [len(each.unserved) + len(self.pins(customer)) for each in self.due_choices(customer)]
            return min(counts), max(counts)
        count = max(0, self.rhythm(customer).visits - len(self.fixed_dates(customer)))
        return count, count

    def is_served(self, customer: Customer) -> bool:
        """Whether the days before a replan's start already hold all of a count of visits."""
        fixed = self.fixed_dates(customer)
        return bool(fixed) and not self.interval(customer) and len(fixed) >= self.rhythm(customer).visits

    def pins(self, customer: Customer) -> frozenset[date]:
        """The pins and appointments that bind: a replan drops those in its past or of served customers."""
        pins = customer.pinned.union(customer.appointments) if customer.appointments else customer.pinned
        if not (self.replan and pins):
            return pins
        if self.is_served(customer):
            return frozenset()
        return frozenset(day for day in pins if day >= self.plan_from)

    def _fill_gaps(self, visits: int | None, min_gap: int | None, ideal_gap: int | None) -> Rhythm:
        if not visits:
            return NO_RHYTHM
        even_gap = max(1, len(self.counted_days) // visits)
        ideal_gap = ideal_gap or max(even_gap + 1, min_gap or 0)
        return Rhythm(visits, min_gap or min(even_gap, ideal_gap), ideal_gap)

    def _work_out_due_choices(self, customer: Customer, picked: date | None) -> tuple[DueDates, ...]:
        if (interval := self.interval(customer)) is None:
            return ()
        given, closures = customer.due or ((picked,) if picked else ()), self.closures(customer)
        settled = tuple(self.fixed_dates(customer)), self.pins(customer), customer.skipped
        key = (interval, given, closures, settled)
        if (choices := self._shared_due_choices.get(key)) is None:
            period, days_off = (self.start, self.end, self.plan_from), self._counted_days_off - closures
            diary = Diary(interval, *period, self._open_days(closures), days_off, *settled)
            choices = self._shared_due_choices[key] = diary.choices(given)
        return choices

    def _open_days(self, closures: frozenset[date]) -> tuple[date, ...]:
        return tuple(filterfalse(closures.__contains__, self.working_days)) if closures else self.working_days

    def _dates_not_on(self, weekdays: frozenset[int]) -> frozenset[date]:
        if (dates := self._dates_without_weekdays.get(weekdays)) is None:
            dates = frozenset(day for day in self.dates if day.weekday() not in weekdays)
            self._dates_without_weekdays[weekdays] = dates
        return dates

    @cached_property
    def _counted_days_off(self) -> frozenset[date]:
        return self.replan.counted_days_off.intersection(self.dates) if self.replan else frozenset()

    @cached_property
    def _customers_by_code(self) -> dict[str, Customer]:
        return {customer.code: customer for customer in self.customers}

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {customer.code: number for number, customer in enumerate(self.customers, 1)}

    @cached_property
    def _classes_by_name(self) -> dict[str, VisitClass]:
        return {each.name: each for each in self.classes}

    @cached_property
    def _class_rhythms(self) -> dict[str, Rhythm]:
        return {
            each.name: self._fill_gaps(each.visits, each.min_gap, each.ideal_gap) for each in self.classes
        }

    @cached_property
    def _class_intervals(self) -> dict[str, Interval | None]:
        return {each.name: _interval_of(each) for each in self.classes}

    @cached_property
    def _fixed_dates(self) -> dict[str, list[date]]:
        return dates_by_code(self.replan.fixed) if self.replan else {}

    # These three fill as they are asked for. Many customers share their hours and their due dates.

    @cached_property
    def _dates_without_weekdays(self) -> dict[frozenset[int], frozenset[date]]:
        return {}

    @cached_property
    def _shared_due_choices(self) -> dict[object, tuple[DueDates, ...]]:
        return {}

    @cached_property
    def _due_choices_by_code(self) -> dict[str, tuple[DueDates, ...]]:
        return {}


def _interval_of(owner: VisitClass | Customer) -> Interval | None:
    if owner.every_days is None:
        return None
    return Interval(owner.every_days, owner.leeway, owner.max_shift, owner.skip_days_off)


def dates_between(start: date, end: date) -> list[date]:
    return [start + timedelta(offset) for offset in range((end - start).days + 1)]


def dates_by_code(visits: Visits) -> dict[str, list[date]]:
    """Turn a plan around: each visited customer's dates, earliest first."""
    dates = defaultdict(list)
    for day in sorted(visits):
        for code in dict.fromkeys(visits[day]):
            dates[code].append(day)
    return dict(dates)
