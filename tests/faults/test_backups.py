import json
import shutil
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import transaction

from scheduler.models import Customer, Run
from scheduler.services.company import tokens as api_tokens
from scheduler.services.errors import Refused
from scheduler.services.field import feed_links, invitations
from scheduler.services.installation import backups
from scheduler.services.workers import leases
from tests import factories
from tests.faults.conftest import ended
from tests.processes import environment, serve, tourweb
from tests.visitor import Visitor


def succeed(*words, env):
    result = tourweb(*words, env=env)
    assert result.returncode == 0, result.stderr
    return result


def refusal(*words, env):
    result = tourweb(*words, env=env)
    assert (result.returncode, "Traceback" in result.stderr) == (1, False), result.stderr
    return result.stderr


def rows(file, query):
    with closing(sqlite3.connect(file)) as database, database:
        return database.execute(query).fetchall()


def contents(file):
    """Every row of a backup, with JSON compared by its meaning."""

    def meaning(value):
        return json.loads(value) if isinstance(value, str) and value[:1] in ("{", "[") else value

    tables = rows(file, "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    return {
        table: [[*map(meaning, row)] for row in rows(file, f"SELECT * FROM {table} ORDER BY 1")]
        for (table,) in tables
        if table != "django_migrations"
    }


def test_a_backup_taken_amid_writes_restores_whole_customers_plans_and_logins(company, tmp_path):
    plan = factories.published_plan(company.manager, company.executive(prefix="Ñandú"))
    visitor = company.visit(company.serve(workers=0))
    days_page = visitor.get(f"/plans/{plan.pk}/days/").text
    file, env = tmp_path / "backup", company.environment()
    with ThreadPoolExecutor(1) as pool:
        backing_up = pool.submit(succeed, "backup", file, env=env)
        while not backing_up.done():
            with transaction.atomic():
                company.executive(customers=6)
            time.sleep(0.03)
        backing_up.result()
    [(executives, customers)] = rows(
        file, "SELECT (SELECT count(*) FROM scheduler_executive), (SELECT count(*) FROM scheduler_customer)"
    )
    assert customers == 6 * executives > 6
    assert file.stat().st_mode & 0o077 == 0
    assert visitor.cookies["sessionid"].encode() not in file.read_bytes()

    succeed("restore", file, env=environment(tmp_path / "restored"))
    with serve(tmp_path / "restored", "--workers", 0) as site:
        again = Visitor(site.url).log_in("meera", factories.PASSWORD).get(f"/plans/{plan.pk}/days/").text
    assert again.count("Ñandú") == days_page.count("Ñandú") >= plan.visit_count


def test_restore_replaces_data_only_when_asked_and_keeps_what_it_replaced(company, tmp_path):
    factories.published_plan(company.manager, executive := company.executive())
    interrupted = company.queue_run()
    leases.claim(interrupted.pk, "a worker of the past")
    file, env = tmp_path / "backup", company.environment()
    succeed("backup", file, env=env)
    factories.customer(executive, "LATER")

    assert "--overwrite" in refusal("restore", file, env=env)
    assert Customer.objects.filter(code="LATER").exists()

    kept = succeed("restore", file, "--overwrite", env=env).stdout.split("kept in ")[1].splitlines()[0]
    assert not Customer.objects.filter(code="LATER").exists()
    assert rows(kept, "SELECT code FROM scheduler_customer WHERE code = 'LATER'")
    assert Run.objects.get(pk=interrupted.pk).state == "queued"
    assert ended(factories.finish(interrupted)).plans.count() == 1


def test_a_restore_revives_no_link_and_keeps_those_that_work(company, tmp_path):
    kept, revoked, deleted = executives = [
        factories.executive(company.manager, user=factories.user(name)) for name in ("kept", "rev", "del")
    ]
    for executive in executives:
        feed_links.renew(executive, executive.user)
    tokens, invitation = [each.feed_token for each in executives], invitations.invite(company.manager, kept)
    secret = api_tokens.issue(company.manager, "CRM")
    assert api_tokens.recognise(secret)
    file, env = tmp_path / "backup", company.environment()
    succeed("backup", file, env=env)
    feed_links.revoke(revoked)
    deleted.user.delete()

    assert "revoked after the backup: 2" in succeed("restore", file, "--overwrite", env=env).stdout
    assert feed_links.working_tokens() == {tokens[0]}
    assert invitations.open_invitation(invitation) is None
    assert api_tokens.recognise(secret) is None
    succeed("restore", file, "--overwrite", "--keep-links", env=env)
    assert feed_links.working_tokens() == set(tokens)
    assert api_tokens.recognise(secret) is None


def test_a_restore_killed_halfway_changes_nothing(company, tmp_path):
    executive, file = company.executive(), tmp_path / "backup"
    succeed("backup", file, env=company.environment())
    factories.customer(executive, "LATER")
    doomed = company.environment(KILL_AFTER_SQL='DELETE FROM "scheduler_customer"')
    assert tourweb("restore", file, "--overwrite", env=doomed).returncode == -9
    assert Customer.objects.count() == 7


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a Tourweb backup"),
        (b"code,name\nC1,Shop\n", "not a Tourweb backup"),
        (b"SQLite format 3\0".ljust(68, b"\1") + b"TWeb", "damaged or cut short"),
    ],
)
def test_a_file_that_is_no_sound_backup_is_refused(db, tmp_path, content, message):
    (file := tmp_path / "backup").write_bytes(content)
    with pytest.raises(Refused, match=message):
        backups.restore(file, overwrite=True)


def test_backup_never_replaces_another_kind_of_file(db, tmp_path):
    (file := tmp_path / "customers.csv").write_text("code\n")
    with pytest.raises(Refused, match="not a Tourweb backup"):
        backups.back_up(file)
    with pytest.raises(Refused, match="no folder"):
        backups.back_up(tmp_path / "missing" / "backup")
    assert file.read_text() == "code\n"


def test_an_upgrade_backs_up_first_and_older_backups_restore_but_newer_data_is_refused(tmp_path):
    env = environment(tmp_path / "data")
    assert "no Tourweb data" in refusal("backup", tmp_path / "backup", env=env)
    succeed("manage", "migrate", "scheduler", "0001", env=env)
    with serve(tmp_path / "data", "--workers", 0) as site:
        assert site.welcome_link
    [before] = (tmp_path / "data" / "backups").iterdir()
    assert rows(before, "SELECT name FROM django_migrations WHERE app = 'scheduler'") == [("0001_initial",)]

    succeed("restore", before, env=env)
    assert len(rows(tmp_path / "data" / "tourweb.sqlite3", "SELECT * FROM scheduler_customerclass")) == 3

    cut = shutil.copyfile(before, tmp_path / "cut")
    cut.write_bytes(before.read_bytes()[:20_000])
    assert "damaged or cut short" in refusal("restore", cut, env=env)
    from_the_future = (
        "INSERT INTO django_migrations (app, name, applied) VALUES ('scheduler', '9999', '2099-01-01')"
    )
    rows(tmp_path / "data" / "tourweb.sqlite3", from_the_future)
    assert "newer version" in refusal("worker", env=env)
