from dataclasses import replace

import pytest

from scheduler.engine import Capacity, DayOff, Replan, capacity
from tests.engine.cases import customer, day, plan, random_problem, sample, small, span, timed, weekly


def test_the_papers_month():
    assert capacity(sample("paper-25-10-1")) == Capacity(21, 114, 84, 126, fits=True, suggested=(4, 6))


def test_a_replan_counts_only_what_is_left():
    totals = capacity(small(customer("a"), customer("b"), replan=Replan(day(4), plan(a=[0, 1, 2], b=[3]))))
    assert (totals.working_days, totals.visits_needed) == (2, 1)


def test_nothing_is_suggested_without_working_days():
    problem = small(customer("a"), length=1, days_off={day(0): DayOff.LEAVE})
    assert capacity(problem) == Capacity(0, 2, 0, 0, fits=False, suggested=None)


@pytest.mark.parametrize("seed", range(40))
def test_suggested_limits_fit_unless_the_days_own_limits_forbid_it(seed):
    problem = random_problem(seed)
    if suggested := capacity(problem).suggested:
        assert capacity(replace(problem, min_per_day=suggested[0], max_per_day=suggested[1])).fits
    else:
        assert not capacity(replace(problem, min_per_day=0, max_per_day=99)).fits


def test_a_free_weekday_may_come_once_more_than_another():
    totals = capacity(weekly(customer("a"), customer("b", due=(day(0),)), length=8))
    assert (totals.visits_needed, totals.further_visits) == (1 + 2, 1)


def test_with_a_clock_the_visits_must_fit_the_workdays_less_lunch():
    totals = capacity(timed(customer("a"), customer("b"), workday="11:00-13:00", lunch=span("12:30-13:30")))
    assert (totals.minutes_needed, totals.minutes_available, totals.fits) == (120, 90, False)
