"""What a large team leaves to the workers."""

from io import BytesIO

import pytest
from django.utils.html import escape
from openpyxl import load_workbook

from scheduler.models import Batch, Run
from scheduler.models.team_jobs import TeamWorkbook, WaitingStart
from scheduler.services.team import starting, workbooks
from scheduler.services.workers import leases
from scheduler.services.workers.execute import CRASHED, this_worker
from tests import factories, processes
from tests.factories import MARCH
from tests.views.test_team import member, queued, url


@pytest.fixture
def team(manager, monkeypatch):
    monkeypatch.setattr(starting, "STARTS_AT_ONCE", 2)
    monkeypatch.setattr(workbooks, "MOST_CUSTOMERS_AT_ONCE", 2)
    return [member(manager, name, 1) for name in "ABCDE"]


def test_the_request_starts_a_few_runs_and_the_workers_the_rest(as_manager, team, inline_worker):
    as_manager.post(url("team_plan"))
    processes.eventually(lambda: Run.objects.filter(state="done").count() == 5)
    assert not WaitingStart.objects.exists()
    page = as_manager.get(url("team")).text
    assert "hx-trigger" not in page and url("team_workbook_order") in page
    progress = as_manager.post(url("team_workbook_order")).url
    processes.eventually(lambda: "Download" in as_manager.get(progress).text)
    workbook = load_workbook(BytesIO(as_manager.get(f"{progress}file/").content))
    assert workbook.sheetnames == ["Summary", *"ABCDE"]


def test_those_who_wait_are_shown_and_cancelled_too(as_manager, team):
    page = as_manager.post(url("team_plan"), follow=True).text
    assert queued() == ["A", "B"] and "0 of 5 finished" in page and page.count(">Waiting<") == 5
    as_manager.post(url("team_cancel"))
    starting.start_next(Batch.objects.get().pk)
    assert queued() == []


def test_what_changed_while_a_start_waited_is_respected(manager, team):
    starting.plan_team(manager, MARCH)
    factories.published_plan(manager, team[2])
    team[3].managers.clear()
    for _job in range(3):
        starting.start_next(Batch.objects.get().pk)
    assert queued() == ["A", "B", "E"]


def test_a_start_that_crashes_is_told_and_stops_no_other(as_manager, team, monkeypatch):
    plan = starting.plan_as_usual

    def crash_on_the_first(user, executive, *arguments, **options):
        if executive == team[0]:
            raise ZeroDivisionError
        return plan(user, executive, *arguments, **options)

    monkeypatch.setattr(starting, "plan_as_usual", crash_on_the_first)
    page = as_manager.post(url("team_plan"), follow=True).text
    assert queued() == ["B"] and page.count(escape(CRASHED)) == 1


def test_a_workbook_is_ordered_once_and_again_if_its_worker_died(as_manager, manager, team):
    factories.plan(manager, team[0])
    first = workbooks.order(manager, MARCH)
    assert workbooks.order(manager, MARCH) == first
    assert "Waiting for its turn" in as_manager.get(first.get_absolute_url()).text
    leases.renew_leases({this_worker.name: None})
    TeamWorkbook.objects.update(worker=this_worker.name, percent_done=40)
    assert "40%" in as_manager.get(first.get_absolute_url()).text
    TeamWorkbook.objects.update(worker="one that was killed")
    assert "Try again" in as_manager.get(first.get_absolute_url()).text
    workbooks.make(workbooks.order(manager, MARCH).pk)
    assert TeamWorkbook.objects.values_list("percent_done", "error").get() == (100, "")
