"""`tourweb serve` from an empty folder, alone and behind the documented proxy."""

import socket
import sqlite3
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import pytest

from tests.factories import PASSWORD
from tests.postgres import free_port
from tests.processes import TOURWEB, Process, environment, eventually, serve, tourweb
from tests.site.test_accounts import NEW_ADMIN
from tests.visitor import Visitor

PUBLIC = "https://tourweb.example.com"


def test_a_first_start_and_a_second(tmp_path):
    with serve(tmp_path, "--workers", 0) as site:
        link, admin = urlsplit(site.welcome_link).path, Visitor(site.url)
        assert admin.get("/", Host="other.example").status == 400
        assert admin.post(link, NEW_ADMIN).location == "/"
        assert site.stop() == 0
    assert (tmp_path / "tourweb.sqlite3").stat().st_mode & 0o077 == 0
    with serve(tmp_path, "--workers", 0) as site:
        assert Visitor(site.url, admin.cookies).get("/admin/").status == 200
        assert Visitor(site.url).get(link).status == 404
        assert "create the admin" not in site.output


def test_workers_start_compiling_the_route_search_and_a_stop_ends_that(tmp_path):
    with serve(tmp_path / "data", NUMBA_CACHE_DIR=str(tmp_path / "cache")) as site:
        lock = eventually(lambda: next(tmp_path.glob("cache/*/lock"), None))
        assert site.stop() == 0
    with closing(sqlite3.connect(lock, timeout=60)) as held_by_the_compiler:
        held_by_the_compiler.execute("begin exclusive")
    assert not lock.with_name("done").exists()


def test_a_site_that_is_open_to_the_network_answers_to_any_name(tmp_path):
    with serve(tmp_path, "--workers", 0, "--host", "0.0.0.0") as site:
        colleague = Visitor(site.url, headers={"Host": "office-pc:8000", "Origin": "http://office-pc:8000"})
        assert colleague.post(urlsplit(site.welcome_link).path, NEW_ADMIN).location == "/"


def test_a_port_in_use_is_a_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = tourweb("serve", "--port", taken.getsockname()[1], env=environment(tmp_path))
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "--port" in result.stderr


def test_the_deployment_check_is_clean_behind_a_proxy(tmp_path):
    env = environment(tmp_path, TOURWEB_URL=PUBLIC)
    result = tourweb("manage", "check", "--deploy", "--fail-level", "WARNING", env=env)
    assert (result.returncode, result.stdout) == (0, "System check identified no issues (0 silenced).\n")


def test_behind_a_proxy_the_site_insists_on_tls_and_tells_clients_apart(tmp_path):
    port = free_port()

    def through_proxy(address):
        forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": address}
        headers = {"Host": "tourweb.example.com", "Origin": PUBLIC, **forwarded}
        return Visitor(f"http://127.0.0.1:{port}", headers=headers)

    env = environment(tmp_path, TOURWEB_URL=PUBLIC, TOURWEB_PROXY="localhost")
    with Process("serve", "--port", port, "--workers", 0, env=env) as site:
        reply = through_proxy("127.0.0.2").post(site.welcome_link.removeprefix(PUBLIC), NEW_ADMIN)
        assert all("Secure" in cookie for cookie in reply.headers.get_all("Set-Cookie"))
        assert "max-age=31536000" in reply.headers["Strict-Transport-Security"]

        direct = Visitor(f"http://127.0.0.1:{port}")
        assert direct.get("/login/").location == f"{PUBLIC}/login/"
        assert direct.get("/health/").json["database"]

        through_proxy("127.0.0.3").post("/login/", {"username": "asha", "password": PASSWORD + "?"})
        site.printed('login failure.*"127.0.0.3"')


def test_the_greeting_survives_a_narrow_code_page_and_owns_up_to_a_guessed_zone(tmp_path):
    with serve(tmp_path / "данные", "--workers", 0, PYTHONIOENCODING="cp1252", TZ="NPT-5:45") as site:
        assert Visitor(site.url).get("/login/").status == 200
        site.printed(r"\\u0434\\u0430(?s:.*)uses Asia/Kath?mandu.*TOURWEB_TIME_ZONE")


@pytest.mark.parametrize(("limit", "can_be_raised"), [("-Sn 256", True), ("-n 256", False)])
def test_more_connections_than_open_files_wait_their_turn(tmp_path, limit, can_be_raised):
    limited = ["sh", "-c", f'ulimit {limit} && exec "$@"', "sh", *TOURWEB]
    with Process("serve", "--port", 0, "--workers", 0, env=environment(tmp_path), command=limited) as site:
        address = ("127.0.0.1", urlsplit(site.url).port)
        with ExitStack() as idle:
            for _ in range(300):
                idle.enter_context(socket.create_connection(address, timeout=30))
            if can_be_raised:
                assert Visitor(site.url).get("/login/").status == 200
            else:
                site.printed("reached the connection limit")
        assert Visitor(site.url).get("/login/").status == 200
        assert "Too many open files" not in site.output
