"""Columns that several models share."""

from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from scheduler.engine import Location
from scheduler.notation import (
    NotationError,
    parse_date_ranges,
    parse_hours,
    parse_standing_days,
    parse_time_span,
    parse_weekday_rules,
)

if TYPE_CHECKING:
    TextColumn = models.TextField[str, str]
else:
    TextColumn = models.TextField

EARLIEST_BARE_LUNCH = 10 * 60  # so that "1-2" is in the afternoon


def between(least: float, most: float) -> list[MinValueValidator | MaxValueValidator]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class NotationField(TextColumn):
    """Text that people type freely, stored in its one canonical spelling."""

    def parse(self, text: str) -> object:
        raise NotImplementedError

    def clean(self, value: Any, model_instance: models.Model | None) -> str:
        try:
            return str(self.parse(super().clean(value, model_instance)))
        except NotationError as error:
            raise ValidationError(str(error)) from error

    def formfield(self, *args: Any, **options: Any) -> Any:
        return super().formfield(*args, **{**options, "widget": forms.TextInput})


class WeekdayRulesField(NotationField):
    def parse(self, text: str) -> object:
        return parse_weekday_rules(text)


class DateRangesField(NotationField):
    def parse(self, text: str) -> object:
        return parse_date_ranges(text)


class StandingDaysField(NotationField):
    def parse(self, text: str) -> object:
        return parse_standing_days(text)


class HoursField(NotationField):
    def parse(self, text: str) -> object:
        return parse_hours(text)


class TimeSpanField(NotationField):
    def parse(self, text: str) -> object:
        return parse_time_span(text) or ""


class LunchField(NotationField):
    def parse(self, text: str) -> object:
        return parse_time_span(text, after=EARLIEST_BARE_LUNCH) or ""


class DerivedField(TextColumn):
    """Text that the row's `derive_<name>` method gives whenever it is saved, also by `bulk_create`."""

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        if derive := getattr(model_instance, f"derive_{self.name}", None):  # a migration's rows have none
            setattr(model_instance, self.attname, derive())
        return getattr(model_instance, self.attname)


class LocationSource(models.TextChoices):
    """What a looked-up location was found from. One that was typed or imported has no source."""

    STREET = "street"
    POSTCODE = "postcode"
    TOWN = "town"


class Located(models.Model):
    """A customer's place, or an executive's base."""

    latitude = models.FloatField(null=True, blank=True, validators=between(-90, 90))
    longitude = models.FloatField(null=True, blank=True, validators=between(-180, 180))
    location_source = models.CharField(
        max_length=10, blank=True, editable=False, choices=LocationSource.choices
    )

    class Meta:
        abstract = True

    @property
    def location(self) -> Location | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude

    @location.setter
    def location(self, point: Location | None) -> None:
        if point != self.location:
            self.location_source = ""
        self.latitude, self.longitude = point or (None, None)
