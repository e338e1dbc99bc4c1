"""Imports go one way."""

import ast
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
