from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from scheduler.engine import Fix, Method, Problem, Result, fix_from_json, result_from_json
from scheduler.models.marks import Marks
from scheduler.models.periods import FORMAT_VERSION, Period, Snapshot

DEFAULT_TIME_LIMIT = 30


class Batch(models.Model):
    """The runs that one "plan the team" started."""

    start = models.DateField()
    end = models.DateField()
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Team runs from {self.start}"


class Run(models.Model):
    """One solve. This row, not the queue, is the truth about its state."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        CANCELLED = "cancelled"
        FAILED = "failed"

    class Length(models.TextChoices):
        """How long a run may keep its worker. Each length has a queue of its own."""

        QUICK = "quick"
        MEDIUM = "medium"
        LONG = "long"

    ACTIVE = (State.QUEUED, State.RUNNING)

    period = models.ForeignKey(Period, models.CASCADE, related_name="runs")
    snapshot = models.ForeignKey(Snapshot, models.CASCADE, related_name="runs")
    batch = models.ForeignKey(Batch, models.SET_NULL, null=True, related_name="runs")
    marks_json = models.JSONField(default=dict)
    method = models.CharField(max_length=20, default=Method.AUTO.value)
    time_limit = models.FloatField(default=DEFAULT_TIME_LIMIT)
    alternatives = models.PositiveSmallIntegerField(default=0)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    progress = models.JSONField(default=dict)
    early_visits = models.JSONField(null=True, help_text="A plan to show while the search goes on.")
    error = models.TextField(blank=True)
    length = models.CharField(max_length=10, choices=Length, default=Length.QUICK)
    worker = models.CharField(max_length=100, blank=True, db_index=True, help_text="Who holds the claim.")
    tries = models.PositiveSmallIntegerField(default=0)

    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    result_json = models.JSONField(null=True)
    fixes_json = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk} of {self.period}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def is_stopping(self) -> bool:
        """Cancelled, but its worker has yet to store the best plan so far."""
        return self.state == self.State.CANCELLED and bool(self.worker)

    @property
    def marks(self) -> Marks:
        return Marks.from_json(self.marks_json)

    @cached_property
    def problem(self) -> Problem:
        return self.marks.applied_to(self.snapshot.problem)

    @cached_property
    def result(self) -> Result | None:
        return result_from_json(self.result_json) if self.result_json else None

    @property
    def fixes(self) -> list[Fix]:
        return [fix_from_json(fix) for fix in self.fixes_json]
