from dataclasses import replace
from threading import current_thread, main_thread

import pytest

from scheduler.engine import Matrix, Method, ProblemError, Replan, Status, solve
from scheduler.engine.budget import Budget
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.paper import PrintedModel
from tests.engine.cases import customer, day, sample, small, timed, weekly


def test_the_papers_case_has_1167_binary_variables_and_810_constraints():
    proto = PrintedModel(Model.of(sample("paper-25-10-1")), Budget.of(60)).program.proto
    assert (len(proto.variable), len(proto.constraint)) == (1167, 810)
    assert all(each.is_integer and 0 == each.lower_bound <= each.upper_bound <= 1 for each in proto.variable)


@pytest.mark.parametrize("name", ["paper-25-10-1", "paper-preemptive"])
def test_both_modes_give_the_papers_deviations(name):
    result = solve(sample(name), method=Method.PAPER)
    assert (result.status, result.deviations) == (Status.OPTIMAL, {"A": 4, "B": 15, "C": 20})


@pytest.mark.parametrize(
    ("problem", "field"),
    [
        (sample("own-gaps-half-days"), "gap"),
        (small(customer("a", last_visit_ago=2)), "last_visit_ago"),
        (weekly(customer("a")), r"classes\[A\].every_days"),
        (small(customer("a", every_days=7)), r"customers\[a\].every_days"),
        (timed(customer("a")), "workday"),
        (small(matrix=Matrix([[0]], [[0]])), "matrix"),
        (small(replan=Replan(day(1))), "replan"),
        (replace(sample("travel-40"), km_weight=1), "km_weight"),
        (small(*(customer(str(number)) for number in range(50)), length=400), "customers"),
    ],
)
def test_what_the_paper_cannot_express_is_refused(problem, field):
    with pytest.raises(ProblemError, match=f"{field}.*Use the method auto"):
        solve(problem, method=Method.PAPER)


def test_a_cancel_reaches_into_the_native_solver():
    def is_asked_by_the_watcher():
        return current_thread() is not main_thread()

    result = solve(sample("month-200"), method=Method.PAPER, should_stop=is_asked_by_the_watcher)
    assert result.status in (Status.UNKNOWN, Status.FEASIBLE)
    assert result.seconds < 60  # the time limit, which it would otherwise reach
