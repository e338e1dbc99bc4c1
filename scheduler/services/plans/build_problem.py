"""Rows in, the engine's `Problem` out."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from scheduler.display.labels import Note
from scheduler.engine import Problem, ProblemError, VisitClass, problem_to_json
from scheduler.models import Customer, CustomerClass, Executive, Period, Snapshot
from scheduler.models.choices import Choices
from scheduler.services.company import codes
from scheduler.services.company.working_days import WorkCalendar, work_calendar
from scheduler.services.errors import Refused
from scheduler.services.field.customer_history import last_visits
from scheduler.services.field.waits import last_visits_ago
from scheduler.services.plans import decisions
from scheduler.services.plans.details import details_of
from scheduler.services.plans.replan_basis import ReplanBasis
from scheduler.services.plans.replan_gaps import ease_unset_gaps
from scheduler.services.rhythms.owed import Owed


@dataclass(frozen=True)
class Statement:
    """A problem, with what it was stated from and what was settled on the way."""

    problem: Problem
    choices: Choices
    basis: ReplanBasis | None
    notes: Sequence[Note]


@dataclass(frozen=True)
class Region:
    """An executive's customers and calendar as they stand now, for one span of dates."""

    executive: Executive
    start: date
    end: date
    _owed_from: dict[date, Owed] = field(default_factory=dict, init=False, compare=False, repr=False)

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
        """What was last decided for this period."""
        latest = self.period and self.period.snapshots.defer("problem_json", "details").order_by("pk").last()
        return latest.choices.with_codes(codes.todays_codes(latest)) if latest else Choices()

    def without_lapsed(self, choices: Choices) -> Choices:
        return (
            decisions.without_lapsed(choices, self.usual_problem(choices)) if choices.customers else choices
        )

    def owed(self, choices: Choices) -> Owed:
        first = choices.first_day or self.start
        if first not in self._owed_from:
            last = last_visits([row.code for row in self.customers], first)
            self._owed_from[first] = Owed(
                self.executive,
                self.classes,
                self.customers,
                first,
                self.end,
                last_visits={code: visit.day for code, visit in last.items()},
                last_visits_ago=last_visits_ago(self.executive, last, first),
            )
        return self._owed_from[first]

    def problem(self, choices: Choices, basis: ReplanBasis | None = None) -> Problem:
        return self.state(choices, basis).problem

    def state(self, choices: Choices, basis: ReplanBasis | None = None) -> Statement:
        problem = usual = self.usual_problem(choices)
        notes: list[Note] = []
        choices = decisions.without_lapsed(choices, problem)
        try:
            if basis:
                problem, notes = basis.applied_to(problem, {row.pk: row.name for row in self.classes})
            problem, settled = self.owed(choices).settle(decisions.apply_decisions(problem, choices))
            problem, eased = ease_unset_gaps(problem, usual)
        except ProblemError as error:
            raise _cannot_be_planned(error) from error
        return Statement(problem, choices, basis, [*notes, *settled, *eased])

    def usual_problem(self, choices: Choices) -> Problem:
        """With the form's choices, but with no fix, emergency visit or past."""
        owed = self.owed(choices)
        days_off = self.calendar.marked(choices.day_marks)
        half_days = {
            day: limits
            for day, limits in self.calendar.half_days.items()
            if day >= owed.start and day not in days_off
        }
        least, most = decisions.limits_of(self.executive, choices)
        try:
            return Problem(
                start=owed.start,
                end=self.end,
                min_per_day=least,
                max_per_day=most,
                mode=choices.mode,
                days_off={day: kind for day, kind in days_off.items() if day >= owed.start},
                day_limits=half_days,
                classes=self.visit_classes(choices),
                customers=owed.customers,
                base=self.executive.location,
                km_weight=decisions.km_weight_of(self.executive, choices),
                **owed.clock(half_days),
            )
        except ProblemError as error:
            raise _cannot_be_planned(error) from error

    def visit_classes(self, choices: Choices) -> tuple[VisitClass, ...]:
        """In the order of `classes`. One that is on an interval by now has no count to overrule."""
        return tuple(
            replace(
                usual,
                visits=None if usual.visits is None else choices.class_visits.get(row.pk, usual.visits),
                weight=choices.class_weights.get(row.pk, usual.weight),
            )
            for row, usual in zip(self.classes, self.owed(choices).classes, strict=True)
        )

    def take_snapshot(self, choices: Choices, basis: ReplanBasis | None = None) -> Snapshot:
        return self.store(self.state(choices, basis))

    def store(self, statement: Statement) -> Snapshot:
        executive, problem, basis = self.executive, statement.problem, statement.basis
        period, _ = Period.objects.update_or_create(
            executive=executive, start=self.start, end=self.end, defaults={"executive_name": executive.name}
        )
        self.owed(statement.choices).keep_picks()
        own_codes = {row.code for row in self.customers}
        return Snapshot.objects.create(
            period=period,
            problem_json=problem_to_json(problem),
            choices_json=decisions.remember_travel(executive, statement.choices).to_json(),
            details={row.code: texts for row in self.customers if (texts := details_of(row))},
            holiday_names={str(day): name for day, name in self.calendar.holiday_names.items()},
            notes_json=[[note.summary, list(note.lines)] for note in statement.notes],
            region=executive.region,
            class_ids={row.name: row.pk for row in self.classes},
            last_code_change=codes.latest_change(),
            former_customers=[each.code for each in problem.customers if each.code not in own_codes],
            joined_json={code: str(day) for code, day in basis.joined.items()} if basis else {},
            catching_up=sorted(basis.catching_up) if basis else [],
            by_colleagues_json=sorted([code, str(day)] for code, day in basis.by_colleagues) if basis else [],
        )


def _cannot_be_planned(error: ProblemError) -> Refused:
    return Refused(f"This period cannot be planned as it is. {error}")


def region_of(period: Period) -> Region:
    if period.executive is None:
        raise Refused(f"{period.executive_name} has been deleted, so this plan can only be viewed.")
    return Region(period.executive, period.start, period.end)
