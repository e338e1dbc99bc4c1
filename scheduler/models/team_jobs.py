"""A team's work that is too long for one request, and so is left to the workers."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from scheduler.models.executives import Executive
from scheduler.models.runs import Batch


class WaitingStart(models.Model):
    """An executive whose run a batch has yet to start. The row goes when it starts, or says why it cannot."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="waiting")
    executive = models.ForeignKey(Executive, models.CASCADE, related_name="+")
    month = models.DateField()
    refusal = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["month", "executive"], name="one_start_a_month")]

    def __str__(self) -> str:
        return f"Start of {self.executive}, {self.month:%B %Y}"


class TeamWorkbook(models.Model):
    """A large team's workbook, kept for a while for the user who asked for it."""

    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="team_workbooks")
    created_at = models.DateTimeField(auto_now_add=True)
    month = models.DateField()
    worker = models.CharField(max_length=100, blank=True, help_text="Who took it on.")
    percent_done = models.PositiveSmallIntegerField(default=0)
    finished_at = models.DateTimeField(null=True)
    content = models.BinaryField(null=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Team workbook, {self.month:%B %Y}"

    def get_absolute_url(self) -> str:
        return reverse("team_workbook_progress", args=[self.pk])
