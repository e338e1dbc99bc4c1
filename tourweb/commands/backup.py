"""`tourweb backup FILE`."""

import argparse
from pathlib import Path

from tourweb import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="an earlier backup of this name is replaced")


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from scheduler.services.installation.backups import back_up

    back_up(arguments.file)
    print(f"Backed up to {arguments.file}")
    return 0
