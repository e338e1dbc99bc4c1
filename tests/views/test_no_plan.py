"""The page of a run that found no plan, and keeping its fixes for good."""

import re
from datetime import date

import pytest

from scheduler.engine import Fix, Interval, Reason, ReasonKind, Result, Rhythm, Status, result_to_json
from scheduler.models import Customer, CustomerClass, Executive, Run
from scheduler.services.errors import Refused
from scheduler.services.planning.keeping import apply_for_good, lasting_changes
from scheduler.services.plans.out_of_date import changes_since
from tests import factories
from tests.factories import march
from tests.views.pages import text_of

APRIL = date(2027, 4, 1)


def stored(row):
    return type(row).objects.get(pk=row.pk)


def apply(client, run, words, **fields):
    number = next(number for number, fix in enumerate(run.fixes) if words in fix.message)
    client.post(f"/runs/{run.pk}/fixes/{number}/", fields)
    return factories.finish(Run.objects.first())


@pytest.fixture
def too_full(manager):
    executive = factories.executive(manager, max_per_day=1)
    factories.customers(executive, 30)
    executive.customers.update(visits=1)
    return factories.run(manager, executive)


@pytest.fixture
def seldom_open(manager, executive):
    """Twelve shops open on Mondays and Tuesdays only, in a class whose visits must be 3 days apart."""
    factories.classes()
    CustomerClass.objects.filter(name="B").update(min_gap=3)
    Executive.objects.update(max_per_day=20)
    for number in range(12):
        closed = "Wed, Thu, Fri, Sat"
        factories.customer(executive, f"C{number:02}", "B", name=f"Shop {number}", closed_weekdays=closed)
    return factories.run(manager, stored(executive))


def test_each_cause_and_fix_is_one_line_with_the_names_behind_it(as_manager, seldom_open):
    page = as_manager.get(seldom_open.get_absolute_url())
    lines = re.findall(r"<details class=\"note\">\s*<summary>(.*?)</summary>", page.text)
    assert len(lines) == 1 + len(seldom_open.fixes) + 1  # the cause, the fixes and what the best effort bends
    assert all("Shop" not in line and len(line) < 200 for line in lines)
    assert "C11 Shop 11: minimum gap 1, not 3" in text_of(page)
    assert "C11 Shop 11: 5 of 6 visits" in text_of(page)


def test_a_fix_holds_for_its_period_only(as_manager, manager, too_full):
    assert apply(as_manager, too_full, "2 visits a day").result.status == Status.OPTIMAL
    executive = stored(too_full.period.executive)
    assert executive.max_per_day == 1
    assert factories.run(manager, executive, APRIL).result.status == Status.RELAXED


def test_limits_kept_for_good_are_the_executives_own(as_manager, manager, too_full):
    assert "From now on: North makes 0 to 2 visits a day." in as_manager.get(too_full.get_absolute_url()).text
    again = apply(as_manager, too_full, "2 visits a day", for_good="1")
    executive = stored(too_full.period.executive)
    assert (again.result.status, again.snapshot.choices.max_per_day) == (Status.OPTIMAL, None)
    assert (executive.max_per_day, changes_since(again.snapshot)) == (2, [])
    assert factories.run(manager, executive, APRIL).result.status == Status.OPTIMAL


def test_fewer_visits_kept_for_good_are_the_customers_own(as_manager, seldom_open):
    again = apply(as_manager, seldom_open, "5 visits instead of 6", for_good="1")
    assert (again.result.status, changes_since(again.snapshot)) == (Status.OPTIMAL, [])
    assert set(Customer.objects.values_list("visits", flat=True)) == {5}


def test_a_shorter_gap_kept_for_good_is_the_classes(as_manager, manager, seldom_open):
    page = as_manager.get(seldom_open.get_absolute_url()).text
    assert "Class B has a minimum gap of 1 working day, in every region" in page
    assert apply(as_manager, seldom_open, "1 working day apart", for_good="1").result.status == Status.OPTIMAL
    assert factories.run(manager, stored(seldom_open.period.executive), APRIL).result.status == Status.OPTIMAL


def test_hours_and_give_or_take_kept_for_good_leave_no_decision_behind(manager):
    executive = factories.executive(manager, workday="09:00-10:00")
    shop = factories.customer(executive, "C1", every_days=7, max_shift=0, standing_days="Mon")
    run = factories.run(manager, executive)
    again = apply_for_good(manager, run, Fix(workday=(480, 660), intervals={"C1": Interval(7, 0, 2, True)}))
    assert (stored(executive).workday, stored(shop).max_shift) == ("08:00-11:00", 2)
    assert again.problem.interval(again.problem.customer("C1")) == Interval(7, 0, 2, True)
    assert (again.problem.workday, again.snapshot.choices.fix) == ((480, 660), Fix())


def test_what_concerns_one_period_cannot_be_kept(manager, too_full):
    fix = Fix(day_limits={march(1): (0, 9)}, rhythms={"C001": Rhythm(0, 0, 0)})
    assert lasting_changes(too_full, fix) == []
    with pytest.raises(Refused, match="only this period"):
        apply_for_good(manager, too_full, fix)


def test_nothing_is_kept_if_the_run_cannot_start(as_manager, too_full):
    as_manager.post(f"/runs/{too_full.pk}/fixes/0/")
    number = next(number for number, fix in enumerate(too_full.fixes) if fix.max_per_day)
    page = as_manager.post(f"/runs/{too_full.pk}/fixes/{number}/", {"for_good": "1"}, follow=True)
    assert "being planned already" in text_of(page)
    assert stored(too_full.period.executive).max_per_day == 1


def test_a_timetable_that_was_not_found_is_not_called_impossible(as_manager, too_full):
    reason = Reason(ReasonKind.TIME, "The search found no time.")
    Run.objects.update(result_json=result_to_json(Result(Status.UNKNOWN, reasons=(reason,))))
    words = text_of(as_manager.get(too_full.get_absolute_url()))
    assert "No plan was found that keeps the hours The search found no time." in words
    assert "No plan can" not in words
