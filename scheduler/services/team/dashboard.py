"""A team's month in figures: planned against done, by executive, class and day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from scheduler.engine.problem import dates_between
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.company.working_days import month_of
from scheduler.services.field.customer_history import LastVisit, first_missed, last_visits
from scheduler.services.field.visit_history import Agenda, Visit, VisitState, agendas_of
from scheduler.services.field.waits import LONGEST_WAIT, planned_days
from scheduler.services.team.overdue import Overdue, Waits

NO_CLASS = "Former customers"


@dataclass(frozen=True)
class Tally:
    """A missed visit stays among the planned ones, even after a replan has made up for it."""

    done: int = 0
    missed: int = 0
    unmarked: int = 0
    to_do: int = 0
    unplanned: int = 0

    @classmethod
    def of(cls, states: Iterable[str]) -> "Tally":
        return cls(**Counter(states))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(**{state: getattr(self, state) + getattr(other, state) for state in VisitState})

    @property
    def planned(self) -> int:
        return self.due + self.to_do

    @property
    def due(self) -> int:
        return self.done + self.missed + self.unmarked

    @property
    def total(self) -> int:
        return self.planned + self.unplanned


@dataclass(frozen=True)
class Figures:
    by_class: Mapping[str, Tally]
    by_day: Mapping[date, Tally]

    @property
    def tally(self) -> Tally:
        return sum(self.by_class.values(), Tally())


@dataclass(frozen=True)
class Dashboard:
    as_of: date
    executives: Mapping[Executive, Figures]
    team: Figures
    overdue: Sequence[Overdue]  # the longest first
    classes: Mapping[str, str]  # by code, of the active customers


class _Active(NamedTuple):
    name: str
    class_name: str
    last_visit: date | None  # as typed or imported


def dashboard(executives: Sequence[Executive], month: date) -> Dashboard:
    start, end = month_of(month)
    as_of, customers = min(timezone.localdate(), end), _active_customers(executives)
    class_names = dict(CustomerClass.objects.values_list("pk", "name"))
    agendas = agendas_of(executives, start, end)
    figures = {
        each.executive: _figures(each, dates_between(start, end), customers[each.executive.pk], class_names)
        for each in agendas
    }
    overdue = _overdue(agendas, customers, as_of) if as_of >= start else []
    classes = {code: each.class_name for own in customers.values() for code, each in own.items()}
    return Dashboard(as_of, figures, _summed(list(figures.values())), overdue, classes)


def _customers_of(executives: Sequence[Executive]) -> QuerySet[Customer]:
    return Customer.objects.filter(executive__in=executives, active=True).order_by()


def _active_customers(executives: Sequence[Executive]) -> dict[int, dict[str, _Active]]:
    """By executive and code."""
    customers: dict[int, dict[str, _Active]] = defaultdict(dict)
    columns = ("executive", "code", "name", "customer_class__name", "last_visit")
    for executive, code, *rest in _customers_of(executives).values_list(*columns):
        customers[executive][code] = _Active(*rest)
    return customers


def _overdue(
    agendas: Sequence[Agenda], customers: Mapping[int, Mapping[str, _Active]], as_of: date
) -> list[Overdue]:
    executives, since = [agenda.executive for agenda in agendas], as_of - LONGEST_WAIT
    codes = _customers_of(executives).values("code")
    last = last_visits(codes, as_of + timedelta(1), unmarked_before=timezone.localdate())
    for code, row in (each for own in customers.values() for each in own.items()):
        if (
            row.last_visit
            and row.last_visit <= as_of
            and (code not in last or last[code].day < row.last_visit)
        ):
            last[code] = LastVisit(row.last_visit, None, None)
    missed, days = first_missed(codes, since), planned_days(executives, since, as_of)
    overdue: list[Overdue] = []
    for agenda in agendas:
        if plan := agenda.plan_on(as_of):
            names = {code: each.name for code, each in customers[agenda.executive.pk].items()}
            overdue += Waits(agenda, plan, as_of, last, missed, days[agenda.executive.pk]).overdue(names)
    return sorted(overdue, key=lambda each: (-each.days, each.code))


def _figures(
    agenda: Agenda, dates: Sequence[date], customers: Mapping[str, _Active], class_names: Mapping[int, str]
) -> Figures:
    visits = {day: agenda.visits_on(day) for day in dates}
    by_class = defaultdict(list)
    for day_visits in visits.values():
        for visit in day_visits:
            row = customers.get(visit.code)
            by_class[row.class_name if row else _former_class(agenda, visit, class_names)].append(visit.state)
    return Figures(
        by_class={name: Tally.of(states) for name, states in by_class.items()},
        by_day={day: Tally.of(visit.state for visit in each) for day, each in visits.items()},
    )


def _former_class(agenda: Agenda, visit: Visit, class_names: Mapping[int, str]) -> str:
    """The class that the plan gave the customer, by the name that it has today."""
    plan, code = agenda.plan_on(visit.day), agenda.code_in_plan(visit)
    if plan is None or not plan.snapshot.stated_problem.has_customer(code):
        return NO_CLASS
    name = plan.snapshot.stated_problem.customer(code).class_name
    return class_names.get(plan.snapshot.class_ids.get(name), name)


def _summed(parts: Sequence[Figures]) -> Figures:
    by_class: dict[str, Tally] = defaultdict(Tally)
    by_day: dict[date, Tally] = defaultdict(Tally)
    for part in parts:
        for name, tally in part.by_class.items():
            by_class[name] += tally
        for day, tally in part.by_day.items():
            by_day[day] += tally
    return Figures(dict(by_class), dict(by_day))
