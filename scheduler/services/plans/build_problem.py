"""Rows in, the engine's `Problem` out."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from math import floor

from scheduler import engine
from scheduler.engine import Fix, Problem, ProblemError, VisitClass, problem_to_json
from scheduler.engine.problem import dates_between
from scheduler.models import Customer, CustomerClass, Executive, Period, Snapshot
from scheduler.models.choices import Choices
from scheduler.notation import parse_date_ranges, parse_weekday_rules
from scheduler.services.company.working_days import WorkCalendar, month_of, work_calendar
from scheduler.services.errors import Refused
from scheduler.services.field.carry_over import last_visits_ago


@dataclass(frozen=True)
class Region:
    """An executive's customers and calendar as they stand now, for one span of dates."""

    executive: Executive
    start: date
    end: date

    @cached_property
    def customers(self) -> list[Customer]:
        return list(self.executive.customers.filter(active=True))

    @cached_property
    def classes(self) -> list[CustomerClass]:
        return list(CustomerClass.objects.all())

    @cached_property
    def calendar(self) -> WorkCalendar:
        return work_calendar(self.executive, self.start, self.end)

    @cached_property
    def period(self) -> Period | None:
        return self.executive.periods.filter(start=self.start, end=self.end).first()

    def usual_choices(self) -> Choices:
        """The choices last made for this period, or else the executive's own limits."""
        latest = self.period and self.period.snapshots.defer("problem_json").order_by("pk").last()
        return latest.choices if latest else Choices(self.executive.min_per_day, self.executive.max_per_day)

    def in_proportion(self, visits_a_month: int) -> int:
        return floor(visits_a_month * self._months + Fraction(1, 2))

    def problem(self, choices: Choices) -> Problem:
        days_off = self.calendar.marked(choices.day_marks)
        limits = {**self.calendar.half_days, **choices.day_limits}
        base = self.executive.location
        try:
            problem = Problem(
                start=self.start,
                end=self.end,
                min_per_day=choices.min_per_day,
                max_per_day=choices.max_per_day,
                mode=choices.mode,
                days_off=days_off,
                day_limits={day: pair for day, pair in limits.items() if day not in days_off},
                classes=tuple(self.visit_class(each, choices) for each in self.classes),
                customers=tuple(self._engine_customers),
                base=base,
                km_weight=choices.km_weight if base else 0,
            )
            return Fix("", rhythms=choices.rhythms).apply(problem) if choices.rhythms else problem
        except ProblemError as error:
            raise Refused(f"This period cannot be planned as it is. {error}") from error

    def take_snapshot(self, choices: Choices, problem: Problem | None = None) -> Snapshot:
        """Store the problem that these choices give, or the given variant of it."""
        problem = problem or self.problem(choices)
        executive = self.executive
        period, _ = Period.objects.update_or_create(
            executive=executive, start=self.start, end=self.end, defaults={"executive_name": executive.name}
        )
        own_codes = {customer.code for customer in self.customers}
        return Snapshot.objects.create(
            period=period,
            problem_json=problem_to_json(problem),
            choices_json=choices.to_json(),
            addresses={customer.code: customer.address for customer in self.customers if customer.address},
            holiday_names={str(day): name for day, name in self.calendar.holiday_names.items()},
            region=executive.region,
            former_customers=[each.code for each in problem.customers if each.code not in own_codes],
        )

    @cached_property
    def _months(self) -> Fraction:
        days_by_month = Counter(month_of(day)[1] for day in dates_between(self.start, self.end))
        return sum((Fraction(days, last.day) for last, days in days_by_month.items()), Fraction())

    def visit_class(self, row: CustomerClass, choices: Choices) -> VisitClass:
        return VisitClass(
            name=row.name,
            visits=choices.class_visits.get(row.pk, self.in_proportion(row.visits)),
            weight=choices.class_weights.get(row.pk, row.weight),
            min_gap=row.min_gap,
            ideal_gap=row.ideal_gap,
        )

    @cached_property
    def _engine_customers(self) -> list[engine.Customer]:
        class_names = {each.pk: each.name for each in self.classes}
        ago, closures = last_visits_ago(self.executive, self.start), self._closures()
        return [
            engine.Customer(
                code=row.code,
                class_name=class_names[row.customer_class_id],
                name=row.name,
                closed=closures[row.closed_weekdays, row.closed_dates],
                location=row.location,
                last_visit_ago=ago.get(row.code),
                visits=None if row.visits is None else self.in_proportion(row.visits),
            )
            for row in self.customers
        ]

    def _closures(self) -> Mapping[tuple[str, str], frozenset[date]]:
        """Most customers share their closures, so each distinct pair of texts is worked out once."""
        dates = dates_between(self.start, self.end)
        return {
            (weekdays, ranges): parse_date_ranges(ranges).within(self.start, self.end)
            | frozenset(filter(parse_weekday_rules(weekdays).matches, dates))
            for weekdays, ranges in {(row.closed_weekdays, row.closed_dates) for row in self.customers}
        }


def region_of(period: Period) -> Region:
    if period.executive is None:
        raise Refused(f"{period.executive_name} has been deleted, so this plan can only be viewed.")
    return Region(period.executive, period.start, period.end)
