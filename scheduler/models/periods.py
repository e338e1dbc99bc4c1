from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse

from scheduler.display.labels import Labels, Note, period_label
from scheduler.engine import Problem, problem_from_json
from scheduler.models.choices import Choices
from scheduler.models.executives import Executive
from scheduler.models.marks import Cell, Marks
from scheduler.models.roads import OnRoads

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

    @property
    def has_marks(self) -> bool:
        """Whether its plan has pins or forbidden cells, without reading all of that plan."""
        stored = self.plans.filter(pk=self.current_id or 0).values_list("marks_json", flat=True).first()
        return bool(stored and Marks.from_json(stored))


class Snapshot(OnRoads):
    """A period's customers and calendar at one moment, so that its plans open as they were."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="snapshots")
    format_version = models.PositiveSmallIntegerField(default=FORMAT_VERSION)
    problem_json = models.JSONField()
    choices_json = models.JSONField()
    details = models.JSONField(default=dict, help_text="By code, the columns that the problem leaves out.")
    holiday_names = models.JSONField(default=dict)
    notes_json = models.JSONField(default=list, help_text="What was settled while the problem was built.")
    region = models.CharField(max_length=100, blank=True)
    class_ids = models.JSONField(default=dict, help_text="By name, so that a renamed class is known again.")
    last_code_change = models.PositiveBigIntegerField(default=0, help_text="The last that its codes follow.")

    # What a replan knew of the period so far, beyond its problem.
    former_customers = models.JSONField(
        default=list, help_text="Codes that a replan holds only for their past visits."
    )
    joined_json = models.JSONField(default=dict, help_text="By code, the day on which a newcomer joined.")
    catching_up = models.JSONField(default=list, help_text="Codes that get only as many visits as still fit.")
    by_colleagues_json = models.JSONField(default=list, help_text="The past visits that others made.")

    def __str__(self) -> str:
        return f"Snapshot of {self.period}"

    @cached_property
    def stated_problem(self) -> Problem:
        """As the company's rows gave it, without roads."""
        return problem_from_json(self.problem_json)

    @cached_property
    def problem(self) -> Problem:
        """The problem before pins and forbidden cells, which belong to each run and plan."""
        return self.problem_on_roads()

    @cached_property
    def choices(self) -> Choices:
        return Choices.from_json(self.choices_json)

    @cached_property
    def addresses(self) -> dict[str, str]:
        return {code: texts["address"] for code, texts in self.details.items() if "address" in texts}

    @cached_property
    def joined(self) -> dict[str, date]:
        return {code: date.fromisoformat(day) for code, day in self.joined_json.items()}

    @cached_property
    def by_colleagues(self) -> frozenset[Cell]:
        return frozenset((code, date.fromisoformat(day)) for code, day in self.by_colleagues_json)

    @cached_property
    def labels(self) -> Labels:
        return Labels(
            self.period.executive_name,
            self.region,
            self.addresses,
            {date.fromisoformat(day): name for day, name in self.holiday_names.items()},
            details=self.details,
            estimated=self.road_notes.estimated_codes,
            travel_basis=self.road_notes.basis,
            notes=[*self.road_notes.warnings, *(Note(summary, lines) for summary, lines in self.notes_json)],
        )
