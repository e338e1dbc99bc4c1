from typing import Any

from django import forms

from scheduler.notation.standing_days import WEEK_NAMES
from scheduler.notation.weekdays import SHORT_NAMES
from scheduler.services.rhythms.standing_week import StandingWeek


class MoveForm(forms.Form):
    """A tick names a weekday and then a customer's id, or an area."""

    visits = forms.MultipleChoiceField(required=False)
    areas = forms.MultipleChoiceField(required=False)
    to = forms.TypedChoiceField(coerce=int)
    week = forms.TypedChoiceField(
        coerce=int,
        required=False,
        empty_value=None,
        choices=[("", "in the same week"), *((n, f"in week {name}") for n, name in enumerate(WEEK_NAMES))],
    )

    def __init__(self, week: StandingWeek, data: Any = None) -> None:
        super().__init__(data)
        self.meanings: dict[str, dict[str, list[tuple[int, int]]]] = {"visits": {}, "areas": {}}
        for day in week.weekdays:
            for area, customers in day.areas:
                visits = [(each.pk, day.number) for each in customers]
                self.meanings["areas"][f"{day.number}:{area}"] = visits
                self.meanings["visits"] |= {f"{day.number}:{visit[0]}": [visit] for visit in visits}
        for name, meanings in self.meanings.items():
            self.fields[name].choices = [(tick, tick) for tick in meanings]  # type: ignore[attr-defined]
            self.fields[name].error_messages["invalid_choice"] = "The week has changed. Tick them again."
        self.fields["to"].choices = [(day, SHORT_NAMES[day]) for day in week.room]  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.ticked():
            raise forms.ValidationError("Tick the customers or the areas to move.")
        return self.cleaned_data

    def ticked(self) -> set[tuple[int, int]]:
        return {
            visit
            for name, meanings in self.meanings.items()
            for tick in self.cleaned_data[name]
            for visit in meanings[tick]
        }
