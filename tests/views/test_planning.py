import re
from datetime import date

import pytest
from django.utils import timezone

from scheduler.engine import DayOff, Mode
from scheduler.models import CustomerClass, Plan, Run
from scheduler.services.plans import versions
from scheduler.services.workers.execute import News
from scheduler.services.workers.solving import solve_run
from tests import factories
from tests.factories import march
from tests.views.pages import query_count, text_of

HOSTILE = "<img src=x onerror=alert(1)>"
PLAN_PAGES = ["", "days/", "print/", "compare/", "history/", "publish/", "replan/"]


@pytest.fixture
def form(executive):
    factories.customers(executive, 6)
    return {
        "executive": executive.pk,
        "span": "month",
        "month": "2027-03",
        "min_per_day": 0,
        "max_per_day": 8,
        "mode": "weighted",
        "method": "auto",
        "time_limit": 30,
    }


def test_home_says_who_still_needs_the_coming_months_plan(as_manager, manager, executive, monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2027, 2, 20))
    south = factories.executive(manager, name="South")
    factories.executive(name="Someone else's")
    factories.customers(executive, 1), factories.customers(south, 1, "S")
    factories.plan(manager, south)
    page = text_of(as_manager.get("/"))
    assert "1 executive still needs a plan" in page
    assert "North 1 Needs a plan" in page
    assert "South 1 8 Draft Best possible" in page
    assert "Someone else" not in page


def test_the_form_only_queues_a_run_with_what_was_chosen(as_manager, form):
    gold = factories.classes()["A"].pk
    chosen = {
        "day-2027-03-02": "head_office",
        "day-2027-03-03": "leave",
        "mode": "preemptive",
        f"visits-{gold}": 5,
    }
    page = text_of(as_manager.post("/plans/new/", form | chosen, follow=True))
    run = Run.objects.get()
    assert (run.state, run.problem.mode, run.problem.classes[0].visits) == ("queued", Mode.PREEMPTIVE, 5)
    assert [run.problem.days_off[march(day)] for day in (2, 3)] == [DayOff.HEAD_OFFICE, DayOff.LEAVE]
    assert "Queued" in page
    assert "No worker is running" in page


def test_the_figures_follow_the_form_and_suggest_limits_that_fit(as_manager, form):
    page = text_of(as_manager.post("/plans/new/fit/", form | {"max_per_day": 1, "day-2027-03-02": "leave"}))
    assert "Working days 26 Visits needed 36 Room for 0 to 26 10 visits too many" in page
    assert "Use 1 to 2 a day" in page


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"span": "dates", "start": "2027-01-01", "end": "2199-01-01"}, "for up to a year"),
        ({"span": "dates", "start": "2027-01-09", "end": "2027-01-01"}, "for up to a year"),
        ({"month": "9999-12"}, "Choose a month"),
        ({"min_per_day": 9}, "cannot be below the least"),
        ({"time_limit": 10**9}, "less than or equal to 600"),
        ({"max_per_day": "NaN"}, "whole number"),
        ({"mode": "preemptive", "km_weight": 1}, "never trades spacing"),
    ],
)
def test_a_bad_form_is_explained(as_manager, executive, form, wrong, message):
    executive.location = (0, 0)
    executive.save()
    assert message in text_of(as_manager.post("/plans/new/", form | wrong))
    assert message in text_of(as_manager.post("/plans/new/fit/", form | wrong))
    assert not Run.objects.exists()


def test_a_year_with_no_holidays_is_pointed_out(as_manager, executive, form):
    assert "has no holidays for 2027" in text_of(as_manager.get("/plans/new/", form))
    executive.calendar.holidays.create(date=date(2027, 12, 25), name="Christmas")
    assert "has no holidays" not in text_of(as_manager.get("/plans/new/", form))


def test_a_long_grid_pages_by_month(as_manager, form):
    as_manager.post("/plans/new/", form | {"span": "dates", "start": "2027-03-15", "end": "2027-05-31"})
    plan = factories.finish(Run.objects.get()).plans.get()
    columns = as_manager.get(plan.get_absolute_url(), {"month": "2027-04"}).context["columns"]
    assert (columns[0].day, len(columns)) == (date(2027, 4, 1), 30)


def test_an_impossible_month_offers_reasons_fixes_and_a_best_effort(as_manager, form):
    as_manager.post("/plans/new/", form | {"max_per_day": 1})
    run = factories.finish(Run.objects.get())
    page = text_of(as_manager.get(run.get_absolute_url()))
    assert run.result.reasons[0].message in page
    assert run.fixes[0].message in page
    best_effort = text_of(as_manager.post(f"/plans/{run.plans.get().pk}/choose/", follow=True))
    assert "Best effort" in best_effort
    assert "left out" in best_effort


def test_a_cancelled_run_says_so(as_manager, form):
    as_manager.post("/plans/new/", form)
    assert "Cancelled" in text_of(as_manager.post(f"/runs/{Run.objects.get().pk}/cancel/", follow=True))


