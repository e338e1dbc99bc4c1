"""Which customers on longer intervals are visited in a period, and around which date.

Each falls due from its last visit. Those with no history take turns, a backlog is spread over the days,
a light or heavy period is levelled, and what does not fit is carried forward.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain, zip_longest
from math import ceil

from scheduler.display.broken_rules import customer_label
from scheduler.display.labels import Note, counted
from scheduler.engine import Problem
from scheduler.engine.travel.areas import area_of, goes_by_area
from scheduler.services.rhythms.due_visits import DayPlaces, VisitToPlace, due_visits
from scheduler.services.rhythms.levelling import level
from scheduler.services.rhythms.room import Room, area_by_area
from scheduler.services.rhythms.turns import GRACE, Turn, spread, with_turns

# Of a period's share of the customers, the part that goes to those with no history however many are due.
LEAST_FOR_FIRST_VISITS = 0.25


def settle_due_dates(
    problem: Problem, last_visits: Mapping[str, date | None], working_days_a_year: int, is_first_period: bool
) -> tuple[Problem, list[Note]]:
    """Give each customer in `last_visits` its due date, and note who is overdue or must wait."""
    if not problem.days_to_plan:
        return problem, []
    after_end = problem.end + timedelta(1)
    # A replan starts from the dates that the whole period had, so that it moves nobody without cause.
    first_plan, turns = _as_first_planned(problem), []
    for customer in area_by_area(each for each in problem.customers if each.code in last_visits):
        if interval := problem.interval(customer):
            due = customer.due[0] if last_visits[customer.code] and customer.due else None
            open_days = sorted(set(first_plan.days_to_plan) - problem.closures(customer))
            turns.append(Turn(customer, interval, due, due or after_end, interval.leeway, open_days))
    _take_turns(first_plan, turns)
    _spread_backlog(first_plan, turns)
    level(first_plan, turns, working_days_a_year, is_first_period)
    if goes_by_area(first_plan):
        _wait_for_their_area(first_plan, turns)
    _carry_forward(first_plan, turns)
    if first_plan is not problem:
        _catch_up(problem, turns)
        _carry_forward(problem, turns)
    return with_turns(problem, turns), _notes(problem, turns)


def _as_first_planned(problem: Problem) -> Problem:
    """The whole period, with the days that a replan has since lost."""
    replan = problem.replan
    if replan is None or not (any(replan.fixed.values()) or replan.previous):
        return problem
    days_off = {day: kind for day, kind in problem.days_off.items() if day not in replan.counted_days_off}
    return replace(problem, replan=None, days_off=days_off)


def _take_turns(problem: Problem, turns: Sequence[Turn]) -> None:
    """Customers with no history fill up their interval's share of the period, area by area."""
    by_interval = defaultdict(list)
    for turn in turns:
        by_interval[turn.interval.every_days].append(turn)
    for every_days, alike in by_interval.items():
        share = min(1, ((problem.end - problem.plan_from).days + 1) / every_days)
        new = [turn for turn in alike if turn.due is None]
        already_due = sum(turn.planned <= problem.end for turn in alike)
        usual_count = len(alike) * share
        to_fill_the_period, to_see_all_in_one_interval = usual_count - already_due, len(new) * share
        count = ceil(
            max(to_fill_the_period, to_see_all_in_one_interval, usual_count * LEAST_FOR_FIRST_VISITS)
        )
        days = [day for day in problem.days_to_plan if (day - problem.plan_from).days < every_days]
        spread(new[:count], days or problem.days_to_plan[:1])


