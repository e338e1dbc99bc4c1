"""One history for each customer, whoever visited and under whichever plan."""

from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from scheduler.models import CustomerClass, Executive, Plan
from scheduler.services.company.codes import carry_history
from scheduler.services.errors import Refused
from scheduler.services.field.customer_history import last_visits, marks_on
from scheduler.services.field.past import rewritten_past
from scheduler.services.plans import versions
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.team.dashboard import Tally, dashboard
from tests import factories, fieldwork
from tests.factories import MARCH, days_of, march
from tests.imported import import_file
from tests.stories.office import APRIL, fresh
from tests.views.pages import text_of

VISITS = {"P": [1, 9, 17, 25], "Q": [2, 10, 18, 26]}


@pytest.fixture
def first(office, manager, executive):
    for code in VISITS:
        factories.customer(executive, code, "C")
    return office.publish(factories.hand_plan(manager, executive, VISITS))


def last_seen(code, before=APRIL):
    return last_visits([code], before)[code].day


def ago(plan, code):
    return plan.problem.customer(code).last_visit_ago


def test_april_goes_out_of_date_when_marchs_last_visit_is_missed(office, executive, first):
    april = office.on(march(26)).plan(executive, APRIL)
    office.mark(executive, march(25), "P", "done")
    assert (ago(april, "P"), changes_since(fresh(april).snapshot)) == (6, [])
    office.mark(executive, march(25), "P", "missed")
    assert changes_since(fresh(april).snapshot) == ["The last visit before this period has changed for P."]
    assert ago(office.plan(executive, APRIL), "P") == 13


class TestAMonthThatIsOver:
    def test_cannot_be_replanned(self, office, as_manager, first):
        with pytest.raises(Refused, match="no day is left to replan"):
            office.on(APRIL).replan(first, MARCH)
        assert "No day is left to replan" in text_of(as_manager.get(reverse("plan_replan", args=[first.pk])))

    def test_takes_a_new_plan_only_with_a_confirmation(self, office, executive, first):
        again = office.on(APRIL).plan(executive)
        with pytest.raises(versions.NeedsConfirmation, match="days that have happened"):
            office.publish(again)
        assert last_seen("P") == march(25)
        office.publish(again, despite_the_past=True)
        assert last_seen("P").day == days_of(again, "P")[-1]


class TestAHandover:
    @pytest.fixture
    def south(self, office, manager, executive, first):
        south = factories.executive(manager, name="South")
        factories.customer(south, "S", "C")
        office.publish(office.plan(south))
        office.on(march(12)).mark(executive, march(9), "P", "done")
        office.change("P", executive=south)
        office.publish(office.replan(first, march(12)))
        return south

    def test_keeps_the_visits_of_the_month(self, office, executive, south):
        theirs = office.publish(office.replan(south.periods.get().published, march(12)))
        assert (days_of(theirs, "P"), theirs.broken_count) == ([1, 9, 17, 25], 0)
        assert marks_on(theirs) == {"P": {march(9): "done"}}
        # Each visit is credited once, to the one who made it.
        board = dashboard([executive, south], MARCH)
        assert [each.tally.planned for each in board.executives.values()] == [2 + 4, 2 + 4]

    def test_keeps_the_last_visit_across_the_months_end(self, office, south):
        assert ago(office.plan(south, APRIL), "P") == 20

    def test_follows_a_colleagues_late_mark(self, office, executive, south):
        theirs = office.replan(south.periods.get().published, march(12))
        office.mark(executive, march(1), "P", "missed")
        assert "what became of 1 earlier visit" in changes_since(fresh(theirs).snapshot)[0]

    def test_outlives_the_executive_who_left(self, office, executive, south):
        office.mark(executive, march(9), "P", "missed")
        executive.delete()
        assert last_seen("P") == march(1)


def test_a_deleted_executives_coming_visits_are_no_history(office, executive, first):
    office.on(march(12)).change("P", executive=factories.executive(name="South"))
    executive.delete()
    assert last_seen("P") == march(9)


def test_april_counts_from_the_plan_that_ruled_march(office, executive):
    factories.customer(executive, "P", "C")
    fieldwork.published(
        executive, {march(31): ["P"], date(2027, 4, 8): ["P"]}, span=(MARCH, date(2027, 5, 31))
    )
    alone = fieldwork.published(executive, {march(27): ["P"]})
    assert ago(office.plan(executive, APRIL), "P") == 4
    versions.withdraw(office.manager, alone.period)
    assert ago(office.plan(executive, APRIL), "P") == 1


def test_going_back_to_a_version_leaves_its_abandoned_draft_behind(office, as_manager, executive, first):
    office.edit(first, "move", "P", march(25), march(27))
    office.publish(office.plan(executive))
    as_manager.post(reverse("plan_choose", args=[first.pk]))
    current = executive.periods.get().current
    assert (current.copied_from, current.visits) == (first, first.visits)


class TestAWithdrawnPlan:
    def test_is_closed_to_the_executive(self, office, client, executive, first):
        def statuses(plan):
            pages = ("", "days/", "print/", "workbook/", "visits.ics")
            return {client.get(f"/plans/{plan.pk}/{page}").status_code for page in pages}

        executive.user = factories.user("nina")
        executive.save()
        client.force_login(executive.user)
        assert statuses(first) == {200}
        versions.withdraw(office.manager, first.period)
        assert statuses(first) == {404}
        assert statuses(office.publish(executive.periods.get().current)) == {200}

    @pytest.mark.parametrize("day", [12, 20])
    def test_is_published_again_with_no_warning(self, office, executive, first, day):
        office.on(march(12)).mark(executive, march(9), "P", "missed")
        versions.withdraw(office.manager, first.period)
        assert last_seen("Q") == march(10)
        office.on(march(day))
        assert rewritten_past(executive.periods.get().current) == []
        office.publish(executive.periods.get().current)
        assert dashboard([executive], MARCH).team.tally.planned == 8

    def test_leaves_no_visits_from_before_it_was_published(self, office, first):
        Plan.objects.update(published_at=timezone.now().replace(2027, 3, 6))
        versions.withdraw(office.on(march(10)).manager, first.period)
        assert {code: each.day for code, each in last_visits(["P", "Q"], APRIL).items()} == {"P": march(9)}


