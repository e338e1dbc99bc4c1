"""Publishing a team's drafts together."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.models import Period, Plan
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.field.past import rewritten_past
from scheduler.services.plans import versions
from scheduler.services.team.month_status import MonthStatus, month_statuses


@dataclass(frozen=True)
class Draft:
    status: MonthStatus
    plan: Plan
    replaces_published: bool

    @property
    def key(self) -> str:
        """Names the plan as the manager saw it, so that a later edit is not published unseen."""
        return f"{self.plan.pk}:{self.plan.revision}"

    @cached_property
    def rewritten_past(self) -> list[str]:
        """Finding out means reading the plan, which one that lies wholly ahead is spared."""
        period = self.status.period
        return rewritten_past(self.plan) if period and period.start <= timezone.localdate() else []


def drafts(user: User, month: date) -> list[Draft]:
    start, end = month_of(month)
    published = managed(Period, user).filter(published__isnull=False, start__lte=end, end__gte=start)
    served = set(published.values_list("executive", flat=True))
    return [
        Draft(status, status.plan, status.executive.pk in served)
        for status in month_statuses(user, month)
        if status.has_draft and status.plan and not status.plan.is_published
    ]


@transaction.atomic
def publish_together(
    user: User, month: date, keys: Collection[str], confirmed: Collection[str]
) -> tuple[int, list[Draft]]:
    """Publish the named drafts. One that breaks rules must be among the confirmed, or none is published.

    Gives the number published, and the drafts that were held back because they would rewrite days that
    have happened. That is nobody's slip, since time alone does it, so it stops no other draft.
    """
    wanted = {*keys, *confirmed}
    chosen = [draft for draft in drafts(user, month) if draft.key in wanted]
    if not wanted:
        raise Refused("Tick the plans to publish.")
    if len(chosen) < len(wanted):
        raise versions.Clash("Some of these plans have changed since your page was drawn. Check them again.")
    held_back = []
    # In a fixed order, so that two managers never wait for each other's locks.
    for draft in sorted(chosen, key=lambda each: each.plan.period_id):
        if draft.rewritten_past:
            held_back.append(draft)
        else:
            _publish(user, draft, draft.key in confirmed)
    return len(chosen) - len(held_back), held_back


def _publish(user: User, draft: Draft, confirmed: bool) -> None:
    try:
        versions.publish(user, draft.plan, revision=draft.plan.revision, despite_broken_rules=confirmed)
    except Refused as refusal:
        raise Refused(f"{draft.status.executive}: {refusal}") from refusal
