"""What a replan takes from the period so far, and what each customer is then still owed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple, Self

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Customer, Fix, Problem, Replan, VisitClass, Visits
from scheduler.models import Snapshot
from scheduler.models.marks import Cell
from scheduler.notation import Frequency
from scheduler.services.company.codes import NewCodes


class KnownCustomer(NamedTuple):
    """A customer as an earlier plan knew it."""

    customer: Customer
    visit_class: VisitClass
    class_id: int | None


@dataclass(frozen=True)
class ReplanBasis:
    """Codes are today's."""

    replan: Replan
    known: Mapping[str, KnownCustomer] = field(default_factory=dict)
    joined: Mapping[str, date] = field(default_factory=dict)
    catching_up: frozenset[str] = frozenset()  # came back, were handed over, or are owed more than at first
    by_colleagues: frozenset[Cell] = frozenset()

    @classmethod
    def of(cls, snapshot: Snapshot, new_codes: NewCodes) -> Self | None:
        """That of a stored replan, to state it again from today's rows."""
        if (replan := snapshot.stated_problem.replan) is None:
            return None
        previous = None if replan.previous is None else under_new_codes(replan.previous, new_codes)
        return cls(
            replace(replan, fixed=under_new_codes(replan.fixed, new_codes), previous=previous),
            known_customers(snapshot, new_codes),
            {new_codes.get(code, code): day for code, day in snapshot.joined.items()},
            frozenset(new_codes.get(code, code) for code in snapshot.catching_up),
            frozenset((new_codes.get(code, code), day) for code, day in snapshot.by_colleagues),
        )

    def applied_to(self, problem: Problem, class_names: Mapping[int, str]) -> tuple[Problem, list[Note]]:
        visited = {code for codes in self.replan.fixed.values() for code in codes}
        gone = [self.known[code] for code in sorted(visited) if not problem.has_customer(code)]
        problem = replace(_with_former(problem, gone, class_names), replan=self.replan)
        problem = self._without_dues_before_joining(problem)
        fewer = {
            customer: replace(usual, visits=visits)
            for customer in problem.customers
            if (customer.code in self.joined or customer.code in self.catching_up)
            and (visits := self._visits_for(problem, customer)) < (usual := problem.rhythm(customer)).visits
        }
        if not fewer:
            return problem, []
        lines = [
            f"{customer_label(each)}: {counted(rhythm.visits, 'visit')}, not {problem.rhythm(each).visits}"
            for each, rhythm in fewer.items()
        ]
        note = Note(
            f"Fewer visits for {counted(len(fewer), 'customer')} that joined or changed part-way", lines
        )
        return Fix(rhythms={each.code: rhythm for each, rhythm in fewer.items()}).apply(problem), [note]

    def _without_dues_before_joining(self, problem: Problem) -> Problem:
        """A standing day that passed just before a newcomer joined is no missed visit."""
        skip = {
            code: frozenset(due for due in problem.due_choices(customer)[0].unserved if due < joined)
            for code, joined in self.joined.items()
            if problem.has_customer(code)
            and (interval := problem.interval(customer := problem.customer(code)))
            and Frequency(every_days=interval.every_days).has_standing_days
        }
        return Fix(skip=skip).apply(problem) if skip else problem

    def _visits_for(self, problem: Problem, customer: Customer) -> int:
        """As many as still fit, and for a newcomer no more than its share of the period."""
        usual, made = problem.rhythm(customer), problem.fixed_dates(customer)
        closures = problem.closures(customer)
        open_days = (problem.positions[day] for day in problem.days_to_plan if day not in closures)
        earliest = problem.positions[made[-1]] + usual.min_gap if made else 0
        visits = len(made) + _how_many_fit(open_days, earliest, usual.min_gap)
        if joined := self.joined.get(customer.code):
            days_left = sum(day >= joined for day in problem.counted_days)
            visits = min(visits, max(1, usual.visits * days_left // max(1, len(problem.counted_days))))
        return visits


def known_customers(snapshot: Snapshot, new_codes: NewCodes) -> dict[str, KnownCustomer]:
    problem = snapshot.stated_problem
    return {
        (code := new_codes.get(each.code, each.code)): KnownCustomer(
            each if code == each.code else replace(each, code=code),
            problem.class_of(each),
            snapshot.class_ids.get(each.class_name),
        )
        for each in problem.customers
    }


def under_new_codes(visits: Visits, new_codes: NewCodes) -> dict[date, tuple[str, ...]]:
    return {day: tuple(new_codes.get(code, code) for code in codes) for day, codes in visits.items()}


def _with_former(problem: Problem, gone: Sequence[KnownCustomer], class_names: Mapping[int, str]) -> Problem:
    """Customers who have left keep a row for the visits that they had, in the class that they had."""
    classes, former = {each.name: each for each in problem.classes}, []
    for old, visit_class, class_id in gone:
        name = class_names.get(class_id or 0, old.class_name)
        classes.setdefault(name, visit_class)
        shown = Customer(old.code, name, old.name, location=old.location, area=old.area, visits=0)
        former.append(replace(shown, minutes=old.minutes, hours=old.hours))
    return replace(problem, classes=tuple(classes.values()), customers=(*problem.customers, *former))


def _how_many_fit(positions: Iterable[int], earliest: int, gap: int) -> int:
    count = 0
    for position in positions:
        if position >= earliest:
            count, earliest = count + 1, position + gap
    return count
