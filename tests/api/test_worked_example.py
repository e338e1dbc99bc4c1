"""The lines in docs/api.md, run as they stand."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook

from scheduler.api import customers, errors, gate, outcomes, paging
from scheduler.models import Outcome, Plan
from tests import factories, fieldwork

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")


@pytest.mark.skipif(not (shutil.which("bash") and shutil.which("curl")), reason="needs bash and curl")
def test_the_example_publishes_a_month(live_server, inline_worker, api, tmp_path, monkeypatch):
    fieldwork.set_today(monkeypatch, factories.MARCH)
    [lines] = re.findall(r"```sh\n(.*?)```", PAGE, re.DOTALL)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {"SITE": live_server.url, "TOKEN": api.secret, "PATH": path}
    script = ["bash", "-e", "-o", "pipefail", "-c", lines]
    done = subprocess.run(script, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    assert Plan.objects.values_list("version", "visit_count").get() == (1, 12)
    assert Outcome.objects.values_list("code", "kind").get() == ("C1", "done")
    assert done.stdout.count('"stop"') == 12 and '"note": "Ordered 12"' in done.stdout
    assert load_workbook(tmp_path / "march.xlsx").sheetnames


def test_the_page_states_the_limits_that_hold():
    limits = [
        f"{gate.MOST_REQUESTS_A_MINUTE} in a clock minute",
        f"{gate.MOST_BODY_BYTES // 2**20} MB, {customers.MAX_ROWS:,} customers",
        f"or {outcomes.MOST_OUTCOMES} outcomes",
        f"{paging.USUAL_PAGE} items, or up to {paging.LARGEST_PAGE:,}",
        f"The first {errors.MOST_ERRORS_TOLD:,}",
    ]
    assert [limit for limit in limits if limit not in PAGE] == []
