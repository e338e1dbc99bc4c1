import json
from pathlib import Path

import pytest

from scheduler.engine import Status, capacity, problem_from_json
from scheduler.models import Executive, Period, Run
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.installation.examples import load_examples
from scheduler.services.planning.replanning import plan_the_rest
from scheduler.services.planning.start import AlreadyRunning, apply_fix, plan_period
from scheduler.services.plans.build_problem import Region
from tests import factories
from tests.factories import MARCH

PAPER = Path(__file__).parents[2] / "problems" / "paper-25-10-1.json"


def start(user, executive):
    region = Region(executive, *month_of(MARCH))
    return plan_period(user, region, region.usual_choices())


def test_a_second_click_joins_the_first_run(manager, executive):
    factories.customers(executive, 3)
    first = start(manager, executive)
    with pytest.raises(AlreadyRunning) as second:
        start(manager, executive)
    assert second.value.run == first
    assert Period.objects.get().snapshots.count() == 1


def test_waiting_runs_are_limited_for_each_user(manager, executive, monkeypatch):
    monkeypatch.setattr("scheduler.services.planning.start.MAX_ACTIVE_RUNS_PER_USER", 1)
    colleague = factories.executive(manager)
    factories.customers(executive, 1), factories.customers(colleague, 1, "D")
    start(manager, executive)
    with pytest.raises(Refused, match="runs waiting"):
        start(manager, colleague)


def test_a_fix_is_applied_and_remembered_and_a_best_effort_waits_to_be_chosen(manager):
    executive = factories.executive(manager, max_per_day=1)
    factories.customers(executive, 6)
    run = factories.run(manager, executive)
    assert (run.result.status, run.plans.count(), Period.objects.get().current) == (Status.RELAXED, 1, None)
    fixed = factories.finish(apply_fix(manager, run, run.fixes[0]))
    assert (fixed.result.status, Period.objects.get().current) == (Status.OPTIMAL, fixed.plans.get())
    assert Region(executive, *month_of(MARCH)).usual_choices().max_per_day == 2


def test_alternatives_are_kept_beside_the_chosen_plan(manager, executive):
    factories.customers(executive, 6)
    plan = factories.plan(manager, executive)
    run = factories.finish(plan_the_rest(manager, plan, alternatives=2))
    assert Period.objects.get().current == plan
    assert [each.rank for each in run.plans.order_by("rank")] == [0, 1, 2]
    assert all(
        (each.status == Status.OPTIMAL) == (each.objective == plan.objective) for each in run.plans.all()
    )


def test_the_examples_hold_the_papers_case_exactly(db):
    load_examples(factories.admin())
    stored, printed = Run.objects.get().problem, problem_from_json(json.loads(PAPER.read_text()))
    assert (stored.days_off, stored.classes) == (printed.days_off, printed.classes)
    assert set(stored.customers) == set(printed.customers)


@pytest.mark.parametrize("month", range(1, 13))
def test_the_example_team_fits_any_month(db, month):
    load_examples(factories.admin())
    for executive in Executive.objects.exclude(region=""):
        region = Region(executive, *month_of(MARCH.replace(month=month)))
        assert capacity(region.problem(region.usual_choices())).fits
