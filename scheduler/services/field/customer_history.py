"""The visit history by customer, whoever visited.

A planned visit that nobody marked counts as made, unless its day has become one of leave, a holiday or a
team meeting.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from functools import cache
from typing import Any, NamedTuple

from django.db.models import DateField, Exists, Max, Min, OuterRef, Q, QuerySet, Value

from scheduler.engine import DayOff
from scheduler.models import Executive, Holiday, Leave, Outcome, Plan, TeamMeeting
from scheduler.models.choices import WORK, WORK_ON_LEAVE
from scheduler.models.history import PlannedVisit
from scheduler.models.marks import Cell
from scheduler.services.company.codes import todays_codes

Codes = Collection[str] | QuerySet[Any, Any]
"""Today's codes, as a list or as `.values("code")` of some customers."""

# Most customers were seen within this time, so the older rows are searched only for the rest.
RECENT = timedelta(62)
CODES_A_QUERY = 10_000
NO_DATE = Value(None, DateField())


class LastVisit(NamedTuple):
    day: date
    due: date | None  # the due date that it served
    planned_until: date | None  # the end of the period in which it was planned


class LastNote(NamedTuple):
    day: date
    text: str


def last_visits(codes: Codes, before: date, unmarked_before: date = date.max) -> dict[str, LastVisit]:
    """A visit that nobody marked counts only if it lies before `unmarked_before` too."""
    if not _has_history(codes, before):
        return {}
    found = _last_visits(codes, before - RECENT, before, unmarked_before)
    wanted = codes.values_list("code", flat=True) if isinstance(codes, QuerySet) else codes
    unseen = [code for code in wanted if code not in found]
    for first in range(0, len(unseen), CODES_A_QUERY):
        found |= _last_visits(unseen[first : first + CODES_A_QUERY], date.min, before, unmarked_before)
    return found


def _has_history(codes: Codes, before: date) -> bool:
    """Much quicker to ask than who was last seen when."""
    planned, marked = (
        rows.filter(code__in=codes, date__lt=before).order_by().values("date")
        for rows in (PlannedVisit.objects, Outcome.objects)
    )
    return planned.union(marked, all=True).exists()


def _last_visits(codes: Codes, since: date, before: date, unmarked_before: date) -> dict[str, LastVisit]:
    span = {"date__gte": since, "date__lt": before}
    planned = _assumed().filter(code__in=codes, **span).filter(date__lt=unmarked_before).values_list("code")
    done = _done().filter(code__in=codes, **span).values_list("code")
    both = planned.annotate(day=Max("date"), served=Max("due"), until=Max("plan__period__end")).union(
        done.annotate(day=Max("date"), served=NO_DATE, until=NO_DATE), all=True
    )
    # Of a customer's two rows the later wins, and on the same day the planned one, which knows more.
    rows = sorted(both, key=lambda row: (row[1], row[3] is not None))
    return {code: LastVisit(*columns) for code, *columns in rows}


@cache
def _assumed() -> QuerySet[PlannedVisit]:
    """The planned visits that neither a mark nor the calendar denies. Built once, so always filter it."""
    day, executive = OuterRef("date"), OuterRef("executive")
    not_made = Outcome.objects.filter(
        Q(executive=executive) | Q(executive=None), code=OuterRef("code"), date=day, kind__in=Outcome.NOT_MADE
    )
    leave = Leave.objects.filter(executive=executive, start__lte=day, end__gte=day)
    meeting = TeamMeeting.objects.filter(executive=executive, date=day)
    holiday = Holiday.objects.filter(calendar=OuterRef("executive__calendar"), date=day)
    return PlannedVisit.objects.filter(
        ~Exists(not_made),
        ~Exists(holiday),
        ~Exists(leave) | Q(day_mark=WORK_ON_LEAVE),
        ~Exists(meeting) | Q(day_mark__in=(WORK, WORK_ON_LEAVE)),
    )


def _done() -> QuerySet[Outcome]:
    return Outcome.objects.filter(kind=Outcome.Kind.DONE).order_by()


def made_by(
    executive: Executive, first: date, last: date, day_marks: Mapping[date, str]
) -> defaultdict[date, list[str]]:
    """In visiting order. `day_marks` are a period's, which the history takes in once it is published."""
    theirs = {"executive": executive, "date__range": (first, last)}
    away = [day for day, mark in day_marks.items() if mark in (DayOff.LEAVE, DayOff.HEAD_OFFICE)]
    assumed = _assumed().filter(**theirs).exclude(date__in=away).order_by("pk").values_list("date", "code")
    done = _done().filter(**theirs).order_by("pk").values_list("date", "code")
    made: defaultdict[date, list[str]] = defaultdict(list)
    for day, code in dict.fromkeys([*assumed, *done]):
        made[day].append(code)
    return made


def made_by_colleagues(executive: Executive, codes: Codes, first: date, last: date, today: date) -> set[Cell]:
    """The visits that others have made to these customers, such as before a handover."""
    parts: Iterable[QuerySet[Any]] = (_assumed().filter(date__lt=today), _done())
    theirs = (rows.filter(code__in=codes, date__range=(first, last)) for rows in parts)
    return {cell for rows in theirs for cell in rows.exclude(executive=executive).values_list("code", "date")}


def first_missed(codes: Codes, since: date) -> dict[str, date]:
    missed = Outcome.objects.filter(code__in=codes, date__gte=since, kind=Outcome.Kind.MISSED)
    return dict(missed.order_by().values_list("code").annotate(Min("date")))


def last_notes(codes: Codes, before: date) -> dict[str, LastNote]:
    noted = Outcome.objects.filter(date__lt=before).exclude(note="").exclude(kind=Outcome.Kind.WITHDRAWN)
    latest = noted.filter(code__in=codes).order_by("date", "recorded_at")
    return {code: LastNote(day, text) for code, day, text in latest.values_list("code", "date", "note")}


def marks_on(plan: Plan) -> dict[str, dict[date, str]]:
    """By the plan's own codes, the days of its period that were marked done or missed."""
    period, by_colleagues = plan.period, plan.snapshot.by_colleagues
    new_codes = todays_codes(plan.snapshot)
    whose = Q(executive=period.executive_id) | Q(code__in={new_codes.get(c, c) for c, _ in by_colleagues})
    outcomes = Outcome.objects.filter(whose, date__range=(period.start, period.end), kind__in=Outcome.MARKED)
    old_codes = {new: old for old, new in new_codes.items()}
    marks: dict[str, dict[date, str]] = {}
    for executive, code, day, kind in outcomes.values_list("executive", "code", "date", "kind"):
        old = old_codes.get(code, None if code in new_codes else code)
        if old and (executive == period.executive_id or (old, day) in by_colleagues):
            marks.setdefault(old, {})[day] = kind
    return marks
