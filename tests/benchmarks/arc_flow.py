"""The baseline: a plain grouped arc-flow integer program on CBC, for weighted problems with no pins."""

from collections import Counter, defaultdict

from ortools.linear_solver import pywraplp


def solve_by_arc_flow(problem, time_limit):
    """The objective, and whether CBC proved it."""
    solver = pywraplp.Solver.CreateSolver("CBC")
    day_rows = [solver.Constraint(*problem.limits_on(day)) for day in problem.working_days]
    add_counted_visits(solver, problem, day_rows)
    return solve_exactly(solver, time_limit)


def add_counted_visits(solver, problem, day_rows):
    for (rhythm, weight, open_days), size in _groups(problem).items():
        leaving_start = solver.Constraint(size, size)
        balance = defaultdict(lambda: solver.Constraint(0, 0))
        for tail, head, deviation in _arcs(rhythm, open_days, len(day_rows)):
            flow = solver.IntVar(0, size, "")
            solver.Objective().SetCoefficient(flow, weight * deviation)
            (balance[tail] if tail else leaving_start).SetCoefficient(flow, 1)
            if head:
                balance[head].SetCoefficient(flow, -1)
                day_rows[head[1]].SetCoefficient(flow, 1)


def solve_exactly(solver, time_limit):
    solver.SetTimeLimit(1000 * time_limit)
    exact = pywraplp.MPSolverParameters()
    exact.SetDoubleParam(exact.RELATIVE_MIP_GAP, 0)
    status = solver.Solve(exact)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return None, status == solver.INFEASIBLE
    return round(solver.Objective().Value()), status == solver.OPTIMAL


def _groups(problem):
    return Counter(
        (
            problem.rhythm(customer),
            problem.class_of(customer).weight,
            tuple(number for number, day in enumerate(problem.working_days) if day not in closures),
        )
        for customer in problem.customers
        if problem.rhythm(customer).visits
        for closures in [problem.closures(customer)]
    )


def _arcs(rhythm, open_days, days):
    """Arcs between nodes (visit number, day), leaving out days too early or late for that visit."""
    last, gap, ideal = rhythm.visits - 1, rhythm.min_gap, rhythm.ideal_gap
    layers = [[day for day in open_days if k * gap <= day < days - (last - k) * gap] for k in range(last + 1)]
    yield from ((None, (0, day), max(0, day + 1 - ideal)) for day in layers[0])
    for k in range(last):
        pairs = ((day, later) for day in layers[k] for later in layers[k + 1] if later - day >= gap)
        yield from (((k, day), (k + 1, later), abs(later - day - ideal)) for day, later in pairs)
    yield from (((last, day), None, max(0, days - day - ideal)) for day in layers[last])
