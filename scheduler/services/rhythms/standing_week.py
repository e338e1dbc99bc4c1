"""A region's standing week: what it is, moving customers in it, and a better one."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

from django.db import transaction
from django.db.models import Q, QuerySet

from scheduler.models import Customer, Executive
from scheduler.notation import StandingDays
from scheduler.services.errors import Refused
from scheduler.services.rhythms.clock import estimated_minutes
from scheduler.services.rhythms.nearness import round_trip_estimate
from scheduler.services.rhythms.standing_days import (
    missing_days,
    open_weekdays,
    store_picked,
    wish_of,
)
from scheduler.services.rhythms.week_picking import pick_week
from scheduler.services.rhythms.working_week import (
    minutes_a_place,
    places_by_weekday,
    room_by_weekday,
    working_minutes_on,
)

WORTH_A_CHANGE = 0.03  # of the kilometres
WORTH_LEVELLING = 0.1  # of the busiest day's visits


@dataclass(frozen=True)
class Weekday:
    """Each pair is for weeks A and B."""

    number: int
    most: int  # 0 on a day that the executive does not work every week
    customers: Sequence[Customer]
    visits: tuple[int, ...]
    km: tuple[float, ...]
    minutes: tuple[float, ...]  # of visits and estimated driving
    working_minutes: int | None  # None without a workday

    @property
    def is_too_long(self) -> bool:
        return self.working_minutes is not None and max(self.minutes) > self.working_minutes

    @property
    def areas(self) -> list[tuple[str, list[Customer]]]:
        """The largest first, and last those with no area."""
        members = defaultdict(list)
        for customer in self.customers:
            members[customer.area].append(customer)
        return sorted(members.items(), key=lambda pair: (not pair[0], -len(pair[1]), pair[0]))


@dataclass(frozen=True)
class StandingWeek:
    executive: Executive
    customers: Sequence[Customer]
    days: Mapping[str, StandingDays]  # by code
    room: Mapping[int, int]

    @cached_property
    def weekdays(self) -> list[Weekday]:
        used = {day for days in self.days.values() for day in days.weekdays}
        return [self._weekday(number) for number in sorted(used.union(self.room))]

    @property
    def km(self) -> float:
        """A week's straight-line kilometres, on average."""
        return sum(sum(day.km) for day in self.weekdays) / 2

    @property
    def busiest(self) -> int:
        return max(max(day.visits) for day in self.weekdays)

    @property
    def area_days(self) -> int:
        """Each area counts once for each weekday that it is on."""
        return sum(bool(area) for day in self.weekdays for area, _ in day.areas)

    @property
    def fingerprint(self) -> str:
        return sha256(
            repr(sorted((code, str(days)) for code, days in self.days.items())).encode()
        ).hexdigest()

    def moved_from(self, other: "StandingWeek") -> list[Customer]:
        return [each for each in self.customers if self.days[each.code] != other.days[each.code]]

    def _weekday(self, number: int) -> Weekday:
        customers = [each for each in self.customers if number in self.days[each.code].weekdays]
        weeks = [[each for each in customers if self.days[each.code].week in (None, week)] for week in (0, 1)]
        base = [self.executive.location] if self.executive.location else []
        km = [round_trip_estimate(base + [each.location for each in week if each.location]) for week in weeks]
        return Weekday(
            number,
            self.room.get(number, 0),
            customers,
            tuple(map(len, weeks)),
            tuple(km),
            tuple(map(self._minutes, weeks, km)),
            working_minutes_on(self.executive, number),
        )

    def _minutes(self, customers: Sequence[Customer], km: float) -> float:
        legs = len(customers) + 1
        driving = legs * estimated_minutes(self.executive, km / legs)
        return driving + sum(each.visit_minutes for each in customers)


def on_standing_days(customers: QuerySet[Customer]) -> QuerySet[Customer]:
    follows_class = Q(visits=None, every_days=None, customer_class__every_days__in=(7, 14))
    return customers.filter(Q(every_days__in=(7, 14)) | follows_class, active=True)


def standing_week(executive: Executive) -> StandingWeek:
    """With the days that the next plan would pick, for those that have none yet. It stores nothing."""
    customers = list(on_standing_days(executive.customers.select_related("customer_class")))
    days = {each.code: each.standing for each in customers} | missing_days(executive, customers)
    return StandingWeek(executive, customers, days, room_by_weekday(executive))


