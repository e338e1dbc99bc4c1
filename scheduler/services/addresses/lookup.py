"""One press of "Locate customers": started by a page, and carried out by workers a few seconds at a time."""

import logging
from contextlib import suppress
from dataclasses import asdict
from time import monotonic

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import BigIntegerField, F, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from scheduler.models import Customer
from scheduler.models.addresses import PATIENCE, AddressLookup, Placing
from scheduler.services.addresses import placings
from scheduler.services.addresses.dialects import Match
from scheduler.services.addresses.geocoder import Geocoder, GeocoderTrouble, PassingTrouble, has_answered
from scheduler.services.addresses.matching import best_matches
from scheduler.services.addresses.placings import Subject, Unplaced, address_of, still_applies
from scheduler.services.addresses.questions import Query, questions_for
from scheduler.services.errors import Refused
from scheduler.services.workers import dispatch
from scheduler.services.workers.execute import DATABASE_AWAY, this_worker

log = logging.getLogger(__name__)

State = AddressLookup.State
SLICE_SECONDS = 5
MOST_FAILURES = 5  # of requests in a row
FIRST_PAUSE_SECONDS = 2  # it doubles with each of them
ROWS_A_QUERY = 500
SAMPLE = 10  # of the addresses not found, enough to tell whether this geocoder was the one asked
NO_GEOCODER = "No geocoder is set up, so addresses cannot be looked up. Ask your admin."
CRASHED = "The lookup stopped on an unexpected error. Try again; if it happens again, tell your admin."
REGION = Coalesce("customer__executive", "base_of", 0, output_field=BigIntegerField())


def latest(user: User) -> AddressLookup | None:
    return AddressLookup.objects.filter(created_by=user).first()


def asked_so_far(lookup: AddressLookup) -> int:
    return lookup.total - lookup.placings.filter(state=Placing.State.TO_ASK).count()


def left_to_ask(unplaced: Unplaced) -> list[Subject]:
    """What was not found is tried again once the geocoder, or its list of countries, is another."""
    lost = [each.subject for each in unplaced.in_state(Placing.State.NOT_FOUND)]
    first_texts = [questions[0].text for each in lost[:SAMPLE] if (questions := _questions(each))]
    return unplaced.not_yet_asked + ([] if all(map(has_answered, first_texts)) else lost)


def _questions(subject: Subject) -> list[Query]:
    if isinstance(subject, Customer):
        return questions_for(subject.address, subject.area)
    return questions_for(subject.base_address)


@transaction.atomic
def start(user: User) -> None:
    if not settings.GEOCODER_URL:
        raise Refused(NO_GEOCODER)
    User.objects.select_for_update().get(pk=user.pk)
    if _running().filter(created_by=user).exists():
        return
    subjects = left_to_ask(Unplaced(user))
    if not subjects:
        raise Refused("There is no address left to look up.")
    AddressLookup.objects.filter(created_by=user).delete()
    lookup = AddressLookup.objects.create(created_by=user, total=len(subjects))
    outdated = [each.placing.pk for each in subjects if hasattr(each, "placing")]
    for first in range(0, len(outdated), ROWS_A_QUERY):
        Placing.objects.filter(pk__in=outdated[first : first + ROWS_A_QUERY]).delete()
    rows = (
        Placing(
            lookup=lookup,
            address=address_of(each),
            **{"customer_id" if isinstance(each, Customer) else "base_of_id": each.pk},
        )
        for each in subjects
    )
    # A colleague who manages the same region may have pressed the button just now.
    Placing.objects.bulk_create(rows, ROWS_A_QUERY, ignore_conflicts=True)
    dispatch.in_spare_time(work_on, lookup.pk)


def cancel(user: User) -> None:
    """What has been found so far is kept."""
    if lookup := latest(user):
        _end(lookup.pk, State.CANCELLED)


def resend_lost() -> None:
    """A second job does no harm, since only one can claim the lookup."""
    silent = _running().filter(changed_at__lt=timezone.now() - PATIENCE)
    for lookup_id in list(silent.values_list("pk", flat=True)):
        _queue_again(lookup_id)


def work_on(lookup_id: int) -> None:
    if not _running().filter(pk=lookup_id, is_queued=True).update(is_queued=False, changed_at=timezone.now()):
        return
    try:
        is_done = Slice(lookup_id).carry_out()
    except GeocoderTrouble as trouble:
        _end(lookup_id, State.FAILED, str(trouble))
    except DATABASE_AWAY:
        raise  # `resend_lost` takes it up again
    except Exception:
        log.exception("Address lookup %s crashed", lookup_id)
        _end(lookup_id, State.FAILED, CRASHED)
    else:
        if is_done:
            _end(lookup_id, State.DONE)
        else:
            _queue_again(lookup_id)


class SliceOver(Exception):
    """Nothing is lost by stopping within an address, since every answer is kept."""


class Slice:
    def __init__(self, lookup_id: int) -> None:
        if not settings.GEOCODER_URL:
            raise GeocoderTrouble(NO_GEOCODER)
        self._row = _running().filter(pk=lookup_id)
        self._placings = Placing.objects.filter(lookup=lookup_id).annotate(region=REGION)
        self._deadline = monotonic() + SLICE_SECONDS
        self._geocoder = Geocoder(self._wait)

    def carry_out(self) -> bool:
        """Whether every address has been asked. Each region gets its locations as soon as it is through."""
        to_ask = self._placings.filter(state=Placing.State.TO_ASK)
        with suppress(SliceOver):
            for placing in to_ask.select_related("customer", "base_of").order_by("region", "pk")[
                :ROWS_A_QUERY
            ]:
                self._wait(0)
                self._ask(placing)
        placings.judge(self._placings.exclude(region__in=to_ask.values("region")))
        return not to_ask.exists()

    def _ask(self, placing: Placing) -> None:
        row = Placing.objects.filter(pk=placing.pk, state=Placing.State.TO_ASK)
        if not still_applies(placing):
            row.delete()
            return
        matches = best_matches(_questions(placing.subject), self._search)
        row.update(state=Placing.State.ANSWERED, matches=[asdict(each) for each in matches])

    def _search(self, text: str) -> list[Match]:
        while (failures := self._row.values_list("failures", flat=True).first()) is not None:
            self._geocoder.pause_after_trouble = FIRST_PAUSE_SECONDS * 2**failures
            try:
                matches = self._geocoder.search(text)
            except PassingTrouble as trouble:
                if failures + 1 >= MOST_FAILURES:
                    raise
                self._row.update(failures=F("failures") + 1, trouble=str(trouble))
            else:
                self._row.exclude(failures=0).update(failures=0, trouble="")
                return matches
        raise SliceOver

    def _wait(self, seconds: float) -> None:
        if this_worker.leaving.wait(seconds) or monotonic() > self._deadline or not self._row.exists():
            raise SliceOver


def _running() -> QuerySet[AddressLookup]:
    return AddressLookup.objects.filter(state=State.RUNNING)


@transaction.atomic
def _queue_again(lookup_id: int) -> None:
    if _running().filter(pk=lookup_id).update(is_queued=True, changed_at=timezone.now()):
        dispatch.in_spare_time(work_on, lookup_id)


@transaction.atomic
def _end(lookup_id: int, state: str, trouble: str = "") -> None:
    if _running().filter(pk=lookup_id).update(state=state, trouble=trouble, changed_at=timezone.now()):
        own = Placing.objects.filter(lookup=lookup_id)
        own.filter(state=Placing.State.TO_ASK).delete()
        placings.judge(own)
