"""What has changed in the company's rows and in the visit history since a plan was made."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from django.utils import timezone

from scheduler.display.broken_rules import customer_label
from scheduler.display.grid import DAY_OFF_NAMES
from scheduler.display.labels import counted, day_label
from scheduler.engine import Customer, Problem, VisitClass
from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import Outcome, Snapshot
from scheduler.models.choices import Choices
from scheduler.services.company.codes import NewCodes, todays_codes
from scheduler.services.errors import Refused
from scheduler.services.field.customer_history import made_by, made_by_colleagues
from scheduler.services.plans.build_problem import Region, region_of
from scheduler.services.plans.decisions import how_often
from scheduler.services.plans.details import IN_THE_PROBLEM, changed_details, details_of
from scheduler.services.plans.replan_basis import ReplanBasis

NAMED_IN_A_LINE = 3
CLASS_CHANGES = {
    "min_gap": "has new gaps",
    "ideal_gap": "has new gaps",
    "leeway": COLUMNS["leeway"].change,
    "max_shift": COLUMNS["max_shift"].change,
    "skip_days_off": "treats holidays differently",
    "minutes": COLUMNS["minutes"].change,
}


def changes_since(snapshot: Snapshot) -> list[str]:
    """The difference between the snapshot and what today's rows give for the same decisions."""
    new_codes = todays_codes(snapshot)
    basis = ReplanBasis.of(snapshot, new_codes)
    try:
        region = region_of(snapshot.period)
        then, now = snapshot.stated_problem, region.problem(snapshot.choices.with_codes(new_codes), basis)
    except Refused as error:
        return [str(error)]
    names = {row.pk: row.name for row in region.classes}
    new_names = {name: names.get(pk, name) for name, pk in snapshot.class_ids.items()}
    changes = [*_calendar_changes(then, now), *_class_changes(then, now, new_names)]
    if new_codes or then.customers != now.customers or snapshot.former_customers:
        changes += _customer_changes(snapshot, region, now, new_codes, new_names)
    changes += _detail_changes(snapshot, region, new_codes)
    if basis:
        changes += _marks_since(region, now, snapshot.choices, basis)
    return list(dict.fromkeys(changes))


def _calendar_changes(then: Problem, now: Problem) -> Iterator[str]:
    limits_then, limits_now = ((each.min_per_day, each.max_per_day) for each in (then, now))
    if limits_then != limits_now:
        yield "A day now has {} to {} visits, not {} to {}.".format(*limits_now, *limits_then)
    if (then.days_off, then.day_limits) != (now.days_off, now.day_limits):
        runs = groupby(then.dates, lambda day: (_kind_of_day(then, day), _kind_of_day(now, day)))
        for (before, after), (first, *later) in runs:
            if before == after:
                continue
            if later:
                days = f"{day_label(first)} to {day_label(later[-1])}"
                yield f"Each day from {days} is now {after}, not {before}."
            else:
                yield f"{day_label(first)} has changed from {before} to {after}."
    if then.base != now.base:
        yield "The executive's base has changed."
    worked = set(then.working_days).intersection(now.working_days)
    if (then.workday, then.lunch) != (now.workday, now.lunch) or (
        now.has_clock and any(then.workday_on(day) != now.workday_on(day) for day in worked)
    ):
        yield "The executive's workday has changed."
    elif then.speed_kmh != now.speed_kmh:
        yield "The executive's pace has changed."


def _kind_of_day(problem: Problem, day: date) -> str:
    if off := problem.days_off.get(day):
        return DAY_OFF_NAMES[off].lower()
    if day in problem.day_limits:
        return "a day of {} to {} visits".format(*problem.day_limits[day])
    return "a working day"


def _class_changes(then: Problem, now: Problem, new_names: Mapping[str, str]) -> Iterator[str]:
    used = {customer.class_name for customer in then.customers}
    before = {new_names.get(each.name, each.name): each for each in then.classes if each.name in used}
    after = {each.name: each for each in now.classes if each.name in before}
    for name, new in after.items():
        if (old := before[name]).name != name:
            yield f"Class {old.name} is now called {name}."
        yield from (
            f"Class {name} {text}." for text in _class_edits(old, new, then.has_clock and now.has_clock)
        )
    if list(after) != [name for name in before if name in after]:
        yield "The classes are in a new order."


