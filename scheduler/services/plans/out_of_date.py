"""What has changed in the customers and the calendar since a plan was made."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from scheduler.display.broken_rules import customer_label
from scheduler.display.grid import DAY_OFF_NAMES
from scheduler.display.labels import counted, day_label
from scheduler.engine import Customer, Problem
from scheduler.models import Snapshot
from scheduler.services.errors import Refused
from scheduler.services.plans.build_problem import region_of


def changes_since(snapshot: Snapshot) -> list[str]:
    try:
        region = region_of(snapshot.period)
        then, now = snapshot.problem, region.problem(snapshot.choices)
    except Refused as error:
        return [str(error)]
    changes = [*_calendar_changes(then, now), *_class_changes(then, now)]
    changes += dict.fromkeys(_customer_changes(then, now, set(snapshot.former_customers)))
    changes += (
        f"{row} has a new address."
        for row in region.customers
        if then.has_customer(row.code) and row.address != snapshot.addresses.get(row.code, "")
    )
    return changes


def _calendar_changes(then: Problem, now: Problem) -> Iterator[str]:
    for day in then.dates:
        before, after = _kind_of_day(then, day), _kind_of_day(now, day)
        if before != after:
            yield f"{day_label(day)} has changed from {before} to {after}."
    if then.base != now.base:
        yield "The executive's base has changed."


def _kind_of_day(problem: Problem, day: date) -> str:
    if off := problem.days_off.get(day):
        return DAY_OFF_NAMES[off].lower()
    return (
        "a day of {} to {} visits".format(*problem.day_limits[day])
        if day in problem.day_limits
        else "a working day"
    )


def _class_changes(then: Problem, now: Problem) -> Iterator[str]:
    used = {customer.class_name for customer in then.customers}
    before = {each.name: each for each in then.classes if each.name in used}
    after = {each.name: each for each in now.classes if each.name in before}
    for name, new in after.items():
        old = before[name]
        if new.visits != old.visits:
            yield f"Class {name} now gets {counted(new.visits, 'visit')}, not {old.visits}."
        if new.weight != old.weight:
            yield f"Class {name} now has weight {new.weight}, not {old.weight}."
        if (new.min_gap, new.ideal_gap) != (old.min_gap, old.ideal_gap):
            yield f"Class {name} has new gaps."
    if list(after) != [name for name in before if name in after]:
        yield "The classes are in a new order."


def _customer_changes(then: Problem, now: Problem, former: set[str]) -> Iterator[str]:
    classes_then, classes_now = ({each.name for each in problem.classes} for problem in (then, now))
    for old in then.customers:
        if not now.has_customer(old.code) and old.code not in former:
            yield f"{customer_label(old)} is no longer an active customer of this executive."
    for new in now.customers:
        if not then.has_customer(new.code) or new.code in former:
            yield f"{customer_label(new)} is new."
            continue
        old = then.customer(new.code)
        if old.class_name not in classes_now and new.class_name not in classes_then:
            yield f"Class {old.class_name} is now called {new.class_name}."
            old = replace(old, class_name=new.class_name)
        yield from (f"{customer_label(new)} {text}." for text in _edits(old, new))


def _edits(old: Customer, new: Customer) -> Iterator[str]:
    if old.class_name != new.class_name:
        yield f"is now in class {new.class_name}, not {old.class_name}"
    if old.visits != new.visits:
        yield "now follows its class" if new.visits is None else f"now gets {counted(new.visits, 'visit')}"
    for state, days in (("now closed", new.closed - old.closed), ("now open", old.closed - new.closed)):
        if days:
            yield f"is {state} on {', '.join(map(day_label, sorted(days)))}"
    if old.name != new.name:
        yield "has a new name"
    if old.location != new.location:
        yield "has a new location"
