"""An executive's published visits, date by date, and what became of each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from django.utils import timezone

from scheduler.models import Executive, Outcome, Period, Plan


class State(StrEnum):
    DONE = "done"
    MISSED = "missed"
    UNMARKED = "unmarked"
    TO_DO = "to_do"
    UNPLANNED = "unplanned"

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()


class Visit(NamedTuple):
    """`in_plan` is false for an unplanned visit, and for a missed one that a replan has since dropped."""

    day: date
    code: str
    state: State
    in_plan: bool
    note: str


class Record(NamedTuple):
    """An outcome's columns. A team's month has too many to build a model for each."""

    kind: str = Outcome.Kind.UNMARKED
    unplanned: bool = False
    note: str = ""

    def state(self, if_unmarked: State | None) -> State | None:
        """None for a withdrawn visit."""
        if self.kind == State.UNMARKED:
            return if_unmarked
        if self.unplanned:
            return State.UNPLANNED if self.kind == State.DONE else None
        return State(self.kind)


NO_RECORD = Record()


@dataclass(frozen=True)
class Agenda:
    executive: Executive
    plans: Sequence[Plan]  # the most recently published first
    records: Mapping[date, Mapping[str, Record]]
    today: date

    def plan_on(self, day: date) -> Plan | None:
        """Where periods overlap, the most recently published plan rules."""
        return next((plan for plan in self.plans if plan.period.start <= day <= plan.period.end), None)

    def visits_on(self, day: date) -> list[Visit]:
        """The plan's visits in visiting order, then those that only an outcome tells of."""
        plan = self.plan_on(day)
        planned = dict.fromkeys(plan.visits.get(day, ()) if plan else (), NO_RECORD)
        waiting = State.UNMARKED if day < self.today else State.TO_DO
        return [
            Visit(day, code, state, code in planned, record.note)
            for code, record in {**planned, **self.records.get(day, {})}.items()
            if (state := record.state(waiting if code in planned else None))
        ]

    def visit(self, day: date, code: str) -> Visit | None:
        return next((visit for visit in self.visits_on(day) if visit.code == code), None)


def agenda_of(executive: Executive, start: date, end: date) -> Agenda:
    return agendas_of([executive], start, end)[0]


def agendas_of(executives: Sequence[Executive], start: date, end: date) -> list[Agenda]:
    """Two queries, however many executives and customers there are."""
    plans, today = _published_plans(executives, start, end), timezone.localdate()
    records: dict[int, dict[date, dict[str, Record]]] = defaultdict(lambda: defaultdict(dict))
    outcomes = Outcome.objects.filter(executive__in=executives, date__range=(start, end))
    for executive, day, code, *columns in outcomes.values_list("executive", "date", "code", *Record._fields):
        records[executive][day][code] = Record(*columns)
    return [Agenda(each, plans[each.pk], records[each.pk], today) for each in executives]


def _published_plans(executives: Sequence[Executive], start: date, end: date) -> dict[int | None, list[Plan]]:
    periods = Period.objects.filter(executive__in=executives, start__lte=end, end__gte=start)
    published = Plan.objects.filter(pk__in=periods.values("published")).select_related("period", "snapshot")
    plans = defaultdict(list)
    for plan in published.order_by("-published_at", "-pk"):
        plans[plan.period.executive_id].append(plan)
    return plans
