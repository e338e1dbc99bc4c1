from dataclasses import replace
from datetime import date
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from scheduler.display.grid import Grid, build_grid
from scheduler.display.verdict import Verdict
from scheduler.engine import Problem, Report, Status, Visits, check, visits_from_json, visits_to_json
from scheduler.models.marks import Marks
from scheduler.models.periods import FORMAT_VERSION, Period, Snapshot
from scheduler.models.runs import Run


class Plan(models.Model):
    """A period's visits. A draft can be edited; a published version never changes."""

    BULKY = ("visits_json", "marks_json")  # for lists of plans to defer

    period = models.ForeignKey(Period, models.CASCADE, related_name="plans")
    snapshot = models.ForeignKey(Snapshot, models.CASCADE, related_name="plans")
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="plans")
    rank = models.PositiveSmallIntegerField(
        default=0, help_text="0 is the run's own plan; then alternatives."
    )
    number = models.PositiveIntegerField(help_text="Counts the period's plans from 1.")
    copied_from = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    visits_json = models.JSONField(default=dict)
    marks_json = models.JSONField(default=dict)
    status = models.CharField(max_length=20, blank=True, help_text="The solver's verdict; empty if none.")
    edited = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=0, help_text="Rises with each edit, to catch a clash.")

    # The checker's figures, kept so that lists of plans need not open each one.
    visit_count = models.PositiveIntegerField(default=0)
    broken_count = models.PositiveIntegerField(default=0)
    objective = models.BigIntegerField(default=0)
    distance_km = models.FloatField(null=True)

    version = models.PositiveIntegerField(null=True, help_text="Counts the period's published plans.")
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    published_at = models.DateTimeField(null=True)
    withdrawn = models.BooleanField(
        default=False, help_text="A version that the executive may no longer see."
    )

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["run", "rank"], name="one_result_a_run"),
            models.UniqueConstraint(fields=["period", "number"], name="unique_plan_number"),
            models.UniqueConstraint(fields=["period", "version"], name="unique_published_version"),
        ]

    def __str__(self) -> str:
        return f"Plan {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def is_published(self) -> bool:
        return self.version is not None

    @property
    def first_day(self) -> date:
        """The period's, unless this plans only the rest of it."""
        return self.snapshot.choices.first_day or self.period.start

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(Status(self.status) if self.status else None, self.edited, self.broken_count)

    @cached_property
    def visits(self) -> Visits:
        return visits_from_json(self.visits_json)

    @cached_property
    def marks(self) -> Marks:
        return Marks.from_json(self.marks_json)

    @cached_property
    def problem(self) -> Problem:
        return self.marks.applied_to(self.snapshot.problem)

    @cached_property
    def report(self) -> Report:
        return check(self.problem, self.visits)

    @cached_property
    def grid(self) -> Grid:
        labels = replace(self.snapshot.labels, version=f"Version {self.version}" if self.version else "Draft")
        return build_grid(self.problem, self.visits, self.report, self.verdict, labels, self.marks.forbidden)

    def hold(self, visits: Visits, marks: Marks) -> None:
        """Take these visits and marks, with the checker's figures for them. Does not save."""
        for name in ("visits", "marks", "problem", "report", "grid"):
            self.__dict__.pop(name, None)
        self.visits_json = visits_to_json({day: codes for day, codes in visits.items() if codes})
        self.marks_json = marks.to_json()
        self.visit_count = sum(len(codes) for codes in visits.values())
        self.broken_count = len(self.report.broken)
        self.objective, self.distance_km = self.report.objective, self.report.distance_km


class PlanChange(models.Model):
    """Who did what to a plan, and what it takes to undo it."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="changes")
    author = models.CharField(max_length=300)
    at = models.DateTimeField(auto_now_add=True)
    text = models.TextField()
    undo = models.JSONField(null=True, help_text="The touched days and the marks, as they were before.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text
