"""The private calendar feed, and one plan's calendar file."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta

from django.utils import timezone

from scheduler.display.day_times import DayTimes
from scheduler.display.places import Place
from scheduler.engine import Visits, visits_from_json
from scheduler.engine.problem import dates_between
from scheduler.exchange.feed import Event, EventStatus, calendar_file, track_visits
from scheduler.models import Executive, Plan
from scheduler.services.company.codes import todays_codes
from scheduler.services.field.day_sheet import planned_distance, planned_times
from scheduler.services.field.directory import Directory
from scheduler.services.field.feed_corrections import with_corrections
from scheduler.services.field.visit_history import agenda_of

# A period stays in the feed for this long after its end.
FEED_HISTORY = timedelta(62)


def feed_of(executive: Executive) -> bytes:
    """Subscribers drop an event that leaves the feed, so it needs no cancellations."""
    agenda = agenda_of(executive, timezone.localdate() - FEED_HISTORY, date.max)
    directory, earlier, events = Directory(executive), _earlier_versions(agenda.plans), []
    for plan in agenda.plans:
        ruled = (
            day for day in dates_between(plan.period.start, plan.period.end) if agenda.plan_on(day) == plan
        )
        own = {(visit.code, day) for day in ruled for visit in agenda.visits_on(day) if visit.in_plan}
        events += [
            (event, as_planned)
            for event, as_planned in _events(plan, earlier[plan.period_id], directory)
            if event.status != EventStatus.CANCELLED and (event.place.code, event.day) in own
        ]
    return _file(f"Visits: {executive.name}", executive, events)


def calendar_of(plan: Plan) -> bytes:
    """Importing it over an earlier version's file moves the moved visits and cancels the dropped ones."""
    executive, earlier = plan.period.executive, _earlier_versions([plan])[plan.period_id]
    return _file(f"Visits: {plan.period}", executive, list(_events(plan, earlier, Directory(executive))))


def _file(name: str, executive: Executive | None, events: list[tuple[Event, Place]]) -> bytes:
    told = with_corrections(executive, events) if executive else [event for event, _ in events]
    return calendar_file(name, told, timezone.get_current_timezone_name(), timezone.localdate())


def _earlier_versions(plans: Sequence[Plan]) -> dict[int, list[Visits]]:
    """By period, the visits of each version that was published before the given plan."""
    versions = {plan.period_id: plan.version for plan in plans}
    earlier: dict[int, list[Visits]] = {period: [] for period in versions}
    published = Plan.objects.filter(period__in=versions, version__isnull=False).order_by("version")
    for period, version, visits in published.values_list("period", "version", "visits_json"):
        if version is not None and version < (versions[period] or version + 1):
            earlier[period].append(visits_from_json(visits))
    return earlier


def _events(plan: Plan, earlier: list[Visits], directory: Directory) -> Iterator[tuple[Event, Place]]:
    """Each event, with its customer as the plan knew them."""
    held, dropped = track_visits([*earlier, plan.visits])
    # A draft ranks between the version before it and the next one to be published.
    sequence = 2 * len(earlier) + plan.is_published
    status = EventStatus.CONFIRMED if plan.is_published else EventStatus.TENTATIVE
    routes, renamed = _routes(plan), todays_codes(plan.snapshot)
    changed_at = plan.published_at or timezone.now()
    times = {day: planned_times(plan, day) for day in plan.visits}
    distances = {day: planned_distance(plan, day) for day in plan.visits}
    for (code, number), day in (held | dropped).items():
        is_held = (code, number) in held
        event = Event(
            identity=f"{plan.period_id}/{plan.period.start}/{number}/{code}",
            day=day,
            place=directory.place(renamed.get(code, code), plan, code),
            status=status if is_held else EventStatus.CANCELLED,
            sequence=sequence,
            changed_at=changed_at,
            route=routes.get((code, day)),
            distance=distances[day] if is_held else None,
            hours=_hours(times[day], code) if is_held else None,
            time_note=day_times.note if is_held and (day_times := times[day]) else "",
        )
        yield event, directory.as_planned(code, plan, code)


def _hours(times: DayTimes | None, code: str) -> tuple[datetime, datetime] | None:
    if times is None:
        return None
    stop, zone = times.by_code[code], timezone.get_current_timezone()
    return times.moment(stop.start, zone), times.moment(stop.end, zone)


def _routes(plan: Plan) -> dict[tuple[str, date], tuple[int, int]]:
    """A day has a visiting order only if it has a route or times."""
    return {
        (code, day): (number, len(codes))
        for day, codes in plan.visits.items()
        if plan.snapshot.problem.workday or plan.report.day_km.get(day)
        for number, code in enumerate(codes, 1)
    }
