"""Twenty managers on a real server, on SQLite and loopback; then what a large grid costs.

    python -m tests.benchmarks.load [--beside FOLDER] [--only load|grid] [--managers 20] [--seconds 60]

Each manager opens a page or edits a plan about once a second. In the second round they also plan
months, while year-long runs keep two more workers busy throughout.

With --beside, the checkout in that folder gets a server of its own and the same requests. The two take
turns, so that a drift in the machine's speed falls on both.
"""

import argparse
import json
import random
import re
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from tests import processes
from tests.visitor import Visitor
from tourweb.startup import whole_number

HERE = Path(__file__).resolve().parent
YEARS = (2028, 2029, 2030)
WORKERS = 3  # two of them take long runs
MEAN_PAUSE_SECONDS = 1
SHARE_OF_SOLVES = 0.05
TURNS = 4
GRID_SIZES = (200, 2_000)
REPEATS = 5


@dataclass
class Round:
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    runs: list[int] = field(default_factory=list)

    def milliseconds(self, percentile):
        return 1000 * statistics.quantiles(self.seconds, n=100)[percentile - 1]


class Manager:
    """It knows only the pages' addresses and form fields, which every version keeps."""

    def __init__(self, url, account):
        self.account, self.random, self.revision = account, random.Random(account["name"]), 0
        self.plan = f"/plans/{account['plan']}/"
        self.visitor = Visitor(url).log_in(account["name"], account["password"])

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

    @property
    def pages(self):
        months = [f"{page}?month=2027-04" for page in ("/", "/plans/new/", "/dashboard/")]
        return [*months, "/customers/", self.plan, f"{self.plan}days/"]

    def open(self, page):
        assert self.visitor.get(page).status == 200

    def browse(self, record):
        self.open(self.random.choice(self.pages))

    def edit(self, record=None):
        """Pins a visit and, the next time, unpins it."""
        change = {"action": ("pin", "unpin")[self.revision % 2], "revision": self.revision}
        page = self.visitor.post(f"{self.plan}edit/", change | self.account["visit"])
        assert f'name="revision" value="{self.revision + 1}"' in page.text
        self.revision += 1

    def solve(self, record):
        record.runs.append(run_in(self.visitor.post(f"{self.plan}rest/")))

    def start_year(self, year):
        dates = {"span": "dates", "start": f"{year}-01-01", "end": f"{year}-12-31"}
        search = {"mode": "weighted", "method": "auto", "time_limit": 600}
        return run_in(self.visitor.post("/plans/new/", self.account["form"] | dates | search))


def run_in(reply):
    return int(re.fullmatch(r"/runs/(\d+)/", reply.location)[1])


class Site:
    def __init__(self, name, server, data, accounts):
        self.name, self.server, self.data = name, server, data
        everyone = [Manager(server.url, account) for account in accounts]
        self.managers = [each for each in everyone if each.account["name"].startswith("m")]
        self.grid_owners = [each for each in everyone if each not in self.managers]
        self.idle, self.busy = Round(), Round()

    def runs(self, ids):
        with closing(sqlite3.connect(self.data / "tourweb.sqlite3", timeout=30)) as database:
            database.row_factory = sqlite3.Row
            rows = database.execute("SELECT id, state, worker, created_at, started_at FROM scheduler_run")
            return [row for row in rows if row["id"] in ids]

    def wait_for(self, ids):
        processes.eventually(
            lambda: not any(run["worker"] or run["state"] == "queued" for run in self.runs(ids))
        )

    def play(self, record, seconds, share_of_solves=0):
        with ThreadPoolExecutor(len(self.managers)) as pool:
            list(pool.map(lambda manager: manager.work(record, seconds, share_of_solves), self.managers))

    def play_busy(self, seconds):
        years = {manager.start_year(year): manager for year in YEARS for manager in self.managers}
        self.play(self.busy, seconds, SHARE_OF_SOLVES)
        still_busy = any(run["state"] == "running" for run in self.runs(years))
        for run, manager in reversed(years.items()):
            manager.visitor.post(f"/runs/{run}/cancel/")
        self.wait_for([*years, *self.busy.runs])
        if not still_busy:
            raise SystemExit("The year-long runs ended too soon to keep the workers busy. Use more managers.")

    def load_figures(self):
        months = self.runs(self.busy.runs)
        waits = [moment(run["started_at"]) - moment(run["created_at"]) for run in months] or [0]
        return {
            "Requests": len(self.idle.seconds) + len(self.busy.seconds),
            "Errors": len(self.idle.errors) + len(self.busy.errors),
            '"database is locked" in the log': self.server.output.count("database is locked"),
            "Median page, workers idle (ms)": self.idle.milliseconds(50),
            "95th percentile, workers idle (ms)": self.idle.milliseconds(95),
            "Median page, workers busy (ms)": self.busy.milliseconds(50),
            "95th percentile, workers busy (ms)": self.busy.milliseconds(95),
            "Months asked for": len(months),
            "Months planned": sum(run["state"] == "done" for run in months),
            "Median wait from click to start (ms)": 1000 * statistics.median(waits),
        }


