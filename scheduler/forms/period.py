"""The first part of the scheduling form: whose period it is, and its dates."""

from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.models import User

from scheduler.forms.fields import DayField, MonthField, list_choices, offer
from scheduler.models import Executive
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import can_be_a_period
from scheduler.services.plans.build_problem import Region


class FirstDayForm(forms.Form):
    """The day from which the page offered to plan. With none, it is the whole period."""

    first_day = DayField(required=False)

    def within(self, region: Region) -> date | None:
        day: date | None = self.cleaned_data["first_day"] if self.is_valid() else None
        return day if day and region.start < day <= region.end else None


class PeriodForm(forms.Form):
    executive = forms.ModelChoiceField(
        Executive.objects.none(),
        empty_label=None,
        error_messages={"invalid_choice": "That executive is not active, or not yours. Choose one."},
    )
    span = forms.ChoiceField(label="Period", choices=[("month", "A month"), ("dates", "Other dates")])
    month = MonthField(required=False)
    start = DayField(label="First day", required=False)
    end = DayField(label="Last day", required=False)

    def __init__(self, user: User, data: dict[str, Any]) -> None:
        super().__init__(data)
        self._executives = managed(Executive, user).filter(active=True)
        offer(self, "executive", self._executives.select_related("calendar"))

    def list_executives(self) -> list[Executive]:
        """For the page that draws the form."""
        executives = list(self._executives)
        list_choices(self, "executive", executives)
        return executives

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("span") == "month":
            if not data.get("month"):
                raise forms.ValidationError("Choose a month, such as 2027-03.")
            data["start"], data["end"] = month_of(data["month"])
        elif not (data.get("start") and data.get("end")):
            raise forms.ValidationError("Choose the first and the last day.")
        if not can_be_a_period(data["start"], data["end"]):
            raise forms.ValidationError(
                "A period runs forwards, for up to a year. Change the first or the last day."
            )
        return data

    def region(self) -> Region:
        return Region(self.cleaned_data["executive"], self.cleaned_data["start"], self.cleaned_data["end"])
