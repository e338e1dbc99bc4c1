"""A calendar takes a corrected address only if the event's sequence number rises. This counts them.

Customers change in many ways (forms, imports, the API, a renamed class), so a change is noticed here, when
a calendar asks, and not at each of those places.
"""

from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256

from django.db import transaction
from django.utils import timezone

from scheduler.display.places import Place
from scheduler.exchange.feed import Event, shown_details
from scheduler.models import Executive, FeedCorrection


def with_corrections(executive: Executive, events: Sequence[tuple[Event, Place]]) -> list[Event]:
    """Takes each event with its customer as the plan knew them."""
    known = _corrections(executive)
    changed = {}
    for event, as_planned in events:
        last_told = known[event.place.code].details_hash if event.place.code in known else _hash(as_planned)
        if (now := _hash(event.place)) != last_told:
            changed[event.place.code] = now
    if changed:
        known = _count(executive, changed)
    return [_corrected(event, known.get(event.place.code)) for event, _ in events]


@transaction.atomic
def _count(executive: Executive, hashes: dict[str, str]) -> dict[str, FeedCorrection]:
    Executive.objects.select_for_update().get(pk=executive.pk)
    known, now = _corrections(executive), timezone.now()
    for code, details_hash in hashes.items():
        row = known.setdefault(code, FeedCorrection(executive=executive, code=code, count=0))
        if row.details_hash != details_hash:
            row.details_hash, row.count, row.noticed_at = details_hash, row.count + 1, now
            row.save()
    return known


def _corrections(executive: Executive) -> dict[str, FeedCorrection]:
    return {row.code: row for row in FeedCorrection.objects.filter(executive=executive)}


def _corrected(event: Event, correction: FeedCorrection | None) -> Event:
    if correction is None:
        return event
    changed_at = max(event.changed_at, correction.noticed_at)
    return replace(event, sequence=event.sequence + correction.count, changed_at=changed_at)


def _hash(place: Place) -> str:
    return sha256(repr(shown_details(place)).encode()).hexdigest()