def test_the_comparison_shows_what_differs(as_manager, manager, executive):
    factories.customer(executive, "C1", "C")
    first = factories.hand_plan(manager, executive, {"C1": [3, 11, 19, 27]})
    factories.hand_plan(manager, executive, {"C1": [3, 12, 19, 27]})
    response = as_manager.get(f"/plans/{first.pk}/compare/")
    assert "Deviation, class C 0 evenly spaced 2 in 2 uneven gaps" in text_of(response)
    assert [(each.removed, each.added) for each in response.context["page"]] == [([march(11)], [march(12)])]


def test_an_executive_sees_only_their_own_published_plans(client, manager, executive):
    executive.user = factories.user("eli")
    executive.save()
    colleague = factories.executive(manager)
    factories.customers(executive, 1), factories.customers(colleague, 1, "S")
    own, theirs = factories.published_plan(manager, executive), factories.published_plan(manager, colleague)
    draft = versions.revise(manager, own)
    client.force_login(executive.user)
    assert [client.get(plan.get_absolute_url()).status_code for plan in (own, draft, theirs)] == [
        200,
        404,
        404,
    ]
    assert "Replan" not in text_of(client.get(own.get_absolute_url()))


def test_hostile_names_stay_text(as_manager, manager):
    executive = factories.executive(manager, name=f'"\r\n{HOSTILE}', region=HOSTILE)
    factories.customer(executive, HOSTILE, name=HOSTILE, address=HOSTILE)
    CustomerClass.objects.filter(name="A").update(name=HOSTILE)
    versions.publish(manager, factories.plan(manager, executive))
    plan = factories.hand_plan(manager, executive, {HOSTILE: [1, 2]})
    urls = ["/?month=2027-03", "/customers/", "/executives/", "/classes/", "/plans/new/"]
    for url in [*urls, *(f"/plans/{plan.pk}/{page}" for page in PLAN_PAGES)]:
        content = as_manager.get(url).content.decode()
        assert "&lt;img src=x" in content, url
        assert HOSTILE not in content, url
    disposition = as_manager.get(f"/plans/{plan.pk}/workbook/")["Content-Disposition"]
    assert disposition == 'attachment; filename="Visits, img src=x onerror=alert(1) , March 2027.xlsx"'


def test_queries_do_not_grow_with_customers(as_manager, manager):
    counts = []
    for size, prefix in ((3, "S"), (60, "L")):
        executive = factories.executive(manager, max_per_day=40)
        factories.customers(executive, size, prefix)
        plan = Plan.objects.get(run=factories.run(manager, executive))
        urls = ["/?month=2027-03", "/customers/", "/executives/", f"/plans/new/?executive={executive.pk}"]
        urls += (f"/plans/{plan.pk}/{page}" for page in [*PLAN_PAGES, "workbook/"])
        counts.append([query_count(as_manager, url) for url in urls])
    assert counts[0] == counts[1]


def test_going_back_to_an_earlier_version_makes_a_draft_of_it(as_manager, manager, executive):
    factories.customers(executive, 1)
    first = factories.published_plan(manager, executive)
    second = versions.publish(manager, versions.revise(manager, first))
    assert "copy of version 1" in text_of(as_manager.post(f"/plans/{first.pk}/choose/", follow=True))
    period = Plan.objects.get(pk=first.pk).period
    assert (period.published, period.current.copied_from, period.current.version) == (second, first, None)


def test_the_grid_shows_what_was_done_and_missed(as_manager, manager, executive):
    factories.customer(executive, "C1", "C")
    plan = factories.hand_plan(manager, executive, {"C1": [3, 11, 19, 27]})
    for day, kind in ((3, "done"), (11, "missed")):
        executive.outcomes.create(code="C1", date=march(day), kind=kind)
    cells = re.findall(r'<td class="(visit[^"]*)"', as_manager.get(plan.get_absolute_url()).content.decode())
    assert cells == ["visit done", "visit missed", "visit", "visit"]


def test_a_period_with_nothing_to_plan_says_so(as_manager, executive, form):
    no_visits = {f"visits-{each.pk}": 0 for each in factories.classes().values()}
    assert "No customer is due a visit" in text_of(as_manager.post("/plans/new/", form | no_visits))
    executive.leaves.create(start=march(1), end=march(31))
    assert "no working day" in text_of(as_manager.post("/plans/new/", form))


def test_the_team_does_not_meet_on_a_sunday(as_manager, executive):
    response = as_manager.post("/meeting/", {"month": "2027-03", "date": "2027-03-07"}, follow=True)
    assert "Sun 7 Mar is a weekly off" in text_of(response)
    assert not executive.meetings.exists()


def test_customers_of_an_inactive_executive_are_not_forgotten(as_manager, manager):
    resting = factories.executive(manager, active=False)
    factories.customers(resting, 2)
    assert "2 active customers have no active executive" in text_of(as_manager.get("/"))
    refused = as_manager.post(f"/executives/{resting.pk}/delete/", follow=True)
    assert "has 2 active customers. Move or deactivate them first" in text_of(refused)


def test_a_reason_shows_while_the_best_effort_is_still_being_made(as_manager, form):
    as_manager.post("/plans/new/", form | {"max_per_day": 1})
    run, news = Run.objects.get(), News()
    reasons = solve_run(run, news.take, lambda: False).result.reasons
    Run.objects.update(state="running", progress=news.progress)
    assert reasons[0].message in text_of(as_manager.get(f"/runs/{run.pk}/progress/"))
