"""One customer's visits as a shortest path over (visit number, day), for many customers at once."""

from collections.abc import Iterator

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.costs import Costs, lead_in, tail, unvisited
from scheduler.engine.spacing.model import Model


class Lattice:
    """The paths of groups of one family. Arrays are indexed by [visit, delay, row].

    Visit k with delay s falls on day k * shortest_gap + s. So the minimum gap only asks that delays never
    shrink, and the lattice is as narrow as the period has slack.
    """

    def __init__(self, model: Model, groups: Ints, costs: Costs) -> None:
        self.model, self.groups, self.costs = model, groups, costs
        self.gap = int(model.shortest_gap[groups[0]])
        self.fewest = max(1, int(model.fewest_visits[groups].min()))
        self.width = max(0, model.days - (self.fewest - 1) * self.gap)
        self.depth = min(int(model.visits[groups].max()), -(-model.days // self.gap))
        self.days = np.arange(self.depth)[:, None] * self.gap + np.arange(self.width)

    def cheapest(self) -> tuple[Flags, Floats]:
        if not self.width:
            return np.zeros((len(self.groups), self.model.days), dtype=bool), self._staying_away()
        pinned = self.model.pinned[self.groups]
        if not pinned.any():
            return self._cheapest_paths(self._visits())
        reward = self._pin_reward()
        visited, totals = self._cheapest_paths(self._visits(pinned.T * reward))
        misses_a_pin = (pinned & ~visited).any(1)
        visited[misses_a_pin] = False
        # Slightly less is added back, so that rounding cannot make a bound too high.
        return visited, np.where(misses_a_pin, np.inf, totals + (1 - 1e-13) * reward * pinned.sum(1))

    def _steps(self) -> Floats:
        """The cost of a gap by the delay that it adds."""
        gaps, group = self.gap + np.arange(self.width)[:, None], self.groups[0]
        shortfall = np.maximum(self.model.min_gap[group] - gaps, 0)
        deviation = np.abs(gaps - self.model.ideal_gap[group])
        steps: Floats = deviation * self.costs.deviation + shortfall * self.costs.shortfall
        return steps

    def _visits(self, discounts: Floats | float = 0) -> Floats:
        """The cost of each visit: its day's, and for the first visit the lead-in's."""
        model, groups = self.model, self.groups
        by_day = np.full((model.days + 1, len(groups)), np.inf)
        by_day[:-1] = np.where(model.open[groups], self.costs.day, np.inf).T - discounts
        visits: Floats = by_day[np.minimum(self.days, model.days)]
        deviation, shortfall = lead_in(model, groups, self.days[0, :, None])
        visits[0] += deviation * self.costs.deviation
        visits[0] += shortfall * self.costs.shortfall if self.gap == 1 else np.where(shortfall, np.inf, 0)
        return visits

    def _finishes(self) -> Floats:
        """The cost of making a visit the last, from visit number `fewest` on."""
        tails = tail(self.model, self.groups, self.days[self.fewest - 1 :, :, None])
        return tails * self.costs.deviation + self._counts(self.fewest, self.depth + 1)[:, None]

    def _staying_away(self) -> Floats:
        """The cost of no visit at all."""
        if self.model.fewest_visits[self.groups].all():
            return np.full(len(self.groups), np.inf)
        total: Floats = self._counts(0, 1)[0] + unvisited(self.model, self.groups) * self.costs.deviation
        return total

    def _pin_reward(self) -> Floats:
        """A discount on pinned days so large that a cheapest path takes every pin that it can."""
        parts = (self._visits(), self._steps()[None], self._finishes(), self._staying_away()[None, None])
        largest = sum(np.abs(part).max((0, 1), where=np.isfinite(part), initial=1) for part in parts)
        return np.asarray(2 * (self.depth + 1) * largest)

    def _counts(self, first: int, stop: int) -> Floats:
        counts = np.arange(first, stop)[:, None]
        allowed = (self.model.fewest_visits[self.groups] <= counts) & (
            counts <= self.model.visits[self.groups]
        )
        return np.where(allowed, self.costs.count[:, first:stop].T, np.inf)

    def _cheapest_paths(self, reach: Floats) -> tuple[Flags, Floats]:
        steps, staying_away = self._steps(), self._staying_away()
        self._sweep(reach, steps)
        ends = (reach[self.fewest - 1 :] + self._finishes()).reshape(-1, len(self.groups))
        totals = ends.min(0)
        last_visit, last_delay = np.divmod(ends.argmin(0), self.width)
        counts = np.where(totals < staying_away, last_visit + self.fewest, 0)
        return self._trace_back(reach, steps, counts, last_delay), np.minimum(totals, staying_away)

    def _sweep(self, reach: Floats, steps: Floats) -> None:
        """Turn the cost of each visit into that of the cheapest path up to it.

        The cost of a gap is convex, so no pair of days need be compared: a few hops cover the gaps up to
        the ideal, and a running minimum covers all longer ones.
        """
        ramp = np.arange(self.width)[:, None] * self.costs.deviation
        # Less the ramp, a gap past the ideal costs no more for being longer.
        levelled = steps[0] - ramp
        hops = [(length, steps[at + length] - steps[at] - ramp[length]) for at, length in self._hops()]
        for visit in range(1, self.depth):
            best = reach[visit - 1] + levelled
            for length, cost in hops:
                np.minimum(best[length:], best[:-length] + cost, out=best[length:])
            np.minimum.accumulate(best, out=best)
            reach[visit] += best + ramp

    def _hops(self) -> Iterator[tuple[int, int]]:
        """Lengths 1, 2, 4... whose sums span each straight stretch of the gap's cost, and where it starts."""
        start = 0
        for bend in (self.model.min_gap[self.groups[0]], self.model.ideal_gap[self.groups[0]]):
            stop = min(max(start, int(bend) - self.gap), self.width - 1)
            covered = 0
            while length := min(covered + 1, stop - start - covered):
                yield start, length
                covered += length
            start = stop

    def _trace_back(self, reach: Floats, steps: Floats, counts: Ints, last_delay: Ints) -> Flags:
        rows = np.arange(len(self.groups))
        # steps_to[row, delay] is the cost of coming to that delay from each other; a later one is barred.
        padded = np.concatenate([steps[::-1], np.full_like(steps[1:], np.inf)]).T.copy()
        shape, strides = (len(rows), self.width, self.width), (*padded.strides, padded.itemsize)
        steps_to = np.ndarray(shape, float, padded, strides=strides)[:, ::-1]
        delays = np.empty((self.depth, len(rows)), dtype=np.int64)
        delays[-1] = delay = last_delay
        shortest = counts.min()
        for visit in range(self.depth - 2, -1, -1):
            delay = (reach[visit].T + steps_to[rows, delay]).argmin(1)
            if visit + 1 >= shortest:
                delay = np.where(visit + 1 >= counts, last_delay, delay)
            delays[visit] = delay
        visits, owners = (np.arange(self.depth)[:, None] < counts).nonzero()
        visited = np.zeros((len(rows), self.model.days), dtype=bool)
        visited[owners, visits * self.gap + delays[visits, owners]] = True
        return visited
