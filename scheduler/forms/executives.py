from datetime import date, timedelta
from typing import Any

from django import forms
from django.conf import settings

from scheduler.forms.fields import DayField, LaterFieldsForm, LocatedForm, LocationField
from scheduler.models import Executive, HolidayCalendar, Leave
from scheduler.notation import parse_weekday_rules

A_WEEK = [date(2024, 1, 1) + timedelta(offset) for offset in range(7)]  # from a Monday
CLOCK_FIELDS = ("workday", "lunch", "half_day_workday", "pace")


class ExecutiveForm(LaterFieldsForm, LocatedForm):
    working_week = forms.MultipleChoiceField(
        choices=[(f"{day:%a}", f"{day:%a}") for day in A_WEEK],
        widget=forms.CheckboxSelectMultiple,
        help_text="The calendar's weekly offs and holidays apply as well.",
        error_messages={"required": "Tick at least one day."},
    )
    location = LocationField(
        label="Base",
        help_text="Where each day starts and ends: latitude, longitude, or a map link. It turns routes on.",
    )

    class Meta:
        model = Executive
        fields = [
            "name",
            "region",
            "working_week",
            "min_per_day",
            "max_per_day",
            "calendar",
            "head_office_days",
            "active",
            "base_address",
            *CLOCK_FIELDS,
        ]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.keep_if_left_out([*CLOCK_FIELDS, "base_address"])
        self.fields["pace"].widget.attrs["step"] = "any"
        self.fields["pace"].required = False
        self.fields["base_address"].help_text = "If Base is empty, “Locate customers” looks this up."
        week = parse_weekday_rules(self.instance.working_week)
        self.initial["working_week"] = [f"{day:%a}" for day in A_WEEK if week.matches(day)]
        if not self.instance.pk:
            self.initial["calendar"] = HolidayCalendar.objects.order_by("pk").first()

    @property
    def clock_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in CLOCK_FIELDS]

    @property
    def uses_clock(self) -> bool:
        return any(field.errors for field in self.clock_fields) or bool(self["workday"].value())

    @property
    def asks_base_address(self) -> bool:
        """An address is of use only where a geocoder can look it up."""
        return bool(settings.GEOCODER_URL or self["base_address"].value())

    def clean_pace(self) -> float:
        pace: float | None = self.cleaned_data["pace"]
        return 1 if pace is None else pace

    def clean_working_week(self) -> str:
        return ", ".join(self.cleaned_data["working_week"])


class LeaveForm(forms.ModelForm):
    start = DayField(label="First day")
    end = DayField(label="Last day", required=False)

    class Meta:
        model = Leave
        fields = ["start", "end"]

    def clean_end(self) -> date | None:
        start: date | None = self.cleaned_data.get("start")
        end: date | None = self.cleaned_data["end"] or start
        if start and end and end < start:
            raise forms.ValidationError("The last day cannot come before the first.")
        return end
