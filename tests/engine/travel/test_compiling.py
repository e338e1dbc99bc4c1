import json
import subprocess
import sys
from threading import Event, Thread

import pytest

from scheduler.engine import Method, ProblemError, planner, problem_to_json, solve, solver, travel
from scheduler.engine.travel import compile_cache, compiling
from tests.engine.cases import SAMPLES, customer, sample, timed
from tourweb.cli import main


def in_a_new_process(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


@pytest.fixture
def folders(monkeypatch, tmp_path):
    """The usual places for the cache, of which the first cannot be written."""
    (tmp_path / "file").touch()
    folders = [tmp_path / name for name in ("file", "second", "third")]
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(compile_cache, "_usual_parents", lambda: folders)
    return folders


@pytest.fixture
def slow_compiler(monkeypatch):
    """As after an install, with a compiler that takes an hour by the engine's clocks."""
    travel.prepare()
    hours = []

    def prepare(should_stop=None):
        hours.append(1)
        return True

    monkeypatch.setattr(travel, "is_compiled", lambda: bool(hours))
    monkeypatch.setattr(travel, "prepare", prepare)
    for module in (solver, planner, sys.modules["scheduler.engine.budget"]):
        monkeypatch.setattr(module, "monotonic", lambda now=module.monotonic: now() + 3_600 * len(hours))
    return hours


def test_a_month_with_no_travel_never_imports_numba():
    code = (
        f"from tourweb.cli import main; import sys; main(['solve', {str(SAMPLES / 'intervals-300.json')!r}])"
    )
    assert in_a_new_process(f"{code}; print('numba' in sys.modules)").endswith("}\nFalse\n")


def test_another_process_loads_the_search_and_compiles_nothing():
    travel.prepare()
    code = (
        "from scheduler.engine import travel; print(travel.is_compiled()); travel.prepare();"
        "from scheduler.engine.travel.compiled.annealing import anneal;"
        "print(len(anneal.stats.cache_hits), len(anneal.stats.cache_misses))"
    )
    assert in_a_new_process(code).split() == ["True", "1", "0"]


def test_every_kind_of_problem_runs_on_the_one_compiled_version():
    for name in ("travel-40", "clock-river", "clock-accounts"):
        solve(sample(name), time_limit=0.3)
    from scheduler.engine.travel.compiled.annealing import anneal

    assert len(anneal.signatures) == 1


def test_the_cache_goes_to_the_first_folder_that_can_be_written(folders):
    assert compile_cache.cache_folder.__wrapped__().parent == folders[1]


def test_a_folder_that_has_the_cache_is_preferred_unless_one_is_named(folders, monkeypatch, tmp_path):
    filled = folders[2] / compile_cache.cache_folder.__wrapped__().name
    filled.mkdir(parents=True)
    (filled / compile_cache.DONE).touch()
    assert compile_cache.cache_folder.__wrapped__() == filled
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "named"))
    assert compile_cache.cache_folder.__wrapped__().parent == tmp_path / "named"


def test_compiling_is_kept_out_of_the_time_limit_and_the_seconds(slow_compiler):
    result = solve(timed(customer("a"), drive=5), time_limit=600)
    assert slow_compiler and result.status == "optimal" and result.seconds < 600


def test_the_command_says_once_that_it_is_compiling(slow_compiler, tmp_path, capsys):
    (file := tmp_path / "problem.json").write_text(json.dumps(problem_to_json(timed(customer("a")))))
    assert [main(["solve", str(file)]) for _ in range(2)] == [0, 0]
    assert capsys.readouterr().err == f"{travel.COMPILING}\n"


def test_an_answer_that_needs_no_routes_does_not_wait_for_the_compiler(slow_compiler):
    assert solve(sample("impossible-hours")).status == "infeasible"
    with pytest.raises(ProblemError):
        solve(sample("clock-doctors"), method=Method.PAPER)
    assert not slow_compiler


def test_a_cancel_does_not_wait_for_the_compiler(monkeypatch):
    compiled = Event()
    (compiler := Thread(target=compiled.wait, args=[60])).start()
    monkeypatch.setattr(compiling, "compile_in_background", lambda: compiler)
    assert solve(sample("travel-40"), should_stop=lambda: True).status == "unknown"
    assert compiler.is_alive()
    compiled.set()
