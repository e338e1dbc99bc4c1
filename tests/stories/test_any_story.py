"""Stories that nobody wrote down: random steps on a moving date, checked against a simple model.

The model knows customers by their row, executives by number, and visits as (executive, day, customer).
STORIES=300 in the environment tries more of them, and STORIES_SEED others.
"""

import os
from collections import Counter
from datetime import date, timedelta

import icalendar
from django.db import transaction
from django.test import Client
from django.urls import reverse
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from scheduler.engine import Status
from scheduler.engine.problem import dates_between
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.field import feed_links, outcomes
from scheduler.services.field.customer_history import last_visits, marks_on
from scheduler.services.field.visit_history import agendas_of
from scheduler.services.planning.replanning import usual_start
from scheduler.services.plans import versions
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team.dashboard import dashboard
from tests import factories
from tests.factories import MARCH
from tests.stories.office import APRIL, dates_of, fresh

DAYS = dates_between(MARCH, date(2027, 4, 30))
COUNTS = {"A": 4, "B": 2, "C": 1}
NUMBERS = st.integers(0, 59)
EXECUTIVES, CUSTOMERS = st.sampled_from([0, 1]), st.integers(0, 4)
MONTHS = st.sampled_from([MARCH, MARCH, APRIL])


def pick(things, number):
    things = sorted(things)
    return things[number % len(things)] if things else None


