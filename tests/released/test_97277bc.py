"""What the first release stored opens whole. make_archive.py says what the archive holds."""

import json
import sqlite3
import tarfile
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from django.contrib.auth.models import User
from icalendar import Calendar

from scheduler.models import Customer, Outcome, Plan, PlannedVisit, Run, Snapshot
from scheduler.models.choices import WORK, WORK_ON_LEAVE
from scheduler.services.field.visit_history import agenda_of
from scheduler.services.planning.replanning import ReplanRequest, replan
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.workers import jobs
from tests import factories, fieldwork
from tests.factories import march
from tests.faults.conftest import company  # noqa: F401
from tests.faults.test_backups import rows, succeed
from tests.processes import environment, eventually, serve
from tests.visitor import Visitor

PLAN_PAGES = ("", "days/", "print/", "history/", "compare/", "map/", "workbook/", "visits.ics")
OTHER_PAGES = ("/", "/customers/", "/executives/", "/classes/", "/regions/", "/team/", "/dashboard/")


@pytest.fixture
def released(tmp_path):
    with tarfile.open(Path(__file__).with_name("97277bc.tar.xz")) as archive:
        for member in archive:
            (file := tmp_path / "released" / member.name).parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(archive.extractfile(member).read())
    return tmp_path / "released"


@pytest.fixture
def seen(released):
    return json.loads((released / "seen.json").read_text())


@pytest.fixture
def load(request, monkeypatch):
    """Puts a backup into the test's own database, of whichever kind."""
    fieldwork.set_today(monkeypatch, date(2027, 3, 10))
    env = request.getfixturevalue("company").environment()
    return lambda file: succeed("restore", file, "--overwrite", env=env)


def visits_in(feed):
    return {(event["UID"], event.start) for event in Calendar.from_ical(feed).events}


def assert_whole(seen, client):
    for pk, then in seen["plans"].items():
        plan = Plan.objects.get(pk=pk)
        assert then == {
            "visits": {str(day): list(codes) for day, codes in plan.visits.items()},
            "pinned": sorted([code, str(day)] for code, day in plan.marks.pinned),
            "forbidden": sorted([code, str(day)] for code, day in plan.marks.forbidden),
            "version": plan.version,
            "objective": plan.report.objective,
            "distance_km": then["distance_km"] and pytest.approx(plan.report.distance_km),
            "broken": len(plan.report.broken),
        }
    customers = Customer.objects.order_by("pk").values_list("pk", "code", "name", "executive")
    assert [list(each) for each in customers] == seen["customers"]
    assert [[str(each.date), each.code, each.kind, each.note] for each in Outcome.objects.all()] == seen[
        "outcomes"
    ]

    assert client.post("/login/", {"username": "meera", "password": factories.PASSWORD}).status_code == 302
    for pk in seen["plans"]:
        for page in PLAN_PAGES:
            assert client.get(f"/plans/{pk}/{page}", follow=True).status_code == 200, (pk, page)
    for page in (*OTHER_PAGES, f"/field/{seen['north']}/month/", f"/plans/{seen['replan']}/replan/"):
        assert client.get(page, {"month": "2027-03"}, follow=True).status_code == 200, page


@pytest.fixture(autouse=True)
def _the_real_password_hasher(settings):
    settings.PASSWORD_HASHERS = [
        *settings.PASSWORD_HASHERS,
        "django.contrib.auth.hashers.PBKDF2PasswordHasher",
    ]


def test_its_backup_restores_whole_and_the_queued_run_is_done(transactional_db, released, seen, load, client):
    load(released / "backup")
    assert_whole(seen, client)
    assert factories.finish(Run.objects.get(pk=seen["queued_run"])).plans.get().broken_count == 0


def test_its_plans_go_on_as_history_and_decisions(transactional_db, released, seen, load):
    load(released / "backup")
    replanned, fixed = (Plan.objects.get(pk=seen[name]) for name in ("replan", "fixed"))
    queued = Run.objects.get(pk=seen["queued_run"])
    assert [changes_since(each.snapshot) for each in (replanned, fixed, queued)] == [[], [], []]
    agenda = agenda_of(replanned.period.executive, march(1), march(31))
    assert agenda.planned == replanned.visits
    # Copies of the executive's limits were no decisions, but the limit that a fix raised was.
    assert (replanned.snapshot.choices.max_per_day, fixed.snapshot.choices.max_per_day) == (None, 2)
    request = ReplanRequest(march(11))
    again = factories.finish(replan(User.objects.get(username="meera"), replanned, request)).plans.get()
    assert (again.report.moves, again.visit_count, again.marks) == (0, replanned.visit_count, replanned.marks)


