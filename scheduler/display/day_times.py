"""A day by the clock, as every page, file and feed tells it. Times are whole minutes after midnight."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum
from functools import cached_property

from scheduler.display.late_start import starting_late
from scheduler.display.travel import Basis, duration_label, time_label
from scheduler.engine import Problem, Span, Timetable
from scheduler.engine.times import whole_minute

NO_DRIVING = "These times allow nothing for driving."


class Activity(StrEnum):
    DRIVING = "driving"
    VISIT = "visit"
    WAITING = "waiting"
    LUNCH = "lunch"


@dataclass(frozen=True)
class Stretch:
    """One piece of a day's timeline. `code` is the customer visited, driven to or waited for."""

    activity: Activity
    start: int
    end: int
    code: str = ""

    @property
    def minutes(self) -> int:
        return self.end - self.start

    @property
    def label(self) -> str:
        return span_label((self.start, self.end))


@dataclass(frozen=True)
class StopTimes:
    """`km`, `drive` and `wait` lead up to the visit. `lunch_before` is set on the first after lunch."""

    code: str
    arrive: int
    start: int
    end: int
    km: float
    drive: int
    wait: int
    keeps_hours: bool
    is_appointment: bool
    lunch_before: bool

    @property
    def label(self) -> str:
        return span_label((self.start, self.end))

    @property
    def approach(self) -> str:
        """What comes before the visit, as "12 min drive, 5 min wait". Empty if nothing does."""
        parts = ((self.drive, "drive"), (self.wait, "wait"))
        return ", ".join(f"{duration_label(minutes)} {word}" for minutes, word in parts if minutes)


@dataclass(frozen=True)
class DayTimes:
    """`lunch` is None on a day that ends before it or begins after it."""

    day: date
    workday: Span
    leave: int
    stops: tuple[StopTimes, ...]
    drive_back: int
    back: int
    lunch: Span | None
    keeps_workday: bool
    basis: Basis
    note: str  # how far the times can be trusted

    @classmethod
    def of(cls, problem: Problem, day: date, timetable: Timetable, basis: Basis) -> "DayTimes":
        """Lengths are taken from the rounded times, so that what is shown adds up."""
        timetable = starting_late(problem, day, timetable)
        leave, back, lunch = whole_minute(timetable.leave), whole_minute(timetable.back), problem.lunch
        if lunch and not (leave < lunch[1] and back > lunch[0]):
            lunch = None
        stops, free_from, has_lunched = [], leave, lunch is None
        for stop in timetable.stops:
            arrive, start, end = (whole_minute(each) for each in (stop.arrive, stop.start, stop.end))
            lunch_before = not has_lunched and lunch is not None and start >= lunch[1]
            known = problem.has_customer(stop.code)
            stops.append(
                StopTimes(
                    code=stop.code,
                    arrive=arrive,
                    start=start,
                    end=end,
                    km=stop.km,
                    drive=_minutes_outside(lunch, free_from, arrive),
                    wait=_minutes_outside(lunch, arrive, start),
                    keeps_hours=stop.keeps_hours,
                    is_appointment=known and day in problem.customer(stop.code).appointments,
                    lunch_before=lunch_before,
                )
            )
            free_from, has_lunched = end, has_lunched or lunch_before
        drive_back = _minutes_outside(lunch, free_from, back)
        return cls(
            day=day,
            workday=problem.workday_on(day),
            leave=leave,
            stops=tuple(stops),
            drive_back=drive_back,
            back=back,
            lunch=lunch,
            keeps_workday=timetable.keeps_workday,
            basis=basis,
            note=driving_note(problem, basis, drive_back + sum(stop.drive for stop in stops)),
        )

    @property
    def label(self) -> str:
        """From leaving to being back."""
        return span_label((self.leave, self.back))

    @property
    def driving(self) -> int:
        return sum(stop.drive for stop in self.stops) + self.drive_back

    @property
    def visiting(self) -> int:
        return sum(stop.end - stop.start for stop in self.stops)

    @property
    def waiting(self) -> int:
        return sum(stop.wait for stop in self.stops)

    @property
    def lunch_label(self) -> str:
        return span_label(self.lunch) if self.lunch else ""

    @property
    def lunch_is_last(self) -> bool:
        """Whether lunch comes after the last visit, on the way back."""
        return self.lunch is not None and not any(stop.lunch_before for stop in self.stops)

    @property
    def summary(self) -> str:
        """As "4 h of visits, 1 h 5 min of driving (estimated), 20 min of waiting"."""
        parts = (
            (self.visiting, "visits"),
            (self.driving, f"driving ({self.basis.words})"),
            (self.waiting, "waiting"),
        )
        return ", ".join(f"{duration_label(minutes)} of {words}" for minutes, words in parts if minutes)

    @cached_property
    def by_code(self) -> dict[str, StopTimes]:
        return {stop.code: stop for stop in self.stops}

    @property
    def timeline(self) -> list[Stretch]:
        """The day from leaving to being back. Only an appointment can lie over lunch."""
        stretches: list[Stretch] = []
        free_from = self.leave
        for stop in self.stops:
            stretches += self._around_lunch(Activity.DRIVING, free_from, stop.arrive, stop.code)
            stretches += self._around_lunch(Activity.WAITING, stop.arrive, stop.start, stop.code)
            stretches.append(Stretch(Activity.VISIT, stop.start, stop.end, stop.code))
            free_from = stop.end
        return [*stretches, *self._around_lunch(Activity.DRIVING, free_from, self.back, "")]

    def moment(self, minutes: int, zone: tzinfo | None = None) -> datetime:
        """One of the day's times on the zone's wall clock. A day that overruns midnight ends on the next."""
        return datetime.combine(self.day, time(), zone) + timedelta(minutes=minutes)

    def _around_lunch(self, activity: Activity, start: int, end: int, code: str) -> Iterator[Stretch]:
        pause, resume = (min(max(each, start), end) for each in self.lunch or (end, end))
        pieces = (
            Stretch(activity, start, pause, code),
            Stretch(Activity.LUNCH, pause, resume),
            Stretch(activity, resume, end, code),
        )
        return (piece for piece in pieces if piece.minutes > 0)


def driving_note(problem: Problem, basis: Basis, minutes: int) -> str:
    """Where these minutes of driving come from."""
    if not minutes:
        return NO_DRIVING
    if not problem.minutes_between_areas:
        return basis.time_note
    within, between = map(duration_label, (problem.minutes_within_area, problem.minutes_between_areas))
    allowed = f"{within} within an area, and {between} to another or to the base."
    if any(problem.place(each.code) for each in problem.customers):
        return f"{basis.time_note} For unlocated customers they are a guess: {allowed}"
    return f"With no distances to go by, driving times are a guess: {allowed}"


def span_label(span: Span) -> str:
    """As "10:05–10:25", or "10:05" if it takes no time."""
    start, end = span
    return time_label(start) if start == end else f"{time_label(start)}–{time_label(end)}"


def _minutes_outside(lunch: Span | None, start: int, end: int) -> int:
    during = max(0, min(end, lunch[1]) - max(start, lunch[0])) if lunch else 0
    return max(0, end - start - during)
