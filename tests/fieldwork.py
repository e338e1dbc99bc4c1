"""Plans with exactly the visits that a test names, and control of today's date."""

from django.utils import timezone

from scheduler.engine import Replan
from scheduler.models.marks import Marks
from scheduler.services.company.working_days import month_of
from scheduler.services.plans import versions
from scheduler.services.plans.build_problem import Region
from scheduler.services.plans.replan_basis import ReplanBasis
from tests.factories import MARCH


def set_today(monkeypatch, day):
    monkeypatch.setattr(timezone, "localdate", lambda: day)


def draft(executive, visits, span=None, replanned_from=None):
    region = Region(executive, *(span or month_of(MARCH)))
    choices = region.usual_choices()
    basis = None
    if replanned_from:
        past = {day: codes for day, codes in visits.items() if day < replanned_from}
        basis = ReplanBasis(Replan(replanned_from, past))
    plan = versions.create_plan(region.take_snapshot(choices, basis), visits, Marks())
    versions.choose(plan)
    return plan


def published(executive, visits, **options):
    return versions.publish(
        None, draft(executive, visits, **options), despite_broken_rules=True, despite_the_past=True
    )
