"""Time the customer import through its pages, on SQLite, and the refusal of files past the limits.

python -m tests.benchmarks.customer_import [--rows 1000 10000] [--beside CHECKOUT] [--rounds 3]

Times are CPU seconds, the least of the rounds. With --beside, another checkout takes turns with this one
on the same files, which hold only columns that the first release reads.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from io import BytesIO, StringIO
from itertools import product
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

EXECUTIVES = [f"Executive {number}" for number in range(20)]
HEADINGS = "Code,Name,Class,Executive,Visits,Closed weekdays,Closed dates,Address,Latitude,Longitude,Active"
CASES = {"all new": "Old Road", "all changed": "New Road"}


def customer_rows(count, street):
    yield HEADINGS.split(",")
    for n in range(count):
        closed_date = f"2027-{n % 12 + 1:02}-{n % 28 + 1:02}" if n % 5 else None
        yield [
            *(f"{n:06}", f"Shop {n}", "ABC"[n % 3], EXECUTIVES[n % len(EXECUTIVES)], None if n % 10 else 3),
            *(["Mon", "Wed, 2nd Sat", None][n % 3], closed_date, f"{n} {street}"),
            *(round(12 + n / 1e6, 6), round(77 + n / 1e6, 6), "Yes"),
        ]


def as_workbook(rows):
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Customers")
    for row in rows:
        sheet.append(row)
    book.save(content := BytesIO())
    return content.getvalue()


def as_csv(rows):
    csv.writer(text := StringIO()).writerows(rows)
    return text.getvalue().encode()


def import_through_pages(client, content):
    started = time.process_time()
    url = client.post("/customers/import/", {"file": BytesIO(content)}).url
    page = client.get(url).content.decode()
    previewed = time.process_time()
    client.post(f"{url}confirm/", {"fingerprint": re.search(r'name="fingerprint" value="(\w+)"', page)[1]})
    return previewed - started, time.process_time() - previewed


def time_files(folder):
    """Runs in the checkout that is measured, and prints each file's two times."""
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.test import Client

    from scheduler.models import Customer
    from tests import factories

    settings.ALLOWED_HOSTS = ["testserver"]
    call_command("migrate", verbosity=0)
    manager, client, times = factories.manager("manager"), Client(), {}
    for name in EXECUTIVES:
        factories.executive(manager, name=name)
    client.force_login(manager)
    import_through_pages(client, as_csv(customer_rows(3, "First Road")))  # loads the code and the templates
    for path in sorted(folder.iterdir(), key=lambda path: int(path.name.split("-")[0])):
        _, _, size, case = path.name.split("-")
        if case == "all new":
            Customer.objects.all().delete()
        times[path.name] = import_through_pages(client, path.read_bytes())
        assert Customer.objects.filter(address__endswith=CASES[case]).count() == int(size)
    print(json.dumps(times))


def timed_in(checkout, folder):
    with tempfile.TemporaryDirectory() as data:
        variables = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        variables |= {
            "TOURWEB_DATA": data,
            "DJANGO_SETTINGS_MODULE": "tests.settings",
            "PYTHONPATH": str(checkout),
        }
        command = [sys.executable, "-P", Path(__file__).resolve(), "--time-files", folder]
        done = subprocess.run(command, cwd=checkout, env=variables, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def print_imports(sizes, checkouts, rounds):
    with tempfile.TemporaryDirectory() as folder:
        files = product({".xlsx": as_workbook, "CSV": as_csv}.items(), sizes, CASES.items())
        for number, ((kind, write), size, (case, street)) in enumerate(files):
            Path(folder, f"{number}-{kind}-{size}-{case}").write_bytes(write(customer_rows(size, street)))
        runs = [[timed_in(checkout, folder) for checkout in checkouts] for _ in range(rounds)]
    beside = " Preview, relative | Import, relative |" * (len(checkouts) > 1)
    print(f"| File | Rows | Upload and preview (s) | Import (s) |{beside}")
    print("|---|" + "---:|" * (1 + 2 * len(checkouts)))
    for name in runs[0][0]:
        own, *others = (
            [min(run[index][name][step] for run in runs) for step in (0, 1)]
            for index in range(len(checkouts))
        )
        figures = [
            *own,
            *(mine / theirs for other in others for mine, theirs in zip(own, other, strict=True)),
        ]
        _, kind, size, case = name.split("-")
        print(f"| {kind}, {case} | {int(size):,} | {' | '.join(f'{figure:.2f}' for figure in figures)} |")


def workbook_that_unpacks_to(gigabytes):
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive, archive.open("xl/workbook.xml", "w") as part:
        for _ in range(gigabytes * 1024):
            part.write(b" " * 2**20)
    return content.getvalue()


def print_refusals():
    from scheduler.exchange.tables import UnreadableFile
    from tests.exchange.spreadsheets import read, with_sheet_data

    files = {
        "CSV, a million customers": b"Code,Class\n" + b"".join(b"C%d,A\n" % n for n in range(10**6)),
        "Quoted CSV, a million customers": b"Code,Class\n"
        + b"".join(b'"C%d","A"\n' % n for n in range(10**6)),
        ".xlsx, a million rows": with_sheet_data("<row><c><v>1</v></c><c><v>2</v></c></row>" * 10**6),
        ".xlsx that unpacks to 1 GB": workbook_that_unpacks_to(1),
        "One line of 9 million values": b"Code" + b",a" * 9_000_000,
    }
    print("\n| File past a limit | Size (MB) | Refused in (s) |\n|---|---:|---:|")
    for name, content in files.items():
        started = time.process_time()
        try:
            read(content)
        except UnreadableFile:
            print(f"| {name} | {len(content) / 2**20:.1f} | {time.process_time() - started:.2f} |")
        else:
            raise SystemExit(f"{name} was not refused.")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, nargs="+", default=[1_000, 10_000])
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--time-files", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.time_files:
        time_files(options.time_files)
        return
    checkouts = [Path(__file__).resolve().parents[2], *([options.beside.resolve()] if options.beside else [])]
    print_imports(options.rows, checkouts, options.rounds)
    print_refusals()


if __name__ == "__main__":
    main()
