"""Due dates as tables. A due date's window is the run of days on which a visit would serve it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.engine.due_dates import DueDates, within
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.spacing.arrays import Flags, Ints, runs

NO_WINDOW = -1


class DueChoice(NamedTuple):
    """What is left to decide once a first due date is chosen. Dates are day numbers (`date.toordinal`)."""

    dues: tuple[int, ...]  # those that still need a visit
    reach: int
    leeway: int
    settled: int  # the deviation of pinned and fixed visits


def choices_of(problem: Problem, customer: Customer, leeway: int) -> tuple[DueChoice, ...]:
    settled = sorted({*problem.fixed_dates(customer), *problem.pins(customer)})

    def choice(dues: DueDates) -> DueChoice:
        shifts = (
            min(abs((day - due).days) for day in near)
            for due in (dues.owed if settled else ())
            if (near := within(settled, due, dues.reach))
        )
        deviation = sum(max(0, shift - leeway) for shift in shifts)
        return DueChoice(tuple(map(date.toordinal, dues.unserved)), dues.reach, leeway, deviation)

    return tuple(dict.fromkeys(map(choice, problem.due_choices(customer))))


def take_turns(choices: Sequence[DueChoice]) -> bool:
    """Whether the choices' due dates follow one another in a fixed rotation, as weekdays do.

    Only then is every fair deal of a group's visits a plan. A due date that lapses can break the rotation.
    """
    if len(choices) < 2:
        return True
    dues = sorted((due, turn) for turn, each in enumerate(choices) for due in each.dues)
    turns = [turn for _, turn in dues]
    rotation = turns[: len(choices)]
    return len(set(rotation)) == len(choices) and turns[len(choices) :] == turns[: -len(choices)]


@dataclass(frozen=True, eq=False)
class Windows:
    """Group g may take any of `choices[first_choice[g] : first_choice[g + 1]]`, each a row of the tables.

    `number` says which window a day lies in, counted from 0, and `deviation` what a visit then adds.
    Closures are left to the model. A group whose visits are counted has no choices.
    `due` has each window's due date, and `date_of_day` each day's date, counted from the period's start.
    """

    first_choice: Ints
    choices: Ints
    number: NDArray[np.int16]
    deviation: NDArray[np.int16]
    due: NDArray[np.int16]
    count: Ints
    reach: Ints
    leeway: Ints
    settled: Ints
    date_of_day: Ints

    @classmethod
    def of(cls, groups: Sequence[Sequence[DueChoice]], start: date, calendar: Sequence[date]) -> "Windows":
        rows: dict[DueChoice, int] = {}
        choices = np.array([rows.setdefault(each, len(rows)) for group in groups for each in group], np.int64)
        first_choice = np.array([0, *accumulate(map(len, groups))])
        sizes = [(len(each.dues), each.reach, each.leeway, each.settled) for each in rows]
        count, reach, leeway, settled = np.array(sizes, np.int64).reshape(-1, 4).T.copy()

        days = np.array([day.toordinal() for day in calendar], np.int64) - start.toordinal()
        dues = np.array([due for each in rows for due in each.dues], np.int64) - start.toordinal()
        row, nth = runs(np.zeros_like(count), count)
        starts, stops = days.searchsorted(dues - reach[row]), days.searchsorted(dues + reach[row], "right")
        window, column = runs(starts, stops)
        number = np.full((len(rows), len(days)), NO_WINDOW, np.int16)
        deviation = np.zeros_like(number)
        number[row[window], column] = nth[window]
        deviation[row[window], column] = (np.abs(days[column] - dues[window]) - leeway[row[window]]).clip(0)
        due = np.zeros((len(rows), count.max(initial=0)), np.int16)
        due[row, nth] = dues
        return cls(first_choice, choices, number, deviation, due, count, reach, leeway, settled, days)

    def of_groups(self, groups: Ints) -> tuple[Ints, Ints]:
        """Every choice of these groups: the place of its group among them, and its row of the tables."""
        owners, places = runs(self.first_choice[groups], self.first_choice[groups + 1])
        return owners, self.choices[places]

    def open_cells(self, choices: Ints, is_open: Flags) -> tuple[Ints, Ints, Ints]:
        """Number all windows of these choices, which each have a row of `is_open`.

        It gives the row of each window, and then the window and the day of each possible visit.
        """
        count, number = self.count[choices], self.number[choices]
        rows, days = (is_open & (number != NO_WINDOW)).nonzero()
        return np.arange(len(count)).repeat(count), (count.cumsum() - count)[rows] + number[rows, days], days

    def for_groups(self, groups: Ints) -> "Windows":
        """The same tables, with these groups numbered from 0."""
        first_choice = np.append(0, np.diff(self.first_choice)[groups].cumsum())
        return replace(self, first_choice=first_choice, choices=self.of_groups(groups)[1])
