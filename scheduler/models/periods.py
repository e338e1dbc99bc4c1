from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse

from scheduler.display.labels import Labels, period_label
from scheduler.engine import Problem, problem_from_json
from scheduler.models.choices import Choices
from scheduler.models.executives import Executive

# The shape of the JSON in snapshots, runs and plans. Changing it takes a data migration.
FORMAT_VERSION = 1


class Period(models.Model):
    """One executive's month, or other span of dates, with all its runs and plans."""

    executive = models.ForeignKey(Executive, models.SET_NULL, null=True, related_name="periods")
    executive_name = models.CharField(max_length=100, help_text="Outlives the executive's row.")
    start = models.DateField()
    end = models.DateField()
    current = models.ForeignKey("Plan", models.SET_NULL, null=True, related_name="+")
    published = models.ForeignKey("Plan", models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-start", "executive_name"]
        constraints = [models.UniqueConstraint(fields=["executive", "start", "end"], name="unique_period")]

    def __str__(self) -> str:
        return f"{self.executive_name}, {self.label}"

    def get_absolute_url(self) -> str:
        return reverse("period", args=[self.pk])

    @property
    def label(self) -> str:
        return period_label(self.start, self.end)


class Snapshot(models.Model):
    """A period's customers and calendar at one moment, so that its plans open as they were."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="snapshots")
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    problem_json = models.JSONField()
    choices_json = models.JSONField()
    addresses = models.JSONField(default=dict)
    holiday_names = models.JSONField(default=dict)
    region = models.CharField(max_length=100, blank=True)
    former_customers = models.JSONField(
        default=list, help_text="Codes that a replan holds only for their past visits."
    )

    def __str__(self) -> str:
        return f"Snapshot of {self.period}"

    @cached_property
    def problem(self) -> Problem:
        """The problem before pins and forbidden cells, which belong to each run and plan."""
        return problem_from_json(self.problem_json)

    @cached_property
    def choices(self) -> Choices:
        return Choices.from_json(self.choices_json)

    @cached_property
    def labels(self) -> Labels:
        holidays = {date.fromisoformat(day): name for day, name in self.holiday_names.items()}
        return Labels(self.period.executive_name, self.region, self.addresses, holidays)
