"""The decisions that a form has no field for, each in words and with a way to take it back."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial

from scheduler.display.day_times import span_label
from scheduler.display.labels import Note, counted, day_label
from scheduler.engine import Fix
from scheduler.models.choices import Choices
from scheduler.models.marks import Cell


@dataclass(frozen=True)
class Reset:
    key: str
    note: Note
    take_back: Callable[[Choices], Choices]


def resets_of(choices: Choices) -> list[Reset]:
    return [*_of_days(choices.fix), *_of_customers(choices.fix), *_of_emergencies(choices.emergencies)]


def after_resets(choices: Choices, keys: Collection[str]) -> Choices:
    for reset in resets_of(choices):
        if reset.key in keys:
            choices = reset.take_back(choices)
    return choices


def _of_days(fix: Fix) -> Iterator[Reset]:
    if fix.workday:
        note = Note(f"A workday of {span_label(fix.workday)}")
        yield Reset("workday", note, lambda c: replace(c, fix=replace(c.fix, workday=None)))
    if lines := [f"{day_label(day)}: {span_label(span)}" for day, span in sorted(fix.day_hours.items())]:
        note = _note(lines, "Other hours on {}", "day")
        yield Reset("day_hours", note, lambda c: replace(c, fix=replace(c.fix, day_hours={})))
    if lines := [f"{day_label(day)}: {a} to {b} visits" for day, (a, b) in sorted(fix.day_limits.items())]:
        note = _note(lines, "Other limits on {}", "day")
        yield Reset("day_limits", note, lambda c: replace(c, fix=replace(c.fix, day_limits={})))


def _of_customers(fix: Fix) -> Iterator[Reset]:
    if lines := [f"{code}: {', '.join(_eased(fix, code))}" for code in sorted(fix.customers)]:
        note = _note(lines, "Other rules for {}", "customer")
        yield Reset("customers", note, lambda choices: choices.without_fixes_of(fix.customers))


def _eased(fix: Fix, code: str) -> Iterator[str]:
    if rhythm := fix.rhythms.get(code):
        yield counted(rhythm.visits, "visit")
        if rhythm.visits > 1:
            yield f"at least {counted(rhythm.min_gap, 'working day')} apart"
    if interval := fix.intervals.get(code):
        shift = "" if interval.max_shift is None else f", give or take {interval.max_shift}"
        yield f"every {counted(interval.every_days, 'day')}{shift}"
    if days := fix.skip.get(code):
        yield f"no visit for {' or '.join(map(day_label, sorted(days)))}"


def _of_emergencies(emergencies: Collection[Cell]) -> Iterator[Reset]:
    def without(cell: Cell, choices: Choices) -> Choices:
        return replace(choices, emergencies=choices.emergencies - {cell})

    for code, day in sorted(emergencies, key=lambda cell: cell[::-1]):
        note = Note(f"An emergency visit to {code} on {day_label(day)}")
        yield Reset(f"{day} {code}", note, partial(without, (code, day)))


def _note(lines: list[str], summary: str, noun: str) -> Note:
    return Note(lines[0]) if len(lines) == 1 else Note(summary.format(counted(len(lines), noun)), lines)
