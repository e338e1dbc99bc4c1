"""Finding OSRM's programs, which come in the osrm-bindings package."""

import os
import shlex
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from scheduler.services.errors import Refused

REQUIREMENT = "osrm-bindings>=26.10,<27"
# The package's wheels are marked for Python 3.12, but the programs in them need no Python at all.
# So on 3.11 it is unpacked here, outside the import path.
UNPACKED = Path(sys.prefix) / "osrm-bindings"
UNPACKING = ("--python-version", "3.12", "--only-binary", ":all:", "--no-deps", "--target")


@dataclass(frozen=True)
class Programs:
    package: Path

    def path(self, name: str) -> Path:
        return self.package / "bin" / (f"osrm-{name}.exe" if sys.platform == "win32" else f"osrm-{name}")

    @property
    def car_profile(self) -> Path:
        return self.package / "share" / "profiles" / "car.lua"

    @property
    def environment(self) -> dict[str, str]:
        """On Windows the programs look for the package's DLLs on the path."""
        libraries = self.package.with_name("osrm_bindings.libs")
        return {**os.environ, "PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}"}


def find_programs() -> Programs:
    installed = find_spec("osrm")
    folders = list(installed.submodule_search_locations or ()) if installed else []
    for package in (*map(Path, folders), UNPACKED / "osrm"):
        if Programs(package).path("routed").is_file():
            return Programs(package)
    raise Refused(f"Roads need OSRM's programs. Install them with: {_install_command()}")


def _install_command() -> str:
    options = () if sys.version_info >= (3, 12) else (*UNPACKING, str(UNPACKED))
    words = [sys.executable, "-m", "pip", "install", *options]
    return f'{" ".join(words) if sys.platform == "win32" else shlex.join(words)} "{REQUIREMENT}"'
