"""Changing a draft by hand. The checker judges the result, so an edit may break a rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from django.contrib.auth.models import User
from django.db import transaction

from scheduler.display.broken_rules import clock_faults
from scheduler.display.labels import day_label
from scheduler.display.travel import time_label
from scheduler.engine import Problem, allowed_days, visits_from_json, visits_to_json, with_stop
from scheduler.engine.travel import order_days
from scheduler.models import Plan
from scheduler.models.marks import Marks
from scheduler.services.errors import Refused
from scheduler.services.field.past import first_editable_day
from scheduler.services.plans.versions import lock_draft, note_change


class Action(StrEnum):
    MOVE = "move"
    ADD = "add"
    REMOVE = "remove"
    PIN = "pin"
    APPOINT = "appoint"
    UNPIN = "unpin"
    FORBID = "forbid"
    ALLOW = "allow"


@dataclass(frozen=True)
class Edit:
    action: Action
    code: str
    day: date
    to: date | None = None
    time: int | None = None  # of an appointment, in minutes after midnight


@dataclass(frozen=True)
class Edited:
    """The plan as it is now, what was done in words, and the hours that the touched days no longer keep."""

    plan: Plan
    text: str
    faults: Sequence[str] = ()


@dataclass(frozen=True)
class Guide:
    """`caveat` is what breaks wherever the visit goes."""

    days: list[date]
    caveat: str


@transaction.atomic
def edit(user: User, plan: Plan, revision: int, change: Edit) -> Edited:
    plan = _locked(plan, revision)
    editor = _CustomerEdit(plan, change.code)
    text = editor.apply(change)
    days_before = {day: plan.visits.get(day, ()) for day in editor.touched}
    undo_data = {
        "visits": visits_to_json(days_before),
        "days": [str(day) for day in editor.touched],
        "marks": plan.marks_json,
        "edited": plan.edited,
    }
    ordered = (
        order_days(editor.marks.applied_to(plan.snapshot.problem), editor.touched) if editor.touched else {}
    )
    plan.hold({**plan.visits, **editor.touched, **ordered}, editor.marks)
    plan.edited, plan.revision = True, plan.revision + 1
    plan.save()
    note_change(plan, user, text, undo_data)
    faults = [fault for day in editor.touched for fault in clock_faults(plan.grid, day)]
    return Edited(plan, text, faults)


@transaction.atomic
def undo(user: User, plan: Plan, revision: int) -> Edited:
    plan = _locked(plan, revision)
    last = plan.changes.filter(undo__isnull=False).first()
    if last is None or last.undo is None:
        raise Refused("There is nothing to undo.")
    untouched = {day: codes for day, codes in plan.visits.items() if str(day) not in last.undo["days"]}
    plan.hold({**untouched, **visits_from_json(last.undo["visits"])}, Marks.from_json(last.undo["marks"]))
    plan.edited, plan.revision = last.undo["edited"], plan.revision + 1
    plan.save()
    last.undo = None
    last.save()
    text = f"Undid: {last.text}"
    note_change(plan, user, text)
    return Edited(plan, text)


def guide(plan: Plan, code: str, day: date) -> Guide:
    """Where the customer's visit on this day can go, with every rule and the hours kept."""
    problem, first = plan.problem, first_editable_day(plan)
    days = sorted(each for each in allowed_days(problem, plan.visits, code, day) if each >= first)
    load, (least, _) = len(plan.visits.get(day, ())), problem.limits_on(day)
    is_left_short = code in plan.visits.get(day, ()) and load <= least
    return Guide(days, f"{day_label(day)} would fall below its least of {least}" * is_left_short)


def _locked(plan: Plan, revision: int) -> Plan:
    """A snapshot never changes, so the one that is already read will do."""
    locked = lock_draft(plan, revision)
    if locked.snapshot_id == plan.snapshot_id:
        locked.snapshot = plan.snapshot
        locked.snapshot.period = locked.period
    return locked