def moment(text):
    return datetime.fromisoformat(text).timestamp()


@contextmanager
def site_of(name, checkout, sizes):
    """The checkout's own code makes its data, so the two need not share a schema."""
    with tempfile.TemporaryDirectory() as data:
        env = processes.environment(data, PYTHONPATH=str(checkout))
        command = [sys.executable, "-P", HERE / "load_data.py", json.dumps(sizes)]
        made = subprocess.run(command, env=env, cwd=checkout, stdout=subprocess.PIPE, check=True)
        with processes.Process("serve", "--port", 0, "--workers", WORKERS, env=env, cwd=checkout) as server:
            server.worker_pids(WORKERS + 1)
            yield Site(name, server, Path(data), json.loads(made.stdout))


def load_figures(sites, seconds):
    for site in sites:
        for page in site.managers[0].pages:
            site.managers[0].open(page)  # a page's first request loads its templates
    for turn in range(TURNS):
        in_order = sites[:: -1 if turn % 2 else 1]
        for site in in_order:
            site.play(site.idle, seconds / TURNS)
        for site in in_order:
            site.play_busy(seconds / TURNS)
    for site in sites:
        print(*site.idle.errors, *site.busy.errors, sep="\n", file=sys.stderr)
    return [site.load_figures() for site in sites]


def grid_figures(sites):
    acts = {
        "Grid page": lambda owner: owner.open(owner.plan),
        "An edit": Manager.edit,
        "Workbook": lambda owner: owner.open(f"{owner.plan}workbook/"),
    }
    figures = [{} for _ in sites]
    with ExitStack() as stack:
        if chromium := shutil.which("chromium"):
            acts["Grid drawn in Chromium"] = stack.enter_context(drawing(chromium, sites))
        for name, act in acts.items():
            for index, size in enumerate(GRID_SIZES):
                owners = [site.grid_owners[index] for site in sites]
                for each, seconds in zip(figures, least_seconds(act, owners), strict=True):
                    each[f"{name}, {size:,} customers (ms)"] = 1000 * seconds
    return figures


@contextmanager
def drawing(chromium, sites):
    from playwright.sync_api import sync_playwright

    def draw(owner):
        cookie = {"name": "sessionid", "value": owner.visitor.cookies["sessionid"], "url": urls[owner]}
        page.context.add_cookies([cookie])
        assert page.goto(urls[owner] + owner.plan).ok and owner.plan in page.url
        page.evaluate("new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn)))")

    urls = {owner: site.server.url for site in sites for owner in site.grid_owners}
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        yield draw


def least_seconds(act, owners):
    """The sites take turns, and each keeps its least disturbed time."""
    turns = [[seconds_of(act, owner) for owner in owners] for _ in range(REPEATS)]
    return [min(times) for times in zip(*turns, strict=True)]


def seconds_of(act, owner):
    started = time.perf_counter()
    act(owner)
    return time.perf_counter() - started


def print_table(title, sites, figures):
    is_compared = len(sites) > 1
    rows = [[title, *(site.name for site in sites), *["Ratio"] * is_compared]]
    for name in figures[0]:
        values = [each[name] for each in figures]
        ratio = f"{values[-1] / values[0]:.2f}" if name.endswith("(ms)") and values[0] else ""
        rows.append([name, *(f"{value:.0f}" for value in values), *[ratio] * is_compared])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    print(lines[0], "|---" + "|---:" * (len(rows[0]) - 1) + "|", *lines[1:], "", sep="\n")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout to compare with")
    parser.add_argument("--only", choices=["load", "grid"])
    parser.add_argument("--managers", type=whole_number(1, 100), default=20)
    parser.add_argument("--seconds", type=whole_number(5, 300), default=60)
    parser.add_argument("--customers", type=whole_number(10, 2_000), default=150)
    options = parser.parse_args()
    sizes, tables = {}, {}
    if options.only != "grid":
        sizes |= {f"m{number}": options.customers for number in range(options.managers)}
    if options.only != "load":
        sizes |= {f"grid-{size}": size for size in GRID_SIZES}
    checkouts = {"The other checkout": options.beside.resolve()} if options.beside else {}
    checkouts["This checkout"] = HERE.parents[1]
    with ExitStack() as stack:
        sites = [stack.enter_context(site_of(name, folder, sizes)) for name, folder in checkouts.items()]
        if options.only != "grid":
            title = f"{options.managers} managers, {options.seconds} s a round"
            tables[title] = load_figures(sites, options.seconds)
        if options.only != "load":
            tables["One manager"] = grid_figures(sites)
    for title, figures in tables.items():
        print_table(title, sites, figures)


if __name__ == "__main__":
    main()
