"""The visit history as an executive lives it: date by date, with what became of each visit.

`customer_history` reads the same rows by customer, and `planned_visits` and `outcomes` write them.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from scheduler.models import Executive, Outcome, Period, Plan
from scheduler.models.history import PlannedVisit
from scheduler.services.company.codes import NewCodes, todays_codes_of


class VisitState(StrEnum):
    DONE = "done"
    MISSED = "missed"
    UNMARKED = "unmarked"
    TO_DO = "to_do"
    UNPLANNED = "unplanned"

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()


class Visit(NamedTuple):
    """`in_plan` is false for an unplanned visit, and for a marked one that a replan has since dropped."""

    day: date
    code: str
    state: VisitState
    in_plan: bool
    note: str


class StoredOutcome(NamedTuple):
    """An outcome's columns. A team's month has too many to build a model for each."""

    kind: str = Outcome.Kind.UNMARKED
    unplanned: bool = False
    note: str = ""

    def state(self, if_unmarked: VisitState | None) -> VisitState | None:
        """None when there is no visit to tell of."""
        if self.kind == Outcome.Kind.UNMARKED:
            return if_unmarked
        if self.kind == Outcome.Kind.WITHDRAWN:
            return None
        return VisitState.UNPLANNED if self.unplanned else VisitState(self.kind)


NO_OUTCOME = StoredOutcome()


def plans_in_force(executives: Sequence[Executive], start: date, end: date) -> QuerySet[Plan]:
    """The most recently published first, which is the one that rules where periods overlap."""
    periods = Period.objects.filter(executive__in=executives, start__lte=end, end__gte=start)
    return Plan.objects.filter(pk__in=periods.values("published")).order_by("-published_at", "-pk")


def ruling(plans: Sequence[Plan], day: date) -> Plan | None:
    return next((plan for plan in plans if plan.first_day <= day <= plan.period.end), None)


@dataclass(frozen=True)
class _TeamPlans:
    """Plans are bulky, so they are fetched only when asked for, and then for all the executives at once."""

    in_force: QuerySet[Plan]

    @cached_property
    def by_executive(self) -> dict[int | None, list[Plan]]:
        plans = defaultdict(list)
        for plan in self.in_force:
            plans[plan.period.executive_id].append(plan)
        return plans

    @cached_property
    def new_codes(self) -> dict[Plan, NewCodes]:
        plans = list(self.in_force)
        return dict(zip(plans, todays_codes_of([plan.snapshot for plan in plans]), strict=True))


@dataclass(frozen=True)
class Agenda:
    executive: Executive
    planned: Mapping[date, Sequence[str]]
    records: Mapping[date, Mapping[str, StoredOutcome]]
    today: date
    _team: _TeamPlans

    @property
    def plans(self) -> Sequence[Plan]:
        return self._team.by_executive[self.executive.pk]

    def plan_on(self, day: date) -> Plan | None:
        """The plan in force. The past days of a withdrawn plan have none, but keep their visits."""
        return ruling(self.plans, day)

    def visits_on(self, day: date) -> list[Visit]:
        """The planned visits in visiting order, then those that only an outcome tells of."""
        planned = dict.fromkeys(self.planned.get(day, ()), NO_OUTCOME)
        waiting = VisitState.UNMARKED if day < self.today else VisitState.TO_DO
        return [
            Visit(day, code, state, code in planned, record.note)
            for code, record in {**planned, **self.records.get(day, {})}.items()
            if (state := record.state(waiting if code in planned else None))
        ]

    def visit(self, day: date, code: str) -> Visit | None:
        return next((visit for visit in self.visits_on(day) if visit.code == code), None)

    def new_codes(self, plan: Plan) -> NewCodes:
        return self._team.new_codes[plan]

    def code_in_plan(self, visit: Visit) -> str:
        """The code by which the day's plan knows the customer."""
        plan = self.plan_on(visit.day)
        changed = self.new_codes(plan).items() if plan else ()
        return next((old for old, new in changed if new == visit.code), visit.code)


def agenda_of(executive: Executive, start: date, end: date) -> Agenda:
    return agendas_of([executive], start, end)[0]


def agendas_of(executives: Sequence[Executive], start: date, end: date) -> list[Agenda]:
    """Two queries, however many executives and customers there are."""
    span = {"executive__in": executives, "date__range": (start, end)}
    planned: dict[int | None, dict[date, list[str]]] = defaultdict(lambda: defaultdict(list))
    rows = PlannedVisit.objects.filter(**span).order_by("pk")
    for executive, day, code in rows.values_list("executive", "date", "code"):
        planned[executive][day].append(code)
    records: dict[int | None, dict[date, dict[str, StoredOutcome]]] = defaultdict(lambda: defaultdict(dict))
    outcomes = Outcome.objects.filter(**span)
    for executive, day, code, *columns in outcomes.values_list(
        "executive", "date", "code", *StoredOutcome._fields
    ):
        records[executive][day][code] = StoredOutcome(*columns)
    team = _TeamPlans(plans_in_force(executives, start, end).select_related("period", "snapshot"))
    today = timezone.localdate()
    return [Agenda(each, planned[each.pk], records[each.pk], today, team) for each in executives]
