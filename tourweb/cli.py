"""The `tourweb` command. Each subcommand is a module of `tourweb.commands`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from scheduler.engine.solver_missing import SolverMissing

COMMANDS = {
    "serve": "start the web site and its background workers",
    "worker": "start background workers alone",
    "solve": "plan a problem file, with no database",
    "read-customers": "print what a customer spreadsheet holds, with no database",
    "roads": "build the road network from an OpenStreetMap file",
    "token": "make an API token for a user, and print it",
    "backup": "write all data to one file",
    "restore": "load a backup",
    "manage": "run one of Django's commands",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="tourweb", description="Plan field executives' customer visits.")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        # Only the chosen command is imported, so `solve` never pays for loading Django.
        if words[:1] == [name]:
            command = import_module(f"tourweb.commands.{name.replace('-', '_')}")
            command.add_arguments(subparser)
            subparser.set_defaults(run=command.run)
    arguments = parser.parse_args(words)
    try:
        exit_code: int = arguments.run(arguments)
    except SolverMissing as error:
        parser.exit(1, f"tourweb: {error}\n")
    return exit_code
