"""In a replan, a minimum gap that nobody set gives way.

It gives a little where a missed visit would not fit otherwise. It gives more where days were lost, such as
to leave. Those still count in gaps, so each visit that has to move would push its neighbours along.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import ceil

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Customer, Fix, Problem
from scheduler.engine.problem import dates_by_code
from scheduler.services.rhythms.gaps import has_unset_gap

# The least share of the gap that is kept. Beyond that, the manager decides.
KEPT_AFTER_MISSES, KEPT_AFTER_LOST_DAYS = Fraction(2, 3), Fraction(1, 2)


def ease_unset_gaps(problem: Problem, usual: Problem) -> tuple[Problem, list[Note]]:
    """`usual` is the problem as the rows give it, which tells whose gap somebody has set."""
    if (replan := problem.replan) is None:
        return problem, []
    previous = dates_by_code(replan.previous or {}) if replan.counted_days_off else {}
    share = KEPT_AFTER_LOST_DAYS if replan.counted_days_off else KEPT_AFTER_MISSES
    shorter, lines = {}, []
    for row in filter(lambda each: has_unset_gap(usual, each), usual.customers):
        customer = problem.customer(row.code)
        if (rhythm := problem.rhythm(customer)).visits < 2 or not problem.visits_owed(customer):
            continue
        closures = problem.closures(customer)
        open_days = {day: problem.positions[day] for day in problem.days_to_plan if day not in closures}
        staying = [open_days[day] for day in previous.get(customer.code, ()) if day in open_days]
        gap = _gap(problem, customer, list(open_days.values()), staying, share)
        if gap < rhythm.min_gap:
            shorter[customer.code] = replace(rhythm, min_gap=gap)
            lines.append(f"{customer_label(customer)}: {counted(gap, 'working day')}, not {rhythm.min_gap}")
    if not shorter:
        return problem, []
    summary = f"The minimum gap is shorter for {counted(len(lines), 'customer')}, to fit the days left"
    return Fix(rhythms=shorter).apply(problem), [Note(summary, lines)]


def _gap(
    problem: Problem, customer: Customer, open_days: Sequence[int], staying: Sequence[int], share: Fraction
) -> int:
    """The longest with which the others can stay, or else with which all fit. Days are positions."""
    rhythm, owed = problem.rhythm(customer), problem.visits_owed(customer)
    longest = min(rhythm.min_gap, max(1, len(problem.working_days) // rhythm.visits))
    last_made = [problem.positions[day] for day in problem.fixed_dates(customer)[-1:]]
    gaps = range(longest, ceil(longest * share) - 1, -1)
    for kept in (staying, ()):
        for gap in gaps:
            if len(kept) + _room_among([*last_made, *kept], open_days, gap) >= owed:
                return gap
    return longest


def _room_among(taken: Sequence[int], open_days: Sequence[int], gap: int) -> float:
    """How many more visits fit. Minus infinity if those that there are lie too close already."""
    if any(later - earlier < gap for earlier, later in pairwise(taken)):
        return float("-inf")
    too_near = {day for each in taken for day in range(each - gap + 1, each + gap)}
    room, earliest = 0, 0
    for day in open_days:
        if day >= earliest and day not in too_near:
            room, earliest = room + 1, day + gap
    return room
