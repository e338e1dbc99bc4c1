"""The engine's speed and quality against its targets. Run `python -m tests.benchmarks.engine`."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from time import monotonic

from scheduler.engine import Method, Status, solve
from tests.benchmarks.arc_flow import solve_by_arc_flow
from tests.benchmarks.regions import region
from tests.engine.cases import EXPECTED, optimum_range, sample

PAPER_CASES = ("paper-25-10-1", "paper-3-2-1", "paper-preemptive")
LARGE_MONTHS = ("month-200", "month-200-closures", "month-2000")
MONTHS = ("month-60", *LARGE_MONTHS, "own-gaps-half-days", "carry-over-pins", "five-classes-preemptive")
LONG_PERIODS = {"quarter-120": 10, "year-60": 30}
SEEDS = range(5)


def main():
    targets = []
    for section in (papers_case, large_months, scaling, long_periods, heuristic, impossible):
        targets += section()
    rows = [(target, measured, "yes" if is_met else "**no**") for target, measured, is_met in targets]
    table("Targets", ("Target", "Measured", "Met"), rows)
    return int(not all(is_met for *_, is_met in targets))


def papers_case():
    rows, ratios, proven = [], [], True
    for name in PAPER_CASES:
        auto, paper, rough = (runs(sample(name), method=method) for method in Method)
        ratios.append(seconds(paper) / seconds(auto))
        proven &= are_right(name, auto + paper)
        rows.append((name, *map(summary, (auto, paper, rough)), f"{ratios[-1]:.0f}"))
    table("The paper's case (median of 5 seeds)", ("Problem", *Method, "paper / auto"), rows)
    measured = f"{min(ratios):.0f} to {max(ratios):.0f} times"
    return [
        (
            "The paper's case: proven, 10 times faster than `paper` (aim: 50)",
            measured,
            proven and min(ratios) >= 10,
        )
    ]


def large_months():
    rows, ours, theirs, proven, memory = [], 0, 0, True, 0
    for name in LARGE_MONTHS:
        problem = sample(name)
        auto, paper = runs(problem), solve(problem, method=Method.PAPER, time_limit=10)
        started = monotonic()
        objective, is_proven = solve_by_arc_flow(problem, time_limit=20)
        baseline, megabytes = monotonic() - started, peak_megabytes(problem)
        ours, theirs, memory = ours + seconds(auto), theirs + baseline, max(memory, megabytes)
        proven &= are_right(name, auto)
        flow = f"{objective:,}{' proven' * is_proven}, {baseline:.3f} s"
        rows.append((name, summary(auto), flow, summary([paper]), f"{megabytes:.0f} MB"))
    header = (
        "Problem",
        "auto (median of 5 seeds)",
        "Arc flow on CBC",
        "paper, 10 s limit",
        "Peak memory, auto",
    )
    table("Larger months", header, rows)
    return [
        (
            "Larger months: proven, twice as fast as arc flow (aim: 8)",
            f"{theirs / ours:.1f} times",
            proven and theirs >= 2 * ours,
        ),
        ("Larger months: under 500 MB", f"{memory:.0f} MB", memory < 500),
    ]


def scaling():
    problems = region(2_000), region(20_000)
    results, memory = list(map(runs, problems)), list(map(peak_megabytes, problems))
    rows = [
        (f"{len(problem.customers):,}", summary(each), f"{megabytes:.0f} MB")
        for problem, each, megabytes in zip(problems, results, memory, strict=True)
    ]
    table("A made-up month (median of 5 seeds)", ("Customers", "auto", "Peak memory"), rows)
    slower, larger = seconds(results[1]) / seconds(results[0]), memory[1] / memory[0]
    measured = f"{slower:.1f} times the time, {larger:.1f} times the memory"
    return [("20,000 customers: at most 10 times 2,000", measured, max(slower, larger) <= 10)]


def long_periods():
    rows, targets = [], []
    for name, limit in LONG_PERIODS.items():
        result, known = solve(sample(name), time_limit=limit), optimum_range(name)[1]
        excess = result.objective / known - 1
        rows.append((name, summary([result]), f"{result.bound:,}", f"{known:,}"))
        is_met = excess <= 0.02 and result.seconds <= limit + 1
        targets.append((f"{name} in {limit} s: within 2% of the best known", f"{excess:+.1%}", is_met))
    table("Long periods (one run)", ("Problem", "auto", "Bound", "Best known before"), rows)
    return targets


def heuristic():
    rows, worst = [], 0
    for name in MONTHS:
        result, optimum = (
            solve(sample(name), method=Method.HEURISTIC, time_limit=3),
            EXPECTED[name]["objective"],
        )
        excess = result.objective / optimum - 1
        worst = max(worst, excess)
        rows.append((name, summary([result]), f"{optimum:,}", f"{excess:+.1%}"))
    table("The heuristic, 3 s limit (one run)", ("Problem", "heuristic", "Optimum", "Over"), rows)
    return [("`heuristic` on months in 3 s: within 5%", f"at worst {worst:+.1%}", worst <= 0.05)]


def impossible():
    rows, named = [], True
    for name in (name for name in EXPECTED if name.startswith("impossible")):
        results = runs(sample(name), best_effort=True)
        [first, *_] = results
        named &= first.reasons[0].kind == EXPECTED[name]["reason"] and first.status == Status.RELAXED
        rows.append((name, first.reasons[0].kind, len(first.relaxed), f"{seconds(results):.3f} s"))
    table(
        "Impossible months, with best effort (median of 5 seeds)",
        ("Problem", "Cause", "Rules bent", "Time"),
        rows,
    )
    return [("Impossible months: the expected cause, and a plan", f"{len(rows)} problems", named)]


def runs(problem, **options):
    return [solve(problem, seed=seed, **options) for seed in SEEDS]


def seconds(results):
    return median(result.seconds for result in results)


def are_right(name, results):
    return all(
        (each.status, each.objective) == (Status.OPTIMAL, EXPECTED[name]["objective"]) for each in results
    )


def summary(results):
    if not all(result.has_plan for result in results):
        return f"no plan, {seconds(results):.3f} s"
    proven = " proven" * all(result.status == Status.OPTIMAL for result in results)
    return f"{median(result.objective for result in results):,}{proven}, {seconds(results):.3f} s"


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


if __name__ == "__main__":
    sys.exit(main())
