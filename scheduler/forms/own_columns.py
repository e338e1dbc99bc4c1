"""Form fields for the columns that a company's own spreadsheet brought along."""

from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from django import forms

from scheduler.exchange.customer_cells import MAX_EXTRA_COLUMNS, MAX_EXTRA_TEXT, checked_extra
from scheduler.forms.fields import LaterFieldsForm
from scheduler.notation import NotationError
from scheduler.notation.text import folded


def _field_name(heading: str) -> str:
    """From the heading and not its place, which an import may change while the form is open."""
    return f"own-{sha256(folded(heading).encode()).hexdigest()[:12]}"


class OwnColumnsForm(LaterFieldsForm):
    def add_own_columns(self, other_headings: Iterable[str]) -> None:
        """Those that the customer has, and then the others, empty."""
        columns: dict[str, tuple[str, str]] = {}
        for heading, text in [*self.instance.extra, *((heading, "") for heading in other_headings)]:
            columns.setdefault(_field_name(heading), (heading, text))
        self._own_names = list(columns)[:MAX_EXTRA_COLUMNS]
        for name in self._own_names:
            heading, self.initial[name] = columns[name]
            self.fields[name] = forms.CharField(label=heading, max_length=MAX_EXTRA_TEXT, required=False)
        self.keep_if_left_out(self._own_names)

    @property
    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._own_names]

    def clean(self) -> dict[str, Any] | None:
        try:
            self.instance.extra = checked_extra(
                (str(field.label), self.cleaned_data.get(field.name, field.initial))
                for field in self.own_fields
            )
        except NotationError as error:
            self.add_error(None, str(error))
        return super().clean()
