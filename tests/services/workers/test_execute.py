"""One try at a run, with a stand-in for the solver wherever the order of events matters."""

import threading
from datetime import date, timedelta

import pytest
from django.db import OperationalError
from django.db.models import F

from scheduler.engine import ProblemError, Progress
from scheduler.models import Period, Run, Worker
from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import plan_period
from scheduler.services.plans.build_problem import Region
from scheduler.services.workers import dispatch, execute, leases, solving
from tests import factories
from tests.processes import eventually

SOLVE_RUN = solving.solve_run


@pytest.fixture
def run(manager, executive, monkeypatch):
    monkeypatch.setattr(execute, "REPORT_SECONDS", 0.01)
    factories.customers(executive, 3)
    region = Region(executive, *month_of(factories.MARCH))
    return plan_period(manager, region, region.usual_choices())


@pytest.fixture
def solve_with(run, monkeypatch):
    def solve_with(solver):
        monkeypatch.setattr(solving, "solve_run", solver)
        return factories.finish(run)

    return solve_with


@pytest.fixture
def in_mid_solve(solve_with, monkeypatch):
    """Do something once the solver's reports are written. The solver ends when it is told to stop."""

    def in_mid_solve(act, reports=()):
        reported, acted = threading.Event(), threading.Event()
        write_report = execute.Attempt._report

        def report_then_act(attempt):
            is_due = reported.is_set() and not acted.is_set()
            write_report(attempt)
            if is_due:
                acted.set()
                act()

        def solver(run, on_progress, should_stop):
            solved = SOLVE_RUN(run, lambda progress: None, lambda: False)
            for report in reports:
                on_progress(report)
            reported.set()
            eventually(should_stop)
            return solved

        monkeypatch.setattr(execute.Attempt, "_report", report_then_act)
        return solve_with(solver)

    return in_mid_solve


def test_a_run_is_solved_once_however_often_it_is_sent(run):
    factories.finish(run)
    run = factories.finish(run)
    assert (run.state, run.tries, run.worker, run.plans.count()) == ("done", 1, "", 1)
    assert run.created_at <= run.started_at <= run.finished_at


def test_progress_and_an_early_plan_show_while_the_search_goes_on(run, in_mid_solve):
    seen = []
    reports = [
        Progress("Spacing", 9, 9, 120.0, {date(2027, 3, 1): ("C001",)}, proven=True),
        Progress("Travel", 9, 9, 80.0, proven=True),
    ]
    ended = in_mid_solve(lambda: (seen.append(Run.objects.get()), dispatch.cancel(run)), reports)
    assert seen[0].early_visits == {"2027-03-01": ["C001"]}
    assert seen[0].progress == {
        "stage": "Travel",
        "objective": 9,
        "bound": 9,
        "distance_km": 80.0,
        "first_distance_km": 120.0,
        "proven": True,
        "reasons": [],
    }
    assert ended.early_visits is None


def test_a_cancel_keeps_the_best_plan_so_far_without_choosing_it(run, in_mid_solve):
    stopping = []
    ended = in_mid_solve(lambda: (dispatch.cancel(run), stopping.append(Run.objects.get().is_stopping)))
    assert (stopping, ended.is_stopping) == ([True], False)
    assert (ended.state, ended.plans.count(), ended.period.current) == ("cancelled", 1, None)


def test_a_worker_that_lost_its_claim_stores_nothing(run, in_mid_solve):
    def lose_claim():
        leases.take_back(leases.held_by_anyone())
        leases.claim(run.pk, "another")

    ended = in_mid_solve(lose_claim)
    assert (ended.state, ended.worker, ended.plans.count()) == ("running", "another", 0)


def test_a_worker_that_leaves_hands_the_run_back_with_no_try_spent(in_mid_solve, monkeypatch):
    monkeypatch.setattr(execute.this_worker, "leaving", leaving := threading.Event())
    ended = in_mid_solve(leaving.set)
    assert (ended.state, ended.tries, ended.worker, ended.plans.count()) == ("queued", 0, "", 0)


def test_a_period_deleted_in_mid_solve_ends_the_try_quietly(in_mid_solve, caplog):
    with pytest.raises(Run.DoesNotExist):
        in_mid_solve(lambda: Period.objects.all().delete())
    assert "crashed" not in caplog.text


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (ProblemError("The paper's model has no pins."), "The paper's model has no pins."),
        (MemoryError(), execute.CRASHED),
        (OperationalError("from inside the solver"), execute.CRASHED),
    ],
)
def test_an_error_fails_the_run_with_a_plain_message(solve_with, error, message):
    def solver(*arguments):
        raise error

    ended = solve_with(solver)
    assert (ended.state, ended.error, ended.worker) == ("failed", message, "")


@pytest.mark.parametrize(
    ("error", "state", "plans"), [(KeyError("a fault"), "failed", 0), (OperationalError("gone"), "done", 1)]
)
def test_storing_is_all_or_nothing_and_waits_for_the_database(run, monkeypatch, error, state, plans):
    store = solving.store

    def store_then_fail_once(*arguments):
        monkeypatch.setattr(solving, "store", store)
        store(*arguments)
        raise error

    monkeypatch.setattr(solving, "store", store_then_fail_once)
    ended = factories.finish(run)
    assert (ended.state, ended.plans.count()) == (state, plans)


def test_only_a_silent_worker_loses_its_run(run, settings):
    leases.renew_leases({"one": 1, "two": 2})
    leases.claim(run.pk, "one")
    leases.bury_the_silent()
    assert Run.objects.get().worker == "one"
    Worker.objects.filter(name="one").update(
        seen_at=F("seen_at") - settings.WORKER_LEASE - timedelta(seconds=1)
    )
    leases.bury_the_silent()
    assert Run.objects.values_list("state", "worker", "tries").get() == ("queued", "", 1)
    assert Worker.objects.get().name == "two"


def test_a_cancelled_run_stays_cancelled_when_its_worker_dies(run):
    leases.claim(run.pk, "one")
    dispatch.cancel(run)
    leases.bury_the_silent()
    assert Run.objects.values_list("state", "worker").get() == ("cancelled", "")
