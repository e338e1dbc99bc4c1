"""Form fields that several pages share."""

from collections.abc import Iterable
from copy import copy
from datetime import date
from typing import Any, cast

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import Model, QuerySet

from scheduler.engine import Location
from scheduler.forms.rendering import DateInput
from scheduler.notation import NotationError, parse_location

FIRST_DAY, LAST_DAY = date(1990, 1, 1), date(2200, 12, 31)
ODD_YEAR = f"Check the year: it must be from {FIRST_DAY.year} to {LAST_DAY.year}."


def offer(form: forms.BaseForm, name: str, rows: QuerySet) -> None:
    """Narrow a choice of rows. An id from outside them then fails validation."""
    cast(forms.ModelChoiceField, form.fields[name]).queryset = rows


def list_choices(form: forms.BaseForm, name: str, rows: Iterable[Model]) -> None:
    """Show rows that are at hand already. The field would read them twice more to draw itself."""
    field = cast(forms.ModelChoiceField, form.fields[name])
    empty = [] if field.empty_label is None else [("", field.empty_label)]
    field.widget.choices = [*empty, *((row.pk, str(row)) for row in rows)]


class LaterFieldsForm(forms.ModelForm):
    def keep_if_left_out(self, names: Iterable[str]) -> None:
        """A script written before these fields existed, or a page that hides them, must not empty them."""
        left_out = [name for name in names if self.is_bound and self.add_prefix(name) not in self.data]
        if left_out:
            data = copy(self.data)
            for name in left_out:
                stored = self.get_initial_for_field(self.fields[name], name)
                data[self.add_prefix(name)] = "" if stored is None else str(stored)  # type: ignore[index]
            self.data = data


class DayField(forms.DateField):
    widget = DateInput
    default_validators = [MinValueValidator(FIRST_DAY, ODD_YEAR), MaxValueValidator(LAST_DAY, ODD_YEAR)]

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"input_formats": ["%Y-%m-%d"], **options})


class MonthField(DayField):
    """A month, given as its first day."""

    def __init__(self, **options: Any) -> None:
        widget = forms.DateInput({"type": "month", "placeholder": "2027-03"}, format="%Y-%m")
        super().__init__(input_formats=["%Y-%m"], widget=widget, **options)


class LocationField(forms.Field):
    def __init__(self, **options: Any) -> None:
        help_text = "Latitude, longitude, or a pasted map link."
        super().__init__(**{"required": False, "help_text": help_text, **options})

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"data-location": True, "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return "{}, {}".format(*value) if isinstance(value, tuple) else value

    def to_python(self, value: Any) -> Location | None:
        try:
            return parse_location(value or "")
        except NotationError as error:
            raise forms.ValidationError(str(error)) from error


class LocatedForm(forms.ModelForm):
    """Edits a row's latitude and longitude as one box."""

    location = LocationField()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["location"] = self.instance.location
        if source := self.instance.location_source:
            self.fields["location"].help_text = f"Looked up from the {source}. Change it if it is wrong."

    def clean_location(self) -> Location | None:
        point: Location | None = self.cleaned_data["location"]
        self.instance.location = point
        return point
