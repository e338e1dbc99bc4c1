"""The executive of each row of a file, the executives that it adds, and the days suggested for them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from scheduler.models import Customer, Executive, HolidayCalendar
from scheduler.notation import parse_standing_days, parse_weekday_rules
from scheduler.notation.weekdays import SHORT_NAMES
from scheduler.services.imports.names import NEW, executive_names
from scheduler.services.imports.preview import Listed
from scheduler.services.rhythms.suggested_day import SuggestedDay, suggest_day

DAY_FIELDS = {
    "working_week": "Works on",
    "min_per_day": "Least a day",
    "max_per_day": "Most a day",
    "workday": "Workday",
}
_WEEK, *_LIMITS = DAY_FIELDS
UNNAMED = "Field executive"


@dataclass
class ProposedDay:
    """An executive as they will be saved, with what is wrong in anything typed for them."""

    executive: Executive
    customers: int
    visits_a_month: int
    typed: Mapping[str, str]
    middle: Customer | None  # where their days start, until they have a base
    error: str = ""
    remark: str = ""

    @property
    def boxes(self) -> list[tuple[str, str, object]]:
        """Each field that may be typed, its label and its value. A workday shows only if there is one."""
        values = {key: self.typed.get(key, getattr(self.executive, key)) for key in DAY_FIELDS}
        return [
            (key, DAY_FIELDS[key], value) for key, value in values.items() if value != "" or key in self.typed
        ]


class ExecutiveChoice:
    def __init__(self, user: User, executives: Sequence[Executive], answers: Mapping[str, Any]) -> None:
        self.user, self.answers, self.names = user, answers, executive_names(executives)
        self.calendar = HolidayCalendar.objects.order_by("pk").first()
        self.names.choose(answers.get("executives", {}))
        self.names.add(answers.get("executives", {}), self._new)
        self.typed_name: str = answers.get("new_executive") or UNNAMED
        self.default = self._default()
        self.unassigned = 0  # new customers for whom the file gives no executive
        self.days: list[ProposedDay] = []

    @property
    def needs_default(self) -> bool:
        """Only an admin can see customers who have no executive, and so may leave them with none."""
        is_settled = bool(self.names.known) or "default_executive" in self.answers
        return bool(self.unassigned) and not self.default and not (self.user.is_superuser and is_settled)

    def _new(self, name: str) -> Executive:
        if self.calendar is None:
            self.calendar = HolidayCalendar(name="Company calendar")
        return Executive(name=name, calendar=self.calendar)

    def _default(self) -> Executive | None:
        known, answer = self.names.known, self.answers.get("default_executive")
        if answer == NEW:
            self.names.add({self.typed_name: NEW}, self._new)
            return self.names.find(self.typed_name)
        if answer is None:
            return known[0] if len(known) == 1 else None
        return next((row for row in known if str(row.pk) == answer), None)

    def settle(self, row: Listed) -> bool:
        """Puts the executive in place of their name. False while that is open."""
        values, stored = row.values, row.stored
        if "executive" in values:
            values["executive"] = self.names.find(values["executive"], stored.executive if stored else None)
            return values["executive"] is not None
        if stored is None:
            self.unassigned += 1
            values["executive"] = self.default
        return True

    def propose_days(self, customers: Sequence[Customer], busy: set[int | None]) -> list[Executive]:
        """For the new executives, and for those not yet `busy` with customers whose day would not do."""
        regions: dict[int, list[Customer]] = defaultdict(list)
        for customer in customers:
            regions[id(customer.executive)].append(customer)
        for region in regions.values():
            executive = region[0].executive
            if not executive or not (executive.pk is None or _is_bare(executive, busy)):
                continue
            day = suggest_day(executive, region)
            if executive.pk is None or day.workday or day.max_per_day > executive.max_per_day:
                self.days.append(self._propose(executive, region, day))
        return [day.executive for day in self.days]

    def _propose(self, executive: Executive, region: list[Customer], day: SuggestedDay) -> ProposedDay:
        typed = self.answers.get("days", {}).get(executive.name, {})
        standing = {day for text in {row.standing_days for row in region} for day in _weekdays(text)}
        week = parse_weekday_rules(", ".join([executive.working_week, *sorted(standing)]))
        usual_week, executive.working_week = executive.working_week, str(week)
        errors = _take_typed(executive, typed, [_WEEK])
        if executive.working_week != usual_week:
            day = suggest_day(executive, region)
        executive.max_per_day = max(day.max_per_day, executive.max_per_day if executive.pk else 0)
        executive.min_per_day, executive.workday = day.min_per_day, executive.workday or day.workday
        errors += _take_typed(executive, typed, _LIMITS)
        if "min_per_day" not in typed:
            executive.min_per_day = min(executive.min_per_day, executive.max_per_day)
        try:
            executive.clean()
        except ValidationError as error:
            errors += error.messages
        middle = None
        if day.base and not executive.location:
            middle = next(row for row in region if row.location == day.base)
            executive.location = None if typed.get("base") == "no" else day.base
        frequencies = Counter(row.usual_frequency for row in region if row.active)
        visits = sum(count * frequency.visits_a_month for frequency, count in frequencies.items())
        remark = day.why_so_late if executive.workday == day.workday else ""
        return ProposedDay(executive, len(region), round(visits), typed, middle, " ".join(errors), remark)


def _weekdays(standing_days: str) -> list[str]:
    return [SHORT_NAMES[day] for day in parse_standing_days(standing_days).weekdays]


def _is_bare(executive: Executive, busy: set[int | None]) -> bool:
    """Someone who was added by name alone, ahead of the list."""
    usual = Executive()
    return executive.pk not in busy and all(getattr(executive, key) == getattr(usual, key) for key in _LIMITS)


def _take_typed(executive: Executive, typed: Mapping[str, str], keys: Sequence[str]) -> list[str]:
    errors = []
    for field in Executive._meta.concrete_fields:
        if field.name in keys and field.name in typed:
            try:
                setattr(executive, field.name, field.clean(typed[field.name], executive))
            except ValidationError as error:
                errors.append(f"{str(field.verbose_name).capitalize()}: {' '.join(error.messages)}")
    return errors
