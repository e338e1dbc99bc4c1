"""Drive the compiled search in short stretches, between which it cools and can be stopped."""

from collections.abc import Callable
from datetime import date
from time import monotonic

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.travel import records
from scheduler.engine.travel.choices import Choices
from scheduler.engine.travel.compiled.annealing import anneal
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.records import MOVES, PINS_OUT, Tours, Workbench
from scheduler.engine.travel.terms import Terms
from scheduler.engine.travel.territory import territory_of, unrouted_tours

P = {"hot": 1.0, "cold": 0.02, "lowrate": 0.3, "highrate": 30, "lowfine": 0.05, "len": 1.5}
TUNE = (0.7, 10, 16, 0.2, 0.3, 10, 3, 0.0, 0.1, 1, 0.02, 0.01)
LONGEST_STRETCH = 10_000_000  # of work
FEWEST_STRETCHES = 200
SEATING_ANYWAY = 100_000_000  # work that goes into a first plan even when the time is up
GRACE = 0.25  # the share of the time in which the clock is ignored


class RouteSearch:
    """It starts from a plan's days, and its best plan never ranks lower than that."""

    def __init__(
        self,
        model: Model,
        plan: PlanArray,
        geography: Geography,
        choices: Choices,
        terms: Terms,
        rng: Generator,
    ) -> None:
        self.model, self.terms = model, terms
        self.territory = territory = territory_of(model, plan, geography, choices, terms, rng)
        self._trial, self._accepted, self.best = (
            unrouted_tours(model, plan, territory, choices) for _ in range(3)
        )
        self.best.standing[:] = np.inf
        customers, is_pinned = territory.customers, model.pinned.any(1)[model.group_of]
        waiting = np.lexsort((-customers["round_trip"], -customers["loss"], ~is_pinned)).astype(np.int32)
        taken, paths = np.zeros(len(plan), records.TAKEN), np.zeros(len(choices.options), records.PATH)
        self._bench = Workbench(np.zeros(1, records.DIALS), waiting, taken, paths)
        self._dials = self._bench.dials[0]
        self._dials["random"] = rng.integers(2**63)
        self._dials["tune"] = TUNE
        self._leg_km = 1.0

    @property
    def keeps_pins(self) -> bool:
        return not self.best.standing[: PINS_OUT + 1].any()

    @property
    def keeps_rules(self) -> bool:
        """Whether the best plan makes every visit, within the days' limits."""
        return bool((np.abs(self.best.standing[:MOVES]) < 1e-6).all())

    @property
    def visits(self) -> dict[date, list[str]]:
        """The best plan's days to plan, each in visiting order."""
        routes = zip(self.best.stops["customer"], self.best.routes["load"].tolist(), strict=True)
        return {
            day: [self.model.codes[row] for row in stops[1 : load + 1].tolist()]
            for day, (stops, load) in zip(self.model.calendar, routes, strict=True)
            if day not in self.model.problem.days_off
        }

    def seat(self, budget: Budget) -> bool:
        """Give each visit a place in its day, if there is time for it. False if the budget ran out first."""
        while not self._dials["steps"]:
            if self._dials["work"] > SEATING_ANYWAY and budget.is_spent:
                return False
            self._work(LONGEST_STRETCH)
        self._set_scales()
        return True

    def allow_drops(self) -> None:
        """From now on, leave out the least important visits rather than press for all of them."""
        self._dials["may_drop"] = True
        self.territory.customers["fine"] = 10 * self._dials["highest_fine"]

    def cool(self, work: float, budget: Budget, is_enough: Callable[[], bool] = lambda: False) -> None:
        """Progress is counted in work, so that a seed gives one plan. The clock leads if time is short."""
        first, started, seconds = int(self._dials["work"]), monotonic(), max(budget.seconds_left, 1e-9)
        self._recall_the_best()
        while not budget.is_spent and not is_enough():
            by_clock = ((monotonic() - started) / seconds - GRACE) / (1 - GRACE)
            if (progress := max((self._dials["work"] - first) / work, by_clock)) >= 1:
                return
            self._dials["temperature"] = self._leg_km * P["hot"] * (P["cold"] / P["hot"]) ** progress
            self._work(min(LONGEST_STRETCH, work / FEWEST_STRETCHES))

    def _work(self, work: float) -> None:
        until = int(self._dials["work"] + work) + 1
        anneal(self.territory, self._trial, self._accepted, self.best, self._bench, until)

    def _recall_the_best(self) -> None:
        for tours in (self._trial, self._accepted):
            _copy(self.best, tours)

    def _set_scales(self) -> None:
        dials, customers, terms = self._dials, self.territory.customers, self.terms
        self._leg_km = leg_km = self._typical_leg()
        farthest = max(float(customers["round_trip"].max()), leg_km)
        unit = leg_km / terms.weights.min()
        dials["lowest_rate"] = terms.traded_rate or P["lowrate"] * unit
        dials["highest_rate"] = terms.traded_rate or P["highrate"] * unit
        dials["rate"] = terms.traded_rate or dials["highest_rate"]
        dearest = dials["highest_rate"] * max(terms.weights.max(), terms.move_weight)
        dials["lowest_fine"], dials["highest_fine"] = P["lowfine"] * leg_km, 10 * (farthest + dearest)
        dials["leniency"] = P["len"]
        self.territory.days["fine"] = customers["fine"] = farthest

    def _typical_leg(self) -> float:
        """The mean leg of the first plan, but for the longest few, which a misplaced customer would make."""
        stops = self.best.stops
        legs = stops["leg"][np.arange(stops.shape[1]) <= self.best.routes["load"][:, None]]
        if not len(legs := legs[legs > 0]):
            return float(self.territory.settings["area_km"][0]) / 2 or 1.0
        return float(np.minimum(legs, 10 * np.quantile(legs, 0.8)).mean())


def _copy(source: Tours, target: Tours) -> None:
    for table, copy in zip(source, target, strict=True):
        copy[...] = table
