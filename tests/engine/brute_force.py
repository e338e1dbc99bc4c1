"""The right answers to tiny problems, by trying every pattern. Only the checker is shared with the engine."""

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, permutations
from operator import add

from scheduler.engine import Mode, Rule, check
from scheduler.engine.timetable import timetable

CUSTOMER_RULES = {Rule.VISIT_COUNT, Rule.CLOSED, Rule.PINNED, Rule.MIN_GAP}
MOST_DROPS, MOST_OVERDUE = 10, 3  # of one customer in the tiny problems


def rank(problem, visits):
    """Moves, then spacing. Of two plans, the one with the lesser rank is the better."""
    report = check(problem, visits)
    spacing = [report.objective] if problem.mode == Mode.WEIGHTED else report.deviations.values()
    return (report.moves or 0, *spacing)


def bending(problem, visits):
    """How far customers' rules are bent: drops by class, lateness and depth, then days taken off gaps."""
    report, drops, shortfall = check(problem, visits), [], 0
    by_weight = problem.mode == Mode.WEIGHTED
    for visit_class in sorted(problem.classes, key=lambda each: -each.weight * by_weight):
        members = [each for each in problem.customers if each.class_name == visit_class.name]
        for overdue in range(MOST_OVERDUE, -1, -1):
            reports = [report.customers[each.code] for each in members if _overdue(problem, each) == overdue]
            lost = [each.required - len(each.dates) for each in reports]
            drops += [sum(count >= depth for count in lost) for depth in range(MOST_DROPS, 0, -1)]
    for customer in problem.customers:
        for earlier, later in pairwise(report.customers[customer.code].dates):
            gap = problem.positions[later] - problem.positions[earlier]
            shortfall += max(0, problem.rhythm(customer).min_gap - gap) * (later >= problem.plan_from)
    return (*drops, shortfall)


def _overdue(problem, customer):
    return (
        max(0, (problem.start - customer.due[0]).days)
        if customer.due and not problem.fixed_dates(customer)
        else 0
    )


def underload(problem, loads):
    return sum(
        max(0, problem.limits_on(day)[0] - load)
        for day, load in zip(problem.days_to_plan, loads, strict=True)
    )


def bent_rank(problem, visits):
    loads = [len(visits.get(day, ())) for day in problem.days_to_plan]
    return (*bending(problem, visits), underload(problem, loads), *rank(problem, visits))


def best_rank(problem):
    """None when no plan keeps every rule."""
    totals = _best_by_loads(problem, CUSTOMER_RULES, rank)
    return min((total for loads, total in totals.items() if not underload(problem, loads)), default=None)


def best_timed_rank(problem):
    """As `best_rank`, trying every order of every day as well. None when no plan keeps the clock."""
    everyone = [
        sorted(_options(problem.with_customers([each]), CUSTOMER_RULES, rank), key=lambda option: option[1])
        for each in problem.customers
    ]
    limits = list(map(problem.limits_on, problem.days_to_plan))
    best = None

    @cache
    def has_an_order(day, codes):
        return any(not timetable(problem, day, order).faults for order in permutations(codes))

    def place(number, days, total):
        nonlocal best
        is_overfull = any(len(codes) > most for codes, (_, most) in zip(days, limits, strict=True))
        if is_overfull or (best and total >= best):
            return
        if number < len(everyone):
            code = (problem.customers[number].code,)
            for pattern, cost in everyone[number]:
                fuller = [codes + code * visited for codes, visited in zip(days, pattern, strict=True)]
                place(number + 1, fuller, tuple(map(add, total, cost)))
        elif not underload(problem, map(len, days)) and all(map(has_an_order, problem.days_to_plan, days)):
            best = total

    place(0, [()] * len(limits), rank(problem.with_customers([]), {}))
    return best


def best_bent_rank(problem):
    totals = _best_by_loads(problem, {Rule.CLOSED, Rule.PINNED}, lambda *plan: bending(*plan) + rank(*plan))
    split = MOST_DROPS * (MOST_OVERDUE + 1) * len(problem.classes) + 1
    ranks = ((*total[:split], underload(problem, loads), *total[split:]) for loads, total in totals.items())
    return min(ranks, default=None)


def _best_by_loads(problem, rules, score):
    """For each way to load the days within their most, the best total score."""
    most = [problem.limits_on(day)[1] for day in problem.days_to_plan]
    best = {(0,) * len(most): score(replace(problem, customers=()), {})}
    for customer in problem.customers:
        options = list(_options(replace(problem, customers=(customer,)), rules, score))
        before, best = best, {}
        for loads, total in before.items():
            for pattern, cost in options:
                after, new_total = tuple(map(add, loads, pattern)), tuple(map(add, total, cost))
                if all(map(int.__le__, after, most)):
                    best[after] = min(new_total, best.get(after, new_total))
    return best


def _options(alone, rules, score):
    [customer] = alone.customers
    for count in range(max(alone.visits_owed_range(customer)[1], len(alone.pins(customer))) + 1):
        for chosen in combinations(alone.days_to_plan, count):
            visits = {day: [customer.code] for day in (*alone.fixed_dates(customer), *chosen)}
            report = check(alone, visits)
            if (
                rules.isdisjoint(rule for rule, _ in report.broken)
                and not report.customers[customer.code].surplus
            ):
                yield [day in chosen for day in alone.days_to_plan], score(alone, visits)
