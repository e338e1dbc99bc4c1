"""The tables that Python fills and the compiled loops work on. Each row is a NumPy record.

Customers are numbered as the rows of a plan, and days as its columns. Every cost is in kilometres.
"""

from typing import Any, NamedTuple

import numpy as np

Table = Any
"""An array of records. Compiled code reads a field as `table[row].field`, and Python as `table["field"]`."""

Record = Any

NOWHERE = -1  # the place of a customer who adds no travel
NOBODY = -1  # the customer of the stops at the base
NO_AREA = 0
NO_DAY = -1


def _record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


CUSTOMER = _record(
    place=np.int32,
    area=np.int32,
    hours=np.int32,  # its row of `Territory.first_span`
    minutes=np.float64,
    round_trip=np.float64,
    first_choice=np.int32,
    end_choice=np.int32,
    first_visit=np.int32,  # where its rows of `Tours.visits` begin
    min_gap=np.int32,
    ideal_gap=np.int32,  # 0 on an interval, where gaps cost nothing
    weight=np.float64,  # of a day of deviation, in the blend of all goals
    goal=np.int32,  # where in a score its deviation counts,
    goal_weight=np.float64,  # and how much
    traded_km=np.float64,  # what a day of deviation is worth, if kilometres may be traded for it
    loss=np.float64,  # of a visit that is left out
    fine=np.float64,  # for a unit of that loss
    is_out=np.bool_,  # taken out in this step
)
DAY = _record(
    least=np.int32,
    most=np.int32,
    room=np.int32,  # the most that it may hold even for a fine
    opens=np.float64,
    closes=np.float64,
    price=np.float64,  # what a place on this day is worth to the blend of all goals
    fine=np.float64,  # for each visit outside the limits
    is_changed=np.bool_,  # in this step
    is_ruined=np.bool_,
    bias=np.float64,  # what this step adds to the cost of every visit here, to try the customers elsewhere
    offer=np.float64,  # what the customer in hand would cost here,
    position=np.int32,  # after which stop,
    offered_at=np.int64,  # and the `Dials.turn` at which that was worked out
)
SPAN = _record(earliest=np.float64, latest=np.float64)  # when a visit may start

# A customer takes one choice (a first due date), and one option (a day) for each slot (a visit) of it.
CHOICE = _record(first_slot=np.int32, end_slot=np.int32, deviation=np.int32)
SLOT = _record(first_option=np.int32, end_option=np.int32)
OPTION = _record(
    day=np.int64,
    last_pin=np.int16,  # the visit before may be no earlier, or it would skip that pin
    deviation=np.int32,
    is_pinned=np.bool_,
    is_previous=np.bool_,  # a replan's previous plan had a visit then
)
PATH = _record(cost=np.float64, before=np.int32)  # the cheapest way to an option

STOP = _record(
    customer=np.int32,
    here=np.int32,  # its place or, if it has none, the last place before it
    onward=np.int32,  # the next place after it
    leg=np.float32,  # from `here` to `onward`
    leave=np.float64,  # at the earliest; infinite after a visit that misses its hours
    latest=np.float64,  # the latest arrival that lets the rest of the day keep the clock
)
ROUTE = _record(load=np.int32, cost=np.float64, is_late=np.bool_)
PATTERN = _record(
    choice=np.int32, visits=np.int32, deviation=np.int32, kept=np.int32, left_out=np.int32, pins_out=np.int32
)
VISIT = _record(day=np.int64, is_made=np.bool_)
TAKEN = _record(customer=np.int32, urgency=np.float64)

SETTINGS = _record(
    has_table=np.bool_,
    has_clock=np.bool_,
    lunch_from=np.float64,
    lunch_to=np.float64,
    town_km=np.float64,
    town_pace=np.float64,  # minutes a kilometre
    open_road_pace=np.float64,
    area_km=np.float64,  # for each change of area to or from a customer with no place
    minutes_within_area=np.float64,
    minutes_between_areas=np.float64,
    move_weight=np.float64,  # of a replan's move, in the blend of all goals
)
DIALS = _record(
    random=np.uint64,
    work=np.int64,  # done so far, in about nanoseconds, but counted so that it is the same on any machine
    steps=np.int64,
    turn=np.int64,
    seated=np.int32,  # how many of `Workbench.waiting` have been given their first places
    taken=np.int32,
    heart=np.int32,  # the day at the heart of this step
    keeps_days=np.bool_,  # this step, or the first seating, changes only the order of days
    is_bold=np.bool_,  # this step pushes its customers towards other days
    is_daring=np.bool_,  # the customer in hand ignores the clock
    allowed_at=np.int64,  # the last step whose plan was within the limits and as well spaced as the best
    temperature=np.float64,
    strictness=np.float64,  # the multiple of the fines that steers this step
    hope=np.float64,  # the share of the fine that the customer in hand is offered for filling a day
    typical_leg=np.float64,
    rate=np.float64,  # kilometres for a unit of the blend of all goals
    lowest_rate=np.float64,
    highest_rate=np.float64,
    lowest_fine=np.float64,
    highest_fine=np.float64,
    leniency=np.float64,  # how many days the fines aim to leave outside their limits
    reordering=np.float64,  # the share of the steps that keep the days
    may_drop=np.bool_,
    steps_between_adjustments=np.int64,
)

# A score ranks a plan: the lesser is the better. One entry for each goal of spacing follows `MOVES`.
OVERLOAD, PINS_OUT, LOSS, UNDERLOAD, MOVES, FIRST_GOAL = range(6)
COST, BLEND = -2, -1  # the blend comes last and takes no part in the ranking


class Territory(NamedTuple):
    """The problem. With too many places for tables, legs are worked out from `points` on the unit sphere."""

    settings: Table
    customers: Table
    days: Table
    km_from: Table
    km_to: Table  # the same turned over, so that both directions are read along a row
    minutes: Table
    points: Table
    first_span: Table  # by a customer's `hours` and the day; an endless span closes each list
    spans: Table
    choices: Table
    slots: Table
    options: Table
    neighbours: Table  # of each customer, nearest first


class Tours(NamedTuple):
    """A plan. `stops[day]` has the base, the day's `load` visits, and the base again.

    Every customer has a whole pattern, but a visit for which its day has no time is not made.
    """

    routes: Table
    stops: Table
    patterns: Table
    visits: Table
    score: Table


class Workbench(NamedTuple):
    dials: Table
    waiting: Table  # customers whose visits are not in the routes at the start
    taken: Table
    paths: Table
