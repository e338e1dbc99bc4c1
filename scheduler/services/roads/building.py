"""Turning an OpenStreetMap file into a road network. The network in use stays until the new one is whole."""

import hashlib
import re
import secrets
import shutil
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scheduler.services.errors import Refused
from scheduler.services.roads import network
from scheduler.services.roads.network import Network
from scheduler.services.roads.programs import Programs, find_programs

ENDINGS = (".pbf", ".osm", ".osm.bz2")
STEPS = ("Reading the map", "Joining the roads", "Preparing fast routes")
JOINING_BEGINS = "Generating edge-expanded graph"
REPORT_SECONDS = 0.5


class BuildProgress(NamedTuple):
    """`percent` is OSRM's own, of whichever part of the step it is at."""

    step: int
    percent: int | None


def build(file: Path, on_progress: Callable[[BuildProgress], None]) -> Network:
    if not file.is_file():
        raise Refused(f"There is no file {file}. Give an OpenStreetMap extract, such as belgium.osm.pbf.")
    if not file.name.endswith(ENDINGS):
        raise Refused(f"{file} is not named as an OpenStreetMap file is. Give one that ends in .osm.pbf.")
    programs = find_programs()
    on_progress(BuildProgress(0, None))
    with file.open("rb") as opened:
        identity = hashlib.file_digest(opened, "sha256").hexdigest()[:32]
    for abandoned in network.roads_folder().glob("draft-*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    name = f"{identity}-{secrets.token_hex(4)}"
    draft = Network(network.roads_folder() / f"draft-{name}")
    draft.folder.mkdir(parents=True)
    try:
        extracting: list[str | Path] = [
            "--profile",
            programs.car_profile,
            "--output",
            draft.file,
            file.resolve(),
        ]
        _run(programs, "extract", extracting, draft, on_progress)
        _run(programs, "contract", [draft.file], draft, on_progress)
        built = Network(draft.folder.rename(draft.folder.with_name(network.PREFIX + name)))
    finally:
        shutil.rmtree(draft.folder, ignore_errors=True)
    network.make_current(built)
    return built


def _run(
    programs: Programs,
    name: str,
    arguments: list[str | Path],
    draft: Network,
    on_progress: Callable[[BuildProgress], None],
) -> None:
    log = draft.folder / f"{name}.log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            [programs.path(name), *arguments], stdout=output, stderr=output, env=programs.environment
        )
    try:
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(REPORT_SECONDS)
            on_progress(_progress(name, log.read_text(errors="replace")))
    finally:
        process.kill()
        process.wait()
    if process.returncode:
        raise Refused(
            f"{_why_it_failed(process.returncode, log.read_text(errors='replace'))} Nothing changed."
        )


def _progress(name: str, log: str) -> BuildProgress:
    step = 2 if name == "contract" else int(JOINING_BEGINS in log)
    latest = re.search(r"(\d+)%[\s.]*$", log[-80:])
    return BuildProgress(step, int(latest[1]) if latest else None)


def _why_it_failed(exit_code: int, log: str) -> str:
    if "bad_alloc" in log or -exit_code == getattr(signal, "SIGKILL", None):
        return "The build ran out of memory. Use a map of a smaller area, or a larger machine."
    if "no edges remaining" in log.lower():
        return "The file holds no roads that a car may use. Choose another extract."
    lines = [line for line in re.sub(r"\x1b\[\d+m|\[[^]\n]*\] ?", "", log).splitlines() if line.strip()]
    reason = lines[-1].removeprefix("  what():").strip(" .") if lines else f"exit code {exit_code}"
    return f"The map could not be built ({reason}). If the file is damaged or cut short, download it again."
