"""Twenty managers on one real server, on SQLite and loopback; then what a large grid costs.

    python -m tests.benchmarks.load [--managers 20] [--seconds 60] [--customers 150]

Each manager opens a page or edits a plan about once a second. In the second round they also plan
months, while year-long runs keep two more workers busy throughout.
"""

import argparse
import os
import random
import re
import shutil
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import date

import django

from tests import processes
from tests.benchmarks.regions import region
from tests.benchmarks.team import add_executive, make_team
from tests.visitor import Visitor
from tourweb.startup import whole_number

APRIL = (date(2027, 4, 1), date(2027, 4, 30))
YEARS = [(date(year, 1, 1), date(year, 12, 31)) for year in (2028, 2029, 2030)]
WORKERS = 3  # two of them take long runs
MEAN_PAUSE_SECONDS = 1
SHARE_OF_SOLVES = 0.05
TURNS = 4  # the two rounds take turns, so that a drift in the machine's speed falls on both
GRID_SIZES = (200, 2_000)
REPEATS = 5


@dataclass
class Round:
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    runs: list[int] = field(default_factory=list)

    def percentile(self, percent):
        return statistics.quantiles(self.seconds, n=100)[percent - 1]


class Manager:
    def __init__(self, site, name, customers, seed=0):
        from tests import factories

        self.user, self.random = factories.manager(name), random.Random(seed)
        add_executive(self.user, name, region(customers, seed=seed))
        self.executive = self.user.managed_executives.get()
        self.plan = finished(self.start_run(APRIL)).plans.get()
        self.visitor = Visitor(site.url).log_in(name, factories.PASSWORD)
        self.revision = 0

    def start_run(self, span, **search):
        from scheduler.services.planning.start import SearchSettings, plan_period
        from scheduler.services.plans.build_problem import Region

        period = Region(self.executive, *span)
        return plan_period(self.user, period, period.usual_choices(), SearchSettings(**search))

    def work(self, record, seconds, share_of_solves):
        until = time.monotonic() + seconds
        while time.sleep(self.random.uniform(0, 2 * MEAN_PAUSE_SECONDS)) or time.monotonic() < until:
            draw = self.random.random()
            act = self.solve if draw < share_of_solves else self.edit if draw > 0.75 else self.browse
            started = time.perf_counter()
            try:
                act(record)
            except (AssertionError, OSError) as error:
                record.errors.append(f"{act.__name__}: {error!r:.200}")
            record.seconds.append(time.perf_counter() - started)

    def browse(self, record):
        plan, month = self.plan.get_absolute_url(), "?month=2027-04"
        pages = [
            f"/{month}",
            "/customers/",
            plan,
            f"{plan}days/",
            f"/plans/new/{month}",
            f"/dashboard/{month}",
        ]
        assert self.visitor.get(self.random.choice(pages)).status == 200

    def edit(self, record):
        """Pins a visit and, the next time, unpins it."""
        day, codes = next((day, codes) for day, codes in self.plan.visits.items() if codes)
        change = {"action": ("pin", "unpin")[self.revision % 2], "code": codes[0], "day": day}
        page = self.visitor.post(f"/plans/{self.plan.pk}/edit/", change | {"revision": self.revision})
        assert f'name="revision" value="{self.revision + 1}"' in page.text
        self.revision += 1

    def solve(self, record):
        run = self.visitor.post(f"/plans/{self.plan.pk}/rest/").location
        record.runs.append(int(re.fullmatch(r"/runs/(\d+)/", run)[1]))


def finished(run):
    rows = type(run).objects.filter(pk=run.pk, finished_at__isnull=False, worker="")
    return processes.eventually(rows.first)


def play(record, managers, seconds, share_of_solves):
    with ThreadPoolExecutor(len(managers)) as pool:
        list(pool.map(lambda manager: manager.work(record, seconds, share_of_solves), managers))


def play_busy(record, managers, seconds):
    from scheduler.services.workers import dispatch

    years = [manager.start_run(year, time_limit=600) for year in YEARS for manager in managers]
    play(record, managers, seconds, SHARE_OF_SOLVES)
    still_busy = type(years[0]).objects.filter(pk__in=[run.pk for run in years], state="running").exists()
    for run in years:
        dispatch.cancel(run)
    for run in years:
        finished(run)
    if not still_busy:
        raise SystemExit("The year-long runs ended too soon to keep the workers busy. Use more managers.")


