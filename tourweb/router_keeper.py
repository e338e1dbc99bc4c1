"""Keeps osrm-routed running on the network that `tourweb roads` built, on loopback only."""

import logging
import os
import socket
import subprocess
import sys
from time import monotonic

from django.conf import settings

from scheduler.services.errors import Refused
from scheduler.services.roads import network
from scheduler.services.roads.network import LOOPBACK, TABLE_LIMIT, Network
from scheduler.services.roads.programs import Programs, find_programs
from tourweb.startup import APART, end_group

log = logging.getLogger(__name__)

LONGEST_PAUSE = 60  # seconds between tries at a router that never comes up
THREADS = min(4, os.cpu_count() or 1)


class RouterProcess:
    def __init__(self, programs: Programs, served: Network) -> None:
        self.served, self.port, self.is_ready = served, _free_port(), False
        options = [f"--ip={LOOPBACK}", f"--port={self.port}", f"--max-table-size={TABLE_LIMIT}"]
        # Mapped files need memory only for the roads in use. At INFO it would log customers' places.
        options += [f"--threads={THREADS}", "--mmap=1", "--verbosity=WARNING"]
        router = [str(programs.path("routed")), *options, str(served.file)]
        tethered = [sys.executable, "-P", "-m", "tourweb.tether", *router]
        self.process = subprocess.Popen(tethered, stdin=subprocess.PIPE, env=programs.environment, **APART)

    def announce_once_listening(self) -> None:
        """Another supervisor on this data folder may have withdrawn its own port since."""
        if not self.is_ready and _is_listening(self.port):
            self.is_ready = True
            self.served.announce(self.port)
            log.info("The router is ready on %s:%s, under process %s", LOOPBACK, self.port, self.process.pid)
        elif self.is_ready and self.served.port is None:
            self.served.announce(self.port)

    def stop(self) -> None:
        if self.served.port == self.port:
            self.served.announce(None)
        assert self.process.stdin
        self.process.stdin.close()
        if self.process.wait() < 0:
            end_group(self.process)  # the tether was killed, and could not take the router with it


class RouterKeeper:
    def __init__(self) -> None:
        self._router: RouterProcess | None = None
        self._wanted: Network | None = None
        self._pause = self._try_at = 0.0

    def make_round(self) -> None:
        wanted = None if settings.ROUTER_URL else network.current()
        if wanted != self._wanted:
            self.stop()
            self._wanted, self._pause, self._try_at = wanted, 0, 0
        if self._router and self._router.process.poll() is not None:
            self._bury(self._router)
        if wanted and not self._router and monotonic() >= self._try_at:
            self._start(wanted)
        if self._router:
            self._router.announce_once_listening()

    def stop(self) -> None:
        if self._router:
            self._router.stop()
        self._router = None

    def _start(self, wanted: Network) -> None:
        try:
            self._router = RouterProcess(find_programs(), wanted)
        except (Refused, OSError) as error:
            if not self._pause:
                log.error("Plans are made on estimates. %s", error)
            self._wait_longer()

    def _bury(self, router: RouterProcess) -> None:
        self.stop()
        if router.is_ready:
            self._pause = 0
            log.warning("The router ended with code %s; starting another", router.process.returncode)
        else:
            self._wait_longer()
            log.error("The router did not start. If OSRM was upgraded, run `tourweb roads` again.")

    def _wait_longer(self) -> None:
        self._pause = min(LONGEST_PAUSE, 2 * self._pause + 1)
        self._try_at = monotonic() + self._pause


def _free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


def _is_listening(port: int) -> bool:
    try:
        socket.create_connection((LOOPBACK, port), timeout=0.2).close()
    except OSError:
        return False
    return True
