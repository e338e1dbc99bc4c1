"""Form fields that follow from the table of customer columns."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms
from django.db import models

from scheduler.exchange.customer_columns import COLUMNS, Column
from scheduler.forms.fields import DayField, LaterFieldsForm
from scheduler.notation import NotationError

# "How often" took the place of a number of visits, and scripts still post it under that name.
_FIELD_NAMES = {"frequency": "visits"}


def field_name(column: Column) -> str:
    return _FIELD_NAMES.get(column.key, column.key)


class ColumnForm(LaterFieldsForm):
    """Adds a field for each of `columns`, which reads what is typed as an import reads a cell."""

    columns: Iterable[Column] = ()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for column in self.columns:
            name, value = field_name(column), getattr(self.instance, column.attribute)
            self.fields[name] = self._field_for(column)
            self.initial[name] = value if isinstance(value, date) else column.shown(value) or None
        self.fields[field_name(COLUMNS["frequency"])].widget.attrs |= {
            "list": "frequencies",
            "autocomplete": "off",
        }
        self.keep_if_left_out(map(field_name, self.columns))

    def clean(self) -> dict[str, Any] | None:
        for column in self.columns:
            name = field_name(column)
            if name in self.changed_data and name in self.cleaned_data:
                try:
                    setattr(self.instance, column.attribute, column.read(str(self.cleaned_data[name] or "")))
                except NotationError as error:
                    self.add_error(name, str(error))
        return super().clean()

    def _field_for(self, column: Column) -> forms.Field:
        stored = {field.name: field for field in self.instance._meta.fields}.get(column.attribute)
        options: dict[str, Any] = {"label": column.label, "help_text": column.advice, "required": False}
        if isinstance(stored, models.DateField):
            return DayField(**options)
        return forms.CharField(max_length=column.longest, **options)
