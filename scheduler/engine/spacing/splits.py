"""Quantities that are whole in every plan. Where a mix makes one fractional, the search can split on it."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, floor
from typing import Literal, NamedTuple

import numpy as np

from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.master import Master, Mix, is_fractional
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.subproblem import Cap


class Quantity(NamedTuple):
    """The deviation of a class, its visits on a day or up to a day, or one group's visits on a day.

    Totals of a class matter most: like groups can pass a fraction among themselves almost for ever.
    """

    kind: Literal["deviation", "on", "up to", "group"]
    owner: int
    day: int = 0

    def costs(self, model: Model) -> Costs:
        """The rates at which a plan costs exactly this quantity."""
        owners = np.arange(model.groups) if self.kind == "group" else model.class_index
        counted, days = (owners == self.owner).astype(float), np.arange(model.days)
        if self.kind == "deviation":
            return replace(Costs.nothing(model), deviation=counted)
        on_days = days <= self.day if self.kind == "up to" else days == self.day
        return replace(Costs.nothing(model), day=np.outer(counted, on_days))

    def either_side_of(self, value: float, model: Model) -> tuple[Cap, Cap]:
        costs = self.costs(model)
        return Cap(costs, floor(value)), Cap(Costs.nothing(model).plus(costs, -1), -ceil(value))


def fractional_quantities(master: Master, mix: Mix) -> dict[Quantity, float]:
    """Those of classes, or failing that of groups. When there is none, the mix can be dealt as a plan."""
    of_classes = dict(_deviations(master, mix)) | dict(_visits_of_classes(master, mix))
    return of_classes or dict(_visits_of_groups(master, mix))


def _visits_of_classes(master: Master, mix: Mix) -> Iterator[tuple[Quantity, float]]:
    footprint, classes = master.footprint(mix), master.subproblem.model.class_index[master.subproblem.groups]
    for owner in np.unique(classes).tolist():
        on = footprint[classes == owner].sum(0)
        up_to = on.cumsum()
        for day in np.flatnonzero(is_fractional(on)).tolist():
            yield Quantity("on", owner, day), on[day]
            if is_fractional(up_to[day]):
                yield Quantity("up to", owner, day), up_to[day]


def _deviations(master: Master, mix: Mix) -> Iterator[tuple[Quantity, float]]:
    subproblem, used = master.subproblem, mix.amounts.nonzero()[0]
    patterns, class_index = (
        Patterns(subproblem.model, master.groups[used], master.visited[used]),
        subproblem.model.class_index,
    )
    totals = np.bincount(class_index[patterns.groups], patterns.deviation * mix.amounts[used])
    for cap in subproblem.caps:
        # Deviation that a cap demands is paid for even where the patterns lack it.
        if (group := cap.demanding_group) is not None:
            totals[class_index[group]] = max(totals[class_index[group]], -cap.most)
    for owner in np.flatnonzero(is_fractional(totals.astype(float))).tolist():
        yield Quantity("deviation", owner), totals[owner]


def _visits_of_groups(master: Master, mix: Mix) -> Iterator[tuple[Quantity, float]]:
    footprint = master.footprint(mix)
    for row, day in np.argwhere(is_fractional(footprint)).tolist():
        yield Quantity("group", int(master.subproblem.groups[row]), day), footprint[row, day]
