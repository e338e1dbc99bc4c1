"""Giving customers and bases the locations that were found. One that has a location is never touched."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, F, Q, QuerySet

from scheduler.engine.whereabouts import Whereabouts
from scheduler.models import Customer, Executive
from scheduler.models.addresses import Placing
from scheduler.services.access import managed
from scheduler.services.addresses.dialects import Match
from scheduler.services.addresses.matching import choose

State = Placing.State
Subject = Customer | Executive
FEWEST_TO_JUDGE_BY = 4  # points, before a region has a middle that a stray one can be far from


def address_of(subject: Subject) -> str:
    return subject.base_address if isinstance(subject, Executive) else subject.address or subject.area


def still_applies(placing: Placing) -> bool:
    return placing.subject.location is None and address_of(placing.subject) == placing.address


def placings_of(user: User) -> QuerySet[Placing]:
    return Placing.objects.filter(
        Q(customer__in=managed(Customer, user)) | Q(base_of__in=managed(Executive, user))
    )


@dataclass(frozen=True)
class Unplaced:
    """A user's active customers and bases that have an address but no location."""

    user: User

    @cached_property
    def subjects(self) -> list[Subject]:
        bases, customers = self._rows()
        return [*bases.select_related("placing"), *customers.select_related("placing")]

    def count_open(self) -> int:
        """Those that have yet to be looked up or decided on. It is quick, as it reads no rows."""
        given_up = Q(placing__state__in=(State.REJECTED, State.NOT_FOUND))
        bases, customers = self._rows()
        by_area = Q(address="", placing__address=F("area"))
        return (
            bases.exclude(given_up & Q(placing__address=F("base_address"))).count()
            + customers.exclude(given_up & (Q(placing__address=F("address")) | by_area)).count()
        )

    def in_state(self, state: str) -> list[Placing]:
        return [each.placing for each in self.subjects if state_of(each) == state]

    @property
    def not_yet_asked(self) -> list[Subject]:
        return [each for each in self.subjects if state_of(each) is None]

    def _rows(self) -> tuple[QuerySet[Executive], QuerySet[Customer]]:
        return (
            managed(Executive, self.user).filter(active=True, latitude=None).exclude(base_address=""),
            managed(Customer, self.user).filter(active=True, latitude=None).exclude(address="", area=""),
        )


def state_of(subject: Subject) -> str | None:
    """None if today's address has yet to be looked up, or its location has since been removed."""
    placing: Placing | None = getattr(subject, "placing", None)
    if placing is None or not still_applies(placing) or placing.state == State.PLACED:
        return None
    is_abandoned = placing.state in (State.TO_ASK, State.ANSWERED) and placing.lookup_id is None
    return None if is_abandoned else placing.state


def found_by(user: User) -> dict[str, int]:
    """How many of the user's customers were located from their street, postcode and town."""
    located = managed(Customer, user).filter(active=True).exclude(location_source="").order_by()
    return dict(located.values_list("location_source").annotate(Count("pk")))


def lacking_a_base(user: User) -> QuerySet[Executive]:
    """Those whose customers' locations are of no use yet."""
    located = Customer.objects.filter(active=True).exclude(latitude=None)
    return managed(Executive, user).filter(active=True, latitude=None, pk__in=located.values("executive"))


@transaction.atomic
def judge(answered: QuerySet[Placing]) -> None:
    """A match is judged beside the others of its region, since a stray one shows only among them."""
    by_region = defaultdict(list)
    for placing in answered.filter(state=State.ANSWERED).select_related("customer", "base_of"):
        by_region[placing.executive_id].append(placing)
    for executive_id, placings in by_region.items():
        region = _whereabouts(executive_id, placings)
        for placing in placings:
            _judge(placing, region)


def _whereabouts(executive_id: int | None, placings: Iterable[Placing]) -> Whereabouts | None:
    if executive_id is None:
        return None  # customers of nobody may be anywhere
    rows: list[Subject] = [
        *Executive.objects.filter(pk=executive_id),
        *Customer.objects.filter(executive=executive_id, active=True).exclude(latitude=None),
    ]
    known = [row.location for row in rows if row.location]
    points = known + [Match(**each.matches[0]).location for each in placings if each.matches]
    return Whereabouts.of(None, points if len(points) >= FEWEST_TO_JUDGE_BY else known)


def _judge(placing: Placing, region: Whereabouts | None) -> None:
    placing.state = State.NOT_FOUND
    if placing.matches:
        written = f"{placing.address}, {placing.customer.area}" if placing.customer else placing.address
        best, placing.doubt = choose([Match(**each) for each in placing.matches], written, region)
        placing.location, placing.found = best.location, best.name
        placing.location_source = best.level
        placing.state = State.DOUBTFUL if placing.doubt else State.PLACED
    names = ("state", "latitude", "longitude", "location_source", "found", "doubt")
    row = Placing.objects.filter(pk=placing.pk, state=State.ANSWERED)
    if row.update(**{name: getattr(placing, name) for name in names}) and placing.state == State.PLACED:
        _place(placing)


def _place(placing: Placing) -> bool:
    """One statement, so that a location or an address that is typed at this very moment wins."""
    row: QuerySet[Subject]
    if placing.customer_id:
        same_address = Q(address=placing.address) | Q(address="", area=placing.address)
        row = Customer.objects.filter(same_address, pk=placing.customer_id)
    else:
        row = Executive.objects.filter(pk=placing.subject.pk, base_address=placing.address)
    return bool(
        row.filter(latitude=None).update(
            latitude=placing.latitude, longitude=placing.longitude, location_source=placing.location_source
        )
    )


@transaction.atomic
def accept(user: User, ids: Collection[int]) -> int:
    """How many got their location."""
    doubtful = placings_of(user).filter(pk__in=ids, state=State.DOUBTFUL)
    placed = sum(map(_place, doubtful))
    doubtful.update(state=State.PLACED)
    return placed


def reject(user: User, ids: Collection[int]) -> int:
    """They stay unplaced, and are not offered again until their address changes."""
    return placings_of(user).filter(pk__in=ids, state=State.DOUBTFUL).update(state=State.REJECTED)