class Company(RuleBasedStateMachine):
    def __init__(self, office, tried):
        super().__init__()
        self.office, self.tried, self.savepoint = office, tried, transaction.savepoint()
        self.today = date(2027, 2, 25)
        self.planned = set()  # the visits of the plans that rule, or ruled, their days
        self.marks = {}  # by visit: done, missed or unplanned
        self.leave = set()  # (executive, day)
        self.pins = {}  # by plan: (customer, day)
        self.rows = {}  # by snapshot and code, since plans keep the codes of their time
        self.always_in = {}  # by executive and month, those whom every plan has had
        self.rows_changed = 0

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @initialize(days=st.sampled_from([9, 20, 1, 31]))
    def start(self, days):
        factories.classes()
        for name, visits in COUNTS.items():
            CustomerClass.objects.filter(name=name).update(visits=visits, min_gap=1)
        self.executives = [factories.executive(self.office.manager, name=name) for name in ("North", "South")]
        self.customers = [
            factories.customer(self.executives[number % 2], f"K{number}", name).pk
            for number, name in enumerate("AABCB")
        ]
        Customer.objects.filter(code="K4").update(every_days=7)
        self.office.on(self.today)
        for executive in (0, 1):
            self.plan(executive, MARCH, publish=True)
        self.time_passes(days)

    # Steps

    @rule(days=st.integers(1, 12))
    def time_passes(self, days):
        self.today += timedelta(days)
        self.office.on(self.today)

    @rule(executive=EXECUTIVES, month=MONTHS, publish=st.booleans())
    def plan(self, executive, month, publish):
        self._after_run(lambda: self.office.run(self.executives[executive], month), executive, month, publish)

    @rule(
        executive=EXECUTIVES,
        month=MONTHS,
        publish=st.booleans(),
        later=st.sampled_from([0, 0, 0, 9]),
        fewest_moves=st.booleans(),
        emergency=st.none() | st.tuples(CUSTOMERS, st.integers(0, 5)),
    )
    def replan(self, executive, month, publish, later, fewest_moves, emergency):
        if plan := self._current(executive, month):
            start, request = usual_start(plan) + timedelta(later), {"fewest_moves": fewest_moves}
            if emergency:
                emergency = (self.customers[emergency[0]], start + timedelta(emergency[1]))
                request["emergency"] = (self._code(emergency[0]), emergency[1])
            self._after_run(
                lambda: self.office.rerun(plan, start, **request), executive, month, publish, emergency
            )

    @rule(executive=EXECUTIVES, month=MONTHS, which=NUMBERS, to=st.none() | st.integers(1, 3))
    def pin_or_move(self, executive, month, which, to):
        plan = self._current(executive, month)
        ahead = [(row, day) for row, day in self._visits(plan) if day > self.today] if plan else ()
        if visit := pick(ahead, which):
            row, day = visit
            code = next(code for code, each in self._rows(plan).items() if each == row)
            to = to and day + timedelta(to)
            draft = self._copy_of(plan, versions.revise(self.office.manager, plan)) if plan.version else plan
            try:
                self.office.edit(draft, "move" if to else "pin", code, day, to)
            except Refused:
                return
            self.tried["edit"] += 1
            if not to or visit in self.pins[draft.pk]:
                self.pins[draft.pk] = self.pins[draft.pk] - {visit} | {(row, to or day)}

    @rule(executive=EXECUTIVES, month=MONTHS)
    def publish(self, executive, month):
        plan = self._current(executive, month)
        if plan is None or plan.version:
            return
        made_before, was_lived = self._made(), any(self._days_in(executive, month, before=self.today))
        was_withdrawn = plan.period.published is None
        try:
            self.office.publish(plan, despite_broken_rules=True)
        except versions.NeedsConfirmation:
            self.tried["held back"] += 1
            return
        self.tried["publish"] += 1
        self.planned -= {each for each in self._days_in(executive, month) if each[1] >= plan.first_day}
        self.planned |= {(executive, day, row) for row, day in self._visits(plan) - self._handed_in(plan)}
        if was_lived and not was_withdrawn:
            past = [{each for each in made if each[1] < self.today} for made in (made_before, self._made())]
            assert past[0] == past[1], "the past changed unasked"

    @rule(executive=EXECUTIVES, month=MONTHS)
    def withdraw(self, executive, month):
        if (plan := self._current(executive, month)) and (published := plan.period.published):
            versions.withdraw(self.office.manager, plan.period)
            self.planned -= {each for each in self._days_in(executive, month) if each[1] >= self.today}
            if plan.version:
                self._copy_of(published, self._current(executive, month))
            self.tried["withdraw"] += 1

    @rule(which=NUMBERS, kind=st.sampled_from(["done", "missed", "missed"]))
    def mark(self, which, kind):
        visit = pick((each for each in self.planned if each[1] <= self.today), which)
        if visit and self.marks.get(visit) != "unplanned":
            self.office.mark(self.executives[visit[0]], visit[1], self._code(visit[2]), kind)
            self.marks[visit] = kind
            self.tried["mark"] += 1

    @rule(customer=CUSTOMERS)
    def drop_in(self, customer):
        row = Customer.objects.get(pk=self.customers[customer])
        visit = (self.executives.index(row.executive), self.today, row.pk)
        if row.active and self.today in DAYS:
            outcomes.add_unplanned(self.office.manager, row.executive, self.today, row.code)
            is_known = visit in self.planned or visit in self.marks
            self.marks[visit] = "done" if is_known and self.marks.get(visit) != "unplanned" else "unplanned"

    @rule(executive=EXECUTIVES, offset=st.integers(-3, 8), days=st.integers(0, 2))
    def take_leave(self, executive, offset, days):
        first, last = self.today + timedelta(offset), self.today + timedelta(offset + days)
        self.executives[executive].leaves.create(start=first, end=last)
        self.leave |= {(executive, day) for day in dates_between(first, last)}

    @rule(customer=CUSTOMERS, change=st.sampled_from(["A", "B", "C", "hand over", "rename", "activity"]))
    def change_a_customer(self, customer, change):
        row = Customer.objects.get(pk=self.customers[customer])
        self.rows_changed += 1
        columns = {
            "hand over": {"executive": self.executives[1 - self.executives.index(row.executive)]},
            "rename": {"code": row.code.swapcase() if self.rows_changed % 2 else f"N{self.rows_changed}"},
            "activity": {"active": not row.active},
        }
        self.office.change(row.code, **columns.get(change) or {"customer_class": factories.classes()[change]})
        self.tried[change] += 1

    @rule(executive=EXECUTIVES, most=st.integers(4, 9))
    def change_the_limits(self, executive, most):
        Executive.objects.filter(pk=self.executives[executive].pk).update(max_per_day=most)

    # Checks

    @invariant()
    def every_reader_tells_the_same_history(self):
        rows = dict(Customer.objects.values_list("code", "pk"))
        told = {
            (number, day, rows[visit.code]): visit.state
            for number, agenda in enumerate(agendas_of(self.executives, DAYS[0], DAYS[-1]))
            for day in DAYS
            for visit in agenda.visits_on(day)
        }
        assert told == self._states()
        last = {rows[code]: visit.day for code, visit in last_visits(list(rows), date(2027, 5, 1)).items()}
        assert last == {row: day for _, day, row in sorted(self._made(), key=lambda each: each[1])}

    @rule(executive=EXECUTIVES)
    def the_pages_tell_it_too(self, executive):
        row, states = self.executives[executive], self._states()
        own = {(day, pk): state for (each, day, pk), state in states.items() if each == executive}
        in_march = Counter(state for (day, _), state in own.items() if day < APRIL)
        assert +Counter(vars(dashboard([row], MARCH).team.tally)) == in_march
        plans = [period.published for period in row.periods.exclude(published=None)]
        for plan in plans:
            rows = self._rows(plan)
            on_grid = {
                (day, rows[c]): kind
                for c, days in marks_on(plan).items()
                if c in rows
                for day, kind in days.items()
            }
            for pk, day in self._visits(plan) - self._handed_in(plan):
                mark = self.marks.get((executive, day, pk))
                assert on_grid.get((day, pk)) == ("done" if mark == "unplanned" else mark)
        feed_links.renew(row, self.office.manager)
        feed = Client().get(reverse("feed", args=[Executive.objects.get(pk=row.pk).feed_token]))
        events = [
            each for each in icalendar.Calendar.from_ical(feed.content).events if each.start > self.today
        ]
        assert sorted(each.start for each in events) == sorted(day for day, _ in own if day > self.today)

    def _after_run(self, run, executive, month, publish, emergency=None):
        source = self._current(executive, month)
        try:
            run = run()
        except Refused:
            return
        if run.result.status not in (Status.OPTIMAL, Status.FEASIBLE):
            return
        plan = run.plans.get()
        self.tried["replan" if plan.problem.replan else "plan"] += 1
        self.rows[plan.snapshot_id] = dict(Customer.objects.values_list("code", "pk"))
        active = Customer.objects.filter(executive=self.executives[executive], active=True)
        counts = {row.pk: None if row.every_days else COUNTS[row.customer_class.name] for row in active}
        self._check_pins(plan, source, executive, counts, emergency)
        self._check_what_is_owed(plan, executive, month, counts)
        assert plan.problem.max_per_day == Executive.objects.get(pk=self.executives[executive].pk).max_per_day
        assert (plan.broken_count, changes_since(plan.snapshot)) == (0, [])
        if publish:
            self.publish(executive, month)

    def _check_pins(self, plan, source, executive, counts, emergency):
        pins = (self.pins[source.pk] if source else set()) | ({emergency} if emergency else set())
        rows, problem = self._rows(plan), plan.problem
        possible = {(row, day) for row, day in pins if row in counts and day in problem.working_days}
        self.pins[plan.pk] = {(rows[code], day) for code, day in plan.marks.pinned if code in rows}
        assert possible <= self.pins[plan.pk] <= pins
        for row, day in possible:
            is_served = problem.is_served(problem.customer(self._code(row)))
            assert day < problem.plan_from or is_served or (row, day) in self._visits(plan)

    def _check_what_is_owed(self, plan, executive, month, counts):
        always_in = self.always_in.setdefault((executive, month), set(counts))
        always_in &= set(counts)
        problem, visits = plan.problem, self._visits(plan)
        assert all(row in counts for row, day in visits if day >= problem.plan_from)
        assert not {(executive, day) for _, day in visits if day >= problem.plan_from} & self.leave
        if plan.first_day != month:
            return
        for row, count in counts.items():
            dates = dates_of(plan, self._code(row))
            before = sum(day < problem.plan_from for day in dates)
            if count:
                owed = max(before, count + plan.snapshot.choices.emergencies_of(self._code(row)))
                is_whole = row in always_in and len(problem.days_to_plan) >= count
                assert len(dates) == owed if is_whole else 1 <= len(dates) <= owed
            if problem.replan and any(self._days_in(executive, month, before=self.today)):
                made = {day for _, day, each in self._made() if each == row and month <= day < self.today}
                assert made == {day for day in dates if day < self.today}

    # The model

    def _states(self):
        waiting = {each: "unmarked" if each[1] < self.today else "to_do" for each in self.planned}
        return waiting | self.marks

    def _made(self):
        assumed = {each for each in self.planned if each not in self.marks and each[:2] not in self.leave}
        return assumed | {each for each, mark in self.marks.items() if mark != "missed"}

    def _days_in(self, executive, month, before=date.max):
        first, last = month_of(month)
        return {
            each
            for each in self.planned
            if each[0] == executive and first <= each[1] <= last and each[1] < before
        }

    def _current(self, executive, month):
        period = self.executives[executive].periods.filter(start=month).first()
        return period and period.current and fresh(period.current)

    def _code(self, row):
        return Customer.objects.get(pk=row).code

    def _rows(self, plan):
        return self.rows[plan.snapshot_id]

    def _visits(self, plan):
        return {(self._rows(plan)[code], day) for day, codes in plan.visits.items() for code in codes}

    def _handed_in(self, plan):
        return {(self._rows(plan)[code], day) for code, day in plan.snapshot.by_colleagues}

    def _copy_of(self, plan, draft):
        self.pins.setdefault(draft.pk, self.pins[plan.pk])
        return draft


def test_any_story_keeps_the_past_the_pins_and_what_is_owed(office):
    tried = Counter()
    run_state_machine_as_test(
        seed(int(os.environ.get("STORIES_SEED", 1)))(lambda: Company(office, tried)),
        settings=settings(
            max_examples=int(os.environ.get("STORIES", 10)),
            stateful_step_count=40,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
    # A step that is refused does nothing, so make sure that most kinds of step really took place.
    assert tried["replan"]
    assert len(tried) >= 8
