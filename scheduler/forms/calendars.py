from typing import Any

from django import forms

from scheduler.exchange.holidays import library
from scheduler.exchange.holidays.found import MAX_YEARS
from scheduler.forms.fields import FIRST_DAY, LAST_DAY, DayField
from scheduler.forms.imports import SPREADSHEETS, file_content


class YearField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=FIRST_DAY.year, max_value=LAST_DAY.year, **options)


class FillForm(forms.Form):
    country = forms.ChoiceField(choices=lambda: [("", "Choose…"), *library.countries().items()])
    state = forms.ChoiceField(label="State or province", required=False)
    categories = forms.MultipleChoiceField(
        label="Also include", required=False, widget=forms.CheckboxSelectMultiple
    )
    year = YearField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        country = self["country"].value()
        is_known = country in library.countries()
        states, categories = (library.states(country), library.categories(country)) if is_known else ({}, {})
        self.fields["categories"].choices = list(categories.items())  # type: ignore[attr-defined]
        self.fields["state"].choices = [("", "The whole country"), *states.items()]  # type: ignore[attr-defined]


class CorrectionForm(forms.Form):
    date = DayField()
    accept = forms.BooleanField(required=False)


class HolidayFileForm(forms.Form):
    file = forms.FileField(
        label="Calendar file or spreadsheet",
        help_text="An .ics file, or a sheet with a date and a name in each row.",
        widget=forms.FileInput({"accept": f".ics,{SPREADSHEETS}"}),
    )

    def clean_file(self) -> tuple[str, bytes]:
        return self.cleaned_data["file"].name, file_content(self.cleaned_data["file"])


class YearsForm(forms.Form):
    year = YearField(label="From the year")
    last_year = YearField(label="To the year")

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return {}
        years = range(self.cleaned_data["year"], self.cleaned_data["last_year"] + 1)
        if not 1 <= len(years) <= MAX_YEARS:
            raise forms.ValidationError(f"Choose from 1 to {MAX_YEARS} years, the earlier one first.")
        return {"years": years}
