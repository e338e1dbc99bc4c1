"""The route search, beside PyVRP. Run `python -m tests.benchmarks.travel [SECTION ...] [--folder FOLDER]`.

The folder holds problem files and perhaps an `expected.json`, in it or beside it, with their best known
values. The search and PyVRP each get the same seconds on one core, so the machine should be idle.
"""

import json
import os
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from time import monotonic

from scheduler.engine import capacity, check, read_problem, solve, travel
from scheduler.engine.balancing import balance
from scheduler.engine.budget import Budget
from tests.benchmarks import peer
from tests.benchmarks.engine import peak_megabytes, table
from tests.benchmarks.interval_regions import accounts, beats
from tests.benchmarks.regions import region
from tests.benchmarks.travel_regions import across_a_river, doctors, visited_once
from tests.engine.cases import SAMPLES
from tests.engine.travel.places import located, scattered

TIME_LIMIT = 10
ONCE = {"200 in 8 towns": (200, 8), "400 evenly spread": (400, None), "1,000 in 25 towns": (1_000, 25)}
KINDS = {
    "80 counted customers": lambda seed: located(region(80, visits_scale=0.5, seed=seed), seed, towns=6),
    "1,000 counted customers": lambda seed: located(region(1_000, visits_scale=0.5, seed=seed), seed, 20),
    "220 shops, days to pick": lambda seed: located(
        beats(220, standing=False, holidays=0, seed=seed), seed, 8
    ),
    "300 accounts with due dates": lambda seed: located(accounts(300, seed=seed), seed, towns=8),
    "140 doctors with hours": lambda seed: doctors(140, seed=seed),
    "110 doctors across a river": lambda seed: across_a_river(doctors(110, seed=seed), seed=seed),
}


def files(options):
    """Each problem with travel, and again with a weight on kilometres where a best score is known."""
    known = (each for each in (options.folder, options.folder.parent) if (each / "expected.json").exists())
    expected = next((json.loads((each / "expected.json").read_text()) for each in known), {})
    rows, weighted = [], []
    for file in sorted(options.folder.glob("*.json")):
        if file.name == "expected.json" or not (problem := read_problem(file.read_bytes())).has_travel:
            continue
        best, result = expected.get(file.stem, {}), planned(problem, options.seed)
        km, best_km = result.distance_km, best.get("km_optimum") or best.get("km_best_known")
        theirs = peer.kilometres(problem, TIME_LIMIT, options.seed) if peer.can_state(problem) else None
        figures = (figure(km), against(km, best_km), against(km, theirs), f"{result.seconds:.1f} s")
        rows.append((file.stem, spacing(result), *figures))
        if best_score := best.get("score_best_known_at_km_weight_1"):
            result = planned(replace(problem, km_weight=1), options.seed)
            score = result.objective + result.distance_km
            weighted.append((file.stem, figure(score), against(score, best_score), f"{result.seconds:.1f} s"))
    table("Problem files", ("Problem", "Objective", "km", "Over the best known", "Over PyVRP", "Time"), rows)
    table("With `km_weight` 1", ("Problem", "Objective + km", "Over the best known", "Time"), weighted)


def beside_pyvrp(options):
    rows = []
    for name, (customers, towns) in ONCE.items():
        differences, seconds = [], []
        for seed in options.seeds:
            problem = visited_once(customers, towns=towns, seed=seed)
            result = planned(problem, seed)
            differences.append(result.distance_km / peer.kilometres(problem, TIME_LIMIT, seed) - 1)
            seconds.append(result.seconds)
        rows.append((name, spread(differences, "+.1%"), f"{spread(seconds, '.1f')} s"))
    table("Customers visited once", ("Customers", f"Over PyVRP's {TIME_LIMIT} s", "Time"), rows)


