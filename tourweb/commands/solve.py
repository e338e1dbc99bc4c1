"""`tourweb solve`: plan a problem file and print the result as JSON."""

import json
import signal
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event

from scheduler.engine import (
    Method,
    Problem,
    ProblemError,
    Progress,
    Result,
    limits,
    read_problem,
    result_to_json,
    solve,
)

HAS_PLAN, NO_PLAN, BAD_INPUT = 0, 1, 2


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("problem", type=Path, metavar="PROBLEM.json", help="the problem file")
    add("--method", choices=[str(method) for method in Method], default="auto", help="default: auto")
    add("--time-limit", type=_seconds, default=60, metavar="SECONDS", help="default: 60")
    add("--seed", type=int, default=0, metavar="N", help="chooses among equally good plans; default: 0")
    add("--best-effort", action="store_true", help="if no plan keeps every rule, bend the fewest")
    counts = range(limits.MAX_ALTERNATIVES + 1)
    add(
        "--alternatives",
        type=int,
        choices=counts,
        default=0,
        metavar="K",
        help=f"up to {counts[-1]} more plans",
    )
    add("--xlsx", type=Path, metavar="FILE", help="also write the plan as a workbook")


def run(arguments: Namespace) -> int:
    try:
        problem = _read(arguments.problem)
        if arguments.xlsx:
            _require_writable(arguments.xlsx, arguments.problem)
        result = _solve(problem, arguments)
        print(json.dumps(result_to_json(result)))
        for reason in result.reasons:
            print(reason.message, file=sys.stderr)
        if arguments.xlsx:
            _write_workbook(arguments.xlsx, problem, result)
    except ProblemError as error:
        print(f"tourweb solve: {error}", file=sys.stderr)
        return BAD_INPUT
    return HAS_PLAN if result.has_plan else NO_PLAN


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) <= limits.MAX_TIME_LIMIT:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"use a number of seconds above 0, up to {limits.MAX_TIME_LIMIT}")


def _read(path: Path) -> Problem:
    with _explained(f"cannot read {path}"), path.open("rb") as file:
        return read_problem(file.read(limits.MAX_MATRIX_FILE_BYTES + 1))


def _require_writable(path: Path, problem_path: Path) -> None:
    """Find out before solving, and without touching what the file holds."""
    with _explained(f"--xlsx: cannot write {path}"):
        if path.exists() and path.samefile(problem_path):
            raise ProblemError("--xlsx: that is the problem file. Choose another name.")
        with path.open("ab") if path.exists() else TemporaryFile(dir=path.parent):
            pass


def _solve(problem: Problem, arguments: Namespace) -> Result:
    with _interruptible() as is_interrupted:
        return solve(
            problem,
            method=Method(arguments.method),
            time_limit=arguments.time_limit,
            seed=arguments.seed,
            best_effort=arguments.best_effort,
            alternatives=arguments.alternatives,
            on_progress=_print_progress if sys.stderr.isatty() else _notice_of_compiling(problem),
            should_stop=is_interrupted,
        )


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """Ctrl-C ends the search and keeps the best plan so far."""
    interrupted = Event()
    before = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _print_progress(progress: Progress) -> None:
    figures = {"objective": progress.objective, "bound": progress.bound, "km": progress.distance_km}
    shown = (f"{name} {round(figure):,}" for name, figure in figures.items() if figure is not None)
    print(progress.stage, *shown, sep=", ", file=sys.stderr)


def _notice_of_compiling(problem: Problem) -> Callable[[Progress], None] | None:
    """A script hears of no progress, but is told why a first run takes longer."""
    from scheduler.engine import travel

    def tell(progress: Progress) -> None:
        if progress.stage == travel.COMPILING:
            _print_progress(progress)

    return tell if travel.needs_routes(problem) and not travel.is_compiled() else None


def _write_workbook(path: Path, problem: Problem, result: Result) -> None:
    if not result.has_plan:
        print(f"There is no plan, so {path} was not written.", file=sys.stderr)
        return
    from scheduler.exchange.workbook import plan_workbook

    with _explained(f"--xlsx: cannot write {path}"):
        path.write_bytes(plan_workbook(problem, result))


@contextmanager
def _explained(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ProblemError(f"{failure}: {error.strerror}. Check the path.") from None
