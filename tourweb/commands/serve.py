"""`tourweb serve`: the site in this process, and workers beside it."""

import argparse
import gc
import socket
import sys
import threading
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.urls import reverse
from waitress.server import create_server

from scheduler.services.errors import Refused
from tourweb import startup

THREADS = 8
MOST_CONNECTIONS = 400
# A connection is an open file, and so is a large upload or reply on it. The rest are databases and pipes.
FILES_A_CONNECTION, OTHER_FILES = 3, 64
MOST_REQUEST_BYTES = 128 * 2**20
EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", metavar="H", help="0.0.0.0 lets other machines in (default: 127.0.0.1)"
    )
    parser.add_argument(
        "--port", type=startup.whole_number(0, 65535), default=8000, metavar="N", help="default: 8000"
    )
    startup.add_workers_argument(parser, least=0)


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from scheduler.services.installation.upgrades import prepare_database
    from tourweb.supervisor import Supervisor

    listener = _listen(arguments.host, arguments.port)
    prepare_database()
    call_command("clearsessions")
    server = _web_server(listener, arguments.host)
    _spare_the_collector()
    stopping = threading.Event()
    startup.on_stop_signal(stopping.set)
    supervisor = Supervisor(arguments.workers)
    threading.Thread(target=server.run, name="web", daemon=True).start()
    print(_greeting(arguments.host, listener.getsockname()[1]), flush=True)
    supervisor.watch_until(stopping)
    server.task_dispatcher.shutdown()
    return 0


def _spare_the_collector() -> None:
    """A grid page makes many short-lived objects, and each full collection would walk all of Django again."""
    gc.freeze()
    gc.set_threshold(50_000)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise Refused(
            f"Cannot listen on {host}, port {port}: {error.strerror}. "
            "Stop whatever uses it, or choose another with --host and --port."
        ) from error


def _web_server(listener: socket.socket, host: str) -> Any:
    from tourweb.wsgi import application

    if not settings.PUBLIC_URL and host not in ("127.0.0.1", "localhost", "::1"):
        # Other machines know this one by names and addresses that it cannot list.
        settings.ALLOWED_HOSTS = ["*"]
    loopback = "::1" if listener.family == socket.AF_INET6 else "127.0.0.1"
    proxy: dict[str, Any] = {
        "trusted_proxy": loopback if settings.TRUSTED_PROXY == "localhost" else settings.TRUSTED_PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    return create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        ident="Tourweb",
        connection_limit=_room_for_connections(),
        asyncore_use_poll=True,  # select() fails on a file whose number is above 1,023
        max_request_body_size=MOST_REQUEST_BYTES,
        **(proxy if settings.PUBLIC_URL else {}),
    )


def _room_for_connections() -> int:
    """macOS starts a program with 256 open files. Ask for more, and take no more connections than fit."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource

    wanted = MOST_CONNECTIONS * FILES_A_CONNECTION + OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (wanted if each == resource.RLIM_INFINITY else min(each, wanted) for each in limits)
    if allowed < most:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            allowed = most
    return max(THREADS, (allowed - OTHER_FILES) // FILES_A_CONNECTION)


def _greeting(host: str, port: int) -> str:
    from scheduler.services.company.accounts import welcome_token

    shown = "127.0.0.1" if host == "0.0.0.0" else "::1" if host == "::" else host
    site = settings.PUBLIC_URL or (f"http://[{shown}]:{port}" if ":" in shown else f"http://{shown}:{port}")
    lines = [f"Tourweb is running at {site}/ (Ctrl-C stops it)", startup.where_the_data_is()]
    if settings.TIME_ZONE_IS_GUESSED:
        lines.append(
            f"This machine's time zone has no name, so Tourweb uses {settings.TIME_ZONE}, which shows the "
            "same time. Set TOURWEB_TIME_ZONE to your own."
        )
    if host in EVERY_ADDRESS and not settings.PUBLIC_URL:
        lines.append(f"Other machines reach it on port {port} of this one, without encryption.")
    if token := welcome_token():
        link = site + reverse("welcome", args=[token])
        lines += ["", "Open this link to create the admin account. It works once.", f"  {link}"]
    return "\n".join(["", *lines, ""])
