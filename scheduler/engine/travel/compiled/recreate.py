"""Put customers back, each on its cheapest pattern. A day costs what its cheapest position adds."""

from math import exp, inf

from scheduler.engine.travel.compiled.chance import fraction
from scheduler.engine.travel.compiled.costs import limits_offer
from scheduler.engine.travel.compiled.jit import compiled, inlined
from scheduler.engine.travel.compiled.routes import cheapest_position, insert
from scheduler.engine.travel.records import NO_DAY, Record, Territory, Tours, Workbench

BIAS, SHOVE = 1, 2  # in typical legs
WIDEST_WHIM = 30  # round trips; so much leaves the day to chance alone
WHIMS, DARES = 0.4, 0.03  # shares of the steps


@inlined
def recreate(territory: Territory, tours: Tours, bench: Workbench) -> None:
    dials = bench.dials[0]
    _lean(territory, dials)
    _sort_by_urgency(territory, tours, bench)
    hope = fraction(dials)
    for turn in range(dials.taken):
        number, whim = bench.taken[turn].customer, 0.0
        # Those who come early can hope that others will fill the days that are under their least.
        dials.hope = hope if turn < dials.taken - 2 else 1.0
        # The first may be sent to any day, where the others can follow although none would go alone.
        if turn == 0 and dials.is_bold and fraction(dials) < WHIMS:
            whim = territory.customers[number].round_trip * WIDEST_WHIM ** fraction(dials)
        # It may even come too late, since by road a further stop can be a short cut.
        dials.is_daring = turn == 0 and tours.patterns[number].left_out > 0 and fraction(dials) < DARES
        put_back(territory, tours, bench, number, whim)


@inlined
def _lean(territory: Territory, dials: Record) -> None:
    """A bias lets neighbours leave a day together, although the first to go would lose by it."""
    most = BIAS * dials.typical_leg * fraction(dials) ** 2 if dials.is_bold else 1e-6
    for day in range(len(territory.days)):
        territory.days[day].bias = most * fraction(dials)
    if dials.is_bold and dials.heart != NO_DAY and fraction(dials) < 0.5:
        territory.days[dials.heart].bias += SHOVE * dials.typical_leg
    dials.strictness = exp(2 * fraction(dials) - 1)


@inlined
def _sort_by_urgency(territory: Territory, tours: Tours, bench: Workbench) -> None:
    """At random, or the farthest, the nearest or the most visited first. Those left out go before all."""
    dials, taken, rule = bench.dials[0], bench.taken, fraction(bench.dials[0])
    for turn in range(dials.taken):
        number, urgency = taken[turn].customer, fraction(dials)
        customer, pattern = territory.customers[number], tours.patterns[number]
        if rule < 0.2:
            urgency = customer.round_trip + 1e-6 * urgency
        elif rule < 0.3:
            urgency = -customer.round_trip + 1e-6 * urgency
        elif rule < 0.65:
            urgency += pattern.visits + (customer.loss if dials.may_drop else 0.0)
        if pattern.pins_out or (pattern.left_out and not dials.may_drop and fraction(dials) < 0.5):
            urgency = inf
        while turn > 0 and taken[turn - 1].urgency < urgency:
            taken[turn].customer, taken[turn].urgency = taken[turn - 1].customer, taken[turn - 1].urgency
            turn -= 1
        taken[turn].customer, taken[turn].urgency = number, urgency


@compiled
def put_back(territory: Territory, tours: Tours, bench: Workbench, number: int, whim: float) -> None:
    """Visits that are still made stay on their days. `whim` is the most that chance adds to a day's cost."""
    dials, customer, pattern = bench.dials[0], territory.customers[number], tours.patterns[number]
    dials.turn += 1
    dials.work += 60
    first_choice, end_choice = customer.first_choice, customer.end_choice
    for row in range(customer.first_visit, customer.first_visit + pattern.visits):
        if dials.keeps_days or tours.visits[row].is_made:
            first_choice, end_choice = pattern.choice, pattern.choice + 1
    least, best_choice, last_option = inf, -1, -1
    refund = _largest_refund(territory, tours, dials) if end_choice - first_choice > 1 else 0.0
    for offset in range(end_choice - first_choice):
        # Its last choice comes first, as the likeliest to spare the others from being worked out in full.
        choice = first_choice + (pattern.choice - first_choice + offset) % (end_choice - first_choice)
        cost, option = _cheapest_path(territory, tours, bench, number, choice, least, refund, whim)
        if cost < least:
            least, best_choice, last_option = cost, choice, option
    _follow_path(territory, tours, bench, number, best_choice, last_option)


@inlined
def _largest_refund(territory: Territory, tours: Tours, dials: Record) -> float:
    """The most that one visit can lower a cost: by filling a day, and by keeping a replan's date."""
    refund = 0.0
    for day in range(len(territory.days)):
        refund = max(refund, -limits_offer(territory.days[day], dials, tours.routes[day].load))
    return float(refund + dials.rate * territory.settings[0].move_weight)


