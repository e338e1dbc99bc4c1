"""Which router this machine asks: the one that an admin named, or else the one that Tourweb runs."""

from collections.abc import Mapping
from time import monotonic, sleep

from django.conf import settings

from scheduler.services.errors import Refused
from scheduler.services.json_server import JsonServer, Reply
from scheduler.services.roads import network
from scheduler.services.roads.osrm import REPLY_SECONDS, Router, RouterAway, RouterSlow, RouterTrouble
from scheduler.services.roads.programs import find_programs

STARTING_SECONDS = 20


def current_router() -> Router | None:
    if settings.ROUTER_URL:
        return Router(settings.ROUTER_URL)
    built = network.current()
    return OwnRouter(built) if built else None


class OwnRouter(Router):
    """It may be starting, or changing to a new map, so it is worth a short wait."""

    def __init__(self, built: network.Network) -> None:
        self.network, self.limit, self._built = built.identity, network.TABLE_LIMIT, built

    def _get(self, path: str, options: Mapping[str, str]) -> Reply:
        deadline = monotonic() + STARTING_SECONDS
        while (reply := self._try(path, options)) is None:
            try:
                find_programs()
            except Refused as error:
                raise RouterTrouble("The router is not installed on the server.") from error
            if monotonic() > deadline:
                raise RouterSlow("The router is not running.")
            sleep(0.2)
        return reply

    def _try(self, path: str, options: Mapping[str, str]) -> Reply | None:
        if (port := self._built.port) is None:
            return None
        self._server = JsonServer(f"http://{network.LOOPBACK}:{port}", REPLY_SECONDS)
        try:
            return super()._get(path, options)
        except RouterAway:
            return None
