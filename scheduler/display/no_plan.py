"""Why a period has no plan, and what would give it one: a line for each, with the names behind it."""

from collections.abc import Sequence
from datetime import date

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, day_label
from scheduler.engine import Fix, Problem, Reason
from scheduler.engine.diagnosis.words import NAMED


def cause_note(problem: Problem, reason: Reason) -> Note:
    known = [code for code in reason.customers if problem.has_customer(code)]
    names = [customer_label(problem.customer(code)) for code in known]
    return Note(reason.message, [*_unless_named(names), *_days(reason.days)])


def fix_note(problem: Problem, fix: Fix) -> Note:
    lines = [_change_for(problem, fix, code) for code in fix.customers if problem.has_customer(code)]
    return Note(fix.message, [*_unless_named(lines), *_days(fix.days)])


def _change_for(problem: Problem, fix: Fix, code: str) -> str:
    customer, changes = problem.customer(code), []
    if rhythm := fix.rhythms.get(code):
        usual = problem.rhythm(customer)
        if rhythm.visits != usual.visits:
            changes.append(f"{rhythm.visits} of {usual.visits} visits")
        if 0 < rhythm.min_gap < usual.min_gap:
            changes.append(f"minimum gap {rhythm.min_gap}, not {usual.min_gap}")
    for words, days in (("unpinned from", fix.unpin.get(code)), ("no visit for", fix.skip.get(code))):
        if days:
            changes.append(f"{words} {', '.join(map(day_label, sorted(days)))}")
    return ": ".join(filter(None, (customer_label(customer), "; ".join(changes))))


def _days(days: Sequence[date]) -> list[str]:
    return _unless_named([day_label(day) for day in days])


def _unless_named(lines: list[str]) -> list[str]:
    """The line itself names a few."""
    return lines if len(lines) > NAMED else []
