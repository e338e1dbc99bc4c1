from datetime import date

import pytest

from scheduler.engine import Status
from scheduler.models import Leave, Outcome, Plan
from scheduler.services.errors import Refused
from scheduler.services.planning.replanning import ReplanRequest, replan
from scheduler.services.plans import editing, versions
from scheduler.services.plans.editing import Action, Edit
from scheduler.services.plans.out_of_date import changes_since
from tests import factories
from tests.factories import days_of, march
from tests.fieldwork import set_today

# Class C: 4 visits in 27 working days, so at least 6 apart and ideally 7.
VISITS = {"P": [1, 9, 17, 25], "Q": [2, 10, 18, 26]}


@pytest.fixture(autouse=True)
def _today_is_the_first(monkeypatch):
    set_today(monkeypatch, march(1))


@pytest.fixture
def published(manager, executive):
    for code in VISITS:
        factories.customer(executive, code, "C")
    return versions.publish(manager, factories.hand_plan(manager, executive, VISITS))


@pytest.fixture
def replanned(manager, published):
    def replanned(day, plan=published, **request):
        fresh = Plan.objects.get(pk=plan.pk)
        return factories.finish(replan(manager, fresh, ReplanRequest(march(day), **request))).plans.get()

    return replanned


def record(executive, code, day, kind, **fields):
    Outcome.objects.create(executive=executive, code=code, date=march(day), kind=kind, **fields)


def test_nothing_moves_when_nothing_went_wrong(replanned, published):
    plan = replanned(8)
    assert (plan.visits_json, plan.status, plan.report.moves) == (published.visits_json, Status.OPTIMAL, 0)
    assert plan.period.published == published
    assert "fewest visits moved" in plan.grid.verdict.sentence


def test_a_missed_visit_is_owed(executive, replanned):
    record(executive, "P", 1, "missed")
    plan = replanned(2)
    assert days_of(plan, "P") == [2, 9, 17, 25]
    assert days_of(plan, "Q") == VISITS["Q"]


def test_an_unplanned_visit_on_a_day_off_is_fact_and_counts(executive, replanned):
    record(executive, "P", 7, "done", unplanned=True)
    plan = replanned(8)
    assert (days_of(plan, "P"), plan.broken_count) == ([1, 7, 17, 25], 0)


def test_frozen_days_keep_their_visits_and_take_no_others(executive, replanned):
    record(executive, "P", 1, "missed")
    plan = replanned(2, frozen_days=2)
    assert plan.problem.replan.start == march(4)
    assert (days_of(plan, "Q")[0], len(days_of(plan, "P"))) == (2, 4)
    assert days_of(plan, "P")[0] >= 4


def test_leave_is_kept_and_its_visits_move(executive, replanned):
    plan = replanned(8, leave=(march(9), march(9)))
    assert list(Leave.objects.values_list("executive", "start")) == [(executive.pk, march(9))]
    assert (days_of(plan, "P"), days_of(plan, "Q")) == ([1, 8, 17, 25], VISITS["Q"])


def test_leave_that_is_entered_already_is_not_added_again(executive, replanned):
    executive.leaves.create(start=march(9), end=march(11))
    replanned(8, leave=(march(9), march(10)))
    assert list(Leave.objects.values_list("start", "end")) == [(march(9), march(11))]


def test_an_unmarked_visit_on_a_day_of_sick_leave_was_not_made(replanned):
    assert 1 not in days_of(replanned(2, leave=(march(1), march(1))), "P")


def test_an_emergency_visit_is_extra_and_pinned(replanned):
    plan = replanned(8, emergency=("P", march(11)))
    assert (days_of(plan, "P"), plan.broken_count) == ([1, 9, 11, 17, 25], 0)
    assert plan.marks.pinned == {("P", march(11))}


def test_an_emergency_visit_can_land_on_a_frozen_day(replanned):
    assert days_of(replanned(8, frozen_days=4, emergency=("P", march(11))), "P") == [1, 9, 11, 17, 25]


def test_a_new_customer_gets_visits_in_proportion_and_a_former_one_keeps_its_past(
    executive, replanned, monkeypatch
):
    set_today(monkeypatch, march(15))
    factories.customer(executive, "new", "C")
    executive.customers.filter(code="Q").delete()
    plan = replanned(15)
    assert (len(days_of(plan, "new")), days_of(plan, "Q"), plan.broken_count) == (2, [2, 10], 0)
    assert changes_since(plan.snapshot) == []
    assert replanned(16, plan).visits_json == plan.visits_json


def test_a_pin_on_a_new_closure_is_dropped(manager, executive, published, replanned):
    draft = versions.revise(manager, published)
    editing.edit(manager, draft, 0, Edit(Action.PIN, "P", march(25)))
    executive.customers.filter(code="P").update(closed_dates="2027-03-25")
    plan = replanned(20, draft)
    assert (25 in days_of(plan, "P"), plan.broken_count, bool(plan.marks)) == (False, 0, False)


def test_a_free_replan_spaces_better_than_it_was(manager, executive, replanned):
    uneven = factories.hand_plan(manager, executive, VISITS | {"P": [1, 8, 15, 31]})
    assert replanned(2, uneven).objective == uneven.objective
    assert replanned(2, uneven, fewest_moves=False).objective == 0


def test_what_cannot_fit_gets_reasons_and_a_best_effort(executive, replanned):
    for day in (1, 9, 17):
        record(executive, "P", day, "missed")
    plan = replanned(20)
    assert (plan.status, plan.run.result.reasons[0].customers) == (Status.RELAXED, ("P",))
    assert (len(days_of(plan, "P")), days_of(plan, "Q")) == (4, VISITS["Q"])


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (ReplanRequest(march(9)), "before Wed 10 Mar are past or recorded"),
        (ReplanRequest(date(2027, 4, 1)), "No working day is left"),
        (ReplanRequest(march(30), frozen_days=2), "No working day is left"),
        (ReplanRequest(march(10), emergency=("P", march(14))), "cannot be visited on Sun 14 Mar"),
    ],
)
def test_a_refused_replan_stores_nothing(manager, executive, published, request_, message):
    record(executive, "P", 9, "done")
    with pytest.raises(Refused, match=message):
        replan(manager, published, ReplanRequest(**vars(request_) | {"leave": (march(22), march(22))}))
    assert not Leave.objects.exists()


def test_the_past_of_a_replan_cannot_be_edited(manager, replanned):
    with pytest.raises(Refused, match="have happened or are frozen"):
        editing.edit(manager, replanned(8), 0, Edit(Action.REMOVE, "P", march(1)))
