"""Which of a plan's pins and forbidden cells the period's next run takes over."""

from dataclasses import replace
from datetime import date

from scheduler.engine import Problem
from scheduler.models import Plan
from scheduler.models.choices import Choices
from scheduler.models.marks import Cell, Marks
from scheduler.services.company.codes import NewCodes, todays_codes


def can_visit(problem: Problem, code: str, day: date) -> bool:
    return (
        problem.has_customer(code)
        and day in problem.working_days
        and day not in problem.closures(problem.customer(code))
    )


def marks_today(marks: Marks, new_codes: NewCodes) -> Marks:
    def today(cell: Cell) -> Cell:
        return new_codes.get(cell[0], cell[0]), cell[1]

    return Marks(
        frozenset(map(today, marks.pinned)),
        frozenset(map(today, marks.forbidden)),
        {today(cell): time for cell, time in marks.appointments.items()},
    )


def marks_taken_over(plan: Plan | None, choices: Choices) -> Marks:
    """An emergency visit's pin comes and goes with it."""
    if plan is None:
        return Marks(choices.emergencies)
    new_codes = todays_codes(plan.snapshot)
    marks, known = marks_today(plan.marks, new_codes), plan.snapshot.choices.with_codes(new_codes).emergencies
    marks = replace(marks, pinned=marks.pinned - (known - choices.emergencies))
    return with_pins(marks, choices.emergencies - known)


def with_pins(marks: Marks, cells: frozenset[Cell]) -> Marks:
    return replace(marks, pinned=marks.pinned | cells, forbidden=marks.forbidden - cells)


def still_possible(marks: Marks, problem: Problem) -> Marks:
    """Pins on the days that a replan leaves alone stay too, for a later one that starts earlier."""
    return replace(marks, pinned=frozenset(cell for cell in marks.pinned if can_visit(problem, *cell)))


def emergencies_taken_off(plan: Plan) -> set[Cell]:
    """Those that the manager has removed from the grid. One that was moved has taken its pin along."""
    pinned = {code for code, _ in plan.marks.pinned}
    return {
        (code, day)
        for code, day in plan.snapshot.choices.emergencies
        if code not in pinned
        and code not in plan.visits.get(day, ())
        and day >= plan.problem.plan_from
        and can_visit(plan.snapshot.stated_problem, code, day)
    }