def amend(backup, script):
    """For what that release could have stored, but the archive does not hold."""
    with closing(sqlite3.connect(backup)) as database:
        database.executescript(script)
    return backup


def test_limits_that_its_team_button_copied_are_no_decisions(transactional_db, released, load):
    """Sana's month was started by the button at 1 a day and fixed to 2, and Ravi's by the form at 8."""
    script = """
        INSERT INTO scheduler_batch VALUES (1, '2027-03-01', '2027-03-31', '2027-02-15 09:00:00', NULL);
        UPDATE scheduler_run SET batch_id = 1
            WHERE id = (SELECT MIN(id) FROM scheduler_run WHERE period_id = 2);
        UPDATE scheduler_executive SET max_per_day = 9;
    """
    load(amend(released / "backup", script))
    ravis, sanas = (Snapshot.objects.filter(period=period).order_by("pk") for period in (1, 2))
    assert [each.choices.max_per_day for each in sanas] == [None, 2]
    assert [each.choices.max_per_day for each in ravis] == [8, 8]


def test_work_on_a_day_of_leave_still_overrules_the_leave(transactional_db, released, seen, load):
    script = f"""
        INSERT INTO scheduler_leave VALUES (3, '2027-03-04', '2027-03-04', {seen["north"]});
        UPDATE scheduler_snapshot SET choices_json = json_set(
            choices_json, '$.day_marks', json_object('2027-03-04', 'work', '2027-03-06', 'work')
        ) WHERE period_id = 1;
    """
    load(amend(released / "backup", script))
    plan, marks = Plan.objects.get(pk=seen["replan"]), {march(4): WORK_ON_LEAVE, march(6): WORK}
    assert plan.snapshot.choices.day_marks == marks
    assert dict(PlannedVisit.objects.exclude(day_mark="").values_list("date", "day_mark")) == marks


def test_its_data_folder_opens_whole_and_the_queued_jobs_are_done(
    transactional_db, released, seen, load, client
):
    data, done = released / "data", "SELECT 1 FROM scheduler_{} WHERE id = {} AND state = '{}'"
    with serve(data) as site:
        feed = Visitor(site.url).get(f"/feeds/{seen['feed_token']}.ics")
        eventually(lambda: rows(data / "tourweb.sqlite3", done.format("run", seen["queued_run"], "done")))
        # A run would be sent again from its row, but a proposal has only its job.
        proposal = done.format("proposal", seen["queued_proposal"], "ready")
        eventually(lambda: rows(data / "tourweb.sqlite3", proposal))
        assert " ERROR " not in site.output
    assert feed.status == 200
    succeed("backup", released / "upgraded", env=environment(data))
    load(released / "upgraded")
    assert_whole(seen, client)
    # A restore may end feed links, so the feed's contents are read through a new one.
    client.post(f"/field/{seen['north']}/calendar/renew/")
    token = client.get(f"/field/{seen['north']}/calendar/").text.split("/feeds/")[1].split(".ics")[0]
    assert visits_in(client.get(f"/feeds/{token}.ics").content) == visits_in(seen["feed"])


def test_its_queued_jobs_name_todays_functions(released, seen):
    with closing(sqlite3.connect(released / "data" / "queue.sqlite3")) as queue:
        read = [jobs.read(message) for (message,) in queue.execute("SELECT data FROM task ORDER BY id")]
    named = [(jobs.name_of(job), row_id) for job, row_id in read]
    assert named == [("run", seen["queued_run"]), ("proposal", seen["queued_proposal"])]


@pytest.mark.parametrize("keep_bytes", [0, 4096], ids=["all of it", "all but its first page"])
def test_a_queue_file_that_a_power_cut_damaged_is_replaced(released, seen, keep_bytes):
    queue = released / "data" / "queue.sqlite3"
    sound = queue.read_bytes()
    queue.write_bytes(sound[:keep_bytes].ljust(len(sound), b"\xaa"))
    if keep_bytes:
        with serve(queue.parent) as site:
            site.printed(f"(?s)queue file .* was damaged.*Run {seen['queued_run']} done")
    else:
        restored = succeed("restore", released / "backup", "--overwrite", env=environment(queue.parent))
        assert "was damaged" in restored.stderr
        assert rows(queue, "SELECT * FROM task") == []
