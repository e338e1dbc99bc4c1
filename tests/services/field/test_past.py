"""Once a published month is under way, nothing changes its past unasked."""

from datetime import date

import pytest

from scheduler.models import Outcome, Period, Plan
from scheduler.services.errors import Refused
from scheduler.services.field.past import rewritten_past
from scheduler.services.field.visit_history import agenda_of
from scheduler.services.planning.replanning import ReplanRequest, plan_the_rest, replan
from scheduler.services.plans import editing, versions
from scheduler.services.plans.editing import Action, Edit
from scheduler.services.team.dashboard import dashboard
from scheduler.services.team.month_status import month_statuses
from tests import factories, fieldwork
from tests.factories import MARCH, days_of, march


@pytest.fixture
def published(manager, executive, monkeypatch):
    fieldwork.set_today(monkeypatch, march(15))
    factories.customer(executive, "P", "C")
    return versions.publish(manager, factories.hand_plan(manager, executive, {"P": [1, 8, 17, 25]}))


def fresh(plan):
    return Plan.objects.get(pk=plan.pk)


@pytest.mark.parametrize(
    "change", [Edit(Action.REMOVE, "P", march(8)), Edit(Action.MOVE, "P", march(17), march(13))]
)
def test_an_edit_cannot_reach_before_today(manager, published, change):
    with pytest.raises(Refused, match="before Mon 15 Mar have happened"):
        editing.edit(manager, versions.revise(manager, published), 0, change)


def test_plan_the_rest_keeps_the_past(manager, published):
    draft = versions.revise(manager, published)
    editing.edit(manager, draft, 0, Edit(Action.PIN, "P", march(31)))
    planned = factories.finish(plan_the_rest(manager, fresh(draft))).plans.get()
    assert (days_of(planned, "P")[:2], days_of(planned, "P")[-1]) == ([1, 8], 31)
    assert versions.publish(manager, planned).version == 2


def test_publishing_another_past_needs_confirming_and_a_replan_mends_it(manager, executive, published):
    other = factories.hand_plan(manager, executive, {"P": [1, 9, 17, 25]})
    assert rewritten_past(other) == [
        "Mon 8 Mar: 1 visit unlike what happened",
        "Tue 9 Mar: 1 visit unlike what happened",
    ]
    with pytest.raises(versions.NeedsConfirmation, match="days that have happened"):
        versions.publish(manager, other, despite_broken_rules=True)
    mended = factories.finish(replan(manager, other, ReplanRequest(march(15)))).plans.get()
    assert (days_of(mended, "P"), rewritten_past(mended)) == ([1, 8, 17, 25], [])
    assert versions.publish(manager, other, despite_the_past=True).version == 2


def test_a_replan_goes_stale_when_a_missed_visit_turns_out_done(manager, executive, published):
    Outcome.objects.create(executive=executive, code="P", date=march(8), kind="missed")
    draft = factories.finish(replan(manager, fresh(published), ReplanRequest(march(15)))).plans.get()
    assert rewritten_past(draft) == []
    Outcome.objects.update(kind="done")
    assert rewritten_past(draft) == ["Mon 8 Mar: 1 visit unlike what happened"]


def test_the_home_page_follows_the_plan_that_the_executive_sees(manager, executive, published):
    quarter = fieldwork.published(executive, published.visits, span=(MARCH, date(2027, 5, 31)))
    assert month_statuses(manager, MARCH)[0].period == quarter.period
    versions.withdraw(manager, quarter.period)
    assert month_statuses(manager, MARCH)[0].period == published.period


def test_a_period_is_withdrawn_before_it_can_be_deleted(manager, executive, published):
    with pytest.raises(Refused, match="Withdraw it first"):
        versions.delete_period(published.period)
    versions.withdraw(manager, published.period)
    assert agenda_of(executive, MARCH, march(31)).plans == []
    assert (Period.objects.get().current.copied_from, fresh(published).version) == (published, 1)
    versions.delete_period(published.period)
    assert not Plan.objects.exists()


def test_a_customer_who_joins_part_way_is_not_overdue_at_once(manager, executive, published):
    Outcome.objects.create(executive=executive, code="P", date=march(8), kind="missed")
    factories.customer(executive, "new", "A")
    draft = factories.finish(replan(manager, fresh(published), ReplanRequest(march(15)))).plans.get()
    versions.publish(manager, draft, despite_broken_rules=True)
    assert [(each.code, each.days) for each in dashboard([executive], MARCH).overdue] == [("P", 5)]
