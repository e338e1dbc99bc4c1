"""The standing days of weekly and fortnightly customers: which a customer may have, and filling them in."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

from scheduler.models import Customer, Executive
from scheduler.notation import StandingDays, parse_hours, parse_standing_days, parse_weekday_rules
from scheduler.services.errors import Refused
from scheduler.services.rhythms.week_picking import Weekdays, Wish, pick_week
from scheduler.services.rhythms.working_week import minutes_a_place, places_by_weekday

DRIVE_MINUTES = 10  # to each visit, before there is a route to measure


def with_standing_days(rows: Sequence[Customer]) -> list[Customer]:
    return [row for row in rows if row.usual_frequency.has_standing_days]


def missing_days(executive: Executive, rows: Sequence[Customer]) -> dict[str, StandingDays]:
    """Days for those that have none, or whose picked day has since been closed. Nobody else moves."""
    if not (rows := with_standing_days(rows)):
        return {}
    room = places_by_weekday(executive)
    place = minutes_a_place(executive)
    wishes = [wish_of(row, tuple(room), place) for row in rows]
    if all(wish.is_granted_by(row.standing) for wish, row in zip(wishes, rows, strict=True)):
        return {}
    picked = zip(rows, pick_week(wishes, room), strict=True)
    return {row.code: days for row, days in picked if days != row.standing}


def store_picked(rows: Sequence[Customer], picked: Mapping[str, StandingDays]) -> None:
    for row in rows:
        if days := picked.get(row.code):
            is_typed = (
                not row.standing_picked and parse_standing_days(row.standing_days).weekdays == days.weekdays
            )
            # A day that someone has typed since the row was read stays.
            unchanged = Customer.objects.filter(pk=row.pk, standing_days=row.standing_days)
            row.standing_days, row.standing_picked = str(days), not is_typed
            unchanged.update(standing_days=row.standing_days, standing_picked=row.standing_picked)


def check_standing_days(row: Customer) -> None:
    """For days that someone has just typed. Fewer than the frequency needs are fine: the rest are picked."""
    frequency, given = row.usual_frequency, parse_standing_days(row.standing_days)
    if not given:
        return
    if not frequency.has_standing_days:
        raise Refused(
            f"This customer is visited {frequency}. Only weekly and fortnightly ones have a standing day, "
            "so change “How often” or leave this empty."
        )
    if len(given.weekdays) > frequency.times:
        raise Refused(f"This customer is visited {frequency}. Give fewer days, or change “How often”.")
    if given.week is not None and frequency.every_days == 7:
        raise Refused("Only a fortnightly customer has a week A or B. Give the weekday alone.")
    if closed := set(given.weekdays).difference(open_weekdays(row.hours, row.closed_weekdays)):
        raise Refused(
            f"This customer is closed on {StandingDays(tuple(sorted(closed)))}. Choose another day."
        )


def wish_of(row: Customer, working: Weekdays, place: float | None, afresh: bool = False) -> Wish:
    """`place` is `minutes_a_place`. `afresh` disregards the days that the customer has now."""
    frequency, given = row.usual_frequency, parse_standing_days(row.standing_days)
    open_days = open_weekdays(row.hours, row.closed_weekdays)
    possible = tuple(day for day in working if day in open_days)
    if len(possible) < frequency.times:
        possible = open_days if len(open_days) >= frequency.times else tuple(range(7))
    if afresh or (row.standing_picked and not set(given.weekdays) <= set(possible)):
        given = StandingDays()
    choices = _choices(possible, given.weekdays, frequency.times)
    size = max(1, (row.visit_minutes + DRIVE_MINUTES) / place) if place else 1
    return Wish(choices, frequency.every_days == 14, given.week, row.area.casefold(), row.location, size=size)


@lru_cache(maxsize=1024)
def open_weekdays(hours: str, closed_weekdays: str) -> Weekdays:
    closed = parse_weekday_rules(closed_weekdays).whole_weekdays
    return tuple(day for day in parse_hours(hours).open_weekdays if day not in closed)


@lru_cache(maxsize=1024)
def _choices(possible: Weekdays, given: Weekdays, times: int) -> tuple[Weekdays, ...]:
    """The most evenly spread sets of weekdays that keep as much as they can of those given."""
    if len(given) >= times:
        sets = list(combinations(given, times))
    else:
        sets = [days for days in combinations(sorted({*possible, *given}), times) if set(given) <= set(days)]
    unevenness = [sum((b - a) ** 2 for a, b in pairwise([*days, days[0] + 7])) for days in sets]
    return tuple(days for days, each in zip(sets, unevenness, strict=True) if each == min(unevenness))
