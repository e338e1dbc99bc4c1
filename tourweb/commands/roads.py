"""`tourweb roads`: build the road network that `tourweb serve` routes on."""

import argparse
import signal
import sys
from pathlib import Path
from time import monotonic

from django.conf import settings

from scheduler.services.roads import building, network
from scheduler.services.roads.building import STEPS, BuildProgress
from tourweb import startup

QUIET_SECONDS = 30  # between the lines of one step, where a line cannot be written over


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument("file", nargs="?", type=Path, metavar="FILE.osm.pbf", help="an OpenStreetMap extract")
    choice.add_argument("--remove", action="store_true", help="delete the network, and plan on estimates")
    choice.add_argument(
        "--forget",
        action="store_true",
        help="ask the router afresh from now on, as after its map has changed",
    )


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    if arguments.forget:
        _forget()
    elif arguments.remove:
        if network.current():
            network.make_current(None)
        print("There is no road network now. Existing plans keep their distances.")
    else:
        _build(arguments.file)
    return 0


def _forget() -> None:
    from scheduler.services.installation.upgrades import prepare_database
    from scheduler.services.roads import tables

    prepare_database()
    tables.forget()
    print("New plans will ask the router afresh. Existing plans keep their distances.")


def _build(file: Path) -> None:
    # As on Ctrl-C, so that OSRM is stopped and its half-made files go.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    meter = Meter()
    try:
        built = building.build(file, meter.show)
    finally:
        meter.end_line()
    megabytes = sum(each.stat().st_size for each in built.folder.iterdir()) / 1e6
    print(f"The road network is ready, in {built.folder.parent} ({megabytes:,.0f} MB).")
    if settings.ROUTER_URL:
        print("TOURWEB_ROUTER_URL is set, and plans use that server. Unset it to use this network.")
    else:
        print("New plans use it. A running Tourweb takes it up without a restart.")


class Meter:
    """A line for each step. On a terminal it is kept up to date in place."""

    def __init__(self) -> None:
        self._started = self._shown_at = monotonic()
        self._step: int | None = None
        self._is_terminal = sys.stdout.isatty()

    def show(self, progress: BuildProgress) -> None:
        is_new = progress.step != self._step
        if not (is_new or self._is_terminal or monotonic() - self._shown_at > QUIET_SECONDS):
            return
        if is_new:
            self.end_line()
        self._step, self._shown_at = progress.step, monotonic()
        minutes, seconds = divmod(round(self._shown_at - self._started), 60)
        line = f"[{minutes}:{seconds:02}] {progress.step + 1} of {len(STEPS)}: {STEPS[progress.step]}"
        if progress.percent not in (None, 100):
            line += f" (this pass {progress.percent}%)"
        print(
            f"\r{line:<64}" if self._is_terminal else line, end="" if self._is_terminal else "\n", flush=True
        )

    def end_line(self) -> None:
        if self._is_terminal and self._step is not None:
            print()