@pytest.mark.parametrize("has_login", [True, False])
def test_publishing_promises_sight_of_the_plan_only_to_one_with_a_login(
    office, as_manager, executive, has_login
):
    factories.customer(executive, "P")
    Executive.objects.update(user=factories.user("nina") if has_login else None)
    url = reverse("plan_publish", args=[office.plan(executive).pk])
    page = text_of(as_manager.post(url, {"revision": 0}, follow=True))
    assert ("Published as version 1" in page, "can see it now" in page) == (True, has_login)


class TestANewCode:
    @pytest.mark.parametrize("code", ["p", "anything else"])
    def test_keeps_marks_pins_and_the_last_visit(self, office, executive, first, code):
        pinned = office.publish(office.edit(first, "pin", "P", march(25)))
        office.on(march(12)).mark(executive, march(9), "P", "missed")
        office.change("P", code=code)
        assert changes_since(fresh(pinned).snapshot) == [f"P now has the code {code}."]
        assert (marks_on(fresh(pinned)), last_seen(code)) == ({"P": {march(9): "missed"}}, march(25))
        after = office.replan(pinned, march(12), emergency=(code, march(13)))
        assert (days_of(after, code)[0], days_of(after, "P")) == (1, [])
        assert (code, march(25)) in after.marks.pinned

    def test_can_be_typed_on_the_customers_page(self, as_manager, executive, first):
        row = executive.customers.get(code="P")
        typed = {
            "code": "R-7",
            "customer_class": row.customer_class_id,
            "executive": executive.pk,
            "active": "on",
        }
        as_manager.post(reverse("customer_edit", args=[row.pk]), typed)
        assert last_seen("R-7") == march(25)

    def test_in_another_letter_case_is_the_same_customer_in_an_import(self, manager, executive, first):
        row = executive.customers.get(code="P")
        import_file(manager, "Code,Class,Executive\np,C,North\nQ,C,North\n")
        row.refresh_from_db()
        assert (executive.customers.count(), last_seen(row.code)) == (2, march(25))

    def test_can_be_swapped_with_another(self, executive, first):
        for old, new in (("P", "spare"), ("Q", "P"), ("spare", "Q")):
            executive.customers.filter(code=old).update(code=new)
        carry_history({"P": "Q", "Q": "P"})
        assert (last_seen("P"), last_seen("Q")) == (march(26), march(25))

    def test_is_given_to_an_older_draft_when_that_is_published(self, office, first):
        draft = office.edit(first, "move", "P", march(25), march(27))
        office.change("P", code="R")
        office.publish(draft)
        assert last_seen("R") == march(27)


def test_a_renamed_class_keeps_its_former_customers(office, executive, first):
    factories.customer(executive, "gone", "A")
    second = office.publish(office.plan(executive))
    office.on(march(15)).change("gone", active=False)
    CustomerClass.objects.filter(name="A").update(name="Gold")
    assert dashboard([executive], MARCH).team.by_class.keys() == {"Gold", "C"}
    assert office.replan(second, march(15)).problem.customer("gone").class_name == "Gold"


class TestAnUnmarkedVisit:
    @pytest.mark.parametrize(
        "away",
        [
            lambda executive, day: executive.leaves.create(start=day, end=day),
            lambda executive, day: executive.meetings.create(date=day),
            lambda executive, day: executive.calendar.holidays.create(date=day, name="Strike"),
        ],
        ids=["leave", "meeting", "holiday"],
    )
    def test_was_not_made_on_a_day_away_and_every_reader_agrees(self, office, executive, first, away):
        away(executive, march(9))
        office.on(march(12))
        assert last_seen("P", march(12)) == march(1)
        assert [each.code for each in dashboard([executive], MARCH).overdue] == ["P"]
        assert 9 not in days_of(office.replan(first, march(12)), "P")

    def test_was_made_on_leave_that_the_manager_overruled(self, office, executive):
        factories.customer(executive, "P", "C")
        executive.leaves.create(start=march(9), end=march(9))
        draft = office.plan(executive, day_marks={march(9): "work_on_leave"})
        office.publish(office.edit(draft, "pin", "P", march(9)), despite_broken_rules=True)
        assert last_seen("P", march(10)) == march(9)

    def test_stays_when_the_working_week_changes(self, office, executive, first):
        Executive.objects.update(working_week="Tue, Wed, Thu, Fri, Sat", head_office_days="Tue")
        assert days_of(office.on(march(12)).replan(first, march(12)), "P")[:2] == [1, 9]

    def test_is_no_all_clear_on_the_dashboard(self, office, as_manager, executive, first):
        office.on(march(10)).mark(executive, march(1), "P", "done")
        assert dashboard([executive], MARCH).team.tally == Tally(done=1, unmarked=2, to_do=5)
        page = text_of(as_manager.get(reverse("dashboard")))
        assert ("2 of 3 visits so far are unmarked" in page, "No customer is overdue" in page) == (
            True,
            False,
        )
        office.mark(executive, march(2), "Q", "done")
        office.mark(executive, march(9), "P", "done")
        assert "No customer is overdue" in text_of(as_manager.get(reverse("dashboard")))
