"""A fix in one sentence."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from scheduler.engine.diagnosis.words import NAMED, counted, dates, listed, names
from scheduler.engine.fix import Fix
from scheduler.engine.problem import Problem, Rhythm
from scheduler.engine.times import Span, time_text

SPELLED_OUT = 2  # more kinds of change than this are summed up


def describe(problem: Problem, fix: Fix) -> str:
    for_customers = [
        *_pins(problem, fix),
        *_rhythms(problem, fix),
        *_intervals(problem, fix),
        *_skips(problem, fix),
    ]
    clauses = [*for_customers, *_every_day(fix), *_single_days(problem, fix), *_workdays(problem, fix)]
    sentence = "; ".join(clauses)
    return sentence[:1].upper() + sentence[1:]


def _pins(problem: Problem, fix: Fix) -> Iterator[str]:
    if fix.unpin:
        days = frozenset[date]().union(*fix.unpin.values())
        yield f"unpin {names(problem, fix.unpin)} from {dates(days)}"


def _intervals(problem: Problem, fix: Fix) -> Iterator[str]:
    by_change = defaultdict(list)
    for code, new in fix.intervals.items():
        old = problem.interval(problem.customer(code))
        if old and new.max_shift is not None and new.max_shift != old.max_shift:
            by_change[f"allow visits up to {counted(new.max_shift, 'day')} from their due dates"].append(code)
        if old and new.skip_days_off != old.skip_days_off:
            by_change["skip visits that fall due on a day off"].append(code)
    yield from (f"{change} for {names(problem, codes)}" for change, codes in by_change.items())


def _skips(problem: Problem, fix: Fix) -> Iterator[str]:
    if fix.skip:
        dues = [due for each in fix.skip.values() for due in each]
        visits = f"the visit due on {dates(dues)}" if len(dues) == 1 else counted(len(dues), "visit")
        yield f"leave out {visits} for {names(problem, fix.skip)}"


def _workdays(problem: Problem, fix: Fix) -> Iterator[str]:
    if fix.workday and problem.workday:
        yield _new_hours(problem.workday, fix.workday)
    by_change = defaultdict(list)
    for day, hours in fix.day_hours.items():
        by_change[_new_hours(problem.workday_on(day), hours)].append(day)
    if len(by_change) > SPELLED_OUT:
        yield f"lengthen the workday on {dates(fix.day_hours)}"
    else:
        yield from (f"{change} on {dates(days)}" for change, days in by_change.items())


def _new_hours(old: Span, new: Span) -> str:
    start, end = map(time_text, new)
    if new[0] == old[0]:
        return f"end the workday at {end}"
    return f"start the workday at {start}" if new[1] == old[1] else f"work from {start} to {end}"


def _rhythms(problem: Problem, fix: Fix) -> Iterator[str]:
    by_change = defaultdict(list)
    for code, rhythm in fix.rhythms.items():
        by_change[_change(problem.rhythm(problem.customer(code)), rhythm)].append(code)
    if len(by_change) > 1 and len(fix.rhythms) > NAMED:
        yield f"{_all_changes(problem, fix)} for {names(problem, fix.rhythms)}"
    else:
        yield from (f"{change} for {names(problem, codes)}" for change, codes in by_change.items())


def _all_changes(problem: Problem, fix: Fix) -> str:
    pairs = [(problem.rhythm(problem.customer(code)), new) for code, new in fix.rhythms.items()]
    lost = sum(old.visits - new.visits for old, new in pairs)
    closer = ["allow shorter gaps"] * any(0 < new.min_gap < old.min_gap for old, new in pairs)
    return listed([f"leave out {counted(lost, 'visit')} in all"] * bool(lost) + closer)


def _change(old: Rhythm, new: Rhythm) -> str:
    if not new.visits:
        return "plan no visit"
    fewer = [f"plan {counted(new.visits, 'visit')} instead of {old.visits:,}"] * (new.visits < old.visits)
    closer = [f"allow visits {counted(new.min_gap, 'working day')} apart"] * (0 < new.min_gap < old.min_gap)
    return listed(fewer + closer)


def _every_day(fix: Fix) -> Iterator[str]:
    if fix.min_per_day is not None or fix.max_per_day is not None:
        yield f"{_allow(fix.min_per_day, fix.max_per_day)} a day"


def _single_days(problem: Problem, fix: Fix) -> Iterator[str]:
    by_change = defaultdict(list)
    for day, (least, most) in fix.day_limits.items():
        old_least, old_most = problem.limits_on(day)
        by_change[_allow(None if least == old_least else least, None if most == old_most else most)].append(
            day
        )
    if len(by_change) > SPELLED_OUT:
        yield f"ease the least or most visits on {dates(fix.day_limits)}"
    else:
        yield from (f"{change} on {dates(days)}" for change, days in by_change.items())


def _allow(least: int | None, most: int | None) -> str:
    if most is None:
        return f"allow as few as {counted(least or 0, 'visit')}"
    return f"allow {'' if least is None else f'{least:,} to '}{counted(most, 'visit')}"
