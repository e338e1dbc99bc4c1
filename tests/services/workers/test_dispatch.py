from dataclasses import replace
from datetime import date, timedelta

import pytest

from scheduler.models import Batch, Run
from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import SearchSettings, plan_period
from scheduler.services.plans.build_problem import Region
from scheduler.services.workers import dispatch, jobs, leases
from scheduler.services.workers.queues import all_lanes, lane
from tests import factories

QUICK, MEDIUM, LONG = Run.Length
MARCH, APRIL, MAY = (month_of(date(2027, month, 1)) for month in (3, 4, 5))
called_with = []


def note_call(row_id):
    called_with.append(row_id)


@pytest.fixture
def start(manager, executive, django_capture_on_commit_callbacks):
    factories.customers(executive, 3)
    for each in all_lanes():
        each.clear()

    def start(span=MARCH, search=None, batch=None):
        region = Region(executive, *span)
        with django_capture_on_commit_callbacks(execute=True):
            return plan_period(manager, region, region.usual_choices(), search, batch)

    return start


def state_of(run):
    return Run.objects.get(pk=run.pk).state


@pytest.mark.parametrize(
    ("span", "changes", "length"),
    [
        (MARCH, {}, QUICK),
        (MARCH, {"alternatives": 2}, MEDIUM),
        (MARCH, {"method": "heuristic"}, MEDIUM),
        (MARCH, {"method": "paper"}, LONG),
        (MARCH, {"time_limit": 31}, LONG),
        ((MARCH[0], MAY[1]), {}, LONG),
    ],
)
def test_a_run_goes_to_the_lane_for_its_length(start, span, changes, length):
    start(span, replace(SearchSettings(), **changes))
    assert [each for each in Run.Length if not lane(each).is_empty()] == [length]


def test_a_month_with_travel_is_not_quick(start, executive):
    executive.location = (22.5, 88.3)
    assert start().length == MEDIUM


def test_a_month_with_a_clock_is_not_quick(start, executive):
    executive.workday = "09:00-18:00"
    assert start().length == MEDIUM


def test_a_month_with_areas_is_not_quick(start, executive):
    executive.customers.update(area="Lakeside")
    assert start().length == MEDIUM


def test_a_month_of_very_many_customers_is_not_quick(start, monkeypatch):
    monkeypatch.setattr(dispatch, "MOST_QUICK_CUSTOMERS", 2)
    assert start().length == MEDIUM


def test_nothing_is_sent_before_the_commit(start, manager, executive):
    region = Region(executive, *MARCH)
    plan_period(manager, region, region.usual_choices())
    assert lane(QUICK).is_empty()


def test_a_single_run_goes_ahead_of_a_teams(start):
    of_team = start(MARCH, batch=Batch.objects.create(start=MARCH[0], end=MARCH[1]))
    single = start(APRIL)
    lane(QUICK).do_next()
    assert (state_of(single), state_of(of_team)) == ("done", "queued")


def test_a_lost_job_is_sent_again_once(start):
    run = start()
    lane(QUICK).clear()
    dispatch.resend_lost()
    dispatch.resend_lost()
    assert [lane(QUICK).do_next(), lane(QUICK).do_next()] == [True, False]
    assert state_of(run) == "done"


def test_a_broken_queue_does_not_fail_the_request(start, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(lane(QUICK), "send", lambda *job: 1 / 0)
        run = start()
    dispatch.resend_lost()
    lane(QUICK).do_next()
    assert state_of(run) == "done"


def test_a_run_cancelled_in_the_queue_is_never_solved(start):
    run = start()
    dispatch.cancel(run)
    lane(QUICK).do_next()
    run.refresh_from_db()
    assert (run.state, run.tries, run.plans.count()) == ("cancelled", 0, 0)


def test_cancelling_a_finished_run_changes_nothing(start):
    run = factories.finish(start())
    dispatch.cancel(run)
    assert state_of(run) == "done"


def test_other_jobs_reach_a_worker_once_they_are_listed(
    start, django_capture_on_commit_callbacks, monkeypatch
):
    with pytest.raises(LookupError, match="JOBS"):
        dispatch.in_background(note_call, 42)
    monkeypatch.setitem(jobs.JOBS, "note", f"{__name__}.note_call")
    with django_capture_on_commit_callbacks(execute=True):
        dispatch.in_background(note_call, 42)
    lane(MEDIUM).do_next()
    assert called_with == [42]


def test_a_job_for_spare_time_lets_even_a_teams_later_run_go_first(
    start, django_capture_on_commit_callbacks, monkeypatch
):
    monkeypatch.setitem(jobs.JOBS, "note", f"{__name__}.note_call")
    with django_capture_on_commit_callbacks(execute=True):
        dispatch.in_spare_time(note_call, 43)
    run = start(MARCH, SearchSettings(method="heuristic"), Batch.objects.create(start=MARCH[0], end=MARCH[1]))
    lane(MEDIUM).do_next()
    assert (state_of(run), 43 in called_with) == ("done", False)
    lane(MEDIUM).do_next()
    assert called_with.pop() == 43


@pytest.mark.parametrize("name", jobs.JOBS)
def test_each_job_is_where_its_line_says(name):
    job, row_id = jobs.read(jobs.write(name, 7))
    assert (jobs.name_of(job), row_id) == (name, 7)


def test_a_worker_is_alive_until_its_lease_runs_out(db, settings):
    assert not dispatch.workers_alive()
    leases.renew_leases({"one": 1})
    assert dispatch.workers_alive()
    settings.WORKER_LEASE = timedelta(0)
    assert not dispatch.workers_alive()