class _CustomerEdit:
    """One customer's line of the grid while an edit is applied to it."""

    def __init__(self, plan: Plan, code: str) -> None:
        if not plan.problem.has_customer(code):
            raise Refused(f"{code} is not in this plan.")
        self.plan, self.code, self.marks = plan, code, plan.marks
        self.dates = {day for day, codes in plan.visits.items() if code in codes}
        self.first_day = first_editable_day(plan)
        self.touched: dict[date, list[str]] = {}

    def apply(self, change: Edit) -> str:
        self._check_open(change.day)
        if change.action == Action.MOVE:
            return self.move(change.day, change.to)
        if change.action == Action.APPOINT:
            return self.appoint(change.day, change.time)
        on_one_cell = {
            Action.ADD: self.add,
            Action.REMOVE: self.remove,
            Action.PIN: self.pin,
            Action.UNPIN: self.unpin,
            Action.FORBID: self.forbid,
            Action.ALLOW: self.allow,
        }
        return on_one_cell[change.action](change.day)

    def move(self, day: date, to: date | None) -> str:
        if to is None:
            raise Refused("Choose the day to move the visit to.")
        self._check_open(to)
        pinned = (self.code, day) in self.marks.pinned
        note = " (no longer an appointment)" * ((self.code, day) in self.marks.appointments)
        self.remove(day)
        self.add(to)
        if pinned:
            self.pin(to)
        return f"Moved {self.code} from {day_label(day)} to {day_label(to)}{note}"

    def add(self, day: date) -> str:
        if day in self.dates:
            raise Refused(f"{self.code} has a visit on {day_label(day)} already.")
        self.dates.add(day)
        self._fit_in(self.plan.problem, day)
        return f"Added a visit to {self.code} on {day_label(day)}"

    def remove(self, day: date) -> str:
        if day not in self.dates:
            raise Refused(f"{self.code} has no visit on {day_label(day)}.")
        self.dates.remove(day)
        self._codes_on(day).remove(self.code)
        self.unpin(day)
        return f"Removed the visit to {self.code} on {day_label(day)}"

    def pin(self, day: date) -> str:
        return f"Pinned {self.code} on {day_label(day)}{self._pin(day)}"

    def appoint(self, day: date, time: int | None) -> str:
        if not self.plan.problem.has_clock:
            raise Refused("This plan has no times. Give the executive a workday, and plan again.")
        if time is None:
            raise Refused("Give the time of the appointment.")
        note = self._pin(day)
        self.marks = replace(self.marks, appointments={**self.marks.appointments, (self.code, day): time})
        self._fit_in(self.marks.applied_to(self.plan.snapshot.problem), day)
        return f"Set an appointment with {self.code} at {time_label(time)} on {day_label(day)}{note}"

    def unpin(self, day: date) -> str:
        self.marks = replace(self.marks, pinned=self.marks.pinned - {(self.code, day)})
        return f"Unpinned {self.code} on {day_label(day)}"

    def forbid(self, day: date) -> str:
        self.unpin(day)
        self.marks = replace(self.marks, forbidden=self.marks.forbidden | {(self.code, day)})
        return f"Forbade {self.code} on {day_label(day)}"

    def allow(self, day: date) -> str:
        self.marks = replace(self.marks, forbidden=self.marks.forbidden - {(self.code, day)})
        return f"Allowed {self.code} on {day_label(day)}"

    def _pin(self, day: date) -> str:
        """Says which visit made way, if one did."""
        problem = self.plan.problem
        if day in problem.closures(problem.customer(self.code)):
            raise Refused(f"{self.code} cannot be visited on {day_label(day)}, so a pin could never be kept.")
        note = "" if day in self.dates else self._bring_a_visit(day)
        self.marks = replace(self.marks, pinned=self.marks.pinned | {(self.code, day)})
        return note

    def _bring_a_visit(self, day: date) -> str:
        """A customer that has all its visits gives up its nearest loose one, so the count stays right."""
        settled = {pinned for code, pinned in self.marks.pinned if code == self.code}
        loose = sorted(each for each in self.dates - settled if each >= self.first_day)
        complete = len(self.dates) >= self.plan.report.customers[self.code].required
        self.add(day)
        if not (complete and loose):
            return ""
        nearest = min(loose, key=lambda each: abs(each - day))
        self.remove(nearest)
        return f", in place of {day_label(nearest)}"

    def _fit_in(self, problem: Problem, day: date) -> None:
        """Put the visit where the day keeps its hours, or else last, where it makes nobody else late."""
        others = [code for code in self._codes_on(day) if code != self.code]
        best = with_stop(problem, day, others, self.code) if problem.has_clock else None
        self.touched[day] = best or [*others, self.code]

    def _check_open(self, day: date) -> None:
        problem = self.plan.problem
        if day not in problem.working_days:
            raise Refused(f"{day_label(day)} is not a working day of this period.")
        if day < self.first_day:
            raise Refused(
                f"The days before {day_label(self.first_day)} have happened or are frozen, so they stay."
            )

    def _codes_on(self, day: date) -> list[str]:
        return self.touched.setdefault(day, list(self.plan.visits.get(day, ())))