@inlined
def _cheapest_path(
    territory: Territory,
    tours: Tours,
    bench: Workbench,
    number: int,
    choice: int,
    to_beat: float,
    refund: float,
    whim: float,
) -> tuple[float, int]:
    """The cost of the choice's cheapest pattern and its last option, by a shortest path from slot to slot."""
    dials, customer, paths = bench.dials[0], territory.customers[number], bench.paths
    rate, move_cost = dials.rate * customer.weight, dials.rate * territory.settings[0].move_weight
    first_slot, end_slot = territory.choices[choice].first_slot, territory.choices[choice].end_slot
    least, cheapest = rate * territory.choices[choice].deviation, -1
    for slot in range(first_slot, end_slot):
        visit = tours.visits[customer.first_visit + slot - first_slot]
        if least - (end_slot - slot) * refund >= to_beat:
            return inf, -1
        least_before, cheapest_before, least = least, cheapest, inf
        for index in range(territory.slots[slot].first_option, territory.slots[slot].end_option):
            option, path = territory.options[index], paths[index]
            path.cost = inf
            dials.work += 4
            if (dials.keeps_days or visit.is_made) and option.day != visit.day:
                continue
            cost, path.before = least_before, cheapest_before
            if customer.ideal_gap and slot > first_slot:
                cost, path.before = _cheapest_gap(territory, bench, customer, slot - 1, option, rate)
            cost += rate * option.deviation - move_cost * option.is_previous
            if cost < inf and not visit.is_made:
                cutoff = least - cost if slot == end_slot - 1 or not customer.ideal_gap else inf
                cost += _offer(territory, tours, dials, number, option.day, whim, cutoff)
            path.cost = cost
            if cost < least:
                least, cheapest = cost, index
    return least, cheapest


@inlined
def _cheapest_gap(
    territory: Territory, bench: Workbench, customer: Record, slot_before: int, option: Record, rate: float
) -> tuple[float, int]:
    least, cheapest = inf, -1
    for index in range(territory.slots[slot_before].first_option, territory.slots[slot_before].end_option):
        day = territory.options[index].day
        if option.day - day < customer.min_gap:
            break
        cost = bench.paths[index].cost + rate * abs(option.day - day - customer.ideal_gap)
        if cost < least and day >= option.last_pin:
            least, cheapest = cost, index
        bench.dials[0].work += 2
    return least, cheapest


@inlined
def _offer(
    territory: Territory, tours: Tours, dials: Record, number: int, column: int, whim: float, cutoff: float
) -> float:
    """What a visit costs on that day, made or left out. It may be infinite if it would be over `cutoff`."""
    day, customer, load = territory.days[column], territory.customers[number], tours.routes[column].load
    if day.offered_at == dials.turn:
        return float(day.offer)
    left_out = customer.round_trip + customer.fine * customer.loss
    for_limits = day.bias + limits_offer(day, dials, load)
    if min(for_limits, left_out) >= cutoff:
        return inf
    to_beat, added, day.position = cutoff - for_limits if left_out >= cutoff else inf, inf, -1
    if load < day.room:
        added, day.position = cheapest_position(territory, tours, dials, number, column, to_beat)
    if day.position < 0 and to_beat < inf:
        return inf
    day.offer, day.offered_at = left_out if day.position < 0 else added + for_limits, dials.turn
    if whim:
        day.offer += whim * fraction(dials)
    return float(day.offer)


@inlined
def _follow_path(
    territory: Territory, tours: Tours, bench: Workbench, number: int, choice: int, index: int
) -> None:
    """Give the customer the pattern that ends at this option, and make the visits that have a position."""
    dials, customer, pattern = bench.dials[0], territory.customers[number], tours.patterns[number]
    pattern.choice, pattern.deviation = choice, territory.choices[choice].deviation
    pattern.visits = territory.choices[choice].end_slot - territory.choices[choice].first_slot
    pattern.kept = pattern.left_out = pattern.pins_out = 0
    for nth in range(pattern.visits - 1, -1, -1):
        option, visit = territory.options[index], tours.visits[customer.first_visit + nth]
        index = bench.paths[index].before
        pattern.deviation += option.deviation
        if customer.ideal_gap and nth:
            pattern.deviation += abs(option.day - territory.options[index].day - customer.ideal_gap)
        visit.day = option.day
        if not visit.is_made and territory.days[option.day].position >= 0:
            insert(territory, tours, dials, number, option.day, territory.days[option.day].position)
            visit.is_made = True
        pattern.kept += option.is_previous
        pattern.left_out += not visit.is_made
        pattern.pins_out += option.is_pinned and not visit.is_made
