"""Every pattern that a customer may take, as the tables of choices, slots and options."""

from dataclasses import dataclass

import numpy as np

from scheduler.engine.spacing.arrays import Flags, Ints, runs
from scheduler.engine.spacing.costs import Patterns, fit_to_due_dates, lead_in, tail
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.windows import NO_WINDOW
from scheduler.engine.travel.records import CHOICE, OPTION, SLOT, Table

MOST_CELLS = 4_000_000  # slots x days; with more, customers keep the days that they have


@dataclass(frozen=True, eq=False)
class PatternTables:
    """`windows` has each choice's row of the model's windows, or -1. The next arrays are by customer."""

    choices: Table
    slots: Table
    options: Table
    windows: Ints
    first: Ints
    end: Ints
    min_gap: Ints
    most_visits: Ints
    keeps_days: bool

    @classmethod
    def of(cls, model: Model, plan: PlanArray) -> "PatternTables":
        """A rule that the plan already bends for a customer gets bent no further."""
        keeps_days = bool(model.days * (model.visits @ model.choice_counts.clip(1)) > MOST_CELLS)
        kinds, kind_of = _Kinds.of(model, plan, keeps_days)
        owners, rows = kinds.choices()
        slot_counts, (slots, days, deviations) = _options(model, kinds, owners, rows)
        choices, slot_table = np.zeros(len(owners), CHOICE), np.zeros(slot_counts.sum(), SLOT)
        choices["end_slot"], choices["first_slot"] = slot_counts.cumsum(), slot_counts.cumsum() - slot_counts
        choices["deviation"][rows >= 0] = model.windows.settled[rows[rows >= 0]]
        bounds = slots.searchsorted(np.arange(len(slot_table) + 1))
        slot_table["first_option"], slot_table["end_option"] = bounds[:-1], bounds[1:]
        options, cells = np.zeros(len(days), OPTION), (kinds.groups[owners.repeat(slot_counts)[slots]], days)
        options["day"], options["deviation"], options["last_pin"] = days, deviations, _last_pins(model)[cells]
        options["is_pinned"], options["is_previous"] = model.pinned[cells], model.previous[cells]

        first = owners.searchsorted(np.arange(len(kinds.groups) + 1))
        most_visits = np.maximum.reduceat(slot_counts, first[:-1])[kind_of]
        first, end, min_gap = first[kind_of], first[kind_of + 1], kinds.min_gap[kind_of]
        return cls(choices, slot_table, options, rows, first, end, min_gap, most_visits, keeps_days)

    def chosen_in(self, model: Model, plan: PlanArray) -> Ints:
        """The choice that each customer's pattern follows."""
        customers, choices = runs(self.first, self.end)
        chosen: Ints = choices[self.windows[choices] == fitted_windows(model, plan)[customers]]
        return chosen

    def in_slot_order(self, model: Model, plan: PlanArray) -> tuple[Ints, Ints]:
        """The row and day of each visit. On an interval, the slots of the pins come first."""
        rows, days = plan.nonzero()
        groups = model.group_of[rows]
        order = np.lexsort((days, model.on_interval[groups] & ~model.pinned[groups, days], rows))
        return rows[order], days[order]


@dataclass(frozen=True, eq=False)
class _Kinds:
    """Customers of one kind share their tables: a group, or one customer who keeps its days."""

    model: Model
    groups: Ints
    visits: Ints
    is_fixed: Flags
    allowed: Flags
    fitted: Ints

    @classmethod
    def of(cls, model: Model, plan: PlanArray, keeps_days: bool) -> tuple["_Kinds", Ints]:
        """Also each customer's kind."""
        groups, patterns = model.group_of, Patterns(model, model.group_of, plan)
        on_interval, fitted = model.on_interval[groups], fitted_windows(model, plan)
        is_fixed = np.where(on_interval, patterns.counts < model.visits[groups], patterns.shortfall > 0)
        is_fixed |= keeps_days
        traits = np.stack([groups, patterns.counts, is_fixed * (1 + np.arange(len(plan)))])
        _, samples, kind_of = np.unique(traits, axis=1, return_index=True, return_inverse=True)
        allowed = np.where(is_fixed[samples, None], plan[samples], model.open[groups[samples]])
        kinds = cls(model, groups[samples], plan[samples].sum(1), is_fixed[samples], allowed, fitted[samples])
        return kinds, kind_of.reshape(-1)

    @property
    def min_gap(self) -> Ints:
        return np.where(self.is_fixed, 1, self.model.min_gap[self.groups].clip(1))

    def choices(self) -> tuple[Ints, Ints]:
        """The kind of each choice, and its row of the model's windows, or -1 if visits are counted."""
        is_free = self.model.on_interval[self.groups] & ~self.is_fixed
        owners = np.arange(len(is_free)).repeat(np.where(is_free, self.model.choice_counts[self.groups], 1))
        rows = self.fitted[owners]
        rows[is_free[owners]] = self.model.windows.of_groups(self.groups[is_free])[1]
        return owners, rows


