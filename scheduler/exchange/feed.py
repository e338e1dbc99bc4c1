"""Visits as calendar events, which a replan updates and never duplicates."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from itertools import count
from uuid import NAMESPACE_OID, uuid5

import icalendar

from scheduler.display.places import Place
from scheduler.display.travel import Distance
from scheduler.engine import Visits
from scheduler.engine.problem import dates_by_code

REFRESH_INTERVAL = timedelta(hours=1)

VisitKey = tuple[str, int]
"""A customer's code, and a number that tells its visits in one period apart."""


class EventStatus(StrEnum):
    CONFIRMED = "CONFIRMED"
    TENTATIVE = "TENTATIVE"
    CANCELLED = "CANCELLED"


@dataclass(frozen=True)
class Event:
    identity: str
    day: date
    place: Place
    status: EventStatus
    sequence: int
    changed_at: datetime
    route: tuple[int, int] | None = None  # this stop's number, and the day's stops
    distance: Distance | None = None  # of the whole day
    hours: tuple[datetime, datetime] | None = None  # without them, the event lasts all day
    time_note: str = ""


class Text(icalendar.vText):
    """Escaped here, because the library takes a backslash before an N for a line break."""

    def to_ical(self) -> bytes:
        return re.sub(r"([\\;,])", r"\\\1", self).replace("\n", "\\n").encode()


def track_visits(versions: Iterable[Visits]) -> tuple[dict[VisitKey, date], dict[VisitKey, date]]:
    """Follow visits through a period's versions: those of the last version, and those dropped on the way."""
    held: dict[VisitKey, date] = {}
    ever: dict[VisitKey, date] = {}
    for visits in versions:
        held = _renumbered(held, visits)
        ever |= held
    return held, {key: day for key, day in ever.items() if key not in held}


def calendar_file(name: str, events: Sequence[Event], zone: str, today: date) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Tourweb//Visits//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(name))
    calendar.add("refresh-interval", icalendar.vDuration(REFRESH_INTERVAL), {"VALUE": "DURATION"})
    timed_days = [event.day for event in events if event.hours]
    # RFC 5545 wants at least one component, so an empty calendar holds its zone.
    if timed_days or not events:
        first, last = min(timed_days, default=today), max(timed_days, default=today)
        margin = timedelta(2)
        calendar.add_component(
            icalendar.Timezone.from_tzid(zone, first_date=first - margin, last_date=last + margin)
        )
    for event in sorted(events, key=lambda each: (each.day, each.route or (0, 0))):
        calendar.add_component(_component(event))
    return bytes(calendar.to_ical())


def shown_details(place: Place) -> tuple[object, ...]:
    """All that an event says of its customer."""
    return place.code, place.name, place.address, place.location, place.class_name, place.phone


def _renumbered(before: Mapping[VisitKey, date], visits: Visits) -> dict[VisitKey, date]:
    numbers = {(code, day): number for (code, number), day in before.items()}
    return {
        (code, number): day
        for code, days in dates_by_code(visits).items()
        for number, day in zip(_filled([numbers.get((code, day)) for day in days]), days, strict=True)
    }


def _filled(kept: Sequence[int | None]) -> list[int]:
    """A visit that stays on its date keeps its number; the moved ones take the lowest that are free."""
    free = (number for number in count(1) if number not in kept)
    return [number or next(free) for number in kept]


def _component(event: Event) -> icalendar.Event:
    start, end = event.hours or (event.day, event.day + timedelta(1))
    properties = {
        "uid": str(uuid5(NAMESPACE_OID, f"tourweb/{event.identity}")),
        "sequence": event.sequence,
        "dtstamp": event.changed_at,
        "dtstart": start,
        # An end must come after the start, so a visit of no length has none.
        "dtend": end if end != start else None,
        "status": event.status.value,
        "transp": "OPAQUE" if event.hours else "TRANSPARENT",
        "summary": _text(_summary(event)),
        "description": _text(*filter(None, _description(event))),
        "location": _text(event.place.address) or None,
        "geo": event.place.location,
    }
    component = icalendar.Event()
    for name, value in properties.items():
        if value is not None:
            component.add(name, value)
    return component


def _summary(event: Event) -> str:
    place = event.place
    title = f"{place.name} ({place.code})" if place.name else place.code
    if event.route is None or event.hours:
        return title
    # Calendars sort a day's all-day events by title, so 2 must come before 10.
    number, stops = event.route
    return f"{number:0{len(str(stops))}}. {title}"


def _description(event: Event) -> list[str | None]:
    return [
        event.place.class_name and f"Class {event.place.class_name}",
        "Stop {} of {}".format(*event.route) if event.route else None,
        f"The day's route is {event.distance}" if event.distance else None,
        event.time_note,
        event.place.phone and f"Phone: {event.place.phone}",
        event.place.link and f"Directions: {event.place.link}",
    ]


def _text(*lines: str) -> Text:
    """Calendar text may hold no control character, and a stray line break could start a property."""
    return Text("\n".join(re.sub(r"[\s\x00-\x1f\x7f]+", " ", line).strip() for line in lines))
