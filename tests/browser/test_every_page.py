"""Follow every kind of link, and hold each page to the same standard."""

from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve
from django.utils import timezone

from scheduler.models import Executive, Outcome
from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import plan_period
from scheduler.services.plans import editing, versions
from scheduler.services.plans.build_problem import Region
from scheduler.services.plans.editing import Action, Edit
from tests import factories
from tests.browser.steps import log_in
from tests.factories import MARCH, march

DOWNLOADS = {
    "plan_workbook",
    "plan_ics",
    "team_workbook",
    "customer_export",
    "customer_template",
    "api:openapi-json",
}
MUST_REACH = {
    "plan",
    "plan_map",
    "plan_compare",
    "plan_publish",
    "schedule",
    "dashboard",
    "field_month",
    "calendar",
}
LINKS = "links => links.map(link => link.href)"
TOO_WIDE = "document.documentElement.scrollWidth > innerWidth"


@pytest.fixture
def company(transactional_db, monkeypatch):
    """A month under way with a newer draft, an impossible month, and a run that waits. Gives their pages."""
    monkeypatch.setattr(timezone, "localdate", lambda: march(10))
    admin = factories.admin()
    north = factories.executive(name="North", latitude=13, longitude=77.6)
    for number, name in enumerate("ABC"):
        place = {"latitude": 13 + number / 50, "longitude": 77.65}
        factories.customer(north, f"N{number}", name, name="Lakeview", closed_weekdays="Fri", **place)
    published = factories.hand_plan(admin, north, {"N0": [1, 10], "N1": [2, 3], "N2": [10, 20]})
    draft = versions.revise(admin, versions.publish(admin, published, despite_broken_rules=True))
    editing.edit(admin, draft, 0, Edit(Action.PIN, "N2", march(22)))
    Outcome.objects.create(executive=north, date=march(1), code="N0", kind="done")
    south = factories.executive(name="South", max_per_day=1)
    factories.customers(south, 6)
    impossible = factories.run(admin, south)
    region = Region(Executive.objects.get(name="South"), *month_of(MARCH.replace(month=4)))
    waiting = plan_period(admin, region, region.usual_choices())
    return [each.get_absolute_url() for each in (draft, published, impossible, waiting)]


def faults_of(page):
    # Preloading makes axe inject styles, which the content security policy refuses.
    found = Axe().run(page, options={"preload": False, "resultTypes": ["violations"]}).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    faults = [f"{each['id']}: {each['nodes'][0]['html'][:120]}" for each in serious]
    return [*faults, "wider than the screen"] if page.evaluate(TOO_WIDE) else faults


def kind_of(url):
    return resolve(urlsplit(url).path).view_name


@pytest.mark.parametrize(("width", "scheme"), [(1366, "light"), (375, "dark")])
def test_no_page_has_a_serious_finding_or_spills_off_the_screen(live_server, page, company, width, scheme):
    page.set_viewport_size({"width": width, "height": 768})
    page.emulate_media(color_scheme=scheme)
    page.goto(f"{live_server.url}/login/")
    faults = {"login": faults_of(page)}
    log_in(page, live_server.url, "admin")
    queue = [live_server.url + path for path in (*company, "/?month=2027-03", "/team/?month=2027-03")]
    seen = DOWNLOADS | set(map(kind_of, queue))
    for url in queue:
        assert page.goto(url).ok, url
        faults[url] = faults_of(page)
        for link in page.locator("a[href]").evaluate_all(LINKS):
            if link.startswith(live_server.url) and kind_of(link) not in seen:
                seen.add(kind_of(link))
                queue.append(link)
    assert {url: found for url, found in faults.items() if found} == {}
    assert seen >= MUST_REACH
