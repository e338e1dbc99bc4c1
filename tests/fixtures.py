"""Fixtures for workers and real processes. pyproject.toml loads them for every test."""

import threading

import pytest

from tests import processes

# These are slow, and ask nothing of the database that quicker tests do not, so SQLite is enough.
RUN_ONCE = {"test_routes.py", "test_schemathesis.py", "test_a_year.py"}


def pytest_configure(config):
    config.addinivalue_line("markers", "database: uses the test database, so it runs on PostgreSQL too")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        uses_database = item.get_closest_marker("django_db") or {"db", "transactional_db"} & {
            *item.fixturenames
        }
        runs_once = item.path.name in RUN_ONCE or {"browser", "cluster"} & {*item.fixturenames}
        if uses_database and not runs_once:
            item.add_marker("database")


@pytest.fixture
def new_site(tmp_path):
    """`tourweb serve` with an empty data folder and real workers. It has `.url` and `.welcome_link`."""
    with processes.serve(tmp_path / "data") as site:
        yield site


@pytest.fixture
def empty_lanes(transactional_db):
    from scheduler.services.workers.queues import all_lanes

    for lane in all_lanes():
        lane.clear()


@pytest.fixture
def inline_worker(empty_lanes, monkeypatch):
    """A worker in a thread of the test's process, for tests that use `live_server`."""
    from scheduler import tasks
    from scheduler.models import Run
    from scheduler.services.workers import dispatch, execute, leases

    def work_on_or_wait(run_id):
        execute.work_on(run_id)
        processes.eventually(lambda: not Run.objects.get(pk=run_id).is_active)

    # The thread may get to a factory's run first.
    monkeypatch.setattr(dispatch, "work_on", work_on_or_wait)
    monkeypatch.setattr(execute.this_worker, "leaving", leaving := threading.Event())
    leases.renew_leases({execute.this_worker.name: None})
    thread = threading.Thread(target=tasks.work_until, args=[leaving], daemon=True)
    thread.start()
    yield
    leaving.set()
    thread.join()


@pytest.fixture(autouse=True)
def _close_lanes():
    """PostgreSQL will not drop a test database that a queue is still connected to."""
    yield
    from scheduler.services.workers.queues import all_lanes, lane

    if lane.cache_info().currsize:
        for each in all_lanes():
            each.close()
