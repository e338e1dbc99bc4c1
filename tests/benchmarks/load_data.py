"""Fills TOURWEB_DATA for the load benchmark: for each name and size, a manager with April planned.

It runs with the code of whichever checkout is on PYTHONPATH, so it uses only what every version has.
"""

import json
import sys
from datetime import date

from django.core.management import call_command

from tests.benchmarks.regions import region
from tests.benchmarks.team import add_executive, make_team
from tourweb.startup import load_django


def add_manager(name, customers, seed):
    from tests import factories

    user = factories.manager(name)
    add_executive(user, name, region(customers, seed=seed))
    executive = user.managed_executives.get()
    plan = factories.plan(user, executive, date(2027, 4, 1))
    day, codes = next((day, codes) for day, codes in plan.visits.items() if codes)
    limits = {"min_per_day": executive.min_per_day, "max_per_day": executive.max_per_day}
    return {
        "name": name,
        "password": factories.PASSWORD,
        "plan": plan.pk,
        "visit": {"code": codes[0], "day": str(day)},
        "form": {"executive": executive.pk, **limits},
    }


if __name__ == "__main__":
    load_django()
    call_command("migrate", verbosity=0)
    make_team(0, 0)
    sizes = json.loads(sys.argv[1])
    print(json.dumps([add_manager(name, size, seed) for seed, (name, size) in enumerate(sizes.items())]))
