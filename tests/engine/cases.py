"""Problems for tests: the samples, small ones written by hand, and seeded random ones."""

import json
import random
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from scheduler.engine import (
    Customer,
    DayOff,
    Matrix,
    Mode,
    Problem,
    Replan,
    VisitClass,
    capacity,
    read_problem,
)

SAMPLES = Path(__file__).parent.parent / "problems"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


def sample(name):
    return read_problem((SAMPLES / f"{name}.json").read_bytes())


def optimum_range(name):
    """The least and the most that a sample's optimum is known to be."""
    known = EXPECTED[name]
    return known.get("lower_bound", known.get("objective")), known.get("best_known", known.get("objective"))


def day(number):
    """Day 0 is Monday 1 March 2027."""
    return date(2027, 3, 1) + timedelta(number)


def days(*numbers):
    return frozenset(map(day, numbers))


def customer(code, class_name="A", **rules):
    return Customer(code, class_name, **rules)


def small(*customers, length=6, visits=2, least=0, most=9, **rules):
    """Every date is a working day. With the defaults the minimum gap is 3 and the ideal 4."""
    rules.setdefault("classes", (VisitClass("A", visits, 10), VisitClass("B", visits, 1)))
    return Problem(day(0), day(length - 1), least, most, customers=customers, **rules)


def plan(**days_by_code):
    visits = {}
    for code, numbers in days_by_code.items():
        for number in numbers:
            visits.setdefault(day(number), []).append(code)
    return visits


def weekly(*customers, length=14, **rules):
    """Both classes are due every 7 days, so a visit may lie up to 3 days from its due date."""
    classes = VisitClass("A", None, 10, every_days=7), VisitClass("B", None, 1, every_days=7)
    return small(*customers, length=length, classes=classes, **rules)


def at(text):
    return 60 * int(text[:-3]) + int(text[-2:])


def span(text):
    """From "9:00-12:30"."""
    return tuple(map(at, text.split("-")))


def daily(*spans):
    return dict.fromkeys(range(7), tuple(map(span, spans)))


def timed(*customers, workday="9:00-17:00", drive=None, length=1, **rules):
    """Each needs one visit of an hour. With `drive`, every leg takes so many minutes and kilometres."""
    if drive is not None:
        legs = [[drive] * (len(customers) + 1)] * (len(customers) + 1)
        rules["matrix"] = Matrix(legs, legs)
    classes = VisitClass("A", 1, 10, minutes=60), VisitClass("B", 1, 1, minutes=60)
    return small(*customers, length=length, classes=classes, workday=span(workday), **rules)


