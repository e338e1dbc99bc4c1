"""The exact search's speed and quality. Run `python -m tests.benchmarks.engine [SECTION ...]`.

Times are processor seconds, model building included. Every solver here runs on one core.
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import count, islice
from multiprocessing import get_context
from statistics import median
from time import process_time

from scheduler.engine import Method, Status, solve
from tests.benchmarks.interval_regions import accounts, beats
from tests.benchmarks.plain_mip import solve_by_plain_mip
from tests.benchmarks.regions import region
from tests.engine.cases import optimum_range, sample

SEEDS = range(5)
CBC_SECONDS = 60
PAPER_CASES = ("paper-25-10-1", "paper-3-2-1", "paper-preemptive")
INTERVAL_SAMPLES = ("beats-new", "beats-holidays", "intervals-300", "clock-accounts")
MONTHS = (
    "month-60",
    "month-200",
    "month-200-closures",
    "month-2000",
    "own-gaps-half-days",
    "carry-over-pins",
)
LONG_PERIODS = {"quarter-120": 10, "year-60": 30}
KINDS = {
    "200 counted customers": partial(region, 200),
    "2,000 counted customers": partial(region, 2_000),
    "220 shops with standing days": partial(beats, 220, holidays=1),
    "220 shops, days to pick": partial(beats, 220, standing=False, holidays=1),
    "300 accounts with due dates": partial(accounts, 300),
    "2,000 accounts with due dates": partial(accounts, 2_000),
    "220 shops with standing days, a year": partial(beats, 220, days=365, holidays=1),
}


def papers_case():
    rows = []
    for name in PAPER_CASES:
        auto, paper = (median_seconds(sample(name), method=method) for method in (Method.AUTO, Method.PAPER))
        rows.append((name, f"{auto:.3f} s", f"{paper:.2f} s", f"{paper / auto:.0f}"))
    table(
        "The paper's case, to a proof (median of 5 seeds)",
        ("Problem", "auto", "paper", "Times as fast"),
        rows,
    )


def generated():
    rows = [(kind, *beside_cbc(plannable(make))) for kind, make in KINDS.items()]
    table("Five generated problems of each kind, to a proof", ("Kind", "auto", "CBC", "Times as fast"), rows)


def samples():
    problems = {name: replace(sample(name), base=None, workday=None) for name in INTERVAL_SAMPLES}
    rows = [(name, *beside_cbc([problem])) for name, problem in problems.items()]
    table(
        "Samples without travel or the clock, to a proof", ("Problem", "auto", "CBC", "Times as fast"), rows
    )


def scaling():
    rows = [
        (f"{size:,}", f"{median_seconds(problem):.2f} s", f"{peak_megabytes(problem):.0f} MB")
        for size in (2_000, 20_000)
        for problem in [region(size)]
    ]
    table("A month of counted visits (median of 5 seeds)", ("Customers", "auto", "Peak memory"), rows)


def long_periods():
    rows = []
    for name, limit in LONG_PERIODS.items():
        result = solve(sample(name), time_limit=limit)
        rows.append((name, f"{limit} s", result.status, f"{result.objective:,}", f"{result.bound:,}"))
    table(
        "Long periods of counted visits (one run)", ("Problem", "Limit", "Status", "Objective", "Bound"), rows
    )


def heuristic():
    rows = []
    for name in (*MONTHS, "beats-holidays", "intervals-300"):
        problem, (optimum, _) = replace(sample(name), base=None), optimum_range(name)
        result, seconds = timed(solve, problem, method=Method.HEURISTIC)
        rows.append((name, f"{result.objective / optimum - 1:+.1%}", f"{seconds:.2f} s"))
    table("The heuristic (one run)", ("Problem", "Over the optimum", "Time"), rows)


def plannable(make):
    """The first five with a plan. For an impossible one the engine also finds the cause, unlike CBC."""
    problems = (make(seed=seed) for seed in count())
    return list(islice((each for each in problems if solve(each).has_plan), 5))


def beside_cbc(problems):
    """Both solvers' times and their ratio, as ranges. A run of CBC that is cut short only understates it."""
    ours, theirs, cut_short = [], [], 0
    for problem in problems:
        result = solve(problem)
        (objective, is_proven), seconds = timed(solve_by_plain_mip, problem, CBC_SECONDS)
        assert not is_proven or objective == result.objective, "the two solvers disagree"
        ours.append(median_seconds(problem))
        theirs.append(seconds)
        cut_short += not is_proven
    ratios = [their / our for our, their in zip(ours, theirs, strict=True)]
    unproven = f" ({cut_short} not proven)" * bool(cut_short)
    return f"{spread(ours, '.3f')} s", f"{spread(theirs, '.2f')} s{unproven}", spread(ratios, ",.1f")


def median_seconds(problem, **options):
    runs = [timed(solve, problem, seed=seed, **options) for seed in SEEDS]
    assert all(result.status == Status.OPTIMAL for result, _ in runs), "no proof"
    return median(seconds for _, seconds in runs)


def timed(solver, problem, *arguments, **options):
    """On a fresh copy, since a problem remembers what has been worked out for it."""
    problem, started = replace(problem), process_time()
    return solver(problem, *arguments, **options), process_time() - started


def spread(values, form):
    return " to ".join(dict.fromkeys(format(value, form) for value in (min(values), max(values))))


def peak_megabytes(problem):
    """Of a whole process that solves only this problem. A fork server starts it small."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_solve_and_measure, problem).result()


def _solve_and_measure(problem):
    solve(problem)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def table(title, header, rows):
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)


SECTIONS = {
    each.__name__: each for each in (papers_case, generated, samples, scaling, long_periods, heuristic)
}

if __name__ == "__main__":
    solve(sample(PAPER_CASES[0]))  # so that no imports are timed
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
