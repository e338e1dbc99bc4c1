"""Where planning starts in a period that has begun: today, after whatever has happened."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from scheduler.models import Batch, Executive, Plan, Run
from scheduler.models.choices import Choices
from scheduler.models.history import PlannedVisit
from scheduler.services.field.past import first_open_day
from scheduler.services.planning.replanning import ReplanRequest, replan, state_replan
from scheduler.services.planning.start import SearchSettings, plan_period
from scheduler.services.plans import decisions, versions
from scheduler.services.plans.build_problem import Region, Statement


def usual_first_day(region: Region) -> date | None:
    """None unless the period is under way."""
    today = timezone.localdate()
    if not region.start <= today <= region.end:
        return None
    first = max(today, first_open_day(region.period)) if region.period else today
    return first if region.start < first <= region.end else None


@dataclass(frozen=True)
class Opening:
    """Planning a region from `first_day`, or with none, the whole of its period afresh."""

    region: Region
    first_day: date | None

    @cached_property
    def under_way(self) -> Plan | None:
        """The plan to go on from, if the period's earlier days have been lived. Else they get no visits."""
        period = self.region.period
        if self.first_day is None or period is None:
            return None
        lived = PlannedVisit.objects.filter(plan__period=period, date__lt=self.first_day).first()
        if lived is None:
            return None
        return period.current if period.current and period.current.first_day <= lived.date else lived.plan

    def usual_choices(self) -> Choices:
        """What was last decided for the period. Counts that were meant for other days do not carry over."""
        choices = self.region.usual_choices()
        first_day = self.under_way.snapshot.choices.first_day if self.under_way else self.first_day
        if first_day != choices.first_day:
            choices = replace(choices, first_day=first_day, class_visits={})
        return self.region.without_lapsed(choices)

    def statement(self, choices: Choices) -> Statement:
        if self.under_way:
            return state_replan(self.region, self.under_way, choices, self._request)
        return self.region.state(choices)

    def start(
        self, user: User, choices: Choices, search: SearchSettings | None = None, batch: Batch | None = None
    ) -> Run:
        if self.under_way:
            return replan(user, self.under_way, self._request, search, choices, batch)
        return plan_period(user, self.region, choices, search, batch)

    def start_by_hand(self, user: User, choices: Choices) -> Plan:
        return versions.start_by_hand(user, self.region, self.statement(choices))

    @property
    def _request(self) -> ReplanRequest:
        return ReplanRequest(self.first_day or self.region.start, fewest_moves=False)


def plan_as_usual(
    user: User,
    executive: Executive,
    start: date,
    end: date,
    batch: Batch | None = None,
    search: SearchSettings | None = None,
    *,
    whole_period: bool = False,
    **decided: Any,
) -> Run:
    """From today's rows and the period's decisions. `decided` gives further ones, as fields of `Choices`."""
    region = Region(executive, start, end)
    opening = Opening(region, None if whole_period else usual_first_day(region))
    choices = replace(opening.usual_choices(), **decided)
    if decided.keys() & {"min_per_day", "max_per_day"}:
        choices = decisions.with_limits(executive, choices, *decisions.limits_of(executive, choices))
    return opening.start(user, choices, search, batch)
