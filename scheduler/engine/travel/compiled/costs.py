"""What the search pays for a day and for a pattern, and how they count towards a plan's score."""

from scheduler.engine.travel.compiled.jit import inlined
from scheduler.engine.travel.records import (
    BLEND,
    COST,
    LOSS,
    MOVES,
    OVERLOAD,
    PINS_OUT,
    UNDERLOAD,
    Record,
    Table,
)

PIN_LOSS = 1_000  # visits, so that everything else gives way to a pin
FURTHER_LOSS = 0.125  # each further visit that a customer loses counts for more, which spreads the losses


@inlined
def excess(day: Record, load: int) -> int:
    """The visits over the day's most or, negated, those missing from its least."""
    return int(load - min(max(load, day.least), day.most))


@inlined
def limits_cost(day: Record, dials: Record, load: int) -> float:
    """Besides its fine, a visit outside the limits pays back the spacing that its place there has bought."""
    outside = excess(day, load)
    return float(day.fine * abs(outside) + dials.rate * day.price * outside)


@inlined
def limits_offer(day: Record, dials: Record, load: int) -> float:
    """What one more visit seems to add to `limits_cost`, while others are still to be put back."""
    if load < day.least:
        return float(dials.rate * day.price - dials.strictness * dials.hope * day.fine)
    return float(dials.rate * day.price + dials.strictness * day.fine) if load >= day.most else 0.0


@inlined
def _loss(customer: Record, pattern: Record) -> float:
    return float(customer.loss * pattern.left_out * (1 + FURTHER_LOSS * (pattern.left_out - 1)))


@inlined
def _blend(settings: Record, customer: Record, pattern: Record) -> float:
    return float(customer.weight * pattern.deviation - settings.move_weight * pattern.kept)


@inlined
def pattern_cost(settings: Record, dials: Record, customer: Record, pattern: Record) -> float:
    """A visit that is left out pays for a trip of its own, so that leaving it out never saves a drive."""
    fines = customer.fine * (_loss(customer, pattern) + PIN_LOSS * pattern.pins_out)
    trips = customer.round_trip * pattern.left_out
    return float(dials.rate * _blend(settings, customer, pattern) + fines + trips)


@inlined
def count_route(score: Table, day: Record, route: Record, sign: float) -> None:
    outside = excess(day, route.load)
    score[OVERLOAD if outside > 0 else UNDERLOAD] += sign * abs(outside)
    score[COST] += sign * route.cost


@inlined
def count_pattern(score: Table, settings: Record, customer: Record, pattern: Record, sign: float) -> None:
    score[PINS_OUT] += sign * pattern.pins_out
    score[LOSS] += sign * _loss(customer, pattern)
    score[MOVES] -= sign * pattern.kept
    score[customer.goal] += sign * customer.goal_weight * pattern.deviation
    score[COST] += sign * customer.traded_km * pattern.deviation
    score[BLEND] += sign * _blend(settings, customer, pattern)


@inlined
def is_better(score: Table, other: Table) -> bool:
    for rank in range(len(score) + BLEND):
        if abs(score[rank] - other[rank]) > 1e-6:
            return bool(score[rank] < other[rank])
    return False


@inlined
def is_allowed(score: Table, best: Table) -> bool:
    """Whether only its cost could keep a plan from being the best."""
    is_no_worse = True
    for rank in range(len(score) + COST):
        is_no_worse &= score[rank] <= best[rank] + 1e-6
    return is_no_worse
