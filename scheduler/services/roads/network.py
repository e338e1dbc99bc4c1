"""The road network that `tourweb roads` built into the data folder."""

import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings

LOOPBACK = "127.0.0.1"
TABLE_LIMIT = 250
PREFIX = "network-"


@dataclass(frozen=True)
class Network:
    """Its folder is named `network-IDENTITY-ANYTHING`. One map file always gives one identity."""

    folder: Path

    @property
    def identity(self) -> str:
        return self.folder.name.split("-")[1]

    @property
    def file(self) -> Path:
        """The name that OSRM's files share."""
        return self.folder / "map.osrm"

    @property
    def port(self) -> int | None:
        """Where a router serves it now."""
        try:
            return int((self.folder / "port").read_text())
        except (OSError, ValueError):
            return None

    def announce(self, port: int | None) -> None:
        with suppress(FileNotFoundError):  # a newer network has replaced this one
            (self.folder / "port").write_text(str(port or ""))


def roads_folder() -> Path:
    return Path(settings.DATA_DIR) / "roads"


def current() -> Network | None:
    try:
        folder = roads_folder() / (roads_folder() / "current").read_text().strip()
    except (OSError, ValueError):
        return None
    return Network(folder) if folder.name.startswith(PREFIX) and folder.is_dir() else None


def make_current(built: Network | None) -> None:
    """In one step, so that a running server sees the old network or the new. The old is then deleted."""
    draft = roads_folder() / "next"
    draft.write_text(built.folder.name if built else "")
    draft.replace(roads_folder() / "current")
    for folder in roads_folder().glob(f"{PREFIX}*"):
        if built is None or folder != built.folder:
            shutil.rmtree(folder, ignore_errors=True)
