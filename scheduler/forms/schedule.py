"""The second part of the scheduling form: the choices for a period."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Any

from django import forms

from scheduler.display.grid import DAY_OFF_NAMES, DAY_OFF_SYMBOLS, class_colour
from scheduler.engine import Method, Mode
from scheduler.engine.limits import MAX_VISITS, MAX_WEIGHT
from scheduler.engine.problem import dates_between
from scheduler.forms.decided import DecidedForm, UsualNumberField
from scheduler.models import CustomerClass
from scheduler.models.choices import WORK, Choices
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.planning.opening import Opening
from scheduler.services.planning.start import MAX_TIME_LIMIT, SearchSettings
from scheduler.services.plans import decisions
from scheduler.services.plans.resets import after_resets

METHOD_NAMES: dict[str, str] = {
    Method.AUTO: "Fast and proven",
    Method.HEURISTIC: "Quick search",
    Method.PAPER: "The paper's model",
}
TRAVEL_NAMES: dict[float, str] = {
    decisions.BEST_SPACING: "Best spacing",
    decisions.BALANCED: "Balanced",
    decisions.LEAST_TRAVEL: "Least travel",
}
TRAVEL_MEANINGS = (
    "the least driving among the most evenly spaced plans",
    "gives up a little spacing to drive less",
    "the shortest routes that keep every rule",
)
MODES = (
    (Mode.WEIGHTED, "By weight: a class counts as much as its weight"),
    (Mode.PREEMPTIVE, "Strict class order: a class never gives way to a later one"),
)


@dataclass(frozen=True)
class CalendarDay:
    """`offered` holds the marks that a click goes through, and `usual` is what the calendar says."""

    day: date
    mark: str
    usual: str
    name: str
    offered: Sequence[str]
    is_half: bool
    is_past: bool

    @property
    def symbol(self) -> str:
        return DAY_OFF_SYMBOLS.get(self.mark, "")


@dataclass(frozen=True)
class ClassRow:
    """`visits` is None for a class on an interval, which has no count to change."""

    row: CustomerClass
    colour: int
    customers: int
    with_own_frequency: int
    visits: forms.BoundField | None
    weight: forms.BoundField


class ChoicesForm(DecidedForm):
    mode = forms.TypedChoiceField(
        label="When classes compete for a day", choices=MODES, coerce=Mode, widget=forms.RadioSelect
    )
    keep_fixes = forms.BooleanField(required=False)
    method = forms.ChoiceField(choices=list(METHOD_NAMES.items()), initial=Method.AUTO)
    time_limit = forms.IntegerField(
        label="Time limit in seconds",
        min_value=1,
        max_value=MAX_TIME_LIMIT,
        initial=DEFAULT_TIME_LIMIT,
        help_text="Most months take under a second.",
    )

    def __init__(self, opening: Opening, data: Any = None) -> None:
        self.opening, self.region = opening, opening.region
        self.decided = opening.usual_choices()
        self.first_day = self.decided.first_day or self.region.start
        super().__init__(self.region.executive, self.decided, data, {"mode": self.decided.mode})
        self._add_travel_field()
        self.class_rows = self._add_class_fields()
        self._add_day_fields()

    def _add_travel_field(self) -> None:
        meanings = zip(TRAVEL_NAMES.items(), TRAVEL_MEANINGS, strict=True)
        labels = {km: f"{name}: {text}" for (km, name), text in meanings}
        in_force = decisions.km_weight_of(self.region.executive, self.decided)
        labels.setdefault(in_force, "As last chosen")
        self.fields["km_weight"] = forms.TypedChoiceField(
            label="Travel",
            choices=[(f"{km:g}", label) for km, label in sorted(labels.items())],
            initial=f"{in_force:g}",
            coerce=float,
            empty_value=None,
            required=False,
            widget=forms.RadioSelect,
            help_text=f"The choice is remembered for {self.region.executive.name}.",
        )

    def _add_class_fields(self) -> list[ClassRow]:
        region, rows = self.region, []
        customers = Counter(each.customer_class_id for each in region.customers)
        with_own = Counter(each.customer_class_id for each in region.customers if each.frequency)
        stated = zip(region.owed(self.decided).classes, region.visit_classes(self.decided), strict=True)
        for position, (row, (usual, decided)) in enumerate(zip(region.classes, stated, strict=True)):
            if not customers[row.pk]:
                continue
            visits = None
            if usual.visits is not None:
                label, limits = f"Visits for class {row}", (0, MAX_VISITS)
                visits = self._add_number(f"visits-{row.pk}", label, limits, usual.visits, decided.visits)
            label, limits = f"Weight of class {row}", (1, MAX_WEIGHT)
            weight = self._add_number(f"weight-{row.pk}", label, limits, usual.weight, decided.weight)
            rows.append(
                ClassRow(row, class_colour(position), customers[row.pk], with_own[row.pk], visits, weight)
            )
        return rows

    def _add_number(
        self, name: str, label: str, limits: tuple[int, int], usual: int, initial: int | None
    ) -> forms.BoundField:
        self.fields[name] = UsualNumberField(
            usual, label=label, min_value=limits[0], max_value=limits[1], initial=initial, required=False
        )
        return self[name]

    def _add_day_fields(self) -> None:
        calendar = self.region.calendar
        days_off = calendar.marked(self.decided.day_marks)
        for day in dates_between(self.first_day, self.region.end):
            if offered := calendar.marks_offered(day):
                self.fields[f"day-{day}"] = forms.ChoiceField(
                    choices=[(mark, mark) for mark in offered],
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
        """Only what differs from today's rows is kept, so that later changes to them still show."""
        data, executive = self.cleaned_data, self.region.executive
        keys = self.keys_to_reset if data["keep_fixes"] else [each.key for each in self.resets]
        dates = dates_between(self.first_day, self.region.end)
        clicked = {day: mark for day in dates if (mark := data.get(f"day-{day}"))}
        choices = replace(
            after_resets(self.decided, keys),
            mode=data["mode"],
            day_marks=self.region.calendar.decided(clicked),
            class_visits=self._unusual("visits"),
            class_weights=self._unusual("weight"),
        )
        choices = decisions.with_travel(executive, choices, data["km_weight"])
        return decisions.with_limits(executive, choices, data["min_per_day"], data["max_per_day"])

    def _unusual(self, prefix: str) -> dict[int, int]:
        names = {row.pk: f"{prefix}-{row.pk}" for row in self.region.classes}
        return {
            pk: self.cleaned_data[name]
            for pk, name in names.items()
            if isinstance(field := self.fields.get(name), UsualNumberField)
            and self.cleaned_data[name] not in (None, field.usual)
        }

    def search(self) -> SearchSettings:
        return SearchSettings(self.cleaned_data["method"], self.cleaned_data["time_limit"])

    @property
    def has_travel(self) -> bool:
        return bool(self.region.executive.location) and any(each.location for each in self.region.customers)

    @property
    def has_intervals(self) -> bool:
        return any(each.visits is None for each in self.class_rows)

    @property
    def shows_more_options(self) -> bool:
        """A difference from the usual, or a fault, is never folded away."""
        fields = [
            self["mode"],
            self["method"],
            self["time_limit"],
            *(each.weight for each in self.class_rows),
        ]
        is_unusual = self.decided.class_weights or self["mode"].value() != Mode.WEIGHTED
        return bool(is_unusual) or any(field.errors for field in fields)

    def calendar_months(self) -> list[tuple[range, list[CalendarDay]]]:
        """Each month's days, after the blanks that bring its first day under the right weekday."""
        dates = dates_between(self.region.start, self.region.end)
        months = [list(days) for _, days in groupby(dates, key=lambda day: day.month)]
        return [(range(days[0].weekday()), [self._calendar_day(day) for day in days]) for days in months]

    def _calendar_day(self, day: date) -> CalendarDay:
        calendar, is_past = self.region.calendar, day < self.first_day
        usual = calendar.days_off.get(day, WORK)
        offered = () if is_past else calendar.marks_offered(day)
        mark = self[f"day-{day}"].value() if offered else usual
        mark = mark if mark in offered else usual
        name = (
            "Past" if is_past else calendar.holiday_names.get(day) or DAY_OFF_NAMES.get(mark, "Working day")
        )
        return CalendarDay(day, mark, usual, name, offered, day in calendar.half_days, is_past)
