"""With outcomes, these rows are the visit history. They name customers by today's code."""

from typing import Any

from django.db import models
from django.utils import timezone

from scheduler.models.executives import Executive
from scheduler.models.plans import Plan


def keep_days_lived(collector: Any, field: Any, visits: Any, using: str) -> None:
    """When an executive is deleted, their customers keep the past visits. Nobody will make the others."""
    today = timezone.localdate()
    models.SET_NULL(collector, field, visits.filter(date__lt=today), using)
    models.CASCADE(collector, field, visits.filter(date__gte=today), using)


class PlannedVisit(models.Model):
    """A visit of the published plan that rules its date, or ruled it. A day's rows are in visiting order."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="+")
    executive = models.ForeignKey(Executive, keep_days_lived, null=True, related_name="+", db_index=False)
    date = models.DateField()
    code = models.CharField(max_length=50)
    due = models.DateField(null=True, help_text="The due date that it serves, for a customer on an interval.")
    day_mark = models.CharField(max_length=20, blank=True, help_text="What the manager made of that day.")

    class Meta:
        indexes = [models.Index(fields=["executive", "date"]), models.Index(fields=["code", "date"])]

    def __str__(self) -> str:
        return f"{self.code} on {self.date}"


class CodeChange(models.Model):
    """Codes that changed at one moment. Stored plans keep the old ones, and are read through these rows."""

    codes = models.JSONField(help_text="Old code to new code.")

    def __str__(self) -> str:
        return ", ".join(f"{old} to {new}" for old, new in self.codes.items())
