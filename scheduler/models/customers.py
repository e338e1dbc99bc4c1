from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from scheduler.engine.limits import MAX_PERIOD_DAYS, MAX_WEIGHT
from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import twins
from scheduler.models.executives import Executive
from scheduler.models.fields import (
    DateRangesField,
    DerivedField,
    HoursField,
    Located,
    StandingDaysField,
    WeekdayRulesField,
    between,
)
from scheduler.models.rhythms import LONGEST_SKIPPED, USUAL_VISIT_MINUTES, Rhythmic, VisitRule
from scheduler.notation import Frequency, StandingDays, parse_standing_days
from scheduler.notation.text import searchable

CODE_TAKEN = "Another customer has this code. Choose a different one."
_SEARCHED = [column.attribute for column in COLUMNS.values() if column.is_searched]


class CustomerClass(Rhythmic):
    name = models.CharField(max_length=40)
    name_key = DerivedField(default="", editable=False)
    weight = models.PositiveIntegerField(default=1, validators=between(1, MAX_WEIGHT))
    order = models.PositiveSmallIntegerField(default=1, validators=between(1, 999))
    min_gap = models.PositiveIntegerField(
        "minimum gap", null=True, blank=True, validators=between(1, MAX_PERIOD_DAYS)
    )
    ideal_gap = models.PositiveIntegerField(null=True, blank=True, validators=between(1, MAX_PERIOD_DAYS))
    skips_holidays = models.BooleanField(default=False)

    class Meta:
        ordering = ["order", "name"]
        verbose_name = "class"
        verbose_name_plural = "classes"
        constraints = [models.UniqueConstraint(fields=["name_key"], name="unique_class_name_key")]

    def __str__(self) -> str:
        return self.name

    def derive_name_key(self) -> str:
        return twins.key_for(self.name, self.name_key)

    @property
    def rhythm(self) -> VisitRule:
        return VisitRule.of(self.frequency or Frequency(0), self.leeway, self.max_shift, self.skips_holidays)

    @property
    def can_skip(self) -> bool:
        return (self.every_days or 0) <= LONGEST_SKIPPED

    def clean(self) -> None:
        if twins.is_taken(self, "name"):
            raise ValidationError({"name": "A class with this name exists already. Choose another name."})
        if self.min_gap and self.ideal_gap and self.min_gap > self.ideal_gap:
            raise ValidationError({"min_gap": "The minimum gap cannot be above the ideal gap. Lower it."})


class Customer(Located, Rhythmic):
    """`exchange/customer_columns.py` describes these columns for files, forms and the API."""

    code = models.CharField(max_length=50)
    code_key = DerivedField(default="", editable=False)
    name = models.CharField(max_length=200, blank=True)
    customer_class = models.ForeignKey(
        CustomerClass, models.PROTECT, related_name="customers", verbose_name="class"
    )
    executive = models.ForeignKey(Executive, models.SET_NULL, null=True, blank=True, related_name="customers")
    address = models.CharField(max_length=500, blank=True)
    area = models.CharField(max_length=100, blank=True)
    phone = models.CharField(max_length=100, blank=True)
    closed_weekdays = WeekdayRulesField(blank=True)
    closed_dates = DateRangesField(blank=True)
    hours = HoursField(blank=True)
    standing_days = StandingDaysField(blank=True)
    standing_picked = models.BooleanField(default=False, editable=False)  # by Tourweb, not by a person
    # As typed or imported. The history may know a later one.
    last_visit = models.DateField(null=True, blank=True)
    extra = models.JSONField(default=list, blank=True)  # the company's own columns, as [heading, text] pairs
    active = models.BooleanField(default=True)
    search_text = DerivedField(default="", editable=False)

    class Meta:
        ordering = ["code"]
        indexes = [models.Index(fields=["code"])]
        constraints = [models.UniqueConstraint(fields=["code_key"], name="unique_customer_code_key")]

    def __str__(self) -> str:
        return f"{self.code} {self.name}".strip()

    def save(self, **options: Any) -> None:
        if options.get("update_fields"):
            options["update_fields"] = {*options["update_fields"], "code_key", "search_text"}
        super().save(**options)

    def derive_code_key(self) -> str:
        return twins.key_for(self.code, self.code_key)

    def derive_search_text(self) -> str:
        texts = [*(getattr(self, name) for name in _SEARCHED), *(text for _, text in self.extra)]
        return searchable(" ".join(texts))

    @property
    def usual_frequency(self) -> Frequency:
        """Its own, or else its class's."""
        return self.frequency or self.customer_class.frequency or Frequency(0)

    @property
    def rhythm(self) -> VisitRule:
        """A class's leeway and give or take suit its frequency, so they do not pass to another."""
        usual, frequency = self.customer_class, self.usual_frequency
        leeway, max_shift = (usual.leeway, usual.max_shift) if frequency == usual.frequency else (None, None)
        return VisitRule.of(
            frequency,
            leeway if self.leeway is None else self.leeway,
            max_shift if self.max_shift is None else self.max_shift,
            usual.skips_holidays,
        )

    @property
    def visit_minutes(self) -> int:
        minutes = self.customer_class.minutes if self.minutes is None else self.minutes
        return USUAL_VISIT_MINUTES if minutes is None else minutes

    @property
    def standing(self) -> StandingDays:
        """The standing days that plans keep. Empty unless they are complete for the customer's frequency."""
        days, frequency = parse_standing_days(self.standing_days), self.usual_frequency
        if not frequency.has_standing_days or len(days.weekdays) != frequency.times:
            return StandingDays()
        if frequency.every_days == 7:
            return StandingDays(days.weekdays)
        return StandingDays() if days.week is None else days

    def clean(self) -> None:
        if twins.is_taken(self, "code"):
            raise ValidationError({"code": CODE_TAKEN})
