"""Tourweb runs only where OR-Tools has a build, and every way of installing it says so."""

import re
import sys
import tomllib
from pathlib import Path

from packaging.specifiers import SpecifierSet

from scheduler.engine.solver_missing import SolverMissing
from tests.processes import environment, tourweb

ROOT = Path(__file__).parents[2]


def test_the_metadata_the_makefile_and_the_readme_name_the_same_pythons():
    declared = SpecifierSet(
        tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"]
    )
    bounds = re.search(r"\(3, (\d+)\) <= sys.version_info < \(3, (\d+)\)", (ROOT / "Makefile").read_text())
    supported = [minor for minor in range(8, 20) if f"3.{minor}.1" in declared]
    assert supported == list(range(int(bounds[1]), int(bounds[2])))
    words = f"Python 3.{supported[0]} to 3.{supported[-1]}"
    assert words in (ROOT / "README.md").read_text()
    assert words in str(SolverMissing(ImportError()))


def test_a_solver_that_does_not_load_is_one_line(tmp_path):
    (tmp_path / "ortools.py").write_text("raise OSError('Could not find module ortools.dll')")
    env = environment(tmp_path / "data", PYTHONPATH=f"{tmp_path}:{ROOT}")
    result = tourweb("solve", ROOT / "tests" / "problems" / "paper-3-2-1.json", env=env)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "ortools.dll" in result.stderr and "It needs Python" in result.stderr


def test_on_windows_the_message_names_the_runtime_and_the_processor(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert re.search(r"x64.*ARM.*Visual C\+\+", str(SolverMissing(ImportError())))
