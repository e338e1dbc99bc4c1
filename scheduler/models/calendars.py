from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from scheduler.engine.limits import MAX_VISITS_PER_DAY
from scheduler.models.fields import WeekdayRulesField, between


class HolidayCalendar(models.Model):
    name = models.CharField(max_length=100, unique=True)
    weekly_offs = WeekdayRulesField(
        blank=True, default="Sun", help_text="For example: Sunday, second and fourth Saturday"
    )
    half_days = WeekdayRulesField(blank=True, help_text="For example: first and third Saturday")
    half_day_least = models.PositiveIntegerField(
        "least visits on a half day", default=0, validators=between(0, MAX_VISITS_PER_DAY)
    )
    half_day_most = models.PositiveIntegerField(
        "most visits on a half day", default=3, validators=between(1, MAX_VISITS_PER_DAY)
    )
    # Where public holidays were last filled from.
    country = models.CharField(max_length=2, blank=True, editable=False)
    state = models.CharField(max_length=50, blank=True, editable=False)
    categories = models.JSONField(default=list, blank=True, editable=False)

    class Meta:
        ordering = ["name"]
        verbose_name = "calendar"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("calendar", args=[self.pk])

    def year_url(self, year: int) -> str:
        return f"{self.get_absolute_url()}?year={year}"

    def clean(self) -> None:
        if self.half_day_least > self.half_day_most:
            raise ValidationError({"half_day_least": "The least cannot be above the most. Lower it."})


class Holiday(models.Model):
    calendar = models.ForeignKey(HolidayCalendar, models.CASCADE, related_name="holidays")
    date = models.DateField()
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["date"]
        constraints = [models.UniqueConstraint(fields=["calendar", "date"], name="one_holiday_a_date")]

    def __str__(self) -> str:
        return f"{self.name}, {self.date:%d %b %Y}"

    def get_absolute_url(self) -> str:
        return self.calendar.year_url(self.date.year)


class OfferedHoliday(models.Model):
    """A holiday that a fill or an import once brought. It outlives an admin's edit, so none is undone."""

    calendar = models.ForeignKey(HolidayCalendar, models.CASCADE, related_name="offered_holidays")
    date = models.DateField()
    name = models.CharField(max_length=200)
    source = models.CharField(max_length=60, blank=True)  # the country and state; empty for a file

    class Meta:
        ordering = ["date"]
        constraints = [models.UniqueConstraint(fields=["calendar", "date"], name="one_offer_a_date")]

    def __str__(self) -> str:
        return f"{self.name}, {self.date:%d %b %Y}"
