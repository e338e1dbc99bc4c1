"""How many towns a day goes through, for the sample wholesaler, whose customers have no coordinates.

    python -m tests.benchmarks.towns

Its file is imported with every suggestion taken. Six months are then planned and published one after another.
"""

from collections import Counter
from datetime import date
from unittest.mock import patch

from tests.benchmarks.installation import empty_installation


def measure():
    from scheduler.models import Customer, Executive
    from scheduler.services.company.working_days import month_of
    from scheduler.services.planning.opening import plan_as_usual
    from scheduler.services.plans.versions import publish
    from tests import factories
    from tests.imported import import_company

    admin, total = factories.admin(), Counter()
    import_company(admin, "wholesaler")
    towns = dict(Customer.objects.values_list("code", "area"))
    for month in (date(2027, number, 1) for number in range(1, 7)):
        days, visits = Counter(), 0
        for executive in Executive.objects.all():
            run = factories.finish(plan_as_usual(admin, executive, *month_of(month)))
            plan = publish(admin, run.plans.get(rank=0))
            days.update(len({towns[code] for code in codes}) for codes in plan.visits.values())
            visits += plan.visit_count
        print(f"{month:%B}: {visits} visits; {within_two(days)}")
        total += days
    print(f"In all: {within_two(total)}; days by their number of towns: {dict(sorted(total.items()))}")


def within_two(days):
    count = days[1] + days[2]
    return f"{count} of {days.total()} days within two towns ({count / days.total():.0%})"


if __name__ == "__main__":
    with empty_installation(), patch("django.utils.timezone.localdate", lambda: date(2026, 12, 15)):
        measure()
