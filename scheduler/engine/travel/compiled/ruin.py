"""Take short strings of stops out of the days that pass near one customer."""

from scheduler.engine.travel.compiled.chance import below, fraction
from scheduler.engine.travel.compiled.jit import compiled, inlined
from scheduler.engine.travel.compiled.routes import measure
from scheduler.engine.travel.records import NOBODY, Record, Territory, Tours, Workbench


@inlined
def ruin(territory: Territory, tours: Tours, bench: Workbench) -> None:
    """Leave the customers in `bench.taken`. Either all their visits go, or only those in the strings."""
    dials = bench.dials[0]
    is_whole = fraction(dials) < dials.tune[0]
    wanted = 2 + below(dials, dials.tune[1] if is_whole else dials.tune[2])
    seed = _troubled_customer(territory, tours, dials)
    share = wanted // 2 if fraction(dials) < dials.tune[3] else wanted
    for _ in range(2):
        for customer in territory.neighbours[seed]:
            if dials.taken >= share:
                break
            if not territory.customers[customer].is_out:
                _take_near(territory, tours, bench, customer, share - dials.taken, is_whole)
        # Full days can only trade visits, so a second place is ruined as well.
        seed, share = below(dials, len(tours.patterns)), wanted
    for day in range(len(territory.days)):
        if territory.days[day].is_changed:
            _close_ranks(tours, day)
            measure(territory, tours, dials, day)


@inlined
def _troubled_customer(territory: Territory, tours: Tours, dials: Record) -> int:
    """Often one who is left out or on an overfull day, if there is one. Otherwise any."""
    customers, days = len(tours.patterns), len(territory.days)
    first = below(dials, customers)
    if fraction(dials) < dials.tune[4]:
        first_day = below(dials, days)
        for offset in range(days):
            day = (first_day + offset) % days
            if tours.routes[day].load > territory.days[day].most:
                return int(tours.stops[day, 1 + below(dials, tours.routes[day].load)].customer)
        if tours.standing[2] > 0:
            for offset in range(customers):
                if tours.patterns[(first + offset) % customers].left_out:
                    return (first + offset) % customers
    return first


@inlined
def _take_near(
    territory: Territory, tours: Tours, bench: Workbench, customer: int, most: int, is_whole: bool
) -> None:
    """Take a string around one of the customer's visits, unless that day has lost one already."""
    dials, pattern = bench.dials[0], tours.patterns[customer]
    dials.work += 10
    if pattern.left_out or not pattern.visits:
        _take(territory, tours, bench, customer, -1)
        return
    day = tours.visits[territory.customers[customer].first_visit + below(dials, pattern.visits)].day
    if territory.days[day].is_ruined:
        return
    territory.days[day].is_ruined = True
    stops, load = tours.stops[day], tours.routes[day].load
    length = 1 + below(dials, min(load, most, dials.tune[5]))
    # Half of the strings have a hole, whose stops stay.
    hole = below(dials, min(load - length, dials.tune[6]) + 1) if fraction(dials) < 0.5 else 0
    position = _position_of(tours, customer, day)
    first = min(max(1, position - below(dials, length + hole)), load + 1 - length - hole)
    before_hole = below(dials, length)
    for offset in range(length):
        taken = stops[first + offset + (hole if offset > before_hole else 0)].customer
        if taken != NOBODY:
            _take(territory, tours, bench, taken, -1 if is_whole else day)


@compiled
def _take(territory: Territory, tours: Tours, bench: Workbench, customer: int, only_day: int) -> None:
    """With `only_day` -1, every visit goes."""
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
