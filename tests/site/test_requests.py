"""What holds for every request, and the pages for those that go wrong."""

import gzip
import logging

import pytest
from django.db import OperationalError
from django.test import Client

from scheduler.services.team import month_status
from scheduler.services.workers import leases
from tourweb import middleware
from tourweb.logs import LineFormatter


@pytest.mark.parametrize("path", ["/login/", "/", "/admin/", "/nowhere/"])
def test_pages_carry_a_strict_policy_and_are_not_for_shared_caches(as_manager, path):
    headers = as_manager.get(path).headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "private" in headers["Cache-Control"]


def test_pages_are_compressed(as_manager):
    reply = as_manager.get("/", headers={"Accept-Encoding": "gzip"})
    assert b"Tourweb" in gzip.decompress(reply.content)


def test_a_null_character_is_a_bad_request(as_manager):
    replies = [
        as_manager.get("/customers/?q=%00"),
        as_manager.get("/feeds/%00.ics"),
        as_manager.post("/login/", {"username": "\0", "password": "x"}),
    ]
    assert all(reply.status_code == 400 and "not understood" in reply.text for reply in replies)


def test_an_unknown_host_name_gets_a_page_and_no_traceback(client, db):
    reply = client.get("/login/", headers={"Host": "other.example"})
    assert (reply.status_code, "not understood" in reply.text) == (400, True)


def test_a_form_with_no_token_changes_nothing(manager):
    client = Client(enforce_csrf_checks=True)
    client.force_login(manager)
    reply = client.post("/logout/")
    assert (reply.status_code, "had expired" in reply.text) == (403, True)
    assert client.get("/").status_code == 200


def test_refusals_are_pages_of_the_site(as_manager):
    assert "no such page" in as_manager.get("/plans/99999999999999999999999/").text
    assert "not open to you" in as_manager.get("/admin/", follow=True).text


def test_a_crash_shows_nothing_of_itself(as_manager, monkeypatch):
    monkeypatch.setattr(month_status, "month_statuses", lambda *arguments: {}["a private detail"])
    as_manager.raise_request_exception = False
    reply = as_manager.get("/")
    assert (reply.status_code, "Something went wrong" in reply.text) == (500, True)
    assert "private detail" not in reply.text


def test_health_needs_the_database_and_a_worker(client, db, monkeypatch):
    def answer():
        reply = client.get("/health/")
        return reply.status_code, reply.json()

    def away():
        raise OperationalError

    assert answer() == (503, {"database": True, "workers": False})
    leases.renew_leases({"one": 1})
    assert answer() == (200, {"database": True, "workers": True})
    monkeypatch.setattr(leases, "living_workers", away)
    assert answer() == (503, {"database": False, "workers": False})


def test_a_refusal_is_one_line_of_the_log_and_a_crash_has_its_traceback(as_manager, monkeypatch, caplog):
    monkeypatch.setattr(month_status, "month_statuses", lambda *arguments: 1 / 0)
    as_manager.raise_request_exception = False
    as_manager.get("/calendars/")
    as_manager.get("/")
    assert ["Traceback" in LineFormatter().format(record) for record in caplog.records] == [False, True]


def test_a_slow_request_is_logged(client, db, monkeypatch, caplog):
    monkeypatch.setattr(middleware, "SLOW_SECONDS", 0)
    client.get("/login/")
    assert "Slow: GET '/login/'" in caplog.text


@pytest.mark.parametrize("path", ["/feeds/7-{}.ics", "/welcome/{}/"])
def test_the_log_holds_no_private_link(path):
    secret = "aB_-" * 10
    line = LineFormatter().format(
        logging.makeLogRecord({"msg": "Not Found: %s", "args": (path.format(secret),)})
    )
    assert "Not Found: /" in line
    assert secret not in line
