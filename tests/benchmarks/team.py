"""Plan a whole team's month as a manager does: a real server, queue and workers, on SQLite and loopback.

    python -m tests.benchmarks.team [--executives 50 500] [--customers 150] [--workers 1]

The clock runs from the click to the last stored plan, while the progress view polls as a browser would.
"""

import argparse
import os
import re
import tempfile
import time
from dataclasses import dataclass

import django

from tests import processes
from tests.benchmarks.regions import CLASSES, region
from tests.visitor import Visitor

MONTH = "month=2027-04"
MOST_SECONDS = 1_800


@dataclass(frozen=True)
class Measured:
    executives: int
    plans: int
    engine: float
    total: float
    pages: dict[str, float]

    @property
    def allowed(self):
        return 1.5 * self.engine + 5


def fetch(visitor, path, form=None):
    """GET the month's page, or POST this form to it."""
    reply = visitor.get(f"{path}?{MONTH}") if form is None else visitor.post(f"{path}?{MONTH}", form)
    if reply.status not in (200, 302):
        raise SystemExit(f"{path} answered {reply.status}.")
    return reply


def seconds_for(visitor, path, form=None):
    started = time.perf_counter()
    fetch(visitor, path, form)
    return time.perf_counter() - started


def make_team(size, customers):
    from scheduler.models import CustomerClass
    from tests import factories

    for name, visits, weight in CLASSES:
        CustomerClass.objects.update_or_create(name=name, defaults={"visits": visits, "weight": weight})
    manager = factories.manager(f"manager-of-{size}")
    for seed in range(size):
        add_executive(manager, f"{size}-{seed:03}", region(customers, seed=seed))
    return manager


def add_executive(manager, name, problem):
    from scheduler.models import Customer, CustomerClass
    from tests import factories

    limits = {"min_per_day": problem.min_per_day, "max_per_day": problem.max_per_day}
    executive = factories.executive(manager, name=name, **limits)
    for day in problem.days_off:
        executive.leaves.create(start=day, end=day)
    classes = {each.name: each for each in CustomerClass.objects.all()}
    Customer.objects.bulk_create(
        Customer(
            executive=executive,
            code=f"{name}-{customer.code}",
            name=f"Shop {customer.code}",
            customer_class=classes[customer.class_name],
            closed_dates=", ".join(map(str, sorted(customer.closed))),
        )
        for customer in problem.customers
    )


def measure(site, size, customers):
    from scheduler.models import Plan, Run
    from tests.factories import PASSWORD

    manager = make_team(size, customers)
    visitor = Visitor(site).log_in(manager.username, PASSWORD)
    started = time.time()
    queueing = seconds_for(visitor, "/team/plan/", {})
    while "hx-trigger" in fetch(visitor, "/team/").text:
        if time.time() - started > MOST_SECONDS:
            raise SystemExit(f"{size} executives were not planned in {MOST_SECONDS} s.")
        time.sleep(1)
    runs = Run.objects.filter(created_by=manager)
    return Measured(
        executives=size,
        plans=Plan.objects.filter(run__in=runs, broken_count=0).count(),
        engine=sum(run.result.seconds for run in runs),
        total=max(run.finished_at for run in runs).timestamp() - started,
        pages={"The request that starts the runs": queueing} | time_pages(visitor),
    )


def time_pages(visitor):
    drafts = re.findall(r'value="([\d:]+)" name="plans"', fetch(visitor, "/team/drafts/").text)
    return {
        "Progress view": seconds_for(visitor, "/team/"),
        "Publish all": seconds_for(visitor, "/team/publish/", {"plans": drafts}),
        "Dashboard": seconds_for(visitor, "/dashboard/"),
        **time_workbook(visitor),
    }


def time_workbook(visitor):
    started = time.perf_counter()
    progress = fetch(visitor, "/team/workbooks/", {}).location
    asked = time.perf_counter()
    while "hx-trigger" in (page := visitor.get(progress).text):
        if time.perf_counter() - started > MOST_SECONDS:
            break
        time.sleep(0.25)
    if "Download" not in page:
        raise SystemExit("The team workbook was not finished.")
    return {
        "The request for the workbook": asked - started,
        "Click to workbook": time.perf_counter() - started,
    }


def print_table(results, workers):
    first = results[0]
    rows = {
        "Executives": lambda each: each.executives,
        "Workers": lambda each: workers,
        "Plans that keep every rule": lambda each: each.plans,
        "Sum of the engine's times (s)": lambda each: f"{each.engine:.1f}",
        "Click to last plan (s)": lambda each: f"{each.total:.1f}",
        "Allowed: 1.5 × engine + 5 (s)": lambda each: f"{each.allowed:.1f}",
        "Within it": lambda each: "yes" if each.total <= each.allowed else "no",
        "Time an executive, against the first column": lambda each: (
            f"{each.total / each.executives / (first.total / first.executives):.2f}"
        ),
        **{f"{name} (s)": lambda each, name=name: f"{each.pages[name]:.2f}" for name in first.pages},
    }
    lines = [f"| {name} | {' | '.join(str(cell(each)) for each in results)} |" for name, cell in rows.items()]
    print(lines[0], "|---" + "|---:" * len(results) + "|", *lines[1:], sep="\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--executives", type=int, nargs="+", default=[50, 500])
    parser.add_argument("--customers", type=int, default=150)
    parser.add_argument("--workers", type=int, default=1, help="as for serve, which adds one for quick runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as data, processes.serve(data, "--workers", options.workers) as server:
        server.worker_pids(options.workers + 1)
        environment = processes.environment(data, DJANGO_SETTINGS_MODULE="tourweb.settings")
        os.environ.clear()
        os.environ.update(environment)
        django.setup()
        results = [measure(server.url, size, options.customers) for size in options.executives]
    print_table(results, options.workers + 1)


if __name__ == "__main__":
    main()
