"""Today's rows in, the engine's classes, customers and clock out."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor
from typing import Any

from scheduler import engine
from scheduler.display.labels import Note
from scheduler.engine import Problem, VisitClass
from scheduler.engine.problem import dates_between
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.models.rhythms import USUAL_VISIT_MINUTES, VisitRule
from scheduler.notation import StandingDays, parse_date_ranges, parse_weekday_rules
from scheduler.services.company.working_days import month_of
from scheduler.services.rhythms.clock import allowances_of, clock_of, hours_of
from scheduler.services.rhythms.displaced import skip_what_has_no_room
from scheduler.services.rhythms.falling_due import settle_due_dates
from scheduler.services.rhythms.gaps import shorten_unset_gaps
from scheduler.services.rhythms.standing_days import missing_days, store_picked
from scheduler.services.rhythms.working_week import working_days_a_year


@dataclass(frozen=True)
class Owed:
    """What a region's customers are owed in one period.

    `last_visits` holds each one's last visit before the period, and `last_visits_ago` the working days since.
    """

    executive: Executive
    class_rows: Sequence[CustomerClass]
    customer_rows: Sequence[Customer]
    start: date
    end: date
    last_visits: Mapping[str, date] = field(default_factory=dict)
    last_visits_ago: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def classes(self) -> tuple[VisitClass, ...]:
        return tuple(map(self._visit_class, self.class_rows))

    @cached_property
    def customers(self) -> tuple[engine.Customer, ...]:
        return tuple(map(self._customer, self._rows))

    def clock(self, half_days: Iterable[date] = ()) -> dict[str, Any]:
        return clock_of(self.executive, half_days) | allowances_of(self.executive, self.customers)

    def settle(self, problem: Problem) -> tuple[Problem, tuple[Note, ...]]:
        """The last step in building a problem, since it depends on the days and their limits."""
        problem, notes = skip_what_has_no_room(problem)
        if self._falling_due:
            working_days = working_days_a_year(self.executive, self.start.year)
            problem, due_notes = settle_due_dates(
                problem, self._falling_due, working_days, not self.last_visits
            )
            notes += due_notes
        problem, gap_notes = shorten_unset_gaps(problem)
        return problem, (*notes, *gap_notes)

    def keep_picks(self) -> None:
        """Store the standing days that were picked, so that later months keep them."""
        store_picked(self._rows, self._picked)

    @cached_property
    def _rows(self) -> Sequence[Customer]:
        """Each with its class at hand, which would otherwise cost a query a customer."""
        classes = {row.pk: row for row in self.class_rows}
        for row in self.customer_rows:
            Customer.customer_class.field.set_cached_value(row, classes[row.customer_class_id])
        return self.customer_rows

    @cached_property
    def _picked(self) -> Mapping[str, StandingDays]:
        return missing_days(self.executive, self._rows)

    @cached_property
    def _falling_due(self) -> dict[str, date | None]:
        """The last visit of each customer on an interval that has no standing day."""
        return {
            row.code: max(filter(None, (row.last_visit, self.last_visits.get(row.code))), default=None)
            for row in self._rows
            if (frequency := row.usual_frequency).every_days and not frequency.has_standing_days
        }

    def _visit_class(self, row: CustomerClass) -> VisitClass:
        gaps: dict[str, Any] = {} if row.every_days else {"min_gap": row.min_gap, "ideal_gap": row.ideal_gap}
        usual_minutes = USUAL_VISIT_MINUTES if self.executive.workday else 0
        return VisitClass(
            name=row.name,
            weight=row.weight,
            minutes=usual_minutes if row.minutes is None else row.minutes,
            **self._how_often(row.rhythm),
            **gaps,
        )

    def _customer(self, row: Customer) -> engine.Customer:
        frequency = row.usual_frequency
        if frequency.every_days:
            own = self._how_often(row.rhythm) if row.rhythm != row.customer_class.rhythm else {}
            own["due"] = self._first_due_dates(row, frequency.every_days)
        else:
            own = {} if row.visits is None else self._how_often(row.rhythm)
            own["last_visit_ago"] = self.last_visits_ago.get(row.code)
        return engine.Customer(
            code=row.code,
            class_name=row.customer_class.name,
            name=row.name,
            closed=_closures(row.closed_weekdays, row.closed_dates, self.start, self.end),
            location=row.location,
            minutes=row.minutes,
            hours=hours_of(row.hours),
            area=row.area,
            **own,
        )

    def _how_often(self, rhythm: VisitRule) -> dict[str, Any]:
        if rhythm.frequency.every_days is None:
            return {"visits": in_proportion(rhythm.frequency.visits or 0, self.start, self.end)}
        return {
            "visits": None,
            "every_days": rhythm.frequency.every_days,
            "leeway": rhythm.leeway,
            "max_shift": rhythm.max_shift,
            "skip_days_off": rhythm.skips_holidays,
        }

    def _first_due_dates(self, row: Customer, every_days: int) -> tuple[date, ...]:
        if row.code not in self._falling_due:
            return _standing_dates(self._picked.get(row.code) or row.standing, self.start, every_days)
        last_visit = self._falling_due[row.code]
        return (last_visit + timedelta(every_days),) if last_visit else ()


@lru_cache(maxsize=1024)
def in_proportion(visits_a_month: int, start: date, end: date) -> int:
    days_by_month = Counter(month_of(day)[1] for day in dates_between(start, end))
    months = sum((Fraction(days, last.day) for last, days in days_by_month.items()), Fraction())
    return floor(visits_a_month * months + Fraction(1, 2))


@lru_cache(maxsize=1024)
def _closures(weekdays: str, ranges: str, start: date, end: date) -> frozenset[date]:
    closed_weekdays = filter(parse_weekday_rules(weekdays).matches, dates_between(start, end))
    return parse_date_ranges(ranges).within(start, end) | frozenset(closed_weekdays)


@lru_cache(maxsize=1024)
def _standing_dates(days: StandingDays, start: date, every_days: int) -> tuple[date, ...]:
    return tuple(days.first_dates(start, every_days))
