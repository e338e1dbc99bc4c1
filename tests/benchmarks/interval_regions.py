"""Made-up regions on intervals: shops on weekly beats, and accounts that fall due now and then."""

import random
from dataclasses import replace
from datetime import date, timedelta

from scheduler.engine import Customer, DayOff, Problem, VisitClass, capacity

START = date(2027, 4, 1)


def beats(customers, *, days=30, standing=True, holidays=2, seed=0, **interval):
    """Weekly and fortnightly shops, a quarter of them closed on one weekday. `standing` ones have a day."""
    rng = random.Random(f"beats {seed}")
    classes = tuple(
        VisitClass(name, None, weight, every_days=every_days, **interval)
        for name, weight, every_days in (("A", 25, 7), ("B", 10, 14))
    )
    draft, members = _period(days, classes, (6,), holidays, rng), []
    for number in range(customers):
        visit_class, weekday = rng.choice(classes), rng.randrange(6) if rng.random() < 0.25 else None
        firsts = [day for day in draft.dates[: visit_class.every_days] if day.weekday() not in (6, weekday)]
        closed = frozenset(day for day in draft.dates if day.weekday() == weekday)
        due = (rng.choice(firsts),) if standing else ()
        members.append(Customer(f"S{number:05}", visit_class.name, closed=closed, due=due))
    return _with_limits(draft, members)


def accounts(customers, *, days=30, counted=0.02, known=1.0, holidays=1, seed=0):
    """Every 4, 8 or 26 weeks, a few overdue. A share `counted` has 3 visits a month; `known`, a due date."""
    rng = random.Random(f"accounts {seed}")
    on_intervals = tuple(
        VisitClass(name, None, weight, every_days=every_days, leeway=leeway)
        for name, weight, every_days, leeway in (("A", 25, 28, 1), ("B", 10, 56, 2), ("C", 1, 182, 3))
    )
    classes = (VisitClass("Key", days // 10, 30), *on_intervals)
    draft, members = _period(days, classes, (5, 6), holidays, rng), []
    for number in range(customers):
        if rng.random() < counted:
            members.append(Customer(f"K{number:05}", "Key"))
            continue
        [visit_class] = rng.choices(on_intervals, (2, 3, 5))
        due = (START + timedelta(rng.randrange(-3, visit_class.every_days)),) if rng.random() < known else ()
        closed = frozenset(rng.sample(draft.dates, days // 10) if rng.random() < 0.35 else ())
        members.append(Customer(f"K{number:05}", visit_class.name, closed=closed, due=due))
    return _with_limits(draft, members)


def _period(days, classes, weekly_offs, holidays, rng):
    dates = [START + timedelta(offset) for offset in range(days)]
    days_off = {day: DayOff.WEEKLY_OFF for day in dates if day.weekday() in weekly_offs}
    others = [day for day in dates if day not in days_off]
    days_off |= dict.fromkeys(rng.sample(others, holidays * days // 30), DayOff.HOLIDAY)
    return Problem(dates[0], dates[-1], 0, 0, classes, (), days_off=days_off)


def _with_limits(draft, members):
    problem = replace(draft, customers=tuple(members))
    least, most = capacity(problem).suggested
    return replace(problem, min_per_day=least, max_per_day=most)
