"""An agenda's days as the executive reads them, with names, addresses and the way there."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from scheduler.display.grid import DAY_OFF_NAMES, DAY_OFF_SYMBOLS, class_colour
from scheduler.display.navigation import navigation_links
from scheduler.display.places import Place
from scheduler.engine import Location
from scheduler.engine.problem import dates_between
from scheduler.models import Customer, Executive, Plan
from scheduler.services.company.classes import class_colours
from scheduler.services.field.visit_history import Agenda, State, Visit


class Directory:
    """Customers as they are now, since addresses get corrected; former ones as the plan knew them."""

    def __init__(self, executive: Executive | None) -> None:
        self.colours = class_colours()
        rows = executive.customers.select_related("customer_class") if executive else ()
        self._current = {row.code: row for row in rows}

    def place(self, code: str, plan: Plan | None) -> Place:
        if code in self._current:
            return self.place_of(self._current[code])
        if plan and plan.snapshot.problem.has_customer(code):
            former, address = plan.snapshot.problem.customer(code), plan.snapshot.addresses.get(code, "")
            return self._place(code, former.name, address, former.location, former.class_name)
        return Place(code)

    def place_of(self, row: Customer) -> Place:
        return self._place(row.code, row.name, row.address, row.location, row.customer_class.name)

    def _place(self, code: str, name: str, address: str, location: Location | None, class_name: str) -> Place:
        colour = self.colours.get(class_name, class_colour(len(self.colours)))
        return Place(code, name, address, location, class_name, colour)


@dataclass(frozen=True)
class Stop:
    visit: Visit
    place: Place
    number: int | None


@dataclass(frozen=True)
class Day:
    date: date
    plan: Plan | None
    stops: list[Stop]

    @property
    def counts(self) -> dict[str, int]:
        return count_states(stop.visit for stop in self.stops)

    @property
    def off_name(self) -> str:
        """Why this is not a working day, if it is not."""
        if not (self.plan and (off := self.plan.snapshot.problem.days_off.get(self.date))):
            return ""
        return str(self.plan.snapshot.holiday_names.get(str(self.date), DAY_OFF_NAMES[off]))

    @property
    def off_symbol(self) -> str:
        off = self.plan.snapshot.problem.days_off.get(self.date) if self.plan else None
        return DAY_OFF_SYMBOLS[off] if off else ""

    @property
    def km(self) -> float | None:
        return self.plan.report.day_km.get(self.date) if self.plan else None

    @property
    def route_links(self) -> list[str]:
        base = self.plan.snapshot.problem.base if self.plan else None
        points = [stop.place.location for stop in self.stops if stop.number and stop.place.location]
        return navigation_links(base, points)

    @property
    def unplaced(self) -> int:
        return sum(not stop.place.location for stop in self.stops if stop.number)


def days_of(agenda: Agenda, start: date, end: date) -> list[Day]:
    directory = Directory(agenda.executive)
    return [_day(agenda, directory, day) for day in dates_between(start, end)]


def count_states(visits: Iterable[Visit]) -> dict[str, int]:
    counts = Counter(visit.state for visit in visits)
    return {state.value: counts[state] for state in State}


def _day(agenda: Agenda, directory: Directory, day: date) -> Day:
    plan = agenda.plan_on(day)
    stops = [
        Stop(visit, directory.place(visit.code, plan), number if visit.in_plan else None)
        for number, visit in enumerate(agenda.visits_on(day), 1)
    ]
    return Day(day, plan, stops)