def random_problem(seed, *, plain=False, longest=8, most_customers=5):
    """A plain problem uses only what the paper can express. About half have no plan."""
    rng = random.Random(seed)
    dates = [day(number) for number in range(rng.randint(longest // 2, longest))]
    classes = tuple(
        VisitClass(name, rng.randint(1, 3), rng.choice([1, 2, 3, 10, 1_000_000]), *_gaps(rng, plain))
        for name in "ABC"[: rng.randint(1, 3)]
    )
    customers = []
    for number in range(rng.randint(most_customers // 3, most_customers)):
        twin = customers[-1] if customers and rng.random() < 0.3 else _customer(rng, classes, dates, plain)
        customers.append(replace(twin, code=f"K{number}"))
    days_off = dict.fromkeys(_some(rng, dates, 0.1), DayOff.LEAVE)
    draft = Problem(dates[0], dates[-1], 0, 0, classes, tuple(customers), rng.choice(list(Mode)), days_off)
    return _with_tight_limits(rng, draft)


def random_replan(seed, make=random_problem):
    """The past is arbitrary: it may break any rule, and name a customer who has since gone."""
    rng, problem = random.Random(-seed), make(seed)
    codes = [*(each.code for each in problem.customers), "gone"]
    start = rng.choice(problem.dates[:4])
    history = {each: _some(rng, codes, 0.3) for each in problem.dates}
    fixed = {each: visited for each, visited in history.items() if each < start}
    previous = {each: visited for each, visited in history.items() if each >= start}
    replan = Replan(start, fixed, previous if rng.random() < 0.8 else None)
    return _with_tight_limits(rng, replace(problem, replan=replan))


def crowded_month(seed):
    """A short month whose days must be nearly alike. Some of these need branching to be proven."""
    rng, length = random.Random(seed), 13 + seed % 8
    classes = VisitClass("A", 5, 25), VisitClass("B", 4, 10), VisitClass("C", 2, 1)
    customers = [
        customer(f"K{number}", rng.choice("ABC"), closed=days(*_some(rng, range(length), 0.05)))
        for number in range(rng.randint(6, 14))
    ]
    draft = small(*customers, length=length, classes=classes)
    average = capacity(draft).visits_needed // length
    return replace(draft, min_per_day=average, max_per_day=average + 1)


def _with_tight_limits(rng, problem):
    totals = capacity(problem)
    average = totals.visits_needed // max(1, totals.working_days)
    least, most = max(0, average - rng.choice([0, 0, 1, 2])), average + rng.choice([0, 1, 1, 1, 1, 2])
    own = {each: rng.choice([(0, 0), (0, 1), (1, 1), (2, 3)]) for each in _some(rng, problem.dates, 0.08)}
    return replace(problem, min_per_day=least, max_per_day=most, day_limits=own)


def _customer(rng, classes, dates, plain):
    made = Customer(
        "",
        rng.choice(classes).name,
        closed=frozenset(_some(rng, dates, rng.choice([0, 0.15, 0.35]))),
        pinned=frozenset(_some(rng, dates, rng.choice([0, 0, 0, 0.12]))),
        last_visit_ago=None if plain or rng.random() < 0.7 else rng.randint(1, 6),
    )
    if rng.random() < 0.2:
        min_gap, ideal_gap = _gaps(rng, plain)
        return replace(made, visits=rng.randint(0, 3), min_gap=min_gap, ideal_gap=ideal_gap)
    return made


def _gaps(rng, plain):
    if plain or rng.random() < 0.5:
        return None, None
    min_gap = rng.randint(1, 3)
    return rng.choice([min_gap, min_gap, None]), rng.choice([min_gap + rng.randint(0, 4), None])


def _some(rng, items, chance):
    return [item for item in items if rng.random() < chance]


def random_intervals(seed, *, longest=10, most_customers=4):
    """Intervals of every kind, mixed with counts. About half have no plan."""
    rng = random.Random(f"intervals {seed}")
    draft = random_problem(seed, longest=longest, most_customers=most_customers)
    classes = tuple(
        VisitClass(each.name, None, each.weight, **_interval(rng, longest)) if rng.random() < 0.75 else each
        for each in draft.classes
    )
    draft, customers = replace(draft, classes=classes), []
    for each in draft.customers:
        if customers and rng.random() < 0.25:
            customers.append(replace(customers[-1], code=each.code))
            continue
        if rng.random() < 0.2:
            each = replace(each, visits=None, min_gap=None, ideal_gap=None, **_interval(rng, longest))
        if interval := draft.interval(each):
            each = replace(each, due=_due(rng, interval.every_days, len(draft.dates)))
        customers.append(each)
    return _with_tight_limits(rng, replace(draft, customers=tuple(customers)))


def random_interval_replan(seed):
    return random_replan(seed, random_intervals)


def with_random_clock(problem, seed):
    """Hours, lunch and appointments, and a base or a matrix on which a detour may be the shorter way."""
    rng = random.Random(f"clock {seed}")

    def some_span(earliest, latest, shortest, longest):
        start = rng.randrange(60 * earliest, 60 * latest + 1, 30)
        return start, start + rng.randrange(60 * shortest, 60 * longest + 1, 30)

    def with_hours(each):
        weekdays = _some(rng, range(7), 0.9)
        hours = {
            weekday: tuple(some_span(8, 14, 1, 4) for _ in range(rng.randint(1, 2))) for weekday in weekdays
        }
        return replace(
            each,
            minutes=rng.choice([0, 30, 60, 90]),
            hours=rng.choice([None, hours]),
            appointments={pin: some_span(10, 13, 0, 0)[0] for pin in _some(rng, sorted(each.pinned), 0.5)},
            location=rng.choice([None, *[(rng.uniform(0, 0.15), rng.uniform(0, 0.15))] * 5]),
        )

    places = range(len(problem.customers) + 1)
    legs = [[rng.choice([0, 10, 15.2, 30, 30, 45, 200]) for _ in places] for _ in places]
    return replace(
        problem,
        customers=tuple(map(with_hours, problem.customers)),
        workday=some_span(8, 9, 4, 8),
        day_hours={each: some_span(8, 12, 1, 4) for each in _some(rng, problem.dates, 0.1)},
        lunch=rng.choice([None, some_span(11, 13, 0, 1)]),
        **rng.choice([{}, {"base": (0, 0)}, {"base": (0, 0)}, {"matrix": Matrix(legs, legs)}]),
    )


def random_timed(seed):
    """Small enough to try every order of every day. The day limits are loose, so that the clock decides."""
    make = [random_problem, random_intervals][seed % 2]
    tiny = partial(make, longest=6, most_customers=5)
    problem = random_replan(seed, tiny) if seed % 5 == 0 else tiny(seed)
    return with_random_clock(replace(problem, max_per_day=problem.max_per_day + seed % 3), seed)


def _interval(rng, longest):
    return {
        "every_days": rng.choice([rng.randint(1, longest), rng.randint(3, 7), 2 * longest]),
        "leeway": rng.choice([0, 0, 1]),
        "max_shift": rng.choice([None, None, None, 0, 1, 5]),
        "skip_days_off": rng.random() < 0.2,
    }


def _due(rng, every_days, length):
    first = rng.randrange(length)
    twice = (day(first), day(first + rng.randrange(1, every_days))) if every_days > 1 else ()
    return rng.choice([(), (), (day(first),), (day(rng.randint(-3, length + 1)),), twice])