def generated(options):
    rows = []
    for name, make in KINDS.items():
        problems = [make(seed) for seed in options.seeds]
        planned_ones = [
            (each, result) for each in problems if (result := planned(each, options.seed)).has_plan
        ]
        results = [result for _, result in planned_ones]
        proven = f"{sum(each.status == 'optimal' for each in results)} of {len(problems)}"
        gaps = [each.objective / each.bound - 1 if each.bound else each.objective for each in results]
        savings = [1 - result.distance_km / blind_km(problem) for problem, result in planned_ones]
        seconds = spread([each.seconds for each in results], ".1f")
        rows.append((name, proven, spread(gaps, ".0%"), spread(savings, ".0%"), f"{seconds} s"))
    table("Generated months", ("Kind", "Proven", "Over the bound", "Kilometres saved", "Time"), rows)


def large(options):
    problem = doctors(2_000)
    result = planned(problem, options.seed)
    memory = peak_megabytes(problem)
    row = (spacing(result), f"{result.seconds:.1f} s", f"{memory:.0f} MB")
    table("2,000 doctors with hours", ("Objective", "Time", "Peak memory"), [row])


def balancing(options):
    rows = []
    for executives, overloaded in ((8, 2), (50, 8)):
        bases = scattered(executives, reach=1)
        team = [team_region(number, base, number < overloaded) for number, base in enumerate(bases)]
        started = monotonic()
        found = balance(team, Budget.of(30))
        moves = f"{len(found.moves)}{', proven fewest' * found.is_fewest}"
        rows.append((executives, overloaded, moves, len(found.stuck), f"{monotonic() - started:.1f} s"))
    header = ("Regions", "Overloaded", "Moves", "Left without a plan", "Time")
    table("Balancing regions of 150 customers", header, rows)


def planned(problem, seed):
    result = solve(problem, time_limit=TIME_LIMIT, seed=seed)
    assert not (result.has_plan and check(problem, result.visits).broken)
    return result


def blind_km(problem):
    """Days chosen with no regard to places, and then put in order."""
    visits = solve(replace(problem, base=None, matrix=None, workday=None, lunch=None)).visits
    if problem.has_clock:
        return check(problem, travel.keep_the_clock(problem, visits, Budget.of(TIME_LIMIT), 0)).distance_km
    return check(problem, travel.order_days(problem, visits)).distance_km


def team_region(number, base, is_overloaded):
    problem = region(150, seed=number)
    customers = tuple(
        replace(customer, code=f"{number}-{customer.code}", location=point)
        for customer, point in zip(problem.customers, scattered(150, number, base), strict=True)
    )
    totals = capacity(problem)
    most = totals.visits_needed // totals.working_days + (-1 if is_overloaded else 3)
    return replace(problem, base=base, customers=customers, min_per_day=0, max_per_day=most)


def spacing(result):
    if not result.has_plan:
        return result.status
    bound = "" if result.bound is None else f", bound {result.bound:,}"
    return f"{result.objective:,}{' proven' if result.status == 'optimal' else bound}"


def figure(value):
    return "" if value is None else f"{value:,.1f}"


def against(ours, theirs):
    return f"{ours / theirs - 1:+.2%}" if ours and theirs else ""


def spread(values, form):
    return " to ".join(dict.fromkeys(format(each, form) for each in (min(values), max(values))))


SECTIONS = {each.__name__: each for each in (files, beside_pyvrp, generated, large, balancing)}

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--folder", type=Path, default=SAMPLES, help="default: the tests' samples")
    parser.add_argument(
        "--seed", type=int, default=0, help="of the search, and of the first generated problem"
    )
    parser.add_argument("--problems", type=int, default=3, help="generated of each kind; default: 3")
    options = parser.parse_args()
    options.seeds = range(options.seed, options.seed + options.problems)
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {unknown.pop()}: choose from {', '.join(SECTIONS)}")
    travel.prepare()
    for section in options.sections or SECTIONS:
        SECTIONS[section](options)
        if hasattr(os, "getloadavg"):
            print(f"Load: {os.getloadavg()[0]:.1f}\n", flush=True)
