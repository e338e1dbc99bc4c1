"""What roads cost, through the real osrm-routed, on an OpenStreetMap extract.

    python -m tests.benchmarks.roads FILE.osm.pbf LATITUDE LONGITUDE [--customers 1000] [--km 8]

The base is at that point, and the customers are on the roads within so many kilometres of it.
"""

import argparse
import random
import statistics
import time
from datetime import date, timedelta
from math import cos, radians
from pathlib import Path
from unittest.mock import patch

from tests.benchmarks.installation import empty_installation
from tests.processes import eventually

OPENINGS = 21
KM_A_DEGREE = 111.2


def on_the_roads(port, base, count, km):
    from scheduler.services.json_server import JsonServer

    server, chance, points = JsonServer(f"http://127.0.0.1:{port}", 20), random.Random(0), set()
    for _ in range(20 * count):
        north, east = (chance.uniform(-km, km) / KM_A_DEGREE for _ in range(2))
        path = f"/nearest/v1/driving/{base[1] + east / cos(radians(base[0])):.6f},{base[0] + north:.6f}"
        points.add(tuple(server.get(path, {}).body["waypoints"][0]["location"][::-1]))
        if len(points) == count:
            return sorted(points)
    raise SystemExit("There are too few roads near that point.")


def plan_month(manager, executive, months_ahead):
    """The plan, the number of requests to the router, and the seconds that they took."""
    from scheduler.services.company.working_days import month_of
    from scheduler.services.json_server import JsonServer
    from scheduler.services.planning.opening import plan_as_usual
    from scheduler.services.planning.start import SearchSettings
    from tests import factories

    get, seconds = JsonServer.get, []

    def timed_get(*arguments):
        started = time.perf_counter()
        reply = get(*arguments)
        seconds.append(time.perf_counter() - started)
        return reply

    month = month_of(date.today().replace(day=15) + timedelta(30 * months_ahead))
    with patch.object(JsonServer, "get", timed_get):
        run = factories.finish(
            plan_as_usual(manager, executive, *month, search=SearchSettings(time_limit=10))
        )
    return run.plans.get(rank=0), len(seconds), sum(seconds)


def grid_seconds(manager, plans, is_first_opening):
    """The median processor time for each plan's grid. They take turns, so that load affects all alike."""
    from django.test import Client

    from scheduler.models.roads import road_legs

    client, seconds = Client(SERVER_NAME="localhost"), {plan: [] for plan in plans}
    client.force_login(manager)
    for _ in range(OPENINGS):
        for plan in plans:
            if is_first_opening:
                road_legs.cache_clear()
            started = time.process_time()
            if client.get(plan.get_absolute_url()).status_code != 200:
                raise SystemExit("The grid did not open.")
            seconds[plan].append(time.process_time() - started)
    return [statistics.median(each) for each in seconds.values()]


def measure(arguments, keeper):
    from scheduler.models import Customer, CustomerClass, RoadTable
    from scheduler.services.roads import building, network
    from tests import factories

    base, count = (arguments.latitude, arguments.longitude), arguments.customers
    built = building.build(arguments.file, lambda progress: None)
    port = eventually(lambda: keeper.make_round() or built.port)
    manager = factories.manager("manager")
    executive = factories.executive(manager, location=base, max_per_day=count // 10)
    customers = factories.customers(executive, count)
    for name, visits in zip("ABC", (2, 1, 1), strict=True):
        CustomerClass.objects.filter(name=name).update(visits=visits)
    for customer, point in zip(customers, on_the_roads(port, base, count, arguments.km), strict=True):
        customer.location = point
    Customer.objects.bulk_update(customers, ["latitude", "longitude"], 200)
    with patch.object(network, "current", lambda: None):
        estimated, *_ = plan_month(manager, executive, 1)
    print(f"Without roads: {estimated.grid.distance}")
    for months_ahead in (2, 1):
        by_road, requests, seconds = plan_month(manager, executive, months_ahead)
        print(f"{by_road.period.label}: {by_road.grid.distance}; {requests} requests in {seconds:.1f} s")
    print(f"Stored for both: {sum(len(each.packed) for each in RoadTable.objects.all()) / 1e6:.1f} MB")
    for words, is_first_opening in (("first opening", True), ("later openings", False)):
        without, with_roads = grid_seconds(manager, [estimated, by_road], is_first_opening)
        print(
            f"Grid, {words}: {without:.3f} s, and {with_roads:.3f} s with roads; {with_roads / without:.2f} x"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("latitude", type=float)
    parser.add_argument("longitude", type=float)
    parser.add_argument("--customers", type=int, default=1000)
    parser.add_argument("--km", type=float, default=8)
    arguments = parser.parse_args()
    with empty_installation():
        from tourweb.router_keeper import RouterKeeper

        keeper = RouterKeeper()
        try:
            measure(arguments, keeper)
        finally:
            keeper.stop()


if __name__ == "__main__":
    main()
