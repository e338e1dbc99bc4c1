"""The scheduling form, in two parts: whose period it is, and the choices for it."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Any

from django import forms
from django.contrib.auth.models import User

from scheduler.display.grid import DAY_OFF_NAMES, DAY_OFF_SYMBOLS, class_colour
from scheduler.engine import Method, Mode
from scheduler.engine.limits import MAX_VISITS, MAX_VISITS_PER_DAY, MAX_WEIGHT
from scheduler.engine.problem import dates_between
from scheduler.forms.fields import DayField, MonthField, offer
from scheduler.models import Executive
from scheduler.models.choices import WORK, Choices
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.access import managed
from scheduler.services.company.working_days import CHANGEABLE, month_of
from scheduler.services.planning.opening import Opening
from scheduler.services.planning.start import MAX_TIME_LIMIT, SearchSettings
from scheduler.services.plans import decisions
from scheduler.services.plans.build_problem import Region

LONGEST_PERIOD = 366
METHOD_NAMES: dict[str, str] = {
    Method.AUTO: "Fast and proven",
    Method.HEURISTIC: "Quick search",
    Method.PAPER: "The paper's model",
}
TRAVEL_NAMES: dict[float, str] = {0: "Best spacing", 1: "Balanced", 100: "Least travel"}
TRAVEL_MEANINGS = (
    "the least driving among the most evenly spaced plans",
    "gives up a little spacing to drive less",
    "the shortest routes that keep every rule",
)
MODES = (
    (Mode.WEIGHTED, "By weight: a class counts as much as its weight"),
    (Mode.PREEMPTIVE, "Strict class order: a class never gives way to a later one"),
)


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
        offer(self, "executive", managed(Executive, user).filter(active=True))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("span") == "month":
            if not data.get("month"):
                raise forms.ValidationError("Choose a month, such as 2027-03.")
            data["start"], data["end"] = month_of(data["month"])
        elif not (data.get("start") and data.get("end")):
            raise forms.ValidationError("Choose the first and the last day.")
        if not 1 <= (data["end"] - data["start"]).days + 1 <= LONGEST_PERIOD:
            raise forms.ValidationError(
                "A period runs forwards, for up to a year. Change the first or the last day."
            )
        return data

    def region(self) -> Region:
        return Region(self.cleaned_data["executive"], self.cleaned_data["start"], self.cleaned_data["end"])


class DayLimitsForm(forms.Form):
    min_per_day = forms.IntegerField(label="Least visits a day", min_value=0, max_value=MAX_VISITS_PER_DAY)
    max_per_day = forms.IntegerField(label="Most visits a day", min_value=1, max_value=MAX_VISITS_PER_DAY)

    def clean_max_per_day(self) -> int:
        most: int = self.cleaned_data["max_per_day"]
        if most < self.cleaned_data.get("min_per_day", 0):
            raise forms.ValidationError("The most cannot be below the least. Raise it, or lower the least.")
        return most


@dataclass(frozen=True)
class CalendarDay:
    day: date
    mark: str
    name: str
    symbol: str
    changeable: bool
    half: bool


class ChoicesForm(DayLimitsForm):
    mode = forms.TypedChoiceField(
        label="When classes compete for a day", choices=MODES, coerce=Mode, widget=forms.RadioSelect
    )
    km_weight = forms.TypedChoiceField(
        label="Travel",
        choices=[
            (km, f"{name}: {text}")
            for (km, name), text in zip(TRAVEL_NAMES.items(), TRAVEL_MEANINGS, strict=True)
        ],
        coerce=int,
        required=False,
        widget=forms.RadioSelect,
    )
    keep_fixes = forms.BooleanField(label="Keep these changes", required=False)
    method = forms.ChoiceField(choices=list(METHOD_NAMES.items()))
    time_limit = forms.IntegerField(
        label="Time limit in seconds",
        min_value=1,
        max_value=MAX_TIME_LIMIT,
        help_text="Most months take under a second.",
    )

    def __init__(self, opening: Opening, data: Any = None) -> None:
        self.opening, self.region = opening, opening.region
        self.usual = opening.fitted(self.region.usual_choices())
        least, most = decisions.limits_of(self.region.executive, self.usual)
        initial = {
            "min_per_day": least,
            "max_per_day": most,
            "mode": self.usual.mode,
            "km_weight": decisions.km_weight_of(self.region.executive, self.usual),
            "keep_fixes": True,
            "method": Method.AUTO,
            "time_limit": DEFAULT_TIME_LIMIT,
        }
        super().__init__(data, initial=initial)
        self._add_class_fields()
        self._add_day_fields()

    def _add_class_fields(self) -> None:
        used = {customer.customer_class_id for customer in self.region.customers}
        self.classes = [each for each in self.region.classes if each.pk in used]
        for each, standing in zip(self.region.classes, self.region.visit_classes(self.usual), strict=True):
            if each.pk not in used:
                continue
            self.fields[f"visits-{each.pk}"] = forms.IntegerField(
                label=f"Visits for class {each}",
                min_value=0,
                max_value=MAX_VISITS,
                initial=standing.visits,
                required=False,
            )
            self.fields[f"weight-{each.pk}"] = forms.IntegerField(
                label=f"Weight of class {each}",
                min_value=1,
                max_value=MAX_WEIGHT,
                initial=standing.weight,
                required=False,
            )

    def _add_day_fields(self) -> None:
        calendar = self.region.calendar
        self.dates = dates_between(self.region.start, self.region.end)
        days_off = calendar.marked(self.usual.day_marks)
        for day in filter(calendar.is_changeable, self.dates):
            self.fields[f"day-{day}"] = forms.ChoiceField(
                choices=[(mark, mark) for mark in (WORK, *CHANGEABLE)],
                initial=days_off.get(day, WORK),
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("km_weight") and self.cleaned_data.get("mode") == Mode.PREEMPTIVE:
            self.add_error(
                "km_weight", "Strict class order never trades spacing for travel. Choose Best spacing."
            )
        return self.cleaned_data

    def choices(self) -> Choices:
        """Only what differs from the standing data is kept, so that later changes to it still show."""
        data, region = self.cleaned_data, self.region
        marks = {day: mark for day in self.dates if (mark := data.get(f"day-{day}"))}
        own = dict(zip(region.classes, region.owed(self.usual).classes, strict=True))
        choices = replace(
            self.usual if data["keep_fixes"] else Choices(first_day=self.usual.first_day),
            mode=data["mode"],
            km_weight=None if data["km_weight"] in ("", self.initial["km_weight"]) else data["km_weight"],
            day_marks=region.calendar.decided(marks),
            class_visits=self._changed("visits", {each.pk: own[each].visits or 0 for each in self.classes}),
            class_weights=self._changed("weight", {each.pk: each.weight for each in self.classes}),
        )
        return decisions.with_limits(region.executive, choices, data["min_per_day"], data["max_per_day"])

    def _changed(self, prefix: str, standing: dict[int, int]) -> dict[int, int]:
        typed = {pk: self.cleaned_data[f"{prefix}-{pk}"] for pk in standing}
        return {pk: value for pk, value in typed.items() if value not in (None, standing[pk])}

    def search(self) -> SearchSettings:
        return SearchSettings(self.cleaned_data["method"], self.cleaned_data["time_limit"])

    def class_rows(self) -> list[dict[str, Any]]:
        return [
            {
                "name": each.name,
                "colour": class_colour(self.region.classes.index(each)),
                "customers": sum(customer.customer_class_id == each.pk for customer in self.region.customers),
                "visits": self[f"visits-{each.pk}"],
                "weight": self[f"weight-{each.pk}"],
            }
            for each in self.classes
        ]

    def calendar_months(self) -> list[tuple[range, list[CalendarDay]]]:
        """Each month's days, after the blanks that bring its first day under the right weekday."""
        months = [list(days) for _, days in groupby(self.dates, key=lambda day: day.month)]
        return [(range(days[0].weekday()), [self._calendar_day(day) for day in days]) for days in months]

    def _calendar_day(self, day: date) -> CalendarDay:
        calendar = self.region.calendar
        changeable = calendar.is_changeable(day)
        mark = (changeable and self[f"day-{day}"].value()) or calendar.days_off.get(day, WORK)
        name = calendar.holiday_names.get(day) or DAY_OFF_NAMES.get(mark, "Working day")
        return CalendarDay(
            day, mark, name, DAY_OFF_SYMBOLS.get(mark, ""), changeable, day in calendar.half_days
        )
