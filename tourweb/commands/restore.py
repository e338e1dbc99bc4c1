"""`tourweb restore FILE`."""

import argparse
from pathlib import Path

from tourweb import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `tourweb backup` wrote")
    parser.add_argument(
        "--overwrite", action="store_true", help="replace the data that is here, after keeping a copy of it"
    )
    parser.add_argument(
        "--keep-links",
        action="store_true",
        help="keep all the backup's calendar links; only if none was revoked since, as when moving",
    )


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from scheduler.services.installation.backups import restore

    restored = restore(arguments.file, overwrite=arguments.overwrite, keep_links=arguments.keep_links)
    if restored.safety_copy:
        print(f"The data that was here is kept in {restored.safety_copy}")
    if restored.ended_links:
        print(
            f"Calendar links ended, in case they were revoked after the backup: {restored.ended_links}. "
            "If none was, restore again with --overwrite --keep-links."
        )
    print(f"Restored {arguments.file}")
    return 0
