"""Real processes on the test's own database, so that a test makes and reads rows as usual."""

import os
from contextlib import ExitStack
from datetime import date
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connection
from django.test import Client

from scheduler.models import Run
from scheduler.services.planning.start import plan_period
from scheduler.services.plans.build_problem import Region
from tests import factories, postgres, processes
from tests.visitor import Visitor

MONTH = (date(2027, 3, 1), date(2027, 3, 31))
HOOKS = Path(__file__).parent / "hooks"


class Company:
    def __init__(self, folder, stack):
        self._folder, self._stack, self._numbers = folder, stack, count(1)
        self.manager = factories.manager("meera")
        # The tests' own quick hasher is unknown to a real server.
        self.manager.password = PBKDF2PasswordHasher().encode(factories.PASSWORD, "salt", iterations=1)
        self.manager.save()
        self.gate = folder / "gate"

    def environment(self, **variables):
        """Another machine on PostgreSQL, with a disk of its own; the same machine on SQLite."""
        data = self._folder / f"data-{next(self._numbers)}"
        shared = {
            "PYTHONPATH": os.pathsep.join(filter(None, [str(HOOKS), os.environ.get("PYTHONPATH")])),
            "GATE": str(self.gate),
            "TOURWEB_SECRET_KEY": settings.SECRET_KEY,
        }
        name = connection.settings_dict["NAME"]
        if connection.vendor == "postgresql":
            shared["DATABASE_URL"] = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
        else:
            data.mkdir()
            (data / "tourweb.sqlite3").symlink_to(name)
            (data / "queue.sqlite3").symlink_to(settings.DATA_DIR / "queue.sqlite3")
        return processes.environment(data, **shared | variables)

    def start(self, *words, **variables):
        return self._stack.enter_context(processes.Process(*words, env=self.environment(**variables)))

    def serve(self, workers=1, **variables):
        return self.start("serve", "--port", 0, "--workers", workers, **variables)

    def visit(self, site):
        client = Client()
        client.force_login(self.manager)
        return Visitor(site.url, {name: cookie.value for name, cookie in client.cookies.items()})

    def executive(self, prefix="C", customers=6):
        number = next(self._numbers)
        executive = factories.executive(self.manager, name=f"Executive {number}")
        factories.customers(executive, customers, prefix=f"{prefix}{number}-")
        return executive

    def queue_run(self, prefix="C", span=MONTH, search=None, customers=6):
        region = Region(self.executive(prefix, customers), *span)
        return plan_period(self.manager, region, region.usual_choices(), search)


@pytest.fixture
def cluster():
    """A PostgreSQL server that this test alone uses, and may stop."""
    if not postgres.programs():
        missing = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        missing("PostgreSQL's server programs are not installed.")
    with postgres.running_cluster() as server:
        yield server


@pytest.fixture
def company(empty_lanes, tmp_path):
    with ExitStack() as stack:
        yield Company(tmp_path, stack)


def once(run, **lookups):
    """The run as stored, as soon as it matches."""
    return processes.eventually(lambda: Run.objects.filter(pk=run.pk, **lookups).first())


def held(run, **lookups):
    return once(run, state="running", progress__stage="Held", **lookups)


def ended(run):
    return once(run, finished_at__isnull=False, worker="")


def form_for(executive):
    return {
        "executive": executive.pk,
        "month": "2027-03",
        "min_per_day": 0,
        "max_per_day": 8,
        "mode": "weighted",
        "method": "auto",
        "time_limit": 30,
    }
