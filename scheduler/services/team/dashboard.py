"""A team's month in figures: planned against done, by executive, class and day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Min
from django.utils import timezone

from scheduler.engine.problem import dates_between
from scheduler.models import Customer, Executive, Period
from scheduler.services.company.working_days import month_of, previous_month
from scheduler.services.field.visit_history import Agenda, State, Visit, agendas_of
from scheduler.services.team.overdue import Overdue, overdue_customers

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
        return Tally(**{state: getattr(self, state) + getattr(other, state) for state in State})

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


def dashboard(executives: Sequence[Executive], month: date) -> Dashboard:
    start, end = month_of(month)
    since, as_of = _history_start(executives, start, end), min(timezone.localdate(), end)
    classes = _active_customers(executives)
    figures, overdue = {}, []
    for agenda in agendas_of(executives, since, end):
        own_classes = classes[agenda.executive.pk]
        figures[agenda.executive] = _figures(agenda, dates_between(start, end), own_classes)
        if as_of >= start:
            overdue += overdue_customers(agenda, since, as_of, own_classes)
    overdue.sort(key=lambda each: (-each.days, each.customer.code))
    return Dashboard(as_of, figures, _summed(list(figures.values())), overdue)


def _history_start(executives: Sequence[Executive], start: date, end: date) -> date:
    """Far enough back to find last visits: the month before, or the start of a longer period."""
    periods = Period.objects.filter(executive__in=executives, start__lte=end, end__gte=start)
    earliest: date | None = periods.aggregate(first=Min("start"))["first"]
    return min(earliest or start, previous_month(start))


def _active_customers(executives: Sequence[Executive]) -> dict[int, dict[str, str]]:
    """By executive, each customer's class."""
    classes: dict[int, dict[str, str]] = defaultdict(dict)
    customers = Customer.objects.filter(executive__in=executives, active=True).order_by()
    for executive, code, class_name in customers.values_list("executive", "code", "customer_class__name"):
        classes[executive][code] = class_name
    return classes


def _figures(agenda: Agenda, dates: Sequence[date], classes: Mapping[str, str]) -> Figures:
    visits = {day: agenda.visits_on(day) for day in dates}
    by_class = defaultdict(list)
    for day_visits in visits.values():
        for visit in day_visits:
            by_class[classes.get(visit.code) or _former_class(agenda, visit)].append(visit.state)
    return Figures(
        by_class={name: Tally.of(states) for name, states in by_class.items()},
        by_day={day: Tally.of(visit.state for visit in each) for day, each in visits.items()},
    )


def _former_class(agenda: Agenda, visit: Visit) -> str:
    plan = agenda.plan_on(visit.day)
    if plan and plan.snapshot.problem.has_customer(visit.code):
        return plan.snapshot.problem.customer(visit.code).class_name
    return NO_CLASS


def _summed(parts: Sequence[Figures]) -> Figures:
    by_class: dict[str, Tally] = defaultdict(Tally)
    by_day: dict[date, Tally] = defaultdict(Tally)
    for part in parts:
        for name, tally in part.by_class.items():
            by_class[name] += tally
        for day, tally in part.by_day.items():
            by_day[day] += tally
    return Figures(dict(by_class), dict(by_day))
