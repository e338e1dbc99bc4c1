"""An agenda's days as the executive reads them, with names, addresses, times and the way there."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from scheduler.display.day_times import DayTimes, StopTimes
from scheduler.display.grid import DAY_OFF_NAMES, DAY_OFF_SYMBOLS
from scheduler.display.navigation import navigation_links
from scheduler.display.places import Place
from scheduler.display.travel import Distance
from scheduler.engine.problem import dates_between
from scheduler.models import Executive, Plan
from scheduler.services.field.customer_history import LastNote, last_notes
from scheduler.services.field.directory import Directory
from scheduler.services.field.visit_history import Agenda, Visit, VisitState


@dataclass(frozen=True)
class Stop:
    visit: Visit
    place: Place
    number: int | None
    times: StopTimes | None
    last_note: LastNote | None = None


@dataclass(frozen=True)
class DaySheet:
    date: date
    plan: Plan | None
    stops: list[Stop]
    times: DayTimes | None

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
    def distance(self) -> Distance | None:
        return planned_distance(self.plan, self.date) if self.plan else None

    @property
    def route_links(self) -> list[str]:
        base = self.plan.snapshot.problem.base if self.plan else None
        destinations = (stop.place.destination for stop in self.stops if stop.number)
        return navigation_links(base, list(filter(None, destinations)))

    @property
    def unplaced(self) -> int:
        return sum(not stop.place.destination for stop in self.stops if stop.number)


def days_of(agenda: Agenda, start: date, end: date) -> list[DaySheet]:
    directory = Directory(agenda.executive)
    return [_sheet(agenda, directory, day) for day in dates_between(start, end)]


def with_last_notes(executive: Executive, sheet: DaySheet) -> DaySheet:
    """Not for a customer who has been handed over, whose notes are now another's."""
    own = executive.customers.filter(code__in=[stop.visit.code for stop in sheet.stops])
    notes = last_notes(own.values("code"), sheet.date)
    return replace(sheet, stops=[replace(stop, last_note=notes.get(stop.visit.code)) for stop in sheet.stops])


def planned_distance(plan: Plan, day: date) -> Distance | None:
    # A plan with no travel never builds its grid for this.
    if not plan.report.day_km.get(day):
        return None
    return next(column.distance for column in plan.grid.columns if column.day == day)


def planned_times(plan: Plan, day: date) -> DayTimes | None:
    return plan.grid.times(day) if plan.snapshot.problem.workday else None


def total_distance(sheets: Iterable[DaySheet]) -> Distance | None:
    """None too if the days' kilometres are not all of one kind, since their sum would be neither."""
    known = [distance for sheet in sheets if (distance := sheet.distance)]
    if len({each.basis for each in known}) != 1:
        return None
    return Distance(sum(each.km for each in known), known[0].basis)


def count_states(visits: Iterable[Visit]) -> dict[str, int]:
    counts = Counter(visit.state for visit in visits)
    return {state.value: counts[state] for state in VisitState}


def _sheet(agenda: Agenda, directory: Directory, day: date) -> DaySheet:
    plan = agenda.plan_on(day)
    times = planned_times(plan, day) if plan else None
    stops = []
    for number, visit in enumerate(agenda.visits_on(day), 1):
        code_in_plan = agenda.code_in_plan(visit)
        place = directory.place(visit.code, plan, code_in_plan)
        stop_times = times.by_code.get(code_in_plan) if times and visit.in_plan else None
        stops.append(Stop(visit, place, number if visit.in_plan else None, stop_times))
    return DaySheet(day, plan, stops, times)
