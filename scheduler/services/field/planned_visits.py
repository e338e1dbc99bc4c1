"""Writing published plans into the visit history."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.db import connection

from scheduler.models import Executive, Outcome, Plan
from scheduler.models.history import PlannedVisit
from scheduler.services.company.codes import todays_codes
from scheduler.services.field.visit_history import plans_in_force, ruling


class _Row(NamedTuple):
    """The columns of a `PlannedVisit`."""

    plan_id: int
    executive_id: int
    due: date | None
    date: date
    code: str
    day_mark: str


def follow_plans(executive: Executive, days: Sequence[date]) -> None:
    """Give each of these days, which come earliest first, the visits of the plan that now rules it."""
    if not days:
        return
    # Overlapping periods have a lock each, but share these rows.
    Executive.objects.select_for_update().get(pk=executive.pk)
    PlannedVisit.objects.filter(executive=executive, date__in=days).delete()
    plans = list(plans_in_force([executive], days[0], days[-1]).select_related("period", "snapshot"))
    for plan in plans:
        if ruled := [day for day in days if ruling(plans, day) is plan]:
            rows = list(_rows(executive, plan, ruled))
            _insert(rows)
            _reopen_withdrawn(executive, plan, rows)


def _rows(executive: Executive, plan: Plan, days: Sequence[date]) -> Iterator[_Row]:
    new_codes, dues, by_colleagues = todays_codes(plan.snapshot), _dues(plan), plan.snapshot.by_colleagues
    for day in days:
        mark = plan.snapshot.choices.day_marks.get(day, "")
        for code in plan.visits.get(day, ()):
            if (code, day) not in by_colleagues:
                yield _Row(plan.pk, executive.pk, dues.get((code, day)), day, new_codes.get(code, code), mark)


def _insert(rows: Sequence[_Row]) -> None:
    """`bulk_create` takes several times as long, and "Publish all" keeps other writers waiting meanwhile."""
    table = connection.ops.quote_name(PlannedVisit._meta.db_table)
    columns = ", ".join(map(connection.ops.quote_name, _Row._fields))
    places = ", ".join(["%s"] * len(_Row._fields))
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({places})", rows)


def _dues(plan: Plan) -> dict[tuple[str, date | None], date]:
    if not any(map(plan.problem.interval, plan.problem.customers)):
        return {}
    reports = plan.report.customers.items()
    return {(code, each.visit): each.due for code, report in reports for each in report.owed}


def _reopen_withdrawn(executive: Executive, plan: Plan, rows: Sequence[_Row]) -> None:
    """An unplanned visit that was taken back must not hide one that is now planned for that very day."""
    withdrawn = executive.outcomes.filter(kind=Outcome.Kind.WITHDRAWN, date__gte=plan.problem.plan_from)
    for outcome in withdrawn:
        if any((row.code, row.date) == (outcome.code, outcome.date) for row in rows):
            outcome.kind, outcome.unplanned = Outcome.Kind.UNMARKED, False
            outcome.save()
