"""Take some neighbouring customers out of a plan: strings of stops, or all who lie near one visit."""

from math import exp

from scheduler.engine.travel.compiled.chance import below, fraction
from scheduler.engine.travel.compiled.jit import inlined
from scheduler.engine.travel.compiled.routes import measure
from scheduler.engine.travel.records import (
    LOSS,
    NO_DAY,
    NOBODY,
    OVERLOAD,
    Record,
    Territory,
    Tours,
    Workbench,
)

MOST_PATTERNS, MOST_VISITS = 13, 19  # taken in a step: customers with several visits, or single visits
LONGEST_STRING, LONGEST_HOLE = 10, 3
DAY_LOYALTY = 3  # a neighbour on other days is up to e to this power times less likely to be taken

# Shares of the steps.
WHOLE, IN_TWO_PLACES, AT_A_LEFT_OUT_VISIT = 0.8, 0.5, 0.4
BOLD_IF_PERIODIC, BOLD_OTHERWISE = 0.8, 0.2


@inlined
def ruin(territory: Territory, tours: Tours, bench: Workbench) -> None:
    """Leave the customers in `bench.taken`. Either all their visits go, or only those in the strings."""
    dials = bench.dials[0]
    seed = _first_customer(tours, dials)
    dials.heart = day = _one_day_of(territory, tours, dials, seed)
    # Plain strings serve customers with one visit well. Whole patterns need more to shake them loose.
    is_periodic = tours.patterns[seed].visits > 1
    dials.is_bold = fraction(dials) < (BOLD_IF_PERIODIC if is_periodic else BOLD_OTHERWISE)
    dials.keeps_days = fraction(dials) < dials.reordering
    is_whole = fraction(dials) < WHOLE and not dials.keeps_days
    in_strings = not (is_whole and dials.is_bold and fraction(dials) < 0.5)
    wanted = 2 + below(dials, (MOST_PATTERNS if is_whole and is_periodic else MOST_VISITS) - 1)
    in_two_places = tours.patterns[seed].left_out or (dials.is_bold and fraction(dials) < IN_TWO_PLACES)
    share, straying = (wanted + 1) // 2 if in_two_places else wanted, exp(-DAY_LOYALTY * fraction(dials))
    for _ in range(2):
        for customer in territory.neighbours[seed]:
            if dials.taken >= share:
                break
            if territory.customers[customer].is_out:
                continue
            if in_strings:
                its_day = day if customer == seed else _one_day_of(territory, tours, dials, customer)
                _take_string(territory, tours, bench, customer, its_day, share - dials.taken, is_whole)
            elif fraction(dials) < straying or _is_on(territory, tours, customer, day):
                _take(territory, tours, bench, customer, NO_DAY)
        seed, day = _second_visit(territory, tours, dials, seed, day)
        share = wanted
    for day in range(len(territory.days)):
        if territory.days[day].is_changed:
            _close_ranks(tours, day)
            measure(territory, tours, dials, day)


@inlined
def _first_customer(tours: Tours, dials: Record) -> int:
    """Often one who is left out, if there is one."""
    customers = len(tours.patterns)
    first = below(dials, customers)
    if tours.score[LOSS] > 0.5 and fraction(dials) < AT_A_LEFT_OUT_VISIT:
        for offset in range(customers):
            if tours.patterns[(first + offset) % customers].left_out:
                return (first + offset) % customers
    return first


@inlined
def _one_day_of(territory: Territory, tours: Tours, dials: Record, customer: int) -> int:
    """That of a visit that is left out, or else any."""
    first, visits, day = territory.customers[customer].first_visit, tours.patterns[customer].visits, NO_DAY
    start = below(dials, visits)
    for offset in range(visits):
        visit = tours.visits[first + (start + offset) % visits]
        day = visit.day
        if not (tours.patterns[customer].left_out and visit.is_made):
            break
    return day


@inlined
def _second_visit(territory: Territory, tours: Tours, dials: Record, first: int, day: int) -> tuple[int, int]:
    """Full days can only trade visits, so a second place is ruined: where room is wanted, if anywhere."""
    crowded, days = day if tours.patterns[first].left_out else NO_DAY, len(territory.days)
    if crowded == NO_DAY and tours.score[OVERLOAD] and fraction(dials) < 0.5:
        start = below(dials, days)
        for offset in range(days):
            if tours.routes[(start + offset) % days].load > territory.days[(start + offset) % days].most:
                crowded = (start + offset) % days
    if crowded != NO_DAY:
        position = 1 + below(dials, tours.routes[crowded].load)
        if tours.stops[crowded, position].customer != NOBODY:
            return int(tours.stops[crowded, position].customer), crowded
    if tours.patterns[first].visits < 2 or fraction(dials) < 0.6:
        first = below(dials, len(tours.patterns))
    return first, _one_day_of(territory, tours, dials, first)


@inlined
def _is_on(territory: Territory, tours: Tours, customer: int, day: int) -> bool:
    first, is_on = territory.customers[customer].first_visit, False
    for row in range(first, first + tours.patterns[customer].visits):
        is_on |= tours.visits[row].day == day
    return is_on


@inlined
def _take_string(
    territory: Territory, tours: Tours, bench: Workbench, customer: int, day: int, most: int, is_whole: bool
) -> None:
    """Take a string around the customer's visit, unless that day has lost one already."""
    dials = bench.dials[0]
    dials.work += 10
    if tours.patterns[customer].left_out or day == NO_DAY:
        _take(territory, tours, bench, customer, NO_DAY)
        return
    if territory.days[day].is_ruined:
        return
    territory.days[day].is_ruined = True
    stops, load = tours.stops[day], tours.routes[day].load
    length = 1 + below(dials, min(load, most, LONGEST_STRING))
    # Half of the strings have a hole, whose stops stay.
    hole = below(dials, min(load - length, LONGEST_HOLE) + 1) if fraction(dials) < 0.5 else 0
    position = _position_of(tours, customer, day)
    first = min(max(1, position - below(dials, length + hole)), load + 1 - length - hole)
    before_hole = below(dials, length)
    for offset in range(length):
        taken = stops[first + offset + (hole if offset > before_hole else 0)].customer
        if taken != NOBODY:
            _take(territory, tours, bench, taken, NO_DAY if is_whole else day)


@inlined
def _take(territory: Territory, tours: Tours, bench: Workbench, customer: int, only_day: int) -> None:
    """With NO_DAY, every visit goes."""
    dials, taken = bench.dials[0], territory.customers[customer]
    if not taken.is_out:
        taken.is_out, bench.taken[dials.taken].customer = True, customer
        dials.taken += 1
    for row in range(taken.first_visit, taken.first_visit + tours.patterns[customer].visits):
        visit = tours.visits[row]
        if visit.is_made and (only_day < 0 or only_day == visit.day):
            tours.stops[visit.day, _position_of(tours, customer, visit.day)].customer = NOBODY
            visit.is_made, territory.days[visit.day].is_changed = False, True


@inlined
def _position_of(tours: Tours, customer: int, day: int) -> int:
    position = 1
    while tours.stops[day, position].customer != customer:
        position += 1
    return position


@inlined
def _close_ranks(tours: Tours, day: int) -> None:
    stops, load = tours.stops[day], 0
    for position in range(1, tours.routes[day].load + 1):
        if stops[position].customer != NOBODY:
            load += 1
            stops[load].customer = stops[position].customer
    tours.routes[day].load = load
