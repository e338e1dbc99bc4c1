"""A lower bound on a period's minutes at the wheel: each visit is reached from the nearest other place."""

from math import floor

import numpy as np

from scheduler.engine.distance import BASE, EARTH_RADIUS_KM, driving_minutes
from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.engine.problem import Customer, Problem
from scheduler.engine.spacing.arrays import Floats

ROUNDING_KM = 0.001
SLACK = 0.5  # minutes; more than the tolerances of all legs add up to


def least_driving(problem: Problem) -> int:
    """In a region too large to compare every pair of places, it is 0."""
    placed = [
        each for each in problem.customers if problem.place(each.code) and problem.visits_owed_range(each)[1]
    ]
    if not 0 < len(placed) < MAX_MATRIX_PLACES:
        return 0
    visits = [problem.visits_owed(each) for each in placed]
    return max(0, floor(_shortest_approaches(problem, placed)[1:] @ visits - SLACK))


def _shortest_approaches(problem: Problem, placed: list[Customer]) -> Floats:
    """The minutes of the shortest leg into the base, and then into each of these."""
    if problem.matrix is not None:
        places = np.array([BASE, *(problem.place(each.code) for each in placed)])
        minutes = problem.matrix.minutes[np.ix_(places, places)]
        np.fill_diagonal(minutes, np.inf)
        return np.asarray(minutes.min(0))
    latitudes, longitudes = np.radians(np.array([problem.base, *(each.location for each in placed)])).T
    radii = np.cos(latitudes)
    points = np.stack([radii * np.cos(longitudes), radii * np.sin(longitudes), np.sin(latitudes)], axis=1)
    cosines = points @ points.T
    np.fill_diagonal(cosines, -1)
    km = EARTH_RADIUS_KM * np.arccos(cosines.max(0).clip(-1, 1)) - ROUNDING_KM
    return np.asarray(driving_minutes(problem, km.clip(0)))
