"""Picks standing days on a fortnight with no holidays: level, compact, and with each area together.

It runs in a request, so it is a quick local search and proves nothing. Each area starts as one parcel of
customers. Parcels are dealt out to the days, each pair of days then trades parcels while that helps, and a
parcel is cut in two only when whole ones cannot make the days level. The better of two such searches wins.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import ceil
from statistics import fmean
from typing import Self

from scheduler.engine import Location
from scheduler.notation import StandingDays
from scheduler.services.rhythms.nearness import Point, flattened, in_touring_order, nearest_first

Weekdays = tuple[int, ...]

# Costs a visit, where 1 is the usual distance from a customer to the middle of the region.
AWAY_FROM_AREA = 3
UNEVEN = 4
OVER_THE_MOST = 20
LEVEL_WITHIN = 0.2  # of a day's fair share; past it, an area is cut
MAX_ROUNDS, MAX_CUTS = 12, 12
MAX_SINGLES = 600  # more customers with no area than this are parcelled with their neighbours


@dataclass(frozen=True)
class Wish:
    """One customer. With a single choice, its weekdays are settled."""

    choices: tuple[Weekdays, ...]
    is_fortnightly: bool = False
    week: int | None = None
    area: str = ""
    location: Location | None = None
    start: Weekdays = ()  # where the search begins, if not from scratch
    size: float = 1  # how many of a day's places a visit takes

    def is_granted_by(self, days: StandingDays) -> bool:
        return self.choices == (days.weekdays,)

    @property
    def load(self) -> float:
        """Places a week on each of its days."""
        return self.size / 2 if self.is_fortnightly else self.size


@dataclass(eq=False)
class _Parcel:
    members: list[int]  # in touring order
    choices: tuple[Weekdays, ...]
    area: str
    load: float
    middle: Point | None
    days: Weekdays = ()
    is_cut_off: bool = False  # from an area too large for its day


def pick_week(wishes: Sequence[Wish], room: Mapping[int, float]) -> list[StandingDays]:
    """`room` is the number of places on each working weekday. A visit takes one, or more if it is long."""
    places = [wish.location for wish in wishes if wish.location]
    is_open = places and any(len(wish.choices) > 1 and not wish.start for wish in wishes)
    orders = (in_touring_order, nearest_first) if is_open else (in_touring_order,)
    week = min((_Week(wishes, room, order(places)).improved() for order in orders), key=_Week.cost)
    weekdays = {member: parcel.days for parcel in week.parcels for member in parcel.members}
    weeks = _pick_weeks(wishes, weekdays, week.order)
    return [StandingDays(weekdays[index], weeks.get(index)) for index in range(len(wishes))]


class _Week:
    def __init__(self, wishes: Sequence[Wish], room: Mapping[int, float], tour: Sequence[int]) -> None:
        """`tour` puts those with a place in the order in which they are dealt out."""
        self.wishes, self.room = wishes, [room.get(day, 0) for day in range(7)]
        placed = [index for index, wish in enumerate(wishes) if wish.location]
        places = [wish.location for wish in wishes if wish.location]
        self.points = dict(zip(placed, flattened(places), strict=True))
        self.order = [placed[index] for index in tour]
        self.order += [index for index, wish in enumerate(wishes) if not wish.location]
        middle = sum(self.points.values()) / max(1, len(placed))
        self.scale = fmean([abs(point - middle) for point in self.points.values()] or [0]) or 1
        total = sum(wish.load * len(wish.choices[0]) for wish in wishes)
        self.fair = [total * most / max(1, sum(self.room)) for most in self.room]
        self.loads = [0.0] * 7
        self.parcels = self._parcels()

    def improved(self) -> Self:
        self._deal()
        self._trade()
        for _ in range(MAX_CUTS):
            if not self._cut_heaviest():
                break
            self._trade()
        return self

    def cost(self) -> float:
        costs = self._costs()
        travel = sum(costs[parcel][day] * parcel.load for parcel in self.parcels for day in parcel.days)
        return travel + sum(map(self._load_cost, range(7), self.loads))

    def _deal(self) -> None:
        """Settled parcels first. Then the large go to the emptiest days, and the small fill day after day."""
        small = max(self.fair) / 4
        for parcel in sorted(self.parcels, key=lambda each: (len(each.choices) > 1, -max(each.load, small))):
            starts = Counter(self.wishes[each].start for each in parcel.members)
            if (start := starts.most_common(1)[0][0]) in parcel.choices:
                self._move(parcel, start)
                continue
            fitting = [
                days
                for days in parcel.choices
                if parcel.load <= small
                and all(self.loads[day] + parcel.load <= self.fair[day] for day in days)
            ]
            emptiest = min(
                parcel.choices, key=lambda days: sum(self.loads[day] - self.fair[day] for day in days)
            )
            self._move(parcel, fitting[0] if fitting else emptiest)

    def _trade(self) -> None:
        free = [parcel for parcel in self.parcels if len(parcel.choices) > 1]
        for _ in range(MAX_ROUNDS):
            costs = self._costs()
            traded = [self._trade_between(*pair, free, costs) for pair in combinations(range(7), 2)]
            if not any(traded):
                return

    def _cut_heaviest(self) -> bool:
        """Cut a parcel of the fullest day, if the days are not level. Returns whether one was cut."""
        working = [day for day in range(7) if self.room[day]]
        excess = {day: self.loads[day] - self.fair[day] for day in working}
        is_uneven = any(abs(excess[day]) > max(1, LEVEL_WITHIN * self.fair[day]) for day in working)
        if not (is_uneven or any(self.loads[day] > self.room[day] >= self.fair[day] for day in working)):
            return False
        day = max(working, key=excess.__getitem__)
        amount = min(excess[day], -min(excess.values()))
        cuttable = [p for p in self.parcels if day in p.days and len(p.choices) > 1 and len(p.members) > 1]
        parcel = max(cuttable, key=lambda each: each.load, default=None)
        # A few newcomers stay with their area: sending them away would not level the week anyhow.
        if parcel is None or (parcel.load < amount and self.loads[day] <= self.room[day]):
            return False
        count = min(max(1, round(len(parcel.members) * amount / parcel.load)), len(parcel.members) - 1)
        pieces = [self._parcel(parcel.members[:count]), self._parcel(parcel.members[count:])]
        for piece in pieces:
            piece.days, piece.is_cut_off = parcel.days, True
        self.parcels = [*(each for each in self.parcels if each is not parcel), *pieces]
        return True

    def _parcels(self) -> list[_Parcel]:
        alike = defaultdict(list)
        for index in self.order:
            alike[self.wishes[index].area, self.wishes[index].choices].append(index)
        parcels = []
        for (area, _), members in alike.items():
            if area:
                load = sum(self.wishes[index].load for index in members)
                count = max(1, round(load / max(1, *self.fair)))
            else:
                count = ceil(len(members) / ceil(len(self.wishes) / MAX_SINGLES))
            ends = [len(members) * piece // count for piece in range(count + 1)]
            for piece in range(count):
                parcels.append(self._parcel(members[ends[piece] : ends[piece + 1]]))
                parcels[-1].is_cut_off = count > 1
        return parcels

    def _parcel(self, members: list[int]) -> _Parcel:
        wish, points = self.wishes[members[0]], [self.points[each] for each in members if each in self.points]
        load = sum(self.wishes[each].load for each in members)
        return _Parcel(members, wish.choices, wish.area, load, sum(points) / len(points) if points else None)

    def _move(self, parcel: _Parcel, days: Weekdays) -> None:
        for day in parcel.days:
            self.loads[day] -= parcel.load
        for day in days:
            self.loads[day] += parcel.load
        parcel.days = days

    def _costs(self) -> dict[_Parcel, list[float]]:
        """What a visit of each parcel costs on each weekday, as the days stand."""
        middles = [self._middle_of(day) for day in range(7)]
        costs = {}
        area_days: dict[str, set[int]] = defaultdict(set)
        # Small parcels follow their area's settled and larger ones, so that two never chase each other.
        for parcel in sorted(self.parcels, key=lambda each: (len(each.choices) > 1, -each.load)):
            usual = area_days[parcel.area] if parcel.area and not parcel.is_cut_off else set()
            costs[parcel] = [
                (0 if parcel.middle is None or middle is None else abs(parcel.middle - middle) / self.scale)
                + (AWAY_FROM_AREA if usual and day not in usual else 0)
                for day, middle in enumerate(middles)
            ]
            area_days[parcel.area].update(parcel.days)
        return costs

    def _middle_of(self, day: int) -> Point | None:
        placed = [(p.middle, p.load) for p in self.parcels if day in p.days and p.middle is not None]
        return (
            sum(point * load for point, load in placed) / sum(load for _, load in placed) if placed else None
        )

    def _trade_between(
        self, first: int, second: int, free: Sequence[_Parcel], costs: Mapping[_Parcel, list[float]]
    ) -> bool:
        """Line up the parcels that may take either day by their liking for the first, and cut the line."""
        swapped = {
            parcel: days
            for parcel in free
            if (first in parcel.days) != (second in parcel.days)
            and (days := tuple(sorted({*parcel.days} ^ {first, second}))) in parcel.choices
        }
        extra = {parcel: costs[parcel][first] - costs[parcel][second] for parcel in swapped}
        line = sorted(swapped, key=lambda parcel: (extra[parcel], second in parcel.days))
        both = self.loads[first] + self.loads[second]

        def cost(travel: float, load: float) -> float:
            return travel + self._load_cost(first, load) + self._load_cost(second, both - load)

        now = {parcel for parcel in line if first in parcel.days}
        travel_now, load_now = sum(extra[p] * p.load for p in line if p in now), self.loads[first]
        best, best_cost = now, cost(travel_now, load_now) - 1e-6
        travel, load = 0.0, load_now - sum(parcel.load for parcel in now)
        for count in range(len(line) + 1):
            if cost(travel, load) < best_cost:
                best, best_cost = set(line[:count]), cost(travel, load)
            if count < len(line):
                parcel, sign = line[count], -1 if line[count] in now else 1
                travel, load = travel + extra[parcel] * parcel.load, load + parcel.load
                # No cut may suit parcels of unlike sizes, so try each on its own too.
                alone = cost(travel_now + sign * extra[parcel] * parcel.load, load_now + sign * parcel.load)
                if alone < best_cost:
                    best, best_cost = now ^ {parcel}, alone
        for parcel in best ^ now:
            self._move(parcel, swapped[parcel])
        return best != now

    def _load_cost(self, day: int, load: float) -> float:
        uneven = UNEVEN * (load - self.fair[day]) ** 2 / max(1, self.fair[day])
        return uneven + OVER_THE_MOST * max(0, load - max(self.room[day], ceil(self.fair[day])))


def _pick_weeks(
    wishes: Sequence[Wish], weekdays: Mapping[int, Weekdays], order: Sequence[int]
) -> dict[int, int]:
    """Halve each weekday's fortnightly customers between weeks A and B, neighbours together."""
    weeks = {
        index: wish.week for index, wish in enumerate(wishes) if wish.is_fortnightly and wish.week is not None
    }
    for day in range(7):
        fortnightly = [index for index in order if wishes[index].is_fortnightly and weekdays[index] == (day,)]
        waiting = sorted(
            (each for each in fortnightly if each not in weeks), key=lambda each: wishes[each].area
        )
        a_is_lighter = 2 * sum(weeks.values()) >= len(weeks)
        room_in_a = (len(fortnightly) + a_is_lighter) // 2 - sum(weeks.get(each) == 0 for each in fortnightly)
        weeks |= {index: int(rank >= room_in_a) for rank, index in enumerate(waiting)}
    return weeks
