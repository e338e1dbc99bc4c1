"""Keeping a fix for good: what it changes is written to the executive, the customers or their class.

Changes to single days, pins and due dates belong to their period, and stay its decisions.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from scheduler.display.day_times import span_label
from scheduler.display.labels import counted, is_whole_month
from scheduler.engine import Fix, Problem, time_text
from scheduler.engine.diagnosis.words import names
from scheduler.models import CustomerClass, Executive, Run
from scheduler.notation import parse_time_span
from scheduler.services.company.codes import todays_codes
from scheduler.services.errors import Refused
from scheduler.services.planning.start import apply_fix


@dataclass(frozen=True)
class LastingChange:
    words: str
    rows: QuerySet[Any]
    values: Mapping[str, Any]


def lasting_changes(run: Run, fix: Fix) -> list[LastingChange]:
    """Empty if nothing of the fix can outlast its period."""
    if (executive := run.period.executive) is None:
        return []
    return [*_of_executive(executive, fix), *_of_customers(executive, run, fix), *_of_classes(run, fix)]


@transaction.atomic
def apply_for_good(user: User, run: Run, fix: Fix) -> Run:
    changes = lasting_changes(run, fix)
    if not changes:
        raise Refused("This change concerns only this period, so there is nothing to keep.")
    for change in changes:
        change.rows.update(**change.values)
    # What the rows now say is no decision of the period's, or it would hide their next change.
    return apply_fix(user, Run.objects.get(pk=run.pk), replace(fix, workday=None, intervals={}))


def _of_executive(executive: Executive, fix: Fix) -> Iterator[LastingChange]:
    row = Executive.objects.filter(pk=executive.pk)
    least = executive.min_per_day if fix.min_per_day is None else fix.min_per_day
    most = executive.max_per_day if fix.max_per_day is None else fix.max_per_day
    least = min(least, most)
    if (least, most) != (executive.min_per_day, executive.max_per_day):
        words = f"{executive.name} makes {least} to {counted(most, 'visit')} a day"
        yield LastingChange(words, row, {"min_per_day": least, "max_per_day": most})
    if fix.workday:
        workday = str(parse_time_span("-".join(map(time_text, fix.workday))))
        yield LastingChange(f"{executive.name} works {span_label(fix.workday)}", row, {"workday": workday})


def _of_customers(executive: Executive, run: Run, fix: Fix) -> Iterator[LastingChange]:
    problem, by_change = run.snapshot.stated_problem, defaultdict(list)
    if _counts_are_monthly(run):
        for code, rhythm in fix.rhythms.items():
            if 0 < rhythm.visits < problem.rhythm(problem.customer(code)).visits:
                by_change["visits", rhythm.visits].append(code)
    for code, interval in fix.intervals.items():
        usual = problem.interval(problem.customer(code))
        if usual and interval.max_shift is not None and interval.max_shift != usual.max_shift:
            by_change["max_shift", interval.max_shift].append(code)
    new_codes = todays_codes(run.snapshot) if by_change else {}
    for (column, value), codes in by_change.items():
        rows = executive.customers.filter(code__in=[new_codes.get(code, code) for code in codes])
        what = (
            f"{counted(value, 'visit')} a month"
            if column == "visits"
            else f"Give or take {counted(value, 'day')}"
        )
        yield LastingChange(f"{what} for {names(problem, codes)}", rows, {column: value})


def _counts_are_monthly(run: Run) -> bool:
    """A customer's row holds its visits a month, which a part of a month or an emergency says nothing of."""
    problem = run.snapshot.stated_problem
    return is_whole_month(problem.start, problem.end) and not (
        problem.replan or run.snapshot.choices.emergencies
    )


def _of_classes(run: Run, fix: Fix) -> Iterator[LastingChange]:
    """A customer has no minimum gap or rule for holidays of its own."""
    problem = run.snapshot.stated_problem

    def row(name: str) -> QuerySet[CustomerClass]:
        return CustomerClass.objects.filter(pk=run.snapshot.class_ids.get(name, 0))

    for name, gap in _shorter_class_gaps(problem, fix).items():
        words = f"Class {name} has a minimum gap of {counted(gap, 'working day')}, in every region"
        yield LastingChange(words, row(name), {"min_gap": gap})
    skipping = (
        customer.class_name
        for code, interval in fix.intervals.items()
        if (usual := problem.interval(customer := problem.customer(code)))
        and interval.skip_days_off > usual.skip_days_off
    )
    for name in dict.fromkeys(skipping):
        words = f"Class {name} skips a visit that falls on a holiday, in every region"
        yield LastingChange(words, row(name), {"skips_holidays": True})


def _shorter_class_gaps(problem: Problem, fix: Fix) -> dict[str, int]:
    """Only of the classes for which somebody set one. The others' gaps shorten by themselves."""
    gaps: dict[str, int] = {}
    for code, rhythm in fix.rhythms.items():
        visit_class = problem.class_of(problem.customer(code))
        if 0 < rhythm.min_gap < gaps.get(visit_class.name, visit_class.min_gap or 0):
            gaps[visit_class.name] = rhythm.min_gap
    return gaps
