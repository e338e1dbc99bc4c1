"""One day's route: its figures, where one more stop fits best, and putting it there."""

from math import inf

from scheduler.engine.distance import BASE
from scheduler.engine.travel.compiled.chance import fraction
from scheduler.engine.travel.compiled.jit import inlined
from scheduler.engine.travel.compiled.legs import (
    GRACE,
    allowance,
    arrival,
    changes_area,
    latest_departure,
    latest_start,
    leg_km,
    leg_minutes,
    straight_km,
    visit_end,
)
from scheduler.engine.travel.records import NOBODY, NOWHERE, Record, Territory, Tours

BLINK = 0.01  # the share of positions that are passed over, so that the same stops can return another way


@inlined
def measure(territory: Territory, tours: Tours, dials: Record, day: int) -> None:
    """Work out all that follows from the order of the day's customers."""
    settings, route, stops = territory.settings[0], tours.routes[day], tours.stops[day]
    here, cost = BASE, 0.0
    stops[route.load + 1].customer, stops[route.load + 1].here = NOBODY, BASE
    for position in range(1, route.load + 1):
        place = territory.customers[stops[position].customer].place
        here = here if place == NOWHERE else place
        stops[position].here = here
    onward = BASE
    for position in range(route.load, -1, -1):
        stop = stops[position]
        stop.onward, stop.leg = onward, leg_km(territory, stop.here, onward)
        if position == 0 or territory.customers[stop.customer].place != NOWHERE:
            cost, onward = cost + stop.leg, stop.here
    if settings.area_km:
        for position in range(route.load + 1):
            one, other = stops[position].customer, stops[position + 1].customer
            cost += settings.area_km * changes_area(territory.customers, one, other)
    route.cost = cost
    dials.work += 20 + 4 * route.load
    if settings.has_clock:
        _time(territory, tours, day)
        dials.work += 12 * route.load


@inlined
def _drive(territory: Territory, origin: Record, destination: Record) -> float:
    minutes = leg_minutes(territory, origin.here, destination.here)
    return minutes + allowance(territory, origin.customer, destination.customer)


@inlined
def _time(territory: Territory, tours: Tours, day: int) -> None:
    settings, route, stops = territory.settings[0], tours.routes[day], tours.stops[day]
    now = stops[0].leave = territory.days[day].opens
    for position in range(1, route.load + 1):
        stop = stops[position]
        now = arrival(settings, now, _drive(territory, stops[position - 1], stop))
        now = stop.leave = visit_end(territory, stop.customer, day, now)
    latest = stops[route.load + 1].latest = territory.days[day].closes
    route.is_late = (
        arrival(settings, now, _drive(territory, stops[route.load], stops[route.load + 1])) > latest + GRACE
    )
    for position in range(route.load, 0, -1):
        stop = stops[position]
        latest = latest_departure(settings, latest, _drive(territory, stop, stops[position + 1]))
        latest = stop.latest = latest_start(territory, stop.customer, day, latest)


@inlined
def _has_time(territory: Territory, tours: Tours, customer: int, day: int, after: int) -> bool:
    settings, stops, here = territory.settings[0], tours.stops[day], territory.customers[customer].place
    here = stops[after].here if here == NOWHERE else here
    drive = leg_minutes(territory, stops[after].here, here)
    now = arrival(settings, stops[after].leave, drive + allowance(territory, stops[after].customer, customer))
    now, position = visit_end(territory, customer, day, now), after + 1
    # Customers with no place are seen before the next drive, whose length the new stop changes.
    while (
        stops[position].customer != NOBODY and territory.customers[stops[position].customer].place == NOWHERE
    ):
        now = arrival(settings, now, allowance(territory, customer, stops[position].customer))
        customer = stops[position].customer
        now = visit_end(territory, customer, day, now)
        position += 1
    drive = leg_minutes(territory, here, stops[position].here)
    now = arrival(settings, now, drive + allowance(territory, customer, stops[position].customer))
    return bool(now <= stops[position].latest + GRACE)


@inlined
def cheapest_position(
    territory: Territory, tours: Tours, dials: Record, customer: int, day: int, to_beat: float
) -> tuple[float, int]:
    """The least that a visit adds to the day, and after which stop: -1 if none has time and is cheaper."""
    settings, stops, place = territory.settings[0], tours.stops[day], territory.customers[customer].place
    load, least, best = tours.routes[day].load, to_beat, -1
    has_table, has_clock, area_km = (
        settings.has_table,
        settings.has_clock and not dials.is_daring,
        settings.area_km,
    )
    km_to, km_from = territory.km_to[max(place, 0) * has_table], territory.km_from[max(place, 0) * has_table]
    first, last = _positions_in_hours(territory, tours, customer, day) if has_clock else (0, load)
    dials.work += 15 + max(0, last - first) * (1 if has_table else 4) + has_clock * load // 2
    for after in range(last, first - 1, -1):
        stop, cost = stops[after], 0.0
        if place != NOWHERE and has_table:
            cost = float(km_to[stop.here]) + float(km_from[stop.onward]) - float(stop.leg)
        elif place != NOWHERE:
            points = territory.points
            cost = straight_km(points, stop.here, place) + straight_km(points, place, stop.onward) - stop.leg
        if area_km:
            cost += area_km * _area_changes_added(
                territory, stop.customer, customer, stops[after + 1].customer
            )
        if cost >= least:
            continue
        if has_clock:
            dials.work += 8
            if not _has_time(territory, tours, customer, day, after):
                continue
        if best < 0 or fraction(dials) >= BLINK:
            least, best = cost, after
    return least, best


@inlined
def _positions_in_hours(territory: Territory, tours: Tours, customer: int, day: int) -> tuple[int, int]:
    """The first and the last stop after which the visit could fit if there were no driving."""
    visited, stops, load = territory.customers[customer], tours.stops[day], tours.routes[day].load
    span, latest = territory.first_span[visited.hours, day], -inf
    earliest_end = territory.spans[span].earliest + visited.minutes
    while territory.spans[span].earliest < inf:
        latest = max(latest, territory.spans[span].latest)
        span += 1
    first, last = 0, load
    while first <= load and stops[first + 1].latest + GRACE < earliest_end:
        first += 1
    while last >= first and stops[last].leave > latest + GRACE:
        last -= 1
    return first, last


@inlined
def _area_changes_added(territory: Territory, before: int, customer: int, after: int) -> int:
    customers = territory.customers
    added = changes_area(customers, before, customer) + changes_area(customers, customer, after)
    return added - changes_area(customers, before, after)


@inlined
def insert(territory: Territory, tours: Tours, dials: Record, customer: int, day: int, after: int) -> None:
    route, stops = tours.routes[day], tours.stops[day]
    for position in range(route.load, after, -1):
        stops[position + 1].customer = stops[position].customer
    stops[after + 1].customer = customer
    route.load += 1
    territory.days[day].is_changed = True
    measure(territory, tours, dials, day)
