"""`tourweb roads` and `tourweb serve`, with the real osrm-routed."""

import os
import re
import signal
import sys
from pathlib import Path

import pytest

from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import plan_period
from scheduler.services.plans.build_problem import Region
from tests import factories, processes
from tests.faults.conftest import ended
from tests.processes import eventually, is_running
from tests.services.roads import tiny_map
from tests.services.roads.steps import region

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It finds the router's process in /proc")


def router_of(site, count):
    """The process of the router that became ready as the `count`th, and its command."""
    site.printed(f"(?s)(?:The router is ready.*?){{{count}}}")
    tether = re.findall(r"under process (\d+)", site.output)[count - 1]
    pid = int(Path(f"/proc/{tether}/task/{tether}/children").read_text())
    return pid, Path(f"/proc/{pid}/cmdline").read_text().split("\0")


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_serve_takes_up_a_network_restarts_its_router_and_ends_it(company, tmp_path, how):
    tiny_map.require_osrm()
    env = company.environment()
    with processes.Process("serve", "--port", 0, "--workers", 1, env=env) as site:
        built = processes.tourweb("roads", tiny_map.write(tmp_path / "tiny.osm"), env=env)
        assert "3 of 3" in built.stdout and "The road network is ready" in built.stdout, built.stderr
        pid, command = router_of(site, 1)
        assert command[0].endswith("osrm-routed") and "--ip=127.0.0.1" in command
        if how == signal.SIGTERM:
            os.kill(pid, signal.SIGKILL)
            executive = region(company.manager, {"C1": (0.0, 10.01)}, location=(0.01, 10.01))
            march = Region(executive, *month_of(factories.MARCH))
            run = ended(plan_period(company.manager, march, march.usual_choices()))
            assert str(run.plans.get().grid.distance) == "6.7 km by road"
            pid, _ = router_of(site, 2)
        site.stop(how)
        eventually(lambda: not is_running(pid))
