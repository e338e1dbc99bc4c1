import re
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from scheduler.models import Period, Plan, Run
from scheduler.services.planning import replanning
from scheduler.services.plans import editing, versions
from tests import factories
from tests.factories import march
from tests.fieldwork import draft
from tests.views.pages import query_count


def url(name):
    return reverse(name, query={"month": "2027-03"})


def member(manager, name, customers=3, **fields):
    executive = factories.executive(manager, name=name, **fields)
    factories.customers(executive, customers, f"E{executive.pk}-")
    return executive


def queued():
    return sorted(Run.objects.filter(state="queued").values_list("period__executive_name", flat=True))


def work():
    for run in Run.objects.filter(state="queued"):
        factories.finish(run)


def pin_a_visit(manager, plan):
    day, codes = next((day, codes) for day, codes in plan.visits.items() if codes)
    editing.edit(manager, plan, plan.revision, editing.Edit(editing.Action.PIN, codes[0], day))


def published_names():
    return sorted(Period.objects.filter(published__isnull=False).values_list("executive_name", flat=True))


def test_one_action_starts_a_run_for_each_own_executive_with_customers(as_manager, manager):
    for name in ("North", "South"):
        member(manager, name)
    member(manager, "Idle", active=False)
    member(manager, "Empty", customers=0)
    member(factories.manager("omar"), "Theirs")
    assert "Plan the whole team" in as_manager.get(url("home")).text
    for _double_click in range(2):
        page = as_manager.post(url("team_plan"), follow=True).text
    assert queued() == ["North", "South"]
    assert Run.objects.values("batch").distinct().count() == 1
    assert "0 of 2 finished" in page
    assert "Theirs" not in page


def test_published_edited_and_hand_made_plans_are_never_replaced(as_manager, manager):
    factories.published_plan(manager, member(manager, "Published"))
    pin_a_visit(manager, factories.plan(manager, member(manager, "Edited")))
    draft(member(manager, "By hand"), {})
    factories.plan(manager, member(manager, "Untouched"))
    assert "Nobody is waiting" in as_manager.post(url("team_plan"), follow=True).text
    assert queued() == []
    as_manager.post(url("team_plan"), {"drafts_too": "1"})
    assert queued() == ["Untouched"]


def test_an_impossible_region_stops_no_other(as_manager, manager):
    for name, most in (("Able", 8), ("Crowded", 1), ("Willing", 8)):
        member(manager, name, customers=6, max_per_day=most)
    as_manager.post(url("team_plan"))
    work()
    page = as_manager.get(url("team")).text
    stuck = Run.objects.get(period__executive_name="Crowded")
    assert page.count("Best possible") == 2
    assert f'href="{stuck.get_absolute_url()}">See the options' in page
    assert [row.reason for row in as_manager.get(url("team")).context["rows"]][1] == stuck.result.reasons[
        0
    ].message


def test_a_draft_that_could_not_be_planned_again_stays_and_says_so(as_manager, manager):
    plan = factories.plan(manager, member(manager, "North", max_per_day=1))
    factories.customers(plan.period.executive, 3, "NEW")
    as_manager.post(url("team_plan"), {"drafts_too": "1"})
    work()
    page = as_manager.get(url("team")).text
    assert f'href="{Run.objects.first().get_absolute_url()}">A later run left this plan' in page
    assert f'href="{plan.get_absolute_url()}">Open' in page


def test_a_refused_region_is_named_and_stops_no_other(as_manager, manager):
    member(manager, "Broken", working_week="Sun")
    member(manager, "Willing")
    page = as_manager.post(url("team_plan"), follow=True).text
    assert re.search(r"(?s)Broken.*This period has no working day.*Willing", page)
    assert queued() == ["Willing"]


def test_the_view_polls_until_all_have_finished_and_says_when_no_worker_runs(as_manager, manager):
    member(manager, "North")
    as_manager.post(url("team_plan"))
    response = as_manager.get(url("team"), headers={"HX-Request": "true"})
    assert "hx-trigger" in response.text
    assert "<html" not in response.text
    assert "parts/no_worker.html" in [template.name for template in response.templates]
    work()
    page = as_manager.get(url("team"), headers={"HX-Request": "true"}).text
    assert "hx-trigger" not in page
    assert "Publish all" in page


def test_cancel_all_keeps_finished_plans_and_other_teams_runs(as_manager, manager):
    omar = factories.manager("omar")
    member(omar, "Theirs")
    as_manager.force_login(omar)
    as_manager.post(url("team_plan"))
    as_manager.force_login(manager)
    for name in ("North", "South", "West"):
        member(manager, name)
    as_manager.post(url("team_plan"))
    factories.finish(Run.objects.get(period__executive_name="North"))
    as_manager.post(url("team_cancel"))
    states = dict(Run.objects.values_list("period__executive_name", "state"))
    assert states == {"North": "done", "South": "cancelled", "West": "cancelled", "Theirs": "queued"}


