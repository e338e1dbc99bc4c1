"""`python -m tests.site.wheel_check`: the wheel, installed alone, serves styled pages and plans a month.

It installs from the package index, so it is a step of .ci/run and not one of the tests.
"""

import json
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from urllib.parse import urlsplit

from tests.processes import Process, environment, eventually
from tests.visitor import Visitor

CHECKOUT = Path(__file__).resolve().parents[2]
ADMIN = {"username": "asha", "password1": "a long phrase", "password2": "a long phrase", "examples": "on"}


def install(folder):
    subprocess.run(
        [sys.executable, "-m", "build", "--outdir", folder, CHECKOUT], check=True, capture_output=True
    )
    [wheel] = folder.glob("*.whl")
    venv.create(folder / "venv")
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv/bin/python", "install", "--quiet"]
    subprocess.run([*pip, "--no-compile", "--constraint", CHECKOUT / "constraints.txt", wheel], check=True)
    return folder / "venv/bin/tourweb"


def check_styled(visitor, path):
    page = visitor.get(path)
    files = re.findall(r'"(/static/[^"]+)"', page.text)
    assert page.status == 200 and any(file.endswith(".css") for file in files), page.text
    for file in files:
        assert visitor.get(file).status == 200, file
    print(f"{path} and its {len(files)} static files are served")


def check_site(site):
    admin = Visitor(site.url)
    assert admin.post(urlsplit(site.welcome_link).path, ADMIN).location == "/"
    check_styled(admin, "/")
    check_styled(admin, "/admin/auth/user/add/")
    assert site.printed(r"Run 1 (\w+)")[1] == "done"
    plan = eventually(lambda: admin.get("/runs/1/").headers["Location"])
    check_styled(admin, plan)
    assert admin.get(f"{plan}workbook/").body.startswith(b"PK")
    assert site.stop() == 0


def check_routes(program, env, folder):
    """The route search is compiled from the installed files."""
    problem = CHECKOUT / "tests" / "problems" / "travel-40.json"
    command = [program, "solve", problem, "--time-limit", "2"]
    solved = subprocess.run(command, env=env, cwd=folder, capture_output=True, text=True, check=False)
    assert solved.returncode == 0 and json.loads(solved.stdout)["distance_km"] > 0, solved.stderr
    print("A month with travel is planned")


def main():
    with tempfile.TemporaryDirectory(prefix="tourweb-wheel-") as name:
        folder = Path(name)
        env = environment(folder / "data", PYTHONPATH="")
        program = install(folder)
        with Process("serve", "--port", 0, "--workers", 1, env=env, command=[program], cwd=folder) as site:
            check_site(site)
        check_routes(program, env, folder)


if __name__ == "__main__":
    main()
