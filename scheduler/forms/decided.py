"""What the scheduling and replan forms share: fields that show a difference from the usual, with a reset."""

from typing import Any

from django import forms
from django.utils.datastructures import MultiValueDict

from scheduler.engine.limits import MAX_VISITS_PER_DAY
from scheduler.models import Executive
from scheduler.models.choices import Choices
from scheduler.services.plans import decisions
from scheduler.services.plans.resets import resets_of


class UsualNumberField(forms.IntegerField):
    """A number that today's rows give, unless a manager decides on another for the period."""

    def __init__(self, usual: int = 0, **options: Any) -> None:
        super().__init__(**options)
        self.usual, self.template_name = usual, "schedule/number.html"


class DecidedForm(forms.Form):
    def __init__(self, executive: Executive, decided: Choices, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        least, most = decisions.limits_of(executive, decided)
        self.fields["min_per_day"] = UsualNumberField(
            executive.min_per_day,
            label="Least visits a day",
            min_value=0,
            max_value=MAX_VISITS_PER_DAY,
            initial=least,
        )
        self.fields["max_per_day"] = UsualNumberField(
            executive.max_per_day,
            label="Most visits a day",
            min_value=1,
            max_value=MAX_VISITS_PER_DAY,
            initial=most,
        )
        self.has_other_limits = (least, most) != (executive.min_per_day, executive.max_per_day)
        self.resets = resets_of(decided)

    @property
    def keys_to_reset(self) -> list[str]:
        """One that names nothing was reset from another page meanwhile, which is no fault."""
        return self.data.getlist("reset") if isinstance(self.data, MultiValueDict) else []

    def clean_max_per_day(self) -> int:
        most: int = self.cleaned_data["max_per_day"]
        if most < self.cleaned_data.get("min_per_day", 0):
            raise forms.ValidationError("The most cannot be below the least. Raise it, or lower the least.")
        return most
