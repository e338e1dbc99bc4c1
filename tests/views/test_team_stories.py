"""A manager's month through the team's buttons, over several steps and days."""

from datetime import timedelta

from scheduler.models import Customer, Executive, Period
from scheduler.services.planning import replanning
from scheduler.services.team.executives import save_executive
from scheduler.services.team.month_status import set_team_meeting
from tests import factories, fieldwork
from tests.factories import MARCH, march
from tests.views.test_team import member, ticked, url, work


def press(client, **button):
    client.post(url("team_plan"), button)
    work()
    return client.get(url("team")).text


def plan_of(name):
    return Period.objects.get(executive_name=name).current


def busiest_day(plan):
    return max(map(len, plan.visits.values()))


def test_the_buttons_follow_the_executives_limits_of_today(as_manager, manager):
    north = Executive.objects.filter(pk=member(manager, "North", 9, max_per_day=1).pk)
    member(manager, "South")
    page = press(as_manager)
    assert "1 region cannot be planned" in page and "Plan the rest of the team" in page
    north.update(max_per_day=8)
    assert "cannot be planned" not in press(as_manager)
    assert (plan_of("North").problem.max_per_day, plan_of("North").broken_count) == (8, 0)
    assert busiest_day(plan_of("North")) > 2
    north.update(max_per_day=2)
    factories.customer(Executive.objects.get(name="South"), "Newcomer")
    press(as_manager, drafts_too="1")
    assert (busiest_day(plan_of("North")), plan_of("North").broken_count) == (2, 0)
    assert len(factories.days_of(plan_of("South"), "Newcomer")) == 8


def test_a_first_plan_late_in_the_month_is_for_the_rest_of_it(as_manager, manager, monkeypatch):
    for name in ("North", "South"):
        member(manager, name)
    fieldwork.set_today(monkeypatch, march(22))
    page = as_manager.get(url("home")).text
    assert "Plan the whole team from Mon 22 Mar" in page and "or all of March" in page
    for button in ({}, {"drafts_too": "1"}):
        press(as_manager, **button)
        plan = plan_of("North")
        assert (plan.period.start, plan.first_day, plan.broken_count) == (MARCH, march(22), 0)
        assert min(plan.visits) >= march(22) and 3 <= plan.visit_count < 9
    page = as_manager.post(url("team_publish"), {"plans": ticked(as_manager)}, follow=True).text
    assert "Published 2 plans." in page and "Needs a plan" not in page


def test_the_whole_month_can_still_be_asked_for(as_manager, manager, monkeypatch):
    member(manager, "North")
    fieldwork.set_today(monkeypatch, march(22))
    press(as_manager, whole_month="1")
    assert (plan_of("North").first_day, plan_of("North").visit_count) == (MARCH, 18)


def test_a_replan_that_time_has_overtaken_holds_back_no_other(as_manager, manager, monkeypatch):
    plans = [factories.published_plan(manager, member(manager, name, 9)) for name in ("North", "South")]
    today = min(day for day in plans[0].visits if day > march(7))
    fieldwork.set_today(monkeypatch, today)
    Customer.objects.filter(code=plans[0].visits[today][0]).update(active=False)
    for plan, start in zip(plans, (today, march(20)), strict=True):
        factories.finish(replanning.replan(manager, plan, replanning.ReplanRequest(start)))
    keys = [f"{plan_of(name).pk}:0" for name in ("North", "South")]
    fieldwork.set_today(monkeypatch, today + timedelta(1))
    page = as_manager.post(url("team_publish"), {"plans": keys}, follow=True).text
    assert "Published 1 plan." in page and "days that have happened: North." in page
    assert "Replan from today" in page
    assert (plan_of("North").version, plan_of("South").version) == (None, 2)


def test_a_newcomer_joins_the_coming_meetings_of_their_own_team(as_manager, manager):
    member(manager, "North")
    omar = factories.manager("omar")
    member(omar, "Theirs")
    for user, day in ((manager, march(26)), (manager, MARCH.replace(month=2)), (omar, march(19))):
        set_team_meeting(user, day.replace(day=1), day)
    newcomer = Executive(name="East", calendar=factories.calendar())
    save_executive(manager, newcomer)
    factories.customers(newcomer, 3)
    assert list(newcomer.meetings.values_list("date", flat=True)) == [march(26)]
    press(as_manager)
    assert plan_of("East").problem.days_off[march(26)] == "head_office"
