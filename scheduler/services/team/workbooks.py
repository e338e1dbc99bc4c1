"""The team's month as one workbook. A worker makes a large team's, while a page shows how far it is."""

import logging
from collections.abc import Callable, Sequence
from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from scheduler.exchange.team_workbook import Member, team_workbook
from scheduler.models import Plan
from scheduler.models.team_jobs import TeamWorkbook
from scheduler.services.team.month_status import MonthStatus, month_statuses
from scheduler.services.workers import dispatch, leases
from scheduler.services.workers.execute import this_worker

log = logging.getLogger(__name__)

MOST_CUSTOMERS_AT_ONCE = 3_000
KEPT_FOR = timedelta(hours=1)
STOPPED = "The workbook was not finished. Ask for it again; if that fails too, tell your admin."


class _Abandoned(Exception):
    """Nobody waits for the workbook any more, or the worker must leave."""


def is_large(statuses: Sequence[MonthStatus]) -> bool:
    return sum(status.customers for status in statuses if status.plan) > MOST_CUSTOMERS_AT_ONCE


def workbook_of(user: User, month: date, report: Callable[[int], None] = lambda percent: None) -> bytes:
    statuses = month_statuses(user, month)
    chosen = Plan.objects.filter(pk__in=[status.plan.pk for status in statuses if status.plan])
    plans = {plan.pk: plan for plan in chosen.select_related("period", "snapshot__period")}
    # Each plan is two steps: reading it, and writing its sheet.
    steps, steps_done = 2 * len(plans), 0

    def step_done() -> None:
        nonlocal steps_done
        steps_done += 1
        report(100 * steps_done // steps)

    members = []
    for status in statuses:
        plan = plans.pop(status.plan.pk, None) if status.plan else None
        members.append(_member(status, plan))
        if plan:
            step_done()
    return team_workbook(members, step_done)


@transaction.atomic
def order(user: User, month: date) -> TeamWorkbook:
    """It replaces the user's last one, unless that is this month's and still on its way."""
    User.objects.select_for_update().get(pk=user.pk)
    under_way = ordered_by(user).filter(month=month, finished_at=None).first()
    if under_way and not trouble_with(under_way):
        return under_way
    (TeamWorkbook.objects.filter(created_by=user) | _expired()).defer("content").delete()
    workbook = TeamWorkbook.objects.create(created_by=user, month=month)
    dispatch.in_background(make, workbook.pk)
    return workbook


def ordered_by(user: User) -> QuerySet[TeamWorkbook]:
    return TeamWorkbook.objects.filter(created_by=user).exclude(pk__in=_expired()).defer("content")


def trouble_with(workbook: TeamWorkbook) -> str:
    is_under_way = workbook.worker and not workbook.finished_at
    if is_under_way and not leases.living_workers().filter(name=workbook.worker).exists():
        return STOPPED
    return workbook.error


def make(workbook_id: int) -> None:
    """The worker's part. A second job for the same row finds it taken."""
    if not TeamWorkbook.objects.filter(pk=workbook_id, worker="").update(worker=this_worker.name):
        return
    row, reported = TeamWorkbook.objects.filter(pk=workbook_id), 0

    def report(percent: int) -> None:
        nonlocal reported
        if this_worker.leaving.is_set() or (percent > reported and not row.update(percent_done=percent)):
            raise _Abandoned
        reported = percent

    try:
        if workbook := row.select_related("created_by").first():
            content = workbook_of(workbook.created_by, workbook.month, report)
            row.update(content=content, finished_at=timezone.now())
    except _Abandoned:
        row.update(worker="", percent_done=0)
    except Exception:
        log.exception("Team workbook %s crashed", workbook_id)
        row.update(error=STOPPED, finished_at=timezone.now())


def _expired() -> QuerySet[TeamWorkbook]:
    return TeamWorkbook.objects.filter(finished_at__lt=timezone.now() - KEPT_FOR)


def _member(status: MonthStatus, plan: Plan | None) -> Member:
    state = status.state.title
    if plan:
        state = f"Published, version {plan.version}" if plan.is_published else "Draft"
    executive = status.executive
    return Member(executive.name, executive.region, state, status.customers, plan.grid if plan else None)
