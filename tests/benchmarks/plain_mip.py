"""The baseline for intervals: a plain integer program on CBC, for weighted problems with no pins.

It has a 0-1 variable for each customer, first due date, due date and day. Counted visits take arc flow.
"""

from ortools.linear_solver import pywraplp

from scheduler.engine.due_dates import within
from tests.benchmarks.arc_flow import add_counted_visits, solve_exactly


def solve_by_plain_mip(problem, time_limit):
    """The objective, or None without a plan, and whether CBC proved it."""
    solver = pywraplp.Solver.CreateSolver("CBC")
    day_rows = {day: solver.Constraint(*problem.limits_on(day)) for day in problem.working_days}
    add_counted_visits(solver, problem, list(day_rows.values()))
    for customer in filter(problem.interval, problem.customers):
        _add_due_visits(solver, problem, customer, day_rows)
    return solve_exactly(solver, time_limit)


def _add_due_visits(solver, problem, customer, day_rows):
    weight, leeway = problem.class_of(customer).weight, problem.interval(customer).leeway
    closures, one_choice = problem.closures(customer), solver.Constraint(1, 1)
    open_days = [day for day in problem.working_days if day not in closures]
    for dues in problem.due_choices(customer):
        is_chosen = solver.BoolVar("")
        one_choice.SetCoefficient(is_chosen, 1)
        for due in dues.owed:
            is_served = solver.Constraint(0, 0)
            is_served.SetCoefficient(is_chosen, -1)
            for day in within(open_days, due, dues.reach):
                visit = solver.BoolVar("")
                is_served.SetCoefficient(visit, 1)
                day_rows[day].SetCoefficient(visit, 1)
                solver.Objective().SetCoefficient(visit, weight * max(0, abs((day - due).days) - leeway))
