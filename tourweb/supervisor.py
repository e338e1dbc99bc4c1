"""Starts this machine's workers and router, vouches for them while they live, and replaces those that die.

The supervisor renews the leases, not the workers, because a solver can hold Python's lock for long.
"""

import logging
import secrets
import socket
import subprocess
import sys
from contextlib import suppress
from datetime import timedelta
from threading import Event
from time import monotonic

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

from scheduler.models import Run
from scheduler.services.addresses import lookup
from scheduler.services.workers import dispatch, leases
from scheduler.services.workers.execute import reconnect
from tourweb.router_keeper import RouterKeeper
from tourweb.startup import APART, end_group
from tourweb.worker_process import LEAVING_SECONDS

log = logging.getLogger(__name__)

ROUND_SECONDS = 0.5
RENEWALS_A_LEASE = 5
LONGEST_OVERRUN = timedelta(minutes=5)


def crew(count: int) -> list[Run.Length]:
    """The longest run that each worker takes, so that longer runs can never occupy them all."""
    if count < 2:
        return [Run.Length.QUICK, Run.Length.LONG] * count
    return [Run.Length.QUICK, Run.Length.MEDIUM] + [Run.Length.LONG] * (count - 1)


class Child:
    def __init__(self, longest: Run.Length) -> None:
        self.longest = longest
        self.name = f"{socket.gethostname()[:80]}-{secrets.token_hex(4)}"
        # The lease comes first, or another machine could take back the worker's first run.
        leases.renew_leases({self.name: None})
        command = [sys.executable, "-P", "-m", "tourweb.worker_process", self.name, longest]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, **APART)

    def ask_to_leave(self) -> None:
        assert self.process.stdin
        self.process.stdin.close()

    def see_off(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(LEAVING_SECONDS + 1)
        end_group(self.process)  # it may be compiling the route search


class Supervisor:
    def __init__(self, count: int) -> None:
        self._children = [Child(longest) for longest in crew(count)]
        self._lease = settings.WORKER_LEASE.total_seconds()
        self._renewed_at = self._may_bury_at = monotonic()
        self._in_trouble = False
        self._router = RouterKeeper()
        self._renew_leases()

    def watch_until(self, stopping: Event) -> None:
        try:
            while not stopping.wait(ROUND_SECONDS):
                self._make_round_safely()
        finally:
            self._stop_children()
            self._router.stop()

    def _make_round_safely(self) -> None:
        try:
            self._make_round()
        except Exception as error:
            if not self._in_trouble:
                log.error("The workers cannot be looked after for now: %s", error)
            self._in_trouble = True
            reconnect()
        else:
            if self._in_trouble:
                log.info("The workers are looked after again")
            self._in_trouble = False

    def _make_round(self) -> None:
        if self._children:  # only workers ask the router
            self._router.make_round()
        for index, child in enumerate(self._children):
            if child.process.poll() is not None:
                self._children[index] = self._replace(child)
        if monotonic() - self._renewed_at > self._lease / RENEWALS_A_LEASE:
            self._renew_leases()
            self._kill_the_stuck()
            lookup.resend_lost()
        if self._may_bury_at <= monotonic() < self._renewed_at + self._lease / 2:
            leases.bury_the_silent()
        dispatch.resend_lost()

    def _replace(self, child: Child) -> Child:
        child.ask_to_leave()
        leases.take_back(leases.held_by(child.name))
        leases.sign_off(child.name)
        log.warning("Worker %s ended with code %s; starting another", child.name, child.process.returncode)
        return Child(child.longest)

    def _renew_leases(self) -> None:
        leases.renew_leases({child.name: child.process.pid for child in self._children})
        if monotonic() - self._renewed_at > self._lease / 2:
            # Whatever held this renewal up, such as a database restart, held up other machines' too.
            self._may_bury_at = monotonic() + self._lease
        self._renewed_at = monotonic()

    def _kill_the_stuck(self) -> None:
        children = {child.name: child for child in self._children}
        for name, started_at, limit in leases.held_by(*children).values_list(
            "worker", "started_at", "time_limit"
        ):
            if started_at and timezone.now() > started_at + timedelta(seconds=limit) + LONGEST_OVERRUN:
                log.error("Worker %s is far past its run's time limit, so it is killed", name)
                children[name].process.kill()

    def _stop_children(self) -> None:
        for child in self._children:
            child.ask_to_leave()
        for child in self._children:
            child.see_off()
        names = [child.name for child in self._children]
        with suppress(DatabaseError):
            leases.hand_back(leases.held_by(*names))
            leases.sign_off(*names)
        connection.close()
