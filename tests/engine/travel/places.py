"""Put test problems on the map."""

import random
from dataclasses import replace

BASE = (12.97, 77.59)
AMPLE = 3_600  # seconds, so that counted work and never the machine's speed ends a search


def scattered(count, seed=0, around=BASE, reach=0.2):
    rng = random.Random(seed)
    return [tuple(degrees + rng.uniform(-reach, reach) for degrees in around) for _ in range(count)]


def located(problem, seed=0, towns=None, unplaced=0.0):
    """Customers lie evenly around the base or, given `towns`, in that many clusters."""
    rng, count = random.Random(seed), len(problem.customers)
    points = scattered(count, seed)
    if towns:
        points = [tuple(rng.gauss(degrees, 0.025) for degrees in rng.choice(points[:towns])) for _ in points]
    customers = tuple(
        replace(customer, location=None if rng.random() < unplaced else point)
        for customer, point in zip(problem.customers, points, strict=True)
    )
    return replace(problem, base=BASE, customers=customers)