def fitted_windows(model: Model, plan: PlanArray) -> Ints:
    """The row of the model's windows that each customer's pattern follows, or -1 if visits are counted."""
    rows, fitted = model.on_interval[model.group_of].nonzero()[0], np.full(len(plan), -1)
    if len(rows):
        fitted[rows] = fit_to_due_dates(model, model.group_of[rows], plan[rows])[0]
    return fitted


def _options(model: Model, kinds: _Kinds, owners: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The number of slots of each choice, and the slot, day and deviation of each option."""
    counted, timed = np.flatnonzero(rows < 0), np.flatnonzero(rows >= 0)
    counts = np.zeros(len(owners), np.int64)
    counts[counted], by_count = _counted_options(model, kinds, owners[counted])
    counts[timed], by_date = _due_options(model, kinds, owners[timed], rows[timed])
    first_slots = counts.cumsum() - counts
    parts = [
        np.stack([first_slots[choices[choice]] + nth, days, deviations])
        for choices, (choice, nth, days, deviations) in ((counted, by_count), (timed, by_date))
    ]
    options = np.concatenate(parts, axis=1)
    return counts, options[:, np.lexsort(options[1::-1])]


def _counted_options(model: Model, kinds: _Kinds, owners: Ints) -> tuple[Ints, tuple[Ints, ...]]:
    """A visit may lie on any day that leaves room for the visits before and after it."""
    counts, gaps = kinds.visits[owners], kinds.min_gap[owners]
    choice, nth = runs(np.zeros_like(counts), counts)
    later = counts[choice] - 1 - nth
    earliest, stop = nth * gaps[choice], model.days - later * gaps[choice]
    is_fixed = kinds.is_fixed[owners[choice]]
    earliest[is_fixed] = kinds.allowed[owners[kinds.is_fixed[owners]]].nonzero()[1]
    slot, days = runs(earliest, np.where(is_fixed, earliest + 1, stop))
    choice, nth, is_first, is_last = choice[slot], nth[slot], nth[slot] == 0, later[slot] == 0
    groups, last_pins = kinds.groups[owners[choice]], _last_pins(model)
    lead, shortfall = lead_in(model, groups, days)
    is_sound = kinds.allowed[owners[choice], days] & ~(is_first & (shortfall > 0) & ~is_fixed[slot])
    is_sound &= ~(is_first & (last_pins[groups, days] >= 0)) & ~(is_last & (last_pins[groups, -1] > days))
    deviations = is_first * lead + is_last * tail(model, groups, days)
    return counts, tuple(each[is_sound] for each in (choice, nth, days, deviations))


def _due_options(model: Model, kinds: _Kinds, owners: Ints, rows: Ints) -> tuple[Ints, tuple[Ints, ...]]:
    """A slot for each pin, and then one for each due date that is to be served."""
    pinned, numbers = model.pinned[kinds.groups[owners]], model.windows.number[rows].astype(np.int64)
    serves = kinds.allowed[owners] & ~pinned & (numbers != NO_WINDOW)
    is_fixed, pins = kinds.is_fixed[owners], pinned.sum(1)
    numbers = np.where(is_fixed[:, None], serves.cumsum(1) - 1, numbers)
    choice, days = (pinned | serves).nonzero()
    nth = np.where(pinned, pinned.cumsum(1) - 1, pins[:, None] + numbers)[choice, days]
    deviations = (model.windows.deviation[rows] * serves)[choice, days]
    return pins + np.where(is_fixed, serves.sum(1), model.windows.count[rows]), (
        choice,
        nth,
        days,
        deviations,
    )


def _last_pins(model: Model) -> Ints:
    """For each group and day, the last pin before that day, or -1. One more column has the very last."""
    pins = np.where(model.pinned, np.arange(model.days), -1)
    return np.maximum.accumulate(np.pad(pins, ((0, 0), (1, 0)), constant_values=-1), axis=1)
