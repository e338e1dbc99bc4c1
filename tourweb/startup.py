"""What the commands that use the database have in common."""

import argparse
import io
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from threading import Thread
from typing import Any

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError
from django.db import Error as DatabaseError
from django.db import connection

from scheduler.services.errors import Refused

Command = Callable[[argparse.Namespace], int]
MOST_WORKERS = 64

# A group of its own keeps Ctrl-C from a worker's solver, which would take it for the end of the search.
APART: dict[str, Any] = {"process_group": 0}
if sys.platform == "win32":
    APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS}


def end_group(leader: subprocess.Popen[bytes]) -> None:
    """Kill a process that was started `APART`, and whatever it has left running."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)
    leader.kill()
    leader.wait()


def choose_settings() -> None:
    # Not setdefault: a shell that was set up for another Django project must not lend its settings.
    os.environ["DJANGO_SETTINGS_MODULE"] = "tourweb.settings"


def load_django() -> None:
    os.umask(0o077)  # The database holds password hashes, and the secret key.
    choose_settings()
    django.setup()


def with_plain_errors(command: Command) -> Command:
    """What an operator can put right ends in one message and exit code 1, not a traceback."""

    @wraps(command)
    def run(arguments: argparse.Namespace) -> int:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A path may hold letters that the console's code page lacks.
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return command(arguments)
        except (Refused, ImproperlyConfigured, CommandError, OSError) as error:
            print(f"tourweb: {error}", file=sys.stderr)
        except DatabaseError as error:
            print(f"tourweb: {error}\nCheck DATABASE_URL, or the folder TOURWEB_DATA.", file=sys.stderr)
        except KeyboardInterrupt:
            return 130
        return 1

    return run


def on_stop_signal(stop: Callable[[], None]) -> None:
    """In a thread, because the code that a signal interrupts may hold the very lock that `stop` needs."""
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, frame: Thread(target=stop).start())


def where_the_data_is() -> str:
    if connection.vendor == "sqlite":
        return f"Its data is in {settings.DATA_DIR}"
    return f"Its data is in the PostgreSQL database {connection.settings_dict['NAME']}"


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return parse


def add_workers_argument(parser: argparse.ArgumentParser, least: int) -> None:
    parser.add_argument(
        "--workers",
        type=whole_number(least, MOST_WORKERS),
        default=min(4, max(2, (os.cpu_count() or 1) - 1)),
        metavar="N",
        help="how many workers to start (default: %(default)s); one more is added for quick runs",
    )
