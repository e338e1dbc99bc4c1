"""Drive the compiled search in short stretches, between which it cools and can be stopped."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import takewhile
from time import monotonic

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.travel.chain import Chain
from scheduler.engine.travel.effort import Cooling
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.pattern_tables import PatternTables
from scheduler.engine.travel.priorities import Priorities
from scheduler.engine.travel.records import BLEND, COST, MOVES, PINS_OUT
from scheduler.engine.travel.territory import territory_of, unrouted_tours

LONGEST_STRETCH = 5_000_000  # of work
FEWEST_STRETCHES = 200
SEATING_ANYWAY = 50_000_000  # work that goes into a first plan even when the time is up
GRACE = 0.25  # the share of the time in which the clock is ignored

# By progress, from 0 to 1.
ONE_CHAIN_FROM = 0.7
POLISH_FROM = 0.8
MOST_STEPS_ASTRAY = 5_000

FITTING = Cooling(1, 0.1)
GENTLE_FITTING = 0.15  # of the work to fit
HARD_FITTING_LEGS = 0.1  # what a typical customer's day of deviation is worth after that
RESPACING = Cooling(4, 1)
RESPACING_LEGS = 10
TRADING_HEAT, MOST_TRADING_LEGS = 0.3, 1  # of a traded day of deviation, added to the typical leg


class RouteSearch:
    """A chain from each start, of which fewer survive as it cools. The starts must be equally well spaced."""

    def __init__(
        self,
        model: Model,
        starts: Sequence[PlanArray],
        geography: Geography,
        priorities: Priorities,
        rng: Generator,
    ) -> None:
        self.model, self.priorities = model, priorities
        tables = PatternTables.of(model, starts[0])
        territory = territory_of(model, starts[0], geography, tables, priorities, rng)
        customers, is_pinned = territory.customers, model.pinned.sum(1)[model.group_of] > 0
        waiting = np.lexsort((-customers["round_trip"], -customers["loss"], ~is_pinned))
        self._chains = [
            Chain(territory, unrouted_tours(model, start, territory, tables), waiting, rng)
            for start in (starts[:1] if tables.keeps_days else starts)
        ]
        self._leg_km, self._typical_weight = 1.0, float(np.median(customers["weight"]))
        self.work_done = 0

    @property
    def rank(self) -> list[float]:
        """The score of the best plan."""
        return self._chains[0].rank

    @property
    def keeps_pins(self) -> bool:
        return not any(self.rank[: PINS_OUT + 1])

    @property
    def keeps_rules(self) -> bool:
        """Whether the best plan makes every visit, within the days' limits."""
        return not any(self.rank[:MOVES])

    @property
    def is_well_spaced(self) -> bool:
        """Whether the best plan is spaced as well as the starts."""
        return bool(self._chains[0].best.score[BLEND] <= self.priorities.target + 1e-6)

    @property
    def visits(self) -> dict[date, list[str]]:
        """The best plan's whole period, each day in visiting order."""
        model, best = self.model, self._chains[0].best
        visits = model.to_visits(np.zeros((len(model.codes), model.days), dtype=bool))
        for day, stops, load in zip(model.calendar, best.stops["customer"], best.routes["load"], strict=True):
            if load:
                visits[day] = [model.codes[row] for row in stops[1 : load + 1].tolist()]
        return visits

    def seat(self, budget: Budget) -> bool:
        """Give each visit a place in its day, if the clock has room. False if the budget ran out first."""
        for chain in self._chains:
            while not (chain.is_seated or (self.work_done > SEATING_ANYWAY and budget.is_spent)):
                self.work_done += chain.work(LONGEST_STRETCH)
        self._chains = sorted((each for each in self._chains if each.is_seated), key=lambda each: each.rank)
        if self._chains:
            self._leg_km = self._chains[0].typical_leg()
        for chain in self._chains:
            chain.set_scales(self._leg_km, self.priorities.traded_rate)
        return bool(self._chains)

    def fit(self, work: float, budget: Budget) -> bool:
        """Search with one chain until its plan keeps every rule, and say whether it does.

        It spares the spacing at first, and all but ignores it when that has not been enough.
        """
        chain, others = self._chains[0], self._chains[1:]
        self._chains = [chain]
        self._fit(GENTLE_FITTING * work, budget.share(GENTLE_FITTING))
        chain.set_rate(HARD_FITTING_LEGS * self._leg_km / self._typical_weight)
        self._fit((1 - GENTLE_FITTING) * work, budget)
        chain.set_rate(self.priorities.traded_rate)
        chain.recall()
        self._chains += others
        return self.keeps_rules

    def allow_drops(self) -> None:
        """From now on, leave out the least important visits rather than press for all of them."""
        for chain in self._chains:
            chain.allow_drops()

    def respace(self, work: float, budget: Budget) -> Iterator[None]:
        """Win back the spacing that the clock has cost, unless kilometres count for about as much."""
        rate, traded_rate = RESPACING_LEGS * self._leg_km / self._typical_weight, self.priorities.traded_rate
        if self.is_well_spaced or 0 < traded_rate < rate:
            return
        del self._chains[1:]
        self._chains[0].set_rate(rate)
        yield from takewhile(lambda _: not self.is_well_spaced, self._cool(work, RESPACING, budget))
        self._chains[0].set_rate(traded_rate)
        self._chains[0].recall()

    def shorten(self, work: float, cooling: Cooling, budget: Budget) -> Iterator[None]:
        traded_legs = self.priorities.traded_rate * self._typical_weight / self._leg_km
        scale = 1 + min(TRADING_HEAT * traded_legs, MOST_TRADING_LEGS)
        first, last = scale * cooling.first_temperature, scale * cooling.last_temperature
        return self._cool(work, Cooling(first, last, cooling.is_lively), budget)

    def _fit(self, work: float, budget: Budget) -> None:
        for _ in () if self.keeps_rules else self._cool(work, FITTING, budget):
            if self.keeps_rules:
                return

    def _cool(self, work: float, cooling: Cooling, budget: Budget) -> Iterator[None]:
        """Yield after each stretch. Progress is counted in work; the clock leads only if time is short."""
        work_before, started, seconds = self.work_done, monotonic(), max(budget.seconds_left, 1e-9)
        chains, first_count, is_polishing = self._chains, len(self._chains), False
        stretch = min(LONGEST_STRETCH, work / FEWEST_STRETCHES) / first_count
        while not (budget.is_spent or self._cannot_gain):
            by_clock = ((monotonic() - started) / seconds - GRACE) / (1 - GRACE)
            if (progress := max((self.work_done - work_before) / work, by_clock)) >= 1:
                return
            del chains[round(first_count ** max(0, 1 - progress / ONE_CHAIN_FROM)) :]
            if progress >= POLISH_FROM and not is_polishing:
                is_polishing, cooling = True, replace(cooling, is_lively=False)
                chains[0].hold_spacing()
                chains[0].recall()
            for chain in chains:
                if chain.steps_astray > MOST_STEPS_ASTRAY:
                    chain.recall()
                chain.cool_to(cooling, progress)
                self.work_done += chain.work(stretch * first_count / len(chains))
            chains.sort(key=lambda each: each.rank)
            yield

    @property
    def _cannot_gain(self) -> bool:
        """As with a clock but no places, once every visit has a time."""
        return self.keeps_rules and self.is_well_spaced and self._chains[0].best.score[COST] < 1e-6
