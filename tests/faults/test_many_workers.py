from concurrent.futures import ThreadPoolExecutor
from datetime import date

from scheduler.models import Plan, Run
from scheduler.services.planning.start import SearchSettings
from scheduler.services.workers import dispatch
from tests.faults.conftest import ended, form_for, held
from tests.processes import eventually

YEAR = (date(2027, 1, 1), date(2027, 12, 31))


def test_a_site_says_when_it_has_no_worker_and_separate_workers_share_its_runs(company):
    site = company.serve(workers=0)
    visitor = company.visit(site)
    executives = [company.executive() for _ in range(6)]

    def click(executive):
        return visitor.post("/plans/new/", form_for(executive)).location

    visitor.get("/")
    with ThreadPoolExecutor(4) as mouse:
        pages = list(mouse.map(click, [each for each in executives for _ in range(4)]))
    assert len(set(pages)) == Run.objects.count() == len(executives)
    assert "no worker" in visitor.get(pages[0]).text.lower()
    health = visitor.get("/health/")
    assert (health.status, health.json) == (503, {"database": True, "workers": False})

    for run in Run.objects.all():
        for _ in range(3):
            dispatch.enqueue(run)
    machines = [company.start("worker", "--workers", 1) for _ in range(2)]
    runs = [ended(run) for run in Run.objects.all()]
    assert {(run.state, run.tries, run.plans.count()) for run in runs} == {("done", 1, 1)}
    assert visitor.get("/health/").status == 200

    assert [machine.stop() for machine in machines] == [0, 0]
    assert visitor.get("/health/").status == 503


def test_long_runs_never_keep_a_month_waiting_and_stay_cancelled(company):
    site = company.serve(workers=2)
    years = [company.queue_run("HELD", YEAR, SearchSettings(time_limit=600)) for _ in range(3)]
    held(years[0])
    with_alternatives = ended(company.queue_run(search=SearchSettings(alternatives=1)))
    search = held(company.queue_run("HELD", search=SearchSettings(alternatives=1)))
    assert (with_alternatives.state, ended(company.queue_run()).state) == ("done", "done")
    assert [Run.objects.get(pk=run.pk).state for run in years] == ["running", "queued", "queued"]

    visitor = company.visit(site)
    for run in [*reversed(years), search]:
        visitor.post(f"/runs/{run.pk}/cancel/")
    eventually(lambda: not Run.objects.exclude(worker="").exists())
    assert {ended(run).state for run in [*years, search]} == {"cancelled"}
    assert not Plan.objects.filter(run__in=years[1:]).exists()
