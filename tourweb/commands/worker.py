"""`tourweb worker`: workers with no site, on any machine that reaches the database."""

import argparse
import threading

from tourweb import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    startup.add_workers_argument(parser, least=1)


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from scheduler.services.installation.upgrades import prepare_database
    from tourweb.supervisor import Supervisor

    prepare_database()
    stopping = threading.Event()
    startup.on_stop_signal(stopping.set)
    supervisor = Supervisor(arguments.workers)
    print(f"Tourweb is waiting for runs (Ctrl-C stops it)\n{startup.where_the_data_is()}", flush=True)
    supervisor.watch_until(stopping)
    return 0