def load_table(site, managers, seconds):
    from scheduler.models import Run

    idle, busy = Round(), Round()
    for _ in range(TURNS):
        play(idle, managers, seconds / TURNS, 0)
        play_busy(busy, managers, seconds / TURNS)
    months = [finished(run) for run in Run.objects.filter(pk__in=busy.runs)]
    waits = [(run.started_at - run.created_at).total_seconds() for run in months] or [0]
    print(*idle.errors, *busy.errors, sep="\n")
    return [
        (f"{len(managers)} managers, {seconds} s a round", "Workers idle", "Workers busy", "Ratio"),
        ("Requests", len(idle.seconds), len(busy.seconds), ""),
        ("Errors", len(idle.errors), len(busy.errors), ""),
        ('"database is locked" in the log', "", site.output.count("database is locked"), ""),
        compared("Median page time (ms)", idle.percentile(50), busy.percentile(50)),
        compared("95th percentile (ms)", idle.percentile(95), busy.percentile(95)),
        ("Months planned", "", f"{sum(run.state == 'done' for run in months)} of {len(months)}", ""),
        ("Median wait from click to start (ms)", "", f"{statistics.median(waits) * 1000:.0f}", ""),
    ]


def grid_table(site):
    owners = [Manager(site, f"grid-{size}", size) for size in GRID_SIZES]

    def fetching(page):
        return lambda owner: owner.visitor.get(f"/plans/{owner.plan.pk}/{page}")

    rows = [("Customers", *GRID_SIZES, "Ratio")]
    for name, act in [
        ("Grid page", fetching("")),
        ("An edit", lambda owner: owner.edit(None)),
        ("Workbook", fetching("workbook/")),
    ]:
        rows.append(compared(f"{name} (ms)", *least_seconds(act, owners)))
    if chromium := shutil.which("chromium"):
        rows.append(compared("Grid drawn in Chromium (ms)", *drawing_seconds(chromium, site, owners)))
    return rows


def drawing_seconds(chromium, site, owners):
    from playwright.sync_api import sync_playwright

    def draw(owner):
        context.add_cookies(
            [{"name": "sessionid", "value": owner.visitor.cookies["sessionid"], "url": site.url}]
        )
        assert page.goto(f"{site.url}/plans/{owner.plan.pk}/").ok
        page.evaluate("new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)))")

    with sync_playwright() as playwright:
        context = playwright.chromium.launch(executable_path=chromium).new_context()
        page = context.new_page()
        return least_seconds(draw, owners)


def least_seconds(act, owners):
    """The sizes take turns, and each keeps its least disturbed time."""
    turns = [[seconds_of(act, owner) for owner in owners] for _ in range(REPEATS)]
    return [min(times) for times in zip(*turns, strict=True)]


def seconds_of(act, owner):
    started = time.perf_counter()
    reply = act(owner)
    assert reply is None or reply.status == 200
    return time.perf_counter() - started


def compared(name, first, second):
    return name, f"{first * 1000:.0f}", f"{second * 1000:.0f}", f"{second / first:.1f}"


def print_table(rows):
    lines = [f"| {' | '.join(map(str, row))} |" for row in rows]
    print(lines[0], "|---" + "|---:" * (len(rows[0]) - 1) + "|", *lines[1:], "", sep="\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--managers", type=whole_number(1, 100), default=20)
    parser.add_argument("--seconds", type=whole_number(5, 300), default=60)
    parser.add_argument("--customers", type=whole_number(10, 2_000), default=150)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as data, processes.serve(data, "--workers", WORKERS) as site:
        site.worker_pids(WORKERS + 1)
        environment = processes.environment(data, DJANGO_SETTINGS_MODULE="tourweb.settings")
        os.environ.clear()
        os.environ.update(environment)
        django.setup()
        make_team(0, 0)
        managers = [Manager(site, f"m{seed}", options.customers, seed) for seed in range(options.managers)]
        tables = [load_table(site, managers, options.seconds), grid_table(site)]
    for table in tables:
        print_table(table)


if __name__ == "__main__":
    main()
