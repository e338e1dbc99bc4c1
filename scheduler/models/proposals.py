from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

SEARCH_TIME = timedelta(seconds=60)
# A job can be lost with its worker or its queue. After this long without news, it is taken to be.
PATIENCE = {"queued": timedelta(minutes=15), "running": 3 * SEARCH_TIME}


class Proposal(models.Model):
    """Customer moves that would make a manager's regions plannable. It changes nothing until accepted."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        READY = "ready"
        FAILED = "failed"
        ACCEPTED = "accepted"

    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="proposals")
    month = models.DateField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    changed_at = models.DateTimeField(default=timezone.now)
    moves = models.JSONField(default=list, help_text="Each has a code, source and target executives, and km.")
    stuck = models.JSONField(default=dict, help_text="By executive, why the region still has no plan.")
    fingerprints = models.JSONField(default=dict, help_text="By executive, the region as it was solved.")
    is_fewest = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Balance regions for {self.month:%B %Y}"

    def get_absolute_url(self) -> str:
        return reverse("proposal", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in PATIENCE and timezone.now() - self.changed_at < PATIENCE[self.state]

    @property
    def is_ready(self) -> bool:
        return self.state == self.State.READY
