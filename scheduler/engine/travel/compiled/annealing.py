"""Ruin and recreate, again and again. A dearer plan is accepted by chance, less often as the search cools."""

from math import inf, log

from scheduler.engine.travel.compiled.chance import fraction
from scheduler.engine.travel.compiled.costs import (
    count_pattern,
    count_route,
    excess,
    is_allowed,
    is_better,
    limits_cost,
    pattern_cost,
)
from scheduler.engine.travel.compiled.jit import compiled, entry_point, inlined
from scheduler.engine.travel.compiled.recreate import put_back, recreate
from scheduler.engine.travel.compiled.routes import measure
from scheduler.engine.travel.compiled.ruin import ruin
from scheduler.engine.travel.records import BLEND, Record, Territory, Tours, Workbench

RISE = 0.1  # of a fine or the rate, each time that its limit is found passed
RATE_FALL = 0.03
LEFT_OUT_FOR_A_DAY = 4  # customers that the fines aim to leave out, for each day outside its limits


@entry_point
def anneal(
    territory: Territory, trial: Tours, accepted: Tours, best: Tours, bench: Workbench, until: int
) -> None:
    """Search until that much work is done. Between steps, `trial` and `accepted` are the same plan."""
    dials = bench.dials[0]
    if not dials.steps:
        if not _begin(territory, trial, accepted, bench, until):
            return
        until = 0  # the dials are set by the first plan
    while True:
        if is_better(trial.score, best.score):
            _copy_all(territory, trial, best, dials)
        if is_allowed(trial.score, best.score):
            dials.allowed_at = dials.steps
        if dials.work >= until:
            return
        ruin(territory, trial, bench)
        recreate(territory, trial, bench)
        bearable = -dials.temperature * log(1 - fraction(dials))
        _settle(
            territory, trial, accepted, bench, _rise_in_cost(territory, trial, accepted, bench) <= bearable
        )
        dials.steps += 1
        if dials.steps % dials.steps_between_adjustments == 0:
            _adjust_fines(territory, trial, best, dials)


@inlined
def _begin(territory: Territory, trial: Tours, accepted: Tours, bench: Workbench, until: int) -> bool:
    """Seat the waiting customers on the days that they have, and take stock. False if more are waiting."""
    dials = bench.dials[0]
    for day in range(len(territory.days)):
        measure(territory, trial, dials, day)
    while dials.seated < len(bench.waiting):
        put_back(territory, trial, bench, bench.waiting[dials.seated], 0.0)
        dials.seated += 1
        if dials.work >= until:
            return False
    for day in range(len(territory.days)):
        count_route(trial.score, territory.days[day], trial.routes[day], 1.0)
        territory.days[day].is_changed = False
    for number in range(len(trial.patterns)):
        customer = territory.customers[number]
        count_pattern(trial.score, territory.settings[0], customer, trial.patterns[number], 1.0)
    _copy_all(territory, trial, accepted, dials)
    dials.steps = 1
    return True


@inlined
def _rise_in_cost(territory: Territory, trial: Tours, accepted: Tours, bench: Workbench) -> float:
    """Where a detour is quicker than the direct leg, taking a stop out can make a day late."""
    settings, dials, rise = territory.settings[0], bench.dials[0], 0.0
    for column in range(len(territory.days)):
        day, new, old = territory.days[column], trial.routes[column], accepted.routes[column]
        if day.is_changed:
            rise += (
                new.cost - old.cost + limits_cost(day, dials, new.load) - limits_cost(day, dials, old.load)
            )
            if new.is_late:
                return inf
    for turn in range(dials.taken):
        number = bench.taken[turn].customer
        rise += pattern_cost(settings, dials, territory.customers[number], trial.patterns[number])
        rise -= pattern_cost(settings, dials, territory.customers[number], accepted.patterns[number])
    return rise


@inlined
def _settle(territory: Territory, trial: Tours, accepted: Tours, bench: Workbench, is_accepted: bool) -> None:
    """Make the two plans the same again, one way or the other."""
    settings, dials = territory.settings[0], bench.dials[0]
    source, target = (trial, accepted) if is_accepted else (accepted, trial)
    for column in range(len(territory.days)):
        day = territory.days[column]
        if day.is_changed:
            if is_accepted:
                count_route(trial.score, day, accepted.routes[column], -1.0)
                count_route(trial.score, day, trial.routes[column], 1.0)
            _copy_day(source, target, dials, column)
        day.is_changed = day.is_ruined = False
    for turn in range(dials.taken):
        number = bench.taken[turn].customer
        customer = territory.customers[number]
        if is_accepted:
            count_pattern(trial.score, settings, customer, accepted.patterns[number], -1.0)
            count_pattern(trial.score, settings, customer, trial.patterns[number], 1.0)
        _copy_pattern(source, target, customer.first_visit, number)
        customer.is_out = False
    dials.taken = 0
    dials.work += 200 + 4 * len(territory.days)


@inlined
def _adjust_fines(territory: Territory, trial: Tours, best: Tours, dials: Record) -> None:
    """A plan may pass limits for a while, or full days would hold it fast. What it passes grows dearer."""
    blend, fall = trial.score[BLEND], RISE * min(0.5, dials.leniency / len(territory.days))
    for column in range(len(territory.days)):
        day = territory.days[column]
        outside = excess(day, trial.routes[column].load)
        blend += day.price * outside
        day.fine = min(
            max(day.fine * (1 + RISE if outside else 1 - fall), dials.lowest_fine), dials.highest_fine
        )
    rate = dials.rate * (1 + RISE if blend > best.score[BLEND] + 1e-6 else 1 - RATE_FALL)
    dials.rate = min(max(rate, dials.lowest_rate), dials.highest_rate)
    if territory.settings[0].has_clock and not dials.may_drop:
        fall = RISE * min(0.1, LEFT_OUT_FOR_A_DAY * dials.leniency / len(trial.patterns))
        for number in range(len(trial.patterns)):
            customer = territory.customers[number]
            fine = customer.fine * (1 + RISE if trial.patterns[number].left_out else 1 - fall)
            customer.fine = min(max(fine, dials.lowest_fine), dials.highest_fine)
        dials.work += 2 * len(trial.patterns)


@inlined
def _copy_day(source: Tours, target: Tours, dials: Record, day: int) -> None:
    target.routes[day] = source.routes[day]
    for position in range(source.routes[day].load + 2):
        target.stops[day, position] = source.stops[day, position]
    dials.work += source.routes[day].load


@inlined
def _copy_pattern(source: Tours, target: Tours, first_visit: int, customer: int) -> None:
    visits = max(source.patterns[customer].visits, target.patterns[customer].visits)
    target.patterns[customer] = source.patterns[customer]
    for row in range(first_visit, first_visit + visits):
        target.visits[row] = source.visits[row]


@compiled
def _copy_all(territory: Territory, source: Tours, target: Tours, dials: Record) -> None:
    for day in range(len(territory.days)):
        _copy_day(source, target, dials, day)
    for customer in range(len(source.patterns)):
        _copy_pattern(source, target, territory.customers[customer].first_visit, customer)
    for rank in range(len(source.score)):
        target.score[rank] = source.score[rank]
    dials.work += 3 * len(source.visits)
