"""Who may use each route, and what to send it: a module for each subject, holding its `RULES`.

tests/test_routes.py fails for a route that none of them lists.
"""

from importlib import import_module
from pkgutil import iter_modules

from tests.site.route_rules.rule import ADMIN, Rule

_SUBJECTS = [
    import_module(f"{__name__}.{each.name}")
    for each in iter_modules(__path__)
    if each.name not in ("rule", "api")
]
RULES = {name: rule for subject in _SUBJECTS for name, rule in subject.RULES.items()}
ADMIN_SITE = Rule(ADMIN, lambda team: {"post": "yes"}, has_data=False)
