"""Where the compiled route search is kept between runs."""

import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

HERE = Path(__file__).parent
DONE = "done"  # a file that marks the cache as whole
# The compiled code holds constants from the last three of these.
SOURCES = ("compiled/*.py", "records.py", "../distance.py", "../times.py")


@cache
def cache_folder() -> Path | None:
    """A folder named after all that the compiled code depends on: one that has it, or can be given it."""
    name = f"route-search-{_fingerprint()}"
    chosen = [Path(folder, name) for folder in [os.environ.get("NUMBA_CACHE_DIR")] if folder]
    for folders in (chosen, [parent / name for parent in _usual_parents()]):
        if folder := next(filter(is_filled, folders), None) or next(filter(_can_be_written, folders), None):
            return folder
    return None


def is_filled(folder: Path) -> bool:
    return os.access(folder / DONE, os.R_OK)


def _can_be_written(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _fingerprint() -> str:
    from importlib.metadata import version  # slow to import, and a month with no travel needs none of this

    digest = sha256(f"{sys.version} {_processor()} {version('numba')}".encode())
    for pattern in SOURCES:
        for file in sorted(HERE.glob(pattern)):
            digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def _processor() -> str:
    """The code is compiled for this very model, and an image may be built on another."""
    with suppress(OSError):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        return str(
            sorted(
                {line for line in lines if line.startswith(("model name", "flags", "Features", "CPU part"))}
            )
        )
    return f"{platform.machine()} {platform.processor()}"


def _usual_parents() -> Iterator[Path]:
    yield HERE / "__pycache__"
    of_the_user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    with suppress(RuntimeError):  # a user with no home
        yield Path(of_the_user).expanduser() / "tourweb"
    yield from _private_temporary_folder()


def _private_temporary_folder() -> Iterator[Path]:
    """What is cached gets run, so a folder that another user could write to will not do."""
    if sys.platform == "win32":
        return
    try:
        folder = Path(tempfile.gettempdir(), f"tourweb-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return
    if status.st_uid == os.getuid() and not status.st_mode & 0o022:
        yield folder
