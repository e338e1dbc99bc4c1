"""Which of a region's points are missing or hard to believe, and putting swapped ones right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db import transaction

from scheduler.engine import Location
from scheduler.engine.whereabouts import Doubt, Whereabouts
from scheduler.models import Customer, Executive
from scheduler.services.errors import Refused

NOTHING_TO_SWAP = "Nothing was swapped, because that location has changed since the page was opened."


@dataclass(frozen=True)
class Survey:
    executive: Executive
    customers: Sequence[Customer]

    @classmethod
    def of(cls, executive: Executive) -> "Survey":
        return cls(executive, list(executive.customers.filter(active=True)))

    @cached_property
    def placed(self) -> list[tuple[Customer, Location]]:
        return [(customer, customer.location) for customer in self.customers if customer.location]

    @cached_property
    def unplaced(self) -> list[Customer]:
        return [customer for customer in self.customers if not customer.location]

    @cached_property
    def whereabouts(self) -> Whereabouts | None:
        return Whereabouts.of(self.executive.location, (point for _, point in self.placed))

    def doubt(self, point: Location | None) -> Doubt | None:
        return self.whereabouts.doubt(point) if self.whereabouts and point else None

    @cached_property
    def base_doubt(self) -> Doubt | None:
        return self.doubt(self.executive.location)

    @cached_property
    def far(self) -> list[tuple[Customer, Doubt]]:
        """If the base and most customers disagree, either may be wrong, and these are far from the base."""
        area, base = self.whereabouts, self.executive.location
        if area and base and self.base_doubt:
            area = replace(area, centre=base)
        return [(each, doubt) for each, point in self.placed if area and (doubt := area.doubt(point))]

    @cached_property
    def swappable(self) -> list[tuple[Customer, Location]]:
        return [(customer, doubt.swap) for customer, doubt in self.far if doubt.swap]


@transaction.atomic
def swap_customers(executive: Executive, only: int | None = None) -> int:
    """Only a swap that explains a far point is made, so a second click cannot undo the first."""
    swaps = [swap for swap in Survey.of(executive).swappable if only in (None, swap[0].pk)]
    if not swaps:
        raise Refused(NOTHING_TO_SWAP)
    for customer, point in swaps:
        customer.location = point
    Customer.objects.bulk_update(
        [customer for customer, _ in swaps], ["latitude", "longitude"], batch_size=200
    )
    return len(swaps)


@transaction.atomic
def swap_base(executive: Executive) -> None:
    doubt = Survey.of(executive).base_doubt
    if not (doubt and doubt.swap):
        raise Refused(NOTHING_TO_SWAP)
    executive.location = doubt.swap
    executive.save(update_fields=["latitude", "longitude"])
