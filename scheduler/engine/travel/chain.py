"""One run of the compiled search, from one start."""

import numpy as np
from numpy.random import Generator

from scheduler.engine.spacing.arrays import Ints
from scheduler.engine.travel import records
from scheduler.engine.travel.compiled.annealing import anneal
from scheduler.engine.travel.effort import Cooling
from scheduler.engine.travel.records import BLEND, Territory, Tours, Workbench

# In typical legs: a fine for a visit, and the rates for a day of deviation in the least important class.
LOWEST_FINE = 0.03
LOWEST_RATE, FIRM_RATE, HIGHEST_RATE = 0.03, 3, 30
LONG_DAY = 80  # stops; past that, trying other days costs far more than mending the order
FEWEST_STEPS, MOST_STEPS = 6, 128  # between adjustments of the fines
FIRST_LENIENCY, LAST_LENIENCY, LAST_LIVELY_LENIENCY = 1.8, 0.3, 1.0


class Chain:
    """It shares the territory with others, but has its own fines. `waiting` orders the first seating."""

    def __init__(self, territory: Territory, start: Tours, waiting: Ints, rng: Generator) -> None:
        self.territory = territory._replace(days=territory.days.copy(), customers=territory.customers.copy())
        self._trial, self._accepted, self.best = (Tours(*map(np.copy, start)) for _ in range(3))
        self.best.score[:] = np.inf
        taken, paths = np.zeros(len(waiting), records.TAKEN), np.zeros(len(territory.options), records.PATH)
        self._bench = Workbench(np.zeros(1, records.DIALS), waiting.astype(np.int32), taken, paths)
        self.dials = self._bench.dials[0]
        self.dials["random"], self.dials["keeps_days"] = rng.integers(2**63), True

    @property
    def rank(self) -> list[float]:
        """Of two chains, the one with the lesser list has found the better plan."""
        rank: list[float] = self.best.score[:BLEND].round(5).tolist()
        return rank

    @property
    def is_seated(self) -> bool:
        return bool(self.dials["steps"])

    @property
    def steps_astray(self) -> int:
        return int(self.dials["steps"] - self.dials["allowed_at"])

    def work(self, work: float) -> int:
        """Do about that much, and say how much it was."""
        before = int(self.dials["work"])
        anneal(self.territory, self._trial, self._accepted, self.best, self._bench, before + int(work) + 1)
        return int(self.dials["work"]) - before

    def recall(self) -> None:
        """Go on from the best plan."""
        for tours in (self._trial, self._accepted):
            for table, best in zip(tours, self.best, strict=True):
                table[...] = best
        self.dials["allowed_at"] = self.dials["steps"]

    def typical_leg(self) -> float:
        """The mean leg of the best plan, but for the longest few, which a misplaced customer would make."""
        stops, loads = self.best.stops, self.best.routes["load"]
        legs = stops["leg"][np.arange(stops.shape[1]) <= loads[:, None]]
        if not len(legs := legs[legs > 0]):
            return float(self.territory.settings["area_km"][0]) / 2 or 1.0
        return float(np.minimum(legs, 10 * np.quantile(legs, 0.8)).mean())

    def set_scales(self, leg_km: float, traded_rate: float) -> None:
        """The range of every fine follows from the region's distances and the dearest spacing."""
        dials, customers, settings = self.dials, self.territory.customers, self.territory.settings[0]
        dials["typical_leg"] = leg_km
        dials["reordering"] = 1 - LONG_DAY / max(LONG_DAY, self.best.routes["load"].mean())
        self.set_rate(traded_rate)
        farthest = max(float(customers["round_trip"].max()), leg_km)
        dearest = dials["highest_rate"] * max(customers["weight"].max(), settings["move_weight"])
        dials["lowest_fine"], dials["highest_fine"] = LOWEST_FINE * leg_km, 10 * (farthest + dearest)
        self.territory.days["fine"] = farthest
        if settings["has_clock"]:
            customers["fine"] = (farthest + dials["rate"] * customers["weight"]) / customers["loss"]
        else:  # a visit always has room somewhere, so leaving it out must never pay
            customers["fine"] = 100 * dials["highest_fine"]

    def cool_to(self, cooling: Cooling, progress: float) -> None:
        def between(first: float, last: float) -> float:
            return float(first * (last / first) ** progress)

        dials, is_lively = self.dials, cooling.is_lively
        steps = 0 if is_lively else len(self.territory.customers) // 4
        dials["steps_between_adjustments"] = min(max(steps, FEWEST_STEPS), MOST_STEPS)
        dials["leniency"] = between(FIRST_LENIENCY, LAST_LIVELY_LENIENCY if is_lively else LAST_LENIENCY)
        dials["temperature"] = dials["typical_leg"] * between(
            cooling.first_temperature, cooling.last_temperature
        )

    def set_rate(self, fixed_rate: float) -> None:
        """Fix the kilometres that a unit of spacing is worth or, with 0, let the search find that out."""
        unit = self.dials["typical_leg"] / self.territory.customers["weight"].min()
        rates = [fixed_rate or legs * unit for legs in (LOWEST_RATE, FIRM_RATE, HIGHEST_RATE)]
        self.dials["lowest_rate"], self.dials["rate"], self.dials["highest_rate"] = rates

    def hold_spacing(self) -> None:
        """From now on, stay among the plans that are as well spaced as the best."""
        firm = self.dials["highest_rate"] * FIRM_RATE / HIGHEST_RATE
        self.dials["lowest_rate"] = max(self.dials["lowest_rate"], firm)

    def allow_drops(self) -> None:
        self.dials["may_drop"] = True
        self.territory.customers["fine"] = 10 * self.dials["highest_fine"]
