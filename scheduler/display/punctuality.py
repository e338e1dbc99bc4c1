"""How well a plan keeps its customers' rhythm, as a manager would say it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from scheduler.display.broken_rules import customer_label
from scheduler.display.grid import ClassBlock, Grid
from scheduler.display.labels import Note, counted, day_label
from scheduler.display.rows import Row
from scheduler.engine import DayOff
from scheduler.engine.problem import dates_between
from scheduler.notation import Frequency

CAUSES_NAMED = 3
NO_ROOM = "lack of room"
SKIPS_FORESEEN = "Skipped for lack of room near their own day"
CLOSURE = "customers' closed days"
DAY_OFF_CAUSES = {
    DayOff.WEEKLY_OFF: "weekly offs",
    DayOff.HOLIDAY: "holidays",
    DayOff.HEAD_OFFICE: "head-office days",
    DayOff.LEAVE: "leave",
}


@dataclass(frozen=True)
class Punctuality:
    """`moved` counts the visits that could not be on time, by cause. `others` are early or late by choice."""

    visits: int
    on_time_words: str
    moved: Counter[str]
    others: int
    others_days: int  # by which they are early or late, added up
    is_within_a_day: bool  # counts seldom divide a period exactly, so to a manager this is even

    @classmethod
    def of(cls, grid: Grid, rows: Iterable[Row] | None = None) -> "Punctuality":
        rows = [row for row in (grid.rows.values() if rows is None else rows) if row.checked.dates]
        moved: Counter[str] = Counter()
        others = others_days = 0
        for row in rows:
            checked = row.checked
            if not checked.owed:
                others, others_days = others + len(checked.uneven), others_days + checked.deviation
            for each in checked.owed:
                if each.deviation and (cause := _why_moved(grid, row, each.due)):
                    moved[cause] += 1
                elif each.deviation:
                    others, others_days = others + 1, others_days + each.deviation
        is_within_a_day = all(
            row.checked.deviation == row.checked.uneven_gaps and not row.checked.owed for row in rows
        )
        visits = sum(row.total for row in rows)
        return cls(visits, _on_time_words(grid, rows), moved, others, others_days, is_within_a_day)

    @property
    def off_time(self) -> int:
        return self.moved.total() + self.others

    @property
    def percent(self) -> int:
        """Rounded down, so that 100 means all."""
        return 100 * (self.visits - self.off_time) // self.visits if self.visits else 100

    @property
    def share(self) -> str:
        return f"{self.percent}% of visits {self.on_time_words}"

    @property
    def others_miss(self) -> str:
        """By how much the others miss, as "about 2 days early or late"."""
        days = round(self.others_days / self.others)
        return f"{'about ' * (days * self.others != self.others_days)}{counted(days, 'day')} early or late"

    def __str__(self) -> str:
        if not self.off_time:
            return f"All visits {self.on_time_words}" if self.visits else ""
        if self.is_within_a_day:
            return "All visits evenly spaced, to within one working day"
        return f"{self.share}; {', '.join(self._exceptions())}"

    def _exceptions(self) -> Iterator[str]:
        causes = self.moved.most_common()
        if len(causes) > CAUSES_NAMED:
            named = causes[: CAUSES_NAMED - 1]
            causes = [*named, ("other days off or closed", sum(count for _, count in causes[len(named) :]))]
        for position, (cause, count) in enumerate(causes):
            yield f"{count:,} {'by' if position else 'moved by'} {cause}"
        if self.others:
            yield f"{counted(self.others, 'other') if causes else 'the rest'} {self.others_miss}"


def class_spacing(grid: Grid, block: ClassBlock) -> str:
    """As "every 3 to 4 working days", or "96% on their day"."""
    if not block.visits:
        return "no visits"
    if not any(row.checked.owed for row in block.rows) and (gaps := _gaps(grid, block.rows)):
        least, most = min(gaps), max(gaps)
        if least < most:
            return f"every {least} to {most} working days"
        return "every working day" if most == 1 else f"every {most} working days"
    found = Punctuality.of(grid, block.rows)
    return f"{found.percent}% {found.on_time_words}" if found.off_time else f"all {found.on_time_words}"


def price_of(before: Grid, after: Grid) -> str:
    """What is given up in taking the second plan for the first."""
    then, now = Punctuality.of(before), Punctuality.of(after)
    if not now.others or (now.off_time <= then.off_time and now.others_days <= then.others_days):
        return "Its visits are as evenly spaced."
    instead = f" instead of {then.percent}%" * (now.percent != then.percent)
    return f"The price: {now.share}{instead}, and the rest {now.others_miss}."


def plan_notes(grid: Grid) -> list[Note]:
    """What a manager should know of the plan, though it breaks no rule."""
    lapsed = [
        (row, due)
        for row in grid.rows.values()
        for due in row.checked.lapsed
        if not _is_carried_forward(grid, row, due)
    ]
    # The form foresaw some skips. The plan's own list has those too, and follows edits.
    notes = [note for note in grid.labels.notes if not note.summary.startswith(SKIPS_FORESEEN)]
    if not lapsed:
        return notes
    causes = [NO_ROOM if due in row.customer.skipped else _obstacle(grid, row, due) for row, due in lapsed]
    lines = [
        f"{customer_label(row.customer)}: due {day_label(due)}{f' ({cause})' if cause else ''}"
        for (row, due), cause in zip(lapsed, causes, strict=True)
    ]
    because = f", for {causes[0]}" if causes[0] and len(set(causes)) == 1 else ""
    summary = f"{counted(len(lapsed), 'due visit')} {'is' if len(lapsed) == 1 else 'are'} skipped{because}"
    return [*notes, Note(summary, lines)]


def _is_carried_forward(grid: Grid, row: Row, due: date) -> bool:
    """With no standing day, a visit that found no room is still owed, and the plan's notes say so."""
    interval = grid.problem.interval(row.customer)
    has_standing_day = interval is not None and Frequency(every_days=interval.every_days).has_standing_days
    return due in row.customer.skipped and not has_standing_day


def _why_moved(grid: Grid, row: Row, due: date) -> str:
    """Empty if the visit could have been on time, on an open day within its leeway."""
    problem, interval = grid.problem, grid.problem.interval(row.customer)
    leeway = timedelta(interval.leeway if interval else 0)
    on_time = dates_between(max(due - leeway, problem.start), min(due + leeway, problem.end))
    return _obstacle(grid, row, due) if all(_obstacle(grid, row, day) for day in on_time) else ""


def _obstacle(grid: Grid, row: Row, due: date) -> str:
    """What rules out a visit on the due date, if anything does."""
    if off := grid.problem.days_off.get(due):
        name = grid.labels.holidays.get(due) if off == DayOff.HOLIDAY else None
        return name or DAY_OFF_CAUSES[off]
    return CLOSURE if due in row.closures else ""


def _on_time_words(grid: Grid, rows: Sequence[Row]) -> str:
    if not (grid.has_intervals and any(row.on_interval for row in rows)):
        return "evenly spaced"
    return "on their day" if all(row.has_set_day for row in rows) else "on time"


def _gaps(grid: Grid, rows: Iterable[Row]) -> set[int]:
    positions = grid.problem.positions
    patterns = {row.checked.dates for row in rows}
    return {positions[later] - positions[earlier] for dates in patterns for earlier, later in pairwise(dates)}