def _spread_backlog(problem: Problem, turns: Sequence[Turn]) -> None:
    """The most overdue come first. A few take the first days, and many take the whole period."""
    first, days = problem.plan_from, problem.days_to_plan
    late = sorted(
        (turn for turn in turns if turn.lateness(first) > 0), key=lambda turn: -turn.lateness(first)
    )
    for turn in late:
        turn.move_to(first)
    if goes_by_area(problem):  # or else the first days would each go through every town
        areas = defaultdict(list)
        for turn in late:
            areas[area_of(problem, turn.customer.code)].append(turn)
        backlog = list(chain.from_iterable(areas.values()))
    else:
        backlog = [turn for turn in late if turn.is_overdue_on(first)]
    in_period = sum(turn.planned <= problem.end for turn in turns)
    for rank, turn in enumerate(backlog):
        if turn.deadline < first:
            latest = first + timedelta(turn.interval.every_days - 1)
        else:
            latest = max(first, turn.deadline - GRACE)
        turn.move_to(min(days[rank * len(days) // in_period], latest))


def _wait_for_their_area(problem: Problem, turns: Sequence[Turn]) -> None:
    """A backlog that is hurried sends each day through several towns, so it may use the whole period.

    Nobody waits past their deadline for it, and one who is due again in the period does not wait at all.
    """
    for turn in turns:
        is_due_once = turn.interval.every_days > (problem.end - problem.plan_from).days
        if is_due_once and turn.lateness(problem.plan_from) > 0 and turn.interval.max_shift is None:
            spare = (min(turn.deadline, problem.end) - turn.planned).days
            turn.leeway = max(turn.leeway, spare)


def _catch_up(problem: Problem, turns: Sequence[Turn]) -> None:
    """In a replan, a visit that was made counts whenever it was, and one that was missed is owed again."""
    settled = with_turns(problem, turns)
    for turn in turns:
        customer = settled.customer(turn.customer.code)
        (dates,), made = settled.due_choices(customer), problem.fixed_dates(customer)
        if made:
            turn.is_carried, turn.is_put_off = bool(turn.left_out), False
            serves_first = abs((made[0] - dates.first).days) <= dates.reach and dates.first <= problem.end
            if not serves_first:
                turn.planned = made[0]
        elif dates.first < problem.plan_from and dates.first in dates.lapsed and not customer.skipped:
            turn.move_to(problem.days_to_plan[0])


def _carry_forward(problem: Problem, turns: Sequence[Turn]) -> None:
    """Longer intervals get the room that the other customers leave. A visit that finds none waits."""
    settled, room = with_turns(problem, turns), Room(problem)
    places = DayPlaces({day: problem.limits_on(day)[1] for day in problem.days_to_plan})
    visits_of = defaultdict(list)
    for visit in due_visits(settled):
        visits_of[visit.customer.code].append(visit)
    waiting = {turn.customer.code: visits_of.pop(turn.customer.code, []) for turn in turns}
    for visit in chain.from_iterable(visits_of.values()):
        if visit.is_displaced or not places.fix(visit):
            places.place(visit)
    for customer in settled.customers:
        room.take(customer, settled.visits_owed(customer) - len(waiting.get(customer.code, ())))
    for turn, visit in _most_urgent_first(turns, waiting, problem.end):
        if (room.holds(turn.customer) or room.visits < room.least) and places.place(visit):
            room.take(turn.customer)
        else:
            turn.is_carried = True
            turn.left_out.add(visit.due)
    for turn in turns:
        has_a_visit = problem.fixed_dates(turn.customer) or problem.pins(turn.customer)
        dues = {visit.due for visit in waiting[turn.customer.code]}
        if dues and dues <= turn.left_out and not has_a_visit:
            turn.planned, turn.left_out = problem.end + timedelta(1), set()


def _most_urgent_first(
    turns: Sequence[Turn], visits: Mapping[str, Sequence[VisitToPlace]], day: date
) -> Iterator[tuple[Turn, VisitToPlace]]:
    """Everyone's first visit before anyone's second. Among those, the most overdue on `day` first."""
    by_urgency = sorted(turns, key=lambda turn: (turn.due is None, -turn.lateness(day)))
    for one_each in zip_longest(*(visits[turn.customer.code] for turn in by_urgency)):
        yield from ((turn, visit) for turn, visit in zip(by_urgency, one_each, strict=True) if visit)


def _notes(problem: Problem, turns: Sequence[Turn]) -> list[Note]:
    """Each lists the most overdue first."""
    lines = defaultdict(list)
    for turn in sorted(turns, key=lambda each: -each.lateness(problem.start)):
        if turn.is_carried:
            lines["Carried forward for lack of room: {}"].append(_line(turn))
        elif turn.is_put_off:
            lines["Carried forward to keep the months level: {}"].append(_line(turn))
        elif turn.is_overdue_on(problem.start):
            lines["Overdue, and planned now: {}"].append(_line(turn))
        elif turn.due is None and turn.planned > problem.end:
            lines["Spread over the coming months: {} with no last visit"].append(_line(turn))
    return [Note(words.format(counted(len(each), "customer")), tuple(each)) for words, each in lines.items()]


def _line(turn: Turn) -> str:
    label, due = customer_label(turn.customer), turn.due
    return f"{label}, due {due.day} {due:%b %Y}" if due else label
