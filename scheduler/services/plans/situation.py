"""Where a plan stands among its period's others, and what one user may do with it."""

from dataclasses import dataclass
from functools import cached_property

from django.contrib.auth.models import User

from scheduler.models import Executive, Period, Plan, Run
from scheduler.services.access import managed
from scheduler.services.field.past import published_beside
from scheduler.services.plans.out_of_date import changes_since


@dataclass(frozen=True)
class Situation:
    """Each fact is looked up only if a page asks for it."""

    plan: Plan
    user: User

    @cached_property
    def manages(self) -> bool:
        return managed(Period, self.user).filter(pk=self.plan.period_id).exists()

    @property
    def can_plan(self) -> bool:
        """The plans of a deleted executive can only be viewed."""
        return self.manages and self.plan.period.executive_id is not None

    @property
    def can_edit(self) -> bool:
        return self.can_plan and not self.plan.is_published

    @property
    def can_undo(self) -> bool:
        return self.plan.changes.filter(undo__isnull=False).exists()

    @property
    def is_chosen(self) -> bool:
        return self.plan.pk == self.plan.period.current_id

    @property
    def is_in_force(self) -> bool:
        """Whether this is the version that the executive sees."""
        return self.plan.pk == self.plan.period.published_id

    @property
    def is_earlier_version(self) -> bool:
        return self.plan.is_published and not self.is_in_force

    @property
    def has_newer_draft(self) -> bool:
        return self.is_in_force and (self.plan.period.current_id or 0) > self.plan.pk

    @cached_property
    def active_run(self) -> Run | None:
        return self.plan.period.runs.filter(state__in=Run.ACTIVE).only("period").first()

    @cached_property
    def changes(self) -> list[str]:
        """What has changed in the company's rows since the plan was made."""
        return changes_since(self.plan.snapshot) if self.manages else []

    @property
    def breaks_or_replaces(self) -> bool:
        return bool(self.plan.broken_count or published_beside(self.plan.period).exists())

    @property
    def needs_review(self) -> bool:
        """Whether publishing must first show what it would replace, break or overlook."""
        return self.breaks_or_replaces or bool(self.changes)

    @property
    def has_login(self) -> bool:
        """Whether the executive can open what is published."""
        return Executive.objects.filter(pk=self.plan.period.executive_id or 0, user__is_active=True).exists()

    @property
    def replaced_by(self) -> list[Period]:
        """The periods that were published later, and so rule the dates that they share with this plan."""
        if not self.is_in_force:
            return []
        later = {"published__published_at__gt": self.plan.published_at}
        return list(published_beside(self.plan.period).filter(**later))
