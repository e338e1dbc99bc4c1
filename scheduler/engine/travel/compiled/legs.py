"""The cost and the time of going from one stop to the next. The rules of time are `engine.timetable`'s."""

from math import asin, inf, sqrt

from scheduler.engine.distance import EARTH_RADIUS_KM
from scheduler.engine.times import TOLERANCE
from scheduler.engine.travel.compiled.jit import compiled, inlined
from scheduler.engine.travel.records import NO_AREA, NOBODY, NOWHERE, Record, Table, Territory

GRACE = TOLERANCE / 2  # less than the checker's, so that rounding never parts the two


@inlined
def straight_km(points: Table, origin: int, destination: int) -> float:
    """Through the Earth, which within a region is as far as over it."""
    x = points[origin, 0] - points[destination, 0]
    y = points[origin, 1] - points[destination, 1]
    z = points[origin, 2] - points[destination, 2]
    return EARTH_RADIUS_KM * sqrt(x * x + y * y + z * z)


@inlined
def leg_km(territory: Territory, origin: int, destination: int) -> float:
    if territory.settings[0].has_table:
        return float(territory.km_from[origin, destination])
    return straight_km(territory.points, origin, destination)


@compiled
def estimated_minutes(settings: Record, through_km: float) -> float:
    km = 2 * EARTH_RADIUS_KM * asin(min(1.0, through_km / (2 * EARTH_RADIUS_KM)))
    in_town = min(km, settings.town_km)
    return float(in_town * settings.town_pace + (km - in_town) * settings.open_road_pace)


@inlined
def leg_minutes(territory: Territory, origin: int, destination: int) -> float:
    if territory.settings[0].has_table:
        return float(territory.minutes[origin, destination])
    return estimated_minutes(territory.settings[0], straight_km(territory.points, origin, destination))


@inlined
def changes_area(customers: Table, one: int, other: int) -> bool:
    """Between two known places the kilometres tell, so only a customer with no place counts."""
    area = other_area = NO_AREA
    is_unplaced = False
    if one != NOBODY:
        area, is_unplaced = customers[one].area, customers[one].place == NOWHERE
    if other != NOBODY:
        other_area, is_unplaced = customers[other].area, is_unplaced or customers[other].place == NOWHERE
    return is_unplaced and area != other_area


@compiled
def _allowance(settings: Record, customers: Table, one: int, other: int) -> float:
    if changes_area(customers, one, other):
        return float(settings.minutes_between_areas)
    for customer in (one, other):
        if customer != NOBODY and customers[customer].place == NOWHERE:
            return float(settings.minutes_within_area)
    return 0.0


@inlined
def allowance(territory: Territory, one: int, other: int) -> float:
    """Minutes for a drive that cannot be measured, since one of the two customers has no place."""
    if not territory.settings[0].minutes_between_areas:
        return 0.0
    return _allowance(territory.settings[0], territory.customers, int(one), int(other))


@inlined
def arrival(settings: Record, departure: float, minutes: float) -> float:
    """A drive pauses for lunch."""
    if minutes > 0 and departure < settings.lunch_to and departure + minutes > settings.lunch_from + GRACE:
        return float(departure + minutes + settings.lunch_to - max(departure, settings.lunch_from))
    return departure + minutes


@inlined
def latest_departure(settings: Record, latest_arrival: float, minutes: float) -> float:
    if minutes == 0 or latest_arrival - minutes >= settings.lunch_to - GRACE:
        return latest_arrival - minutes
    in_lunch = max(0.0, min(latest_arrival, settings.lunch_to) - settings.lunch_from)
    return float(latest_arrival - minutes - in_lunch)


@inlined
def visit_end(territory: Territory, customer: int, day: int, arrives: float) -> float:
    """Infinite if the customer's hours are over."""
    visited = territory.customers[customer]
    span = territory.first_span[visited.hours, day]
    while arrives > territory.spans[span].latest + GRACE:
        span += 1
    return float(max(arrives, territory.spans[span].earliest) + visited.minutes)


@inlined
def latest_start(territory: Territory, customer: int, day: int, latest_end: float) -> float:
    visited = territory.customers[customer]
    span, bound, latest = territory.first_span[visited.hours, day], latest_end - visited.minutes, -inf
    while territory.spans[span].earliest <= bound + GRACE:
        latest = max(latest, min(territory.spans[span].latest, bound))
        span += 1
    return latest
