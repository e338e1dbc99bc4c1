import pytest

from scheduler.engine import ReasonKind, Rule, Status, solve
from tests.engine.cases import at, customer, daily, day, days, sample, span, timed
from tests.engine.diagnosis.test_causes import only_reason


def several(count, **rules):
    return [customer(f"K{number}", **rules) for number in range(count)]


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (
            timed(*several(8), lunch=span("12:00-12:30")),
            "The visits take 8 h, but 1 workday has only 7 h 30 min.",
        ),
        (timed(*several(7), drive=20), "The visits take 7 h and driving at least 2 h 19 min, but 1 workday"),
        (
            timed(*several(3), workday="9:00-10:59", length=2),
            "need 3 visits, but 2 workdays have time for 2.",
        ),
        (timed(*several(3, hours=daily("10:00-12:30"))), "take 3 h, but their hours leave only 2 h 30 min."),
        (timed(customer("a", hours=daily("9:00-10:00")), drive=1), "a is out of reach on every day"),
        (
            timed(customer("a", appointments={day(0): at("16:30")})),
            "a is expected at 16:30 on Mon 1 Mar 2027",
        ),
        (
            timed(*several(2, appointments={day(0): at("10:00")})),
            "on Mon 1 Mar 2027 fit the day in no order.",
        ),
        (
            timed(*several(4), length=2, least=2, day_hours={day(1): span("9:00-10:30")}),
            "Tue 2 Mar 2027 must hold at least 2 visits, but the workday has time for 1.",
        ),
        (
            timed(*several(3, closed=days(1)), workday="9:00-11:00", length=2),
            "Mon 1 Mar 2027 has time and room for at most 2 visits",
        ),
    ],
)
def test_each_proof_names_the_clock(problem, message):
    reason = only_reason(problem)
    assert reason.kind == ReasonKind.TIME and message in reason.message


def test_the_clock_is_not_blamed_for_what_is_wrong_without_it():
    assert only_reason(timed(customer("a", closed=days(0)), customer("b", visits=0))).kind == "customer"


def test_an_overfull_month_is_impossible_and_its_best_effort_keeps_the_clock():
    problem = sample("impossible-hours")
    assert (
        only_reason(problem).message
        == "The visits take 196 h 40 min, but 26 workdays have only 162 h 30 min."
    )
    result = solve(problem, best_effort=True, time_limit=2)
    assert (result.status, {rule for rule, _ in result.relaxed}) == (Status.RELAXED, {Rule.VISIT_COUNT})
