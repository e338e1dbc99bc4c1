"""An executive's workday and driving speeds, as the engine takes them."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from scheduler.engine import Customer, Hours, Span
from scheduler.engine.inputs import DEFAULT_TOWN_KM
from scheduler.models import Executive
from scheduler.notation import parse_hours, parse_time_span

# Speeds along the straight line, which is about three quarters as long as the road.
TOWN_KMH = 20
OPEN_ROAD_KMH = 50
# Where there is no distance to go by.
MINUTES_WITHIN_AREA, BETWEEN_TO_WITHIN = 15, 3
MOST_SHARE_DRIVING = 0.25  # of the workday, between the stops of the fullest day


def clock_of(executive: Executive, half_days: Iterable[date] = ()) -> dict[str, Any]:
    """Fields of a `Problem`. None without a workday, so that such a problem stays as plain as the paper's."""
    if not executive.workday:
        return {}
    half_day = span_of(executive.half_day_workday)
    return {
        "workday": span_of(executive.workday),
        "lunch": span_of(executive.lunch),
        "day_hours": dict.fromkeys(half_days, half_day) if half_day else {},
        "speed_kmh": TOWN_KMH / executive.pace,
        "open_road_kmh": OPEN_ROAD_KMH / executive.pace,
    }


def allowances_of(executive: Executive, customers: Iterable[Customer]) -> dict[str, Any]:
    """Fields of a `Problem` that leave time for driving where customers have only an area to go by."""
    workday = parse_time_span(executive.workday)
    if not workday or all(each.location and executive.location for each in customers if each.area):
        return {}
    # Someone who makes forty calls a day has customers who are next door to each other.
    within = min(MINUTES_WITHIN_AREA, workday.minutes * MOST_SHARE_DRIVING / max(1, executive.max_per_day))
    within = max(1, round(within * executive.pace))
    return {"minutes_within_area": within, "minutes_between_areas": within * BETWEEN_TO_WITHIN}


def estimated_minutes(executive: Executive, km: float) -> float:
    """A drive as plans estimate it, for where there is no problem yet."""
    in_town = min(km, DEFAULT_TOWN_KM)
    return 60 * executive.pace * (in_town / TOWN_KMH + (km - in_town) / OPEN_ROAD_KMH)


def span_of(text: str) -> Span | None:
    span = parse_time_span(text)
    return (span.start, span.end) if span else None


@lru_cache(maxsize=4096)
def hours_of(text: str) -> Hours | None:
    days = enumerate(parse_hours(text).days)
    return {day: tuple((span.start, span.end) for span in spans) for day, spans in days if spans} or None