def _class_edits(old: VisitClass, new: VisitClass, is_timed: bool) -> Iterator[str]:
    if new.weight != old.weight:
        yield f"now has weight {new.weight}, not {old.weight}"
    if new.every_days != old.every_days:
        yield COLUMNS["frequency"].change
        return
    if new.visits != old.visits:
        yield f"now gets {counted(new.visits or 0, 'visit')}, not {old.visits}"
    for name, text in CLASS_CHANGES.items():
        if getattr(old, name) != getattr(new, name) and (is_timed or name != "minutes"):
            yield text


def _customer_changes(
    snapshot: Snapshot, region: Region, now: Problem, new_codes: NewCodes, new_names: Mapping[str, str]
) -> Iterator[str]:
    then, former = snapshot.stated_problem, set(snapshot.former_customers)
    served = {new_codes.get(each.code, each.code): each for each in then.customers if each.code not in former}
    active = {row.code for row in region.customers}
    for code, old in served.items():
        if code not in active:
            yield f"{customer_label(old)} is no longer an active customer of this executive."
    seen_since, due_since = [], []
    for new in (each for each in now.customers if each.code in active):
        if new.code not in served:
            yield f"{customer_label(new)} is new."
        elif (old := served[new.code]) != new:
            if old.code != new.code:
                yield f"{customer_label(old)} now has the code {new.code}."
            class_then = new_names.get(old.class_name, old.class_name)
            yield from (f"{customer_label(new)} {text}." for text in _edits(then, old, class_then, now, new))
            if how_often(then, old).every_days != how_often(now, new).every_days:
                continue  # that has been said, and explains the new dates
            if old.last_visit_ago != new.last_visit_ago:
                seen_since.append(new)
            if _due_within(then, old) != _due_within(now, new):
                due_since.append(new)
    if seen_since:
        yield f"The last visit before this period has changed for {_named(seen_since)}."
    if due_since:
        yield f"Due dates have changed for {_named(due_since)}."


def _edits(then: Problem, old: Customer, class_then: str, now: Problem, new: Customer) -> Iterator[str]:
    before, after = how_often(then, old), how_often(now, new)
    if class_then != new.class_name:
        yield f"is now in class {new.class_name}, not {class_then}"
    elif before != after and not (_follows_class(then, old) and _follows_class(now, new)):
        count = after.visits
        yield COLUMNS["frequency"].change if count is None else f"now gets {counted(count, 'visit')}"
    for state, days in (("now closed", new.closed - old.closed), ("now open", old.closed - new.closed)):
        if days:
            yield f"is {state} on {', '.join(map(day_label, sorted(days)))}"
    yield from (COLUMNS[key].change for key in IN_THE_PROBLEM if getattr(old, key) != getattr(new, key))


def _follows_class(problem: Problem, customer: Customer) -> bool:
    return how_often(problem, customer) == how_often(problem, replace(customer, visits=None, every_days=None))


def _due_within(problem: Problem, customer: Customer) -> list[date]:
    return [day for day in customer.due if day <= problem.end]


def _named(customers: Sequence[Customer]) -> str:
    if len(customers) > NAMED_IN_A_LINE:
        return counted(len(customers), "customer")
    return ", ".join(map(customer_label, customers))


def _detail_changes(snapshot: Snapshot, region: Region, new_codes: NewCodes) -> Iterator[str]:
    old_codes = {new: old for old, new in new_codes.items()}
    for row in region.customers:
        code = old_codes.get(row.code, row.code)
        then, now = snapshot.details.get(code, {}), details_of(row)
        if (
            then != now
            and snapshot.stated_problem.has_customer(code)
            and code not in snapshot.former_customers
        ):
            yield from (f"{row} {text}." for text in changed_details(then, now))


def _marks_since(region: Region, problem: Problem, choices: Choices, basis: ReplanBasis) -> Iterator[str]:
    """A replan made up for the days before it as they were known then."""
    today, executive = timezone.localdate(), region.executive
    span = (problem.start, min(basis.replan.start - timedelta(1), today))
    made = made_by(executive, *span, choices.day_marks)
    marked = executive.outcomes.filter(date__range=span).exclude(kind=Outcome.Kind.UNMARKED)
    differing = sum(
        (code in made[day]) != (code in basis.replan.fixed.get(day, ()))
        for code, day in marked.values_list("code", "date")
        if problem.has_customer(code) and (code, day) not in basis.by_colleagues
    )
    if codes := {code for code, _ in basis.by_colleagues}:
        differing += len(basis.by_colleagues - made_by_colleagues(executive, codes, *span, today))
    if differing:
        yield f"The replan does not know what became of {counted(differing, 'earlier visit')}."
