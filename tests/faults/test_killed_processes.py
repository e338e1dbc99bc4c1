import os
import signal
from datetime import timedelta

import pytest
from django.db.models import F

from scheduler.models import Plan, Run, Worker
from scheduler.services.workers import leases
from tests.faults.conftest import ended, held, once
from tests.processes import eventually, is_running


def pid_of(run):
    return eventually(lambda: Worker.objects.get(name=run.worker).pid)


def test_a_killed_or_stuck_workers_run_is_taken_up_again_and_stores_one_plan(company):
    company.serve()
    run = held(company.queue_run("HELD"))
    os.kill(pid_of(run), signal.SIGKILL)
    assert held(run, tries=2).worker != run.worker
    Run.objects.update(started_at=F("started_at") - timedelta(hours=1))
    held(run, tries=3)
    company.gate.touch()
    assert (ended(run).state, Plan.objects.count()) == ("done", 1)


def test_a_run_that_keeps_killing_its_worker_fails_with_a_message(company):
    site = company.serve()
    run = ended(company.queue_run("FATAL"))
    assert (run.state, run.tries, run.plans.count()) == ("failed", 3, 0)
    assert leases.KEPT_DYING in company.visit(site).get(run.get_absolute_url()).text
    assert ended(company.queue_run()).state == "done"


def test_a_run_outlives_a_kill_of_the_server_and_all_its_workers(company):
    site = company.serve()
    run = held(company.queue_run("HELD"))
    pids = [site.popen.pid, *site.worker_pids(2)]
    # Stopped first, so that none of them can react to another's death.
    for blow in (signal.SIGSTOP, signal.SIGKILL):
        for pid in pids:
            os.kill(pid, blow)
    assert Run.objects.get().state == "running"
    company.gate.touch()
    company.serve(TOURWEB_LEASE_SECONDS="4")
    run = ended(run)
    assert (run.state, run.tries, Plan.objects.count()) == ("done", 2, 1)


@pytest.mark.parametrize(("blow", "exit_code"), [("SIGINT", 0), ("SIGTERM", 0), ("SIGKILL", -9)])
def test_however_the_server_ends_its_workers_leave_and_hand_their_runs_back(company, blow, exit_code):
    site = company.serve()
    run = held(company.queue_run("HELD"))
    workers = site.worker_pids(2)
    assert all(os.getpriority(os.PRIO_PROCESS, pid) > os.getpriority(os.PRIO_PROCESS, 0) for pid in workers)
    assert site.stop(getattr(signal, blow)) == exit_code
    eventually(lambda: not any(map(is_running, workers)))
    assert once(run, state="queued").tries == 0
    assert not Worker.objects.exists()
    assert "Traceback" not in site.output
