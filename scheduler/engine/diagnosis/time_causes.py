"""The proofs that the visits cannot fit the clock: in all, within customers' hours, or on a single day."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date

import numpy as np

from scheduler.engine.diagnosis.words import counted, dates, duration, names, subject
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.result import Reason, ReasonKind
from scheduler.engine.spacing.clock import Clock
from scheduler.engine.spacing.least_driving import least_driving
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.pricing import stuck_groups
from scheduler.engine.times import MINUTES_IN_A_DAY, time_text
from scheduler.engine.timetable import start_spans
from scheduler.engine.workload import capacity

BUSIEST_HOURS = 40  # the sets of hours that are tried as the cause


def time_reasons(model: Model, explained: Collection[str]) -> Iterator[Reason]:
    """`explained` are the customers who have no room even without the clock."""
    if (clock := model.clock) is None:
        return
    customers = list(_customers_without_time(model, clock, explained))
    yield from list(_all_visits(model)) or ([] if customers else _crowded_hours(model, clock))
    yield from customers
    blamed = {*explained, *(code for reason in customers for code in reason.customers)}
    for day, codes in clashing_pins(model).items():
        if blamed.isdisjoint(codes):
            whose = names(model.problem, codes)
            message = f"The pins and appointments of {whose} on {dates([day])} fit the day in no order."
            yield Reason(ReasonKind.TIME, message, tuple(codes), (day,))
    yield from _days_too_short(model)


def unproven_time_reason(problem: Problem, left_out: Collection[str]) -> Reason:
    """For a search that found no timetable, when nothing proves that there is none."""
    whom = f" for {names(problem, left_out)}" if left_out else ""
    message = f"The search found no time within the hours and workdays{whom}, though there may be a way."
    return Reason(ReasonKind.TIME, message, tuple(left_out))


def clashing_pins(model: Model) -> dict[date, list[str]]:
    """The days whose pins provably cannot be timetabled, with the codes of those pins."""
    clock, clashes = model.clock, {}
    for index in np.flatnonzero(model.pinned.any(0)):
        day, codes = model.calendar[index], model.codes_of(model.pinned[model.group_of, index])
        if clock and not clock.may_hold(day, list(map(model.problem.customer, codes))):
            clashes[day] = codes
    return clashes


def _all_visits(model: Model) -> Iterator[Reason]:
    problem, totals = model.problem, capacity(model.problem)
    needed, available = totals.minutes_needed or 0, totals.minutes_available or 0
    workdays = counted(totals.working_days, "workday") + (" left" if problem.replan else "")
    has = f"{workdays} {'has' if totals.working_days == 1 else 'have'}"
    if needed > available:
        message = f"The visits take {duration(needed)}, but {has} only {duration(available)}."
    elif needed + (driving := least_driving(problem)) > available:
        message = (
            f"The visits take {duration(needed)} and driving at least {duration(driving)}, "
            f"but {has} only {duration(available)}."
        )
    elif (most := int(model.most_in_time.clip(0, len(model.codes)).sum())) < totals.visits_needed and (
        model.most_in_time < len(model.codes)
    ).any():
        message = f"The customers need {counted(totals.visits_needed, 'visit')}, but {has} time for {most:,}."
    else:
        return
    yield Reason(ReasonKind.TIME, message)


def _crowded_hours(model: Model, clock: Clock) -> Iterator[Reason]:
    """Customers who receive only within the same hours cannot together take longer than those hours."""
    problem = model.problem
    codes_by_hours: dict[int, list[str]] = defaultdict(list)
    needs: dict[int, int] = defaultdict(int)
    for customer in map(problem.customer, model.codes):
        if customer.hours is not None and not customer.appointments:
            hours = _receiving_minutes(clock, customer)
            codes_by_hours[hours].append(customer.code)
            needs[hours] += problem.visits_owed(customer) * problem.visit_minutes(customer)
    all_hours = 0
    for hours in needs:
        all_hours |= hours
    for hours in (*sorted(needs, key=needs.__getitem__, reverse=True)[:BUSIEST_HOURS], all_hours):
        within = [each for each in needs if each | hours == hours]
        needed, available = sum(map(needs.__getitem__, within)), _length(clock, hours)
        if needed > available:
            codes = [code for each in within for code in codes_by_hours[each]]
            message = (
                f"The visits to {names(problem, codes)} take {duration(needed)}, "
                f"but their hours leave only {duration(available)}."
            )
            yield Reason(ReasonKind.TIME, message, tuple(codes))
            return


def _receiving_minutes(clock: Clock, customer: Customer) -> int:
    """A bit for each minute that a visit could take up, on each of the clock's kinds of day in turn."""
    bits, length = 0, clock.problem.visit_minutes(customer)
    for kind, [day, *_] in enumerate(clock.alike_days):
        opening, closing = clock.problem.workday_on(day)
        for earliest, latest in start_spans(clock.problem, customer, day):
            start, end = max(earliest, opening), min(latest + length, closing)
            if end - start >= length:
                bits |= (2**end - 2**start) << (kind * MINUTES_IN_A_DAY)
    return bits


def _length(clock: Clock, bits: int) -> int:
    whole_day = (1 << MINUTES_IN_A_DAY) - 1
    return sum(
        len(days) * ((bits >> kind * MINUTES_IN_A_DAY) & whole_day).bit_count()
        for kind, days in enumerate(clock.alike_days)
    )


def _customers_without_time(model: Model, clock: Clock, explained: Collection[str]) -> Iterator[Reason]:
    sufferers: dict[tuple[str, tuple[date, ...]], list[str]] = defaultdict(list)
    for group in stuck_groups(model).tolist():
        pins = tuple(model.dates(model.pinned[group] & ~model.open[group]))
        for code in model.members(group):
            if code not in explained:
                trouble = _trouble(clock.problem, code, pins, bool(model.open[group].any()))
                sufferers[trouble, pins].append(code)
    for (trouble, pins), codes in sufferers.items():
        yield Reason(ReasonKind.TIME, f"{subject(model.problem, codes)} {trouble}", tuple(codes), pins)


def _trouble(problem: Problem, code: str, pins: tuple[date, ...], fits_a_day: bool) -> str:
    customer = problem.customer(code)
    if pins and (time := customer.appointments.get(pins[0])) is not None:
        return f"expected at {time_text(time)} on {dates(pins[:1])}, which does not fit the workday."
    limits = "the workday" if customer.hours is None else "both the visiting hours and the workday"
    misfit = f"a visit{' and the drive do' if problem.place(code) else ' does'} not fit {limits}"
    if pins:
        return f"pinned on {dates(pins)}, when {misfit}."
    return f"out of reach on {'too many days' if fits_a_day else 'every day'}: {misfit}."


def _days_too_short(model: Model) -> Iterator[Reason]:
    is_short = (model.most_in_time < model.least) & (model.most_in_time < len(model.codes))
    for most, least in np.unique([model.most_in_time[is_short], model.least[is_short]], axis=1).T.tolist():
        days = model.dates(is_short & (model.most_in_time == most) & (model.least == least))
        message = (
            f"{dates(days)} must {'each ' * (len(days) > 1)}hold at least {counted(least, 'visit')}, "
            f"but the workday has time for {most or 'none'}."
        )
        yield Reason(ReasonKind.TIME, message, (), tuple(days))
