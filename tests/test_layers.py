"""Imports go one way, and a name means one thing."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

APP = Path(__file__).parents[1] / "scheduler"
PAGES = (
    "scheduler.api",
    "scheduler.views",
    "scheduler.forms",
    "scheduler.admin",
    "scheduler.tasks",
    "scheduler.templatetags",
)
ROWS = (*PAGES, "scheduler.services", "scheduler.models", "django")
FORBIDDEN = {
    "engine": (
        *ROWS,
        "scheduler.display",
        "scheduler.exchange",
        "scheduler.notation",
        "openpyxl",
        "xlrd",
        "icalendar",
    ),
    "notation": (*ROWS, "scheduler.display", "scheduler.exchange"),
    "display": (*ROWS, "scheduler.exchange"),
    "exchange": ROWS,
    "models": (*PAGES, "scheduler.services"),
    "services": PAGES,
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_nothing_from_above(layer):
    found = [(file.name, name) for file in (APP / layer).rglob("*.py") for name in imports(file)]
    assert found
    assert [(file, name) for file, name in found if name.startswith(FORBIDDEN[layer])] == []


def test_the_services_packages_import_one_another_one_way():
    uses = defaultdict(set)
    for file in (APP / "services").rglob("*.py"):
        package = file.relative_to(APP / "services").parts[0].removesuffix(".py")
        used = {name.split(".")[2] for name in imports(file) if name.startswith("scheduler.services.")}
        uses[package] |= used - {package}
    assert "plans" in uses["planning"]
    TopologicalSorter(uses).prepare()  # raises CycleError, which names the packages


def test_a_class_name_has_one_meaning():
    names = Counter(
        node.name
        for file in APP.rglob("*.py")
        if "migrations" not in file.parts
        for node in ast.parse(file.read_text("utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    # The engine's Customer is public, and the other is its row.
    assert [name for name, count in names.items() if count > 1] == ["Customer"]
