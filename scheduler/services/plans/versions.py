"""Creating, choosing, publishing and withdrawing plans."""

from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, Min
from django.utils import timezone

from scheduler.display.labels import counted
from scheduler.engine import Visits
from scheduler.engine.problem import dates_between
from scheduler.models import Period, Plan, PlanChange, Run, Snapshot
from scheduler.models.history import PlannedVisit
from scheduler.models.marks import Marks
from scheduler.services.access import display_name
from scheduler.services.errors import Refused
from scheduler.services.field.past import rewritten_past
from scheduler.services.field.planned_visits import follow_plans
from scheduler.services.plans.build_problem import Region, Statement


class Clash(Refused):
    """Someone else changed the plan since this user's page was drawn."""


class NeedsConfirmation(Refused):
    """The plan breaks rules or rewrites the past, and the user has not said to publish it anyway."""


def lock_period(period_id: int) -> Period:
    """Whatever changes a period's plans or runs takes this lock first, so two never interleave."""
    return Period.objects.select_for_update().get(pk=period_id)


def lock_draft(plan: Plan, revision: int | None) -> Plan:
    """The plan as stored now, provided that it is a draft and still at the revision that the user saw."""
    lock_period(plan.period_id)
    plan = Plan.objects.get(pk=plan.pk)
    if plan.is_published:
        raise Clash("This plan is published now, so it cannot change. Choose Edit to work on a copy.")
    if revision is not None and plan.revision != revision:
        last = plan.changes.all()[0]
        raise Clash(
            f"{last.author} changed this plan since your page was drawn ({last.text}). "
            "Your change was not made. This is the plan as it is now."
        )
    return plan


@transaction.atomic
def create_plan(snapshot: Snapshot, visits: Visits, marks: Marks, **fields: Any) -> Plan:
    period = lock_period(snapshot.period_id)
    plan = Plan(period=period, snapshot=snapshot, number=_next(period, "number"), **fields)
    plan.hold(visits, marks)
    plan.save()
    return plan


def choose(plan: Plan) -> None:
    """Make this the plan that the period opens with."""
    Period.objects.filter(pk=plan.period_id).update(current=plan)


def note_change(plan: Plan, user: User | None, text: str, undo: Any = None) -> None:
    PlanChange.objects.create(plan=plan, author=display_name(user), text=text, undo=undo)


@transaction.atomic
def start_by_hand(user: User, region: Region, statement: Statement) -> Plan:
    past = statement.problem.replan.fixed if statement.problem.replan else {}
    plan = create_plan(region.store(statement), past, Marks(), created_by=user)
    note_change(plan, user, "Started from an empty grid")
    choose(plan)
    return plan


@transaction.atomic
def revise(user: User, published: Plan) -> Plan:
    """The draft in which to edit a published plan.

    A second editor joins the first one's draft, but a draft that was left for another plan stays left.
    """
    period = lock_period(published.period_id)
    draft = period.plans.filter(pk=period.current_id or 0, copied_from=published, version=None).first()
    if draft is None:
        kept = {"status": published.status, "edited": published.edited, "copied_from": published}
        draft = create_plan(published.snapshot, published.visits, published.marks, created_by=user, **kept)
        note_change(draft, user, f"Copied from version {published.version}")
    choose(draft)
    return draft


@transaction.atomic
def publish(
    user: User,
    plan: Plan,
    *,
    revision: int | None = None,
    despite_broken_rules: bool = False,
    despite_the_past: bool = False,
) -> Plan:
    plan = lock_draft(plan, revision)
    if plan.broken_count and not despite_broken_rules:
        raise NeedsConfirmation(
            f"This plan breaks rules in {counted(plan.broken_count, 'place')}. Confirm to publish it anyway."
        )
    if not despite_the_past and rewritten_past(plan):
        raise NeedsConfirmation("This plan changes days that have happened. Replan, or open it and confirm.")
    plan.version = _next(plan.period, "version")
    plan.published_by, plan.published_at = user, timezone.now()
    plan.save(update_fields=["version", "published_by", "published_at"])
    Period.objects.filter(pk=plan.period_id).update(current=plan, published=plan)
    _follow(plan.period, dates_between(plan.first_day, plan.period.end))
    note_change(plan, user, f"Published as version {plan.version}")
    return plan


@transaction.atomic
def withdraw(user: User, period: Period) -> None:
    """The executive stops seeing the plan. Days lived stay in the history, and a copy becomes the draft."""
    period = lock_period(period.pk)
    published = period.published
    if published is None:
        return
    Period.objects.filter(pk=period.pk).update(published=None)
    period.plans.filter(version__isnull=False).update(withdrawn=True)
    _forget_days_not_lived(period)
    note_change(published, user, f"Withdrew version {published.version}")
    if period.current is None or period.current.is_published:
        revise(user, published)


@transaction.atomic
def delete_period(period: Period) -> None:
    period = lock_period(period.pk)
    if period.published_id:
        raise Refused("This period has a published plan. Withdraw it first.")
    if period.runs.filter(state__in=Run.ACTIVE).exists():
        raise Refused("This period is being planned. Cancel the run first.")
    lived = list(PlannedVisit.objects.filter(plan__period=period).dates("date", "day"))
    period.delete()
    _follow(period, lived)


def _forget_days_not_lived(period: Period) -> None:
    """Nobody followed a plan before it was first published, and nobody will from today."""
    first_published = timezone.localtime(period.plans.aggregate(at=Min("published_at"))["at"]).date()
    today, days = timezone.localdate(), dates_between(period.start, period.end)
    _follow(period, [day for day in days if not first_published <= day < today])


def _follow(period: Period, days: list[date]) -> None:
    if period.executive:
        follow_plans(period.executive, days)


def _next(period: Period, counter: str) -> int:
    return int(period.plans.aggregate(last=Max(counter))["last"] or 0) + 1
