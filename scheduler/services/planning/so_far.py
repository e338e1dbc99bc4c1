"""Reading a period so far from the visit history, as the basis of a replan."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.utils import timezone

from scheduler.display.labels import day_label
from scheduler.engine import Problem, Replan, with_stop
from scheduler.engine.problem import dates_between
from scheduler.models import Plan, Snapshot
from scheduler.models.history import PlannedVisit
from scheduler.models.marks import Cell
from scheduler.services.company.codes import NewCodes, todays_codes, todays_codes_of
from scheduler.services.errors import Refused
from scheduler.services.field.customer_history import made_by, made_by_colleagues
from scheduler.services.field.past import first_open_day
from scheduler.services.planning.pins import can_visit
from scheduler.services.plans.build_problem import Region
from scheduler.services.plans.replan_basis import KnownCustomer, ReplanBasis, known_customers, under_new_codes


@dataclass(frozen=True)
class PeriodSoFar:
    """`plan` is the one to replan, and `usual` the problem that today's rows give. Codes are today's."""

    region: Region
    plan: Plan
    usual: Problem
    day_marks: Mapping[date, str]

    @cached_property
    def new_codes(self) -> NewCodes:
        return todays_codes(self.plan.snapshot)

    @cached_property
    def planned(self) -> Mapping[date, tuple[str, ...]]:
        return under_new_codes(self.plan.visits, self.new_codes)

    def basis(self, start: date, fewest_moves: bool, emergency: Cell | None = None) -> ReplanBasis:
        """All before `start` is fixed: what happened, and then the planned visits that can still be made."""
        fixed = self._own_visits(start)
        by_colleagues = {(code, day) for code, day in self._by_colleagues(start) if code not in fixed[day]}
        if emergency and emergency[1] < start and emergency[0] not in fixed[emergency[1]]:
            fixed[emergency[1]] = self._with_emergency(fixed[emergency[1]], *emergency)
        for code, day in sorted(by_colleagues):
            fixed[day].append(code)
        previous = {day: codes for day, codes in self.planned.items() if day >= start}
        # Days lost since the plan was made still count in gaps, so visits that suit the calendar can stay.
        lost = frozenset(self.plan.snapshot.stated_problem.counted_days).intersection(self.usual.days_off)
        fixed = {day: codes for day, codes in fixed.items() if codes}
        replan = Replan(start, fixed, previous if fewest_moves else None, lost)
        joined, catching_up = self._late_starters(replan)
        return ReplanBasis(replan, self._known, joined, frozenset(catching_up), frozenset(by_colleagues))

    def _own_visits(self, start: date) -> dict[date, list[str]]:
        usual, first_open = self.usual, first_open_day(self.plan.period)
        made = made_by(self.region.executive, usual.start, first_open, self.day_marks)
        return {
            day: [code for code in made[day] if usual.has_customer(code) or code in self._known]
            if day < first_open
            else [code for code in self.planned.get(day, ()) if can_visit(usual, code, day)]
            for day in dates_between(usual.start, start - timedelta(1))
        }

    def _with_emergency(self, codes: list[str], code: str, day: date) -> list[str]:
        if (order := with_stop(self.usual, day, codes, code)) is None:
            raise Refused(
                f"{day_label(day)} has no time left for {code} among its frozen visits. Freeze fewer days."
            )
        return order

    def _by_colleagues(self, start: date) -> set[Cell]:
        codes = [each.code for each in self.usual.customers]
        span = (self.usual.start, start - timedelta(1))
        return made_by_colleagues(self.region.executive, codes, *span, timezone.localdate())

    @cached_property
    def _known(self) -> dict[str, KnownCustomer]:
        """The customers of the plans that were lived, and of this one."""
        span = (self.usual.start, self.usual.end)
        lived = PlannedVisit.objects.filter(executive=self.region.executive, date__range=span)
        others = Snapshot.objects.filter(pk__in=lived.values("plan__snapshot")).exclude(
            pk=self.plan.snapshot_id
        )
        snapshots = [*others.order_by("pk"), self.plan.snapshot]
        known: dict[str, KnownCustomer] = {}
        for snapshot, new_codes in zip(snapshots, todays_codes_of(snapshots), strict=True):
            known |= known_customers(snapshot, new_codes)
        return known

    def _late_starters(self, replan: Replan) -> tuple[dict[str, date], set[str]]:
        """The newcomers with the day that they joined, and the others whom the plan owed fewer visits."""
        snapshot, usual = self.plan.snapshot, self.usual
        then, earlier = (
            snapshot.stated_problem,
            ReplanBasis.of(snapshot, self.new_codes) or ReplanBasis(replan),
        )
        owed_then = {self.new_codes.get(c.code, c.code): then.rhythm(c).visits for c in then.customers}
        visited = {code for codes in replan.fixed.values() for code in codes}
        joined, catching_up = {}, set()
        for customer in usual.customers:
            code, owed_now = customer.code, usual.rhythm(customer).visits
            if code in earlier.joined:
                joined[code] = min(earlier.joined[code], replan.start)
            elif code not in owed_then and code not in visited:
                joined[code] = replan.start
            elif code in earlier.catching_up or owed_then.get(code, 0) < owed_now:
                catching_up.add(code)
        return joined, catching_up