@transaction.atomic
def move(
    executive: Executive, visits: Collection[tuple[int, int]], to: int, week: int | None = None
) -> tuple[int, list[Customer]]:
    """A visit is a customer's id and a weekday. Returns how many moved, and who cannot take the day."""
    now = standing_week(executive)
    if to not in now.room:
        raise Refused(f"{executive.name} does not work on that day every week. Choose another.")
    days, unable = dict(now.days), []
    for customer in now.customers:
        for origin in now.days[customer.code].weekdays:
            if (customer.pk, origin) not in visits:
                continue
            old = days[customer.code]
            is_taken = to != origin and to in old.weekdays
            if is_taken or to not in open_weekdays(customer.hours, customer.closed_weekdays):
                unable.append(customer)
            else:
                weekdays = tuple(sorted({*old.weekdays} - {origin} | {to}))
                days[customer.code] = StandingDays(weekdays, old.week if None in (old.week, week) else week)
    return _store(now, replace(now, days=days)), unable


def better_week(now: StandingWeek, keep_typed: bool = False) -> StandingWeek | None:
    """None if nothing was found that is worth the upheaval."""
    room, place = places_by_weekday(now.executive), minutes_a_place(now.executive)
    wishes = [
        replace(
            wish_of(each, tuple(room), place, afresh=not (keep_typed and is_typed(each))),
            start=now.days[each.code].weekdays,
        )
        for each in now.customers
    ]
    afresh = pick_week([replace(wish, start=()) for wish in wishes], room)
    renamed = _renaming([wish.start for wish in wishes], [days.weekdays for days in afresh])
    restarted = [
        replace(wish, start=tuple(sorted(renamed.get(day, day) for day in days.weekdays)))
        for wish, days in zip(wishes, afresh, strict=True)
    ]
    best = now
    for attempt in (wishes, restarted):  # the gentler first
        picked = zip(now.customers, attempt, pick_week(attempt, room), strict=True)
        # Those that keep their weekday keep their week of the fortnight too.
        settled = [
            replace(wish, choices=(days.weekdays,), week=old.week if old.weekdays == days.weekdays else None)
            for customer, wish, days in picked
            for old in [now.days[customer.code]]
        ]
        codes = [each.code for each in now.customers]
        proposed = replace(now, days=dict(zip(codes, pick_week(settled, room), strict=True)))
        if _is_better(proposed, best):
            best = proposed
    return None if best is now else best


@transaction.atomic
def adopt_better_week(executive: Executive, fingerprint: str, keep_typed: bool = False) -> int:
    """Store the proposal that the manager saw. Returns how many customers moved."""
    now = standing_week(executive)
    if now.fingerprint == fingerprint:  # a second click
        return 0
    proposed = better_week(now, keep_typed)
    if proposed is None or proposed.fingerprint != fingerprint:
        raise Refused("The customers have changed since that week was proposed. Ask for a new proposal.")
    return _store(now, proposed, are_picked=True)


def is_typed(customer: Customer) -> bool:
    return bool(customer.standing_days) and not customer.standing_picked


def _store(now: StandingWeek, new: StandingWeek, are_picked: bool = False) -> int:
    """Days that were only shown so far are stored too, or they would be picked anew around the change."""
    store_picked(
        now.customers, {c.code: now.days[c.code] for c in now.customers if c.standing != now.days[c.code]}
    )
    moved = new.moved_from(now)
    for customer in moved:
        customer.standing_days, customer.standing_picked = str(new.days[customer.code]), are_picked
    Customer.objects.bulk_update(moved, ["standing_days", "standing_picked"], batch_size=500)
    return len(moved)


def _is_better(new: StandingWeek, old: StandingWeek) -> bool:
    def overflow(week: StandingWeek) -> tuple[int, int]:
        too_many = sum(max(0, visits - day.most) for day in week.weekdays for visits in day.visits)
        return too_many, sum(day.is_too_long for day in week.weekdays)

    if overflow(new) != overflow(old):
        return overflow(new) < overflow(old)
    margin = max(1, old.busiest * WORTH_LEVELLING)
    if abs(new.busiest - old.busiest) > margin:
        return new.busiest < old.busiest
    if abs(new.km - old.km) > old.km * WORTH_A_CHANGE:
        return new.km < old.km
    return new.area_days < old.area_days


def _renaming(old: Iterable[Sequence[int]], new: Iterable[Sequence[int]]) -> dict[int, int]:
    """For each day of a fresh week, the present day with which it shares the most customers."""
    shared = Counter((a, b) for before, after in zip(old, new, strict=True) for b in before for a in after)
    names: dict[int, int] = {}
    fresh_days = sorted({fresh for fresh, _ in shared})
    for fresh, present in [
        *(pair for pair, _ in shared.most_common()),
        *((a, b) for a in fresh_days for b in fresh_days),
    ]:
        if fresh not in names and present in fresh_days and present not in names.values():
            names[fresh] = present
    return names
