"""`tourweb restore FILE`."""

import argparse
from pathlib import Path

from tourweb import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `tourweb backup` wrote")
    parser.add_argument(
        "--overwrite", action="store_true", help="replace the data that is here, after keeping a copy of it"
    )


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from scheduler.services.installation.backups import restore

    if replaced := restore(arguments.file, overwrite=arguments.overwrite):
        print(f"The data that was here is kept in {replaced}")
    print(f"Restored {arguments.file}")
    return 0
