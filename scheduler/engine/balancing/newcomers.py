"""A region's problem with customers who come from another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scheduler.engine.distance import driving_minutes, kilometres
from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.engine.matrix import Matrix
from scheduler.engine.problem import Customer, Problem


def with_newcomers(problem: Problem, newcomers: Sequence[Customer]) -> Problem:
    """A matrix keeps its legs, and gains estimates from the locations for those that it does not know."""
    customers, matrix = (*problem.customers, *newcomers), problem.matrix
    if not newcomers:
        return problem
    if matrix is None or len(customers) >= MAX_MATRIX_PLACES:
        return replace(problem, customers=customers, matrix=None)
    locations = [problem.base, *(each.location for each in customers)]
    km, minutes = (np.pad(table, (0, len(newcomers))) for table in (matrix.km, matrix.minutes))
    unplaced = set(matrix.unplaced)
    for place in range(len(matrix), len(locations)):
        if problem.base and (origin := locations[place]):
            km[place] = km[:, place] = [kilometres(origin, each or problem.base) for each in locations]
            minutes[place] = minutes[:, place] = driving_minutes(problem, km[place])
        else:
            unplaced.add(place)
    return replace(problem, customers=customers, matrix=Matrix(km, minutes, unplaced))
