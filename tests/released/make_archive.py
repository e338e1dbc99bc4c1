"""How 97277bc.tar.xz was made. It runs on that commit's code, not on today's:

    git archive 97277bc | tar -x -C FOLDER
    PYTHONPATH=FOLDER python -P tests/released/make_archive.py tests/released/97277bc.tar.xz

The archive holds a data folder, a backup of it, and seen.json: what that release said of its own data.
"""

import io
import json
import os
import sys
import tarfile
import tempfile
from datetime import date
from pathlib import Path

import django

folder = Path(tempfile.mkdtemp())
os.environ.update(
    DJANGO_SETTINGS_MODULE="tourweb.settings", TOURWEB_DATA=str(folder / "data"), TOURWEB_TIME_ZONE="UTC"
)
django.setup()

# ruff: noqa: E402, I001
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.contrib.auth.models import User
from django.db import connection
from django.utils import timezone

from scheduler.models import Customer, Holiday, Leave, Outcome, Plan, TeamMeeting
from scheduler.services import backups, balancing, editing, feeds, lanes, outcomes, plans, replanning, runs
from scheduler.services.editing import Action, Edit
from scheduler.services.problems import Region
from scheduler.services.upgrades import prepare_database
from tests import factories
from tests.factories import march


def it_is(day):
    timezone.localdate = lambda: day


def work():
    while any(lane.do_next() for lane in lanes.all_lanes()):
        pass


def plan_of(run):
    work()
    return Plan.objects.get(run=run, rank=0)


def change(plan, action, code, day):
    editing.edit(meera, plan, plan.revision, Edit(action, code, day))
    return Plan.objects.get(pk=plan.pk)


def start(executive, first=date(2027, 3, 1), last=date(2027, 3, 31)):
    region = Region(executive, first, last)
    return runs.plan_period(meera, region, region.usual_choices())


prepare_database()
it_is(date(2027, 2, 15))
factories.admin()
meera, ravi = factories.manager("meera"), factories.user("ravi")
User.objects.update(password=PBKDF2PasswordHasher().encode(factories.PASSWORD, "salt", iterations=1))
Holiday.objects.create(calendar=factories.calendar(), date=march(22), name="Holi")

# North: travel, pins, marks, a replan with leave and an emergency visit, a feed link, and twins.
north = factories.executive(meera, name="Ravi", region="North", user=ravi, latitude=22.57, longitude=88.36)
for number, customer in enumerate(factories.customers(north, 6, prefix="N")):
    customer.location, customer.address = (
        (22.5 + number / 50, 88.3 + number % 3 / 40),
        f"{number} Park Street",
    )
    customer.save()
factories.customer(north, "É1", "C", name="Épicerie", closed_weekdays="Mon")
factories.customer(north, "é1", "C", name="Москва", closed_dates="2027-03-15", visits=2)
TeamMeeting.objects.create(executive=north, date=march(31))
draft = plan_of(start(north))
draft = change(draft, Action.PIN, "N001", march(factories.days_of(draft, "N001")[-2]))
draft = change(draft, Action.FORBID, "N003", march(min({24, 25, 26} - {*factories.days_of(draft, "N003")})))
first = plans.publish(meera, draft)
feeds.renew(north)

it_is(march(10))
past = [(day, code) for day, codes in sorted(first.visits.items()) if day < march(10) for code in codes]
for number, (day, code) in enumerate(past[:-2]):
    kind, note = (Outcome.Kind.MISSED, "Shut for stocktaking") if number == 3 else (Outcome.Kind.DONE, None)
    outcomes.record(ravi, north, day, code, kind, note)
outcomes.record(ravi, north, *past[-1], note="Only a note")
extra = min({f"N00{number}" for number in range(1, 7)} - {*first.visits.get(march(9), ())})
outcomes.add_unplanned(ravi, north, march(9), extra)
urgent = march(min({11, 12, 13} - {*factories.days_of(first, "N006")}))
request = replanning.ReplanRequest(march(11), leave=(march(17), march(18)), emergency=("N006", urgent))
second = plans.publish(meera, plan_of(replanning.replan(meera, first, request)))
plans.revise(meera, second)

# South: no plan until two fixes are accepted, one of the day's limits and one of a customer's rhythm.
it_is(date(2027, 2, 15))
south = factories.executive(meera, name="Sana", region="South", max_per_day=1)
factories.customers(south, 6, prefix="S")
Customer.objects.filter(code="S001").update(closed_dates="2027-03-01 to 2027-03-20")
Leave.objects.create(executive=south, start=march(5), end=march(5))
run = factories.finish(start(south))
while run.fixes:
    run = factories.finish(runs.apply_fix(meera, run, run.fixes[0]))
assert run.snapshot.choices.rhythms and run.snapshot.choices.max_per_day > 1, run.snapshot.choices
plans.publish(meera, plan_of(run))

it_is(march(10))
queued_run = start(north, date(2027, 4, 1), date(2027, 4, 30))
queued_proposal = balancing.propose(meera, date(2027, 4, 1))

seen = {
    "plans": {
        plan.pk: {
            "visits": plan.visits_json,
            "pinned": plan.marks.to_json()["pinned"],
            "forbidden": plan.marks.to_json()["forbidden"],
            "version": plan.version,
            "objective": plan.report.objective,
            "distance_km": plan.report.distance_km,
            "broken": len(plan.report.broken),
        }
        for plan in Plan.objects.order_by("pk")
    },
    "customers": list(Customer.objects.order_by("pk").values_list("pk", "code", "name", "executive")),
    "outcomes": [[str(each.date), each.code, each.kind, each.note] for each in Outcome.objects.all()],
    "feed_token": north.feed_token,
    "feed": feeds.feed_of(north).decode(),
    "north": north.pk,
    "replan": second.pk,
    "emergency": ["N006", str(urgent)],
    "fixed": run.plans.get().pk,
    "queued_run": queued_run.pk,
    "queued_proposal": queued_proposal.pk,
}
backups.back_up(folder / "backup")
connection.close()
for lane in lanes.all_lanes():
    lane.close()
(folder / "seen.json").write_text(json.dumps(seen))
with tarfile.open(sys.argv[1], "w:xz") as archive:
    for name in ("data/tourweb.sqlite3", "data/queue.sqlite3", "backup", "seen.json"):
        content, entry = (folder / name).read_bytes(), tarfile.TarInfo(name)
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