@pytest.fixture
def two_drafts(manager):
    return [factories.plan(manager, member(manager, name)) for name in ("North", "South")]


def ticked(client):
    return re.findall(r'value="([\d:]+)" name="plans" checked', client.get(url("team_drafts")).text)


def test_drafts_are_published_together(as_manager, two_drafts):
    page = as_manager.post(url("team_publish"), {"plans": ticked(as_manager)}, follow=True).text
    assert "Published 2 plans." in page
    assert published_names() == ["North", "South"]


def test_a_plan_that_breaks_rules_needs_its_own_confirmation(as_manager, manager, two_drafts):
    broken = f"{draft(member(manager, 'West'), {march(1): []}).pk}:0"
    sound = ticked(as_manager)
    assert broken not in sound
    page = as_manager.post(url("team_publish"), {"plans": [*sound, broken]}, follow=True).text
    assert "Nothing was published. West: This plan breaks rules" in page
    assert published_names() == []
    as_manager.post(url("team_publish"), {"plans": sound, "confirmed": broken})
    assert published_names() == ["North", "South", "West"]


def test_a_draft_that_would_replace_a_published_plan_starts_unticked(as_manager, manager, two_drafts):
    versions.revise(manager, versions.publish(manager, two_drafts[0]))
    assert ticked(as_manager) == [f"{two_drafts[1].pk}:0"]
    assert "Replaces a published plan" in as_manager.get(url("team_drafts")).text


def test_a_draft_that_is_out_of_date_says_so(as_manager, two_drafts):
    two_drafts[1].period.executive.meetings.create(date=march(26))
    checks = re.findall(r'hx-get="([^"]+)"', as_manager.get(url("team_drafts")).text)
    north, south = (as_manager.get(check).text.strip() for check in checks)
    assert north == ""
    assert "Fri 26 Mar has changed from a working day to head office" in south


def test_an_edit_since_the_page_was_drawn_publishes_nothing(as_manager, manager, two_drafts):
    keys = ticked(as_manager)
    pin_a_visit(manager, two_drafts[1])
    assert "have changed since" in as_manager.post(url("team_publish"), {"plans": keys}, follow=True).text
    assert published_names() == []


def test_another_managers_draft_cannot_be_slipped_in(as_manager, two_drafts):
    omar = factories.manager("omar")
    theirs = factories.plan(omar, member(omar, "Theirs"))
    as_manager.post(url("team_publish"), {"plans": [*ticked(as_manager), f"{theirs.pk}:0"]})
    assert published_names() == []


def test_the_workbook_has_a_summary_and_a_sheet_for_each_planned_executive(as_manager, manager):
    factories.published_plan(manager, member(manager, "=1+1"))
    for customers in (1, 2):
        factories.plan(manager, member(manager, "Summary", customers))
    member(manager, "Waiting")
    omar = factories.manager("omar")
    factories.plan(omar, member(omar, "Theirs"))
    workbook = load_workbook(BytesIO(as_manager.get(url("team_workbook")).content))
    assert workbook.sheetnames == ["Summary", "=1+1", "Summary (2)", "Summary (3)"]
    headings, *rows = workbook["Summary"].values
    shown = [headings.index(name) for name in ("Executive", "State", "Customers", "Visits", "Class B visits")]
    assert [[row[column] for column in shown] for row in rows] == [
        ["=1+1", "Published, version 1", 3, 18, 6],
        ["Summary", "Draft", 1, 8, None],
        ["Summary", "Draft", 2, 14, 6],
        ["Waiting", "Needs a plan", 3, None, None],
        ["Total", None, 9, 40, 12],
    ]
    assert workbook["Summary"]["A2"].data_type == "s"
    days, first_customer = workbook["Summary (2)"].iter_rows(4, 5, values_only=True)
    crosses = [day.date() for day, mark in zip(days, first_customer, strict=True) if mark == "X"]
    plan = Plan.objects.get(visit_count=8)
    assert crosses == sorted(day for day, codes in plan.visits.items() if codes)


def test_queries_grow_with_neither_customers_nor_executives(as_manager, manager):
    def grow(customers):
        factories.plan(manager, member(manager, "Planned", customers))
        factories.run(manager, member(manager, "Stuck", customers, min_per_day=8))
        member(manager, "Waiting", customers)
        replanning.plan_the_rest(manager, draft(member(manager, "Queued", customers), {}))
        return [query_count(as_manager, url(name)) for name in ("team", "team_drafts", "team_workbook")]

    assert grow(2) == grow(20)
