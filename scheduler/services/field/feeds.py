"""The private calendar feed, and one plan's calendar file."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.utils import timezone

from scheduler.engine import Visits, visits_from_json
from scheduler.exchange.feed import Event, EventStatus, calendar_file, track_visits
from scheduler.models import Executive, Plan
from scheduler.services.field.day_sheet import Directory
from scheduler.services.field.visit_history import agenda_of

# A period stays in the feed for this long after its end.
FEED_HISTORY = timedelta(62)


def feed_of(executive: Executive) -> bytes:
    """Subscribers drop an event that leaves the feed, so it needs no cancellations."""
    agenda = agenda_of(executive, timezone.localdate() - FEED_HISTORY, date.max)
    directory, earlier = Directory(executive), _earlier_versions(agenda.plans)
    events = [
        event
        for plan in agenda.plans
        for event in _events(plan, earlier[plan.period_id], directory)
        if event.status != EventStatus.CANCELLED and agenda.plan_on(event.day) == plan
    ]
    return calendar_file(f"Visits: {executive.name}", events)


def calendar_of(plan: Plan) -> bytes:
    """Importing it over an earlier version's file moves the moved visits and cancels the dropped ones."""
    earlier = _earlier_versions([plan])[plan.period_id]
    events = _events(plan, earlier, Directory(plan.period.executive))
    return calendar_file(f"Visits: {plan.period}", events)


def _earlier_versions(plans: Sequence[Plan]) -> dict[int, list[Visits]]:
    """By period, the visits of each version that was published before the given plan."""
    versions = {plan.period_id: plan.version for plan in plans}
    earlier: dict[int, list[Visits]] = {period: [] for period in versions}
    published = Plan.objects.filter(period__in=versions, version__isnull=False).order_by("version")
    for period, version, visits in published.values_list("period", "version", "visits_json"):
        if version is not None and version < (versions[period] or version + 1):
            earlier[period].append(visits_from_json(visits))
    return earlier


def _events(plan: Plan, earlier: list[Visits], directory: Directory) -> Iterator[Event]:
    held, dropped = track_visits([*earlier, plan.visits])
    # A draft ranks between the version before it and the next one to be published.
    sequence = 2 * len(earlier) + plan.is_published
    status = EventStatus.CONFIRMED if plan.is_published else EventStatus.TENTATIVE
    routes, changed_at = _routes(plan), plan.published_at or timezone.now()
    for (code, number), day in (held | dropped).items():
        is_held = (code, number) in held
        yield Event(
            identity=f"{plan.period_id}/{plan.period.start}/{number}/{code}",
            day=day,
            place=directory.place(code, plan),
            status=status if is_held else EventStatus.CANCELLED,
            sequence=sequence,
            changed_at=changed_at,
            route=routes.get((code, day)),
            day_km=plan.report.day_km.get(day) if is_held else None,
        )


def _routes(plan: Plan) -> dict[tuple[str, date], tuple[int, int]]:
    """Without a base the days have no visiting order."""
    if plan.snapshot.problem.base is None:
        return {}
    return {
        (code, day): (number, len(codes))
        for day, codes in plan.visits.items()
        for number, code in enumerate(codes, 1)
    }


def renew(executive: Executive) -> None:
    from scheduler.services.field import feed_links

    assert executive.user
    feed_links.renew(executive, executive.user)
