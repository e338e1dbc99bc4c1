"""Bring the first release's plans, marks and choices into the visit history and the periods' decisions."""

from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction
from math import floor
from typing import Any

from django.db import migrations
from django.db.models import F, Min

Json = dict[str, Any]


def fill(apps: Any, schema_editor: Any) -> None:
    def rows(model: str) -> Any:
        return apps.get_model("scheduler", model).objects.using(schema_editor.connection.alias)

    rows("Outcome").filter(unplanned=True, kind="missed").update(kind="withdrawn")
    rows("Outcome").exclude(kind="unmarked").update(marked_at=F("recorded_at"))
    rows("Outcome").exclude(note="").update(noted_at=F("recorded_at"))
    rows("Plan").filter(version__isnull=False, period__published=None).update(withdrawn=True)
    for executive in rows("Executive").all():
        _keep_travel_choice(executive, rows("Snapshot"))
        _write_planned_visits(executive, rows("Period"), rows("PlannedVisit"))
    class_ids = dict(rows("CustomerClass").values_list("name", "pk"))
    own_visits = dict(rows("Customer").exclude(visits=None).values_list("code", "visits"))
    copied = _limits_copied_for_teams(rows("Run"))
    for pk in list(rows("Snapshot").values_list("pk", flat=True)):
        snapshot = rows("Snapshot").select_related("period__executive").get(pk=pk)
        snapshot.choices_json = _decisions(snapshot, own_visits, copied.get(snapshot.period_id, {}))
        snapshot.details = {code: {"address": text} for code, text in snapshot.details.items()}
        snapshot.class_ids = class_ids
        snapshot.save(update_fields=["choices_json", "details", "class_ids"])


def _keep_travel_choice(executive: Any, snapshots: Any) -> None:
    latest = snapshots.filter(period__executive=executive).order_by("pk").last()
    if latest and latest.choices_json["km_weight"]:
        executive.km_weight = latest.choices_json["km_weight"]
        executive.save(update_fields=["km_weight"])


def _write_planned_visits(executive: Any, periods: Any, planned_visits: Any) -> None:
    """Where periods overlap, the one that was published last rules."""
    ruled: set[date] = set()
    published = periods.filter(executive=executive, published__isnull=False).select_related("published")
    for period in published.order_by("-published__published_at", "-published"):
        days = [day for day in _dates(period) if day not in ruled]
        ruled.update(days)
        planned_visits.bulk_create(
            planned_visits.model(plan_id=period.published_id, executive_id=executive.pk, date=day, code=code)
            for day in days
            for code in period.published.visits_json.get(str(day), ())
        )


def _limits_copied_for_teams(runs: Any) -> dict[int, Json]:
    """By period. Where the team's button started its first run, that copied the limits of the time."""
    firsts = runs.filter(pk__in=runs.order_by().values("period").annotate(first=Min("pk")).values("first"))
    return dict(firsts.filter(batch__isnull=False).values_list("period", "snapshot__choices_json"))


def _decisions(snapshot: Any, own_visits: dict[str, int], copied: Json) -> Json:
    """A copy of the executive's own setting was no decision."""
    old, executive = snapshot.choices_json, snapshot.period.executive
    new = {name: old[name] for name in ("mode", "class_visits", "class_weights")}
    leaves = [(str(each.start), str(each.end)) for each in executive.leaves.all()] if executive else []
    new["day_marks"] = {
        day: "work_on_leave" if mark == "work" and any(a <= day <= b for a, b in leaves) else mark
        for day, mark in old["day_marks"].items()
    }
    for name in ("min_per_day", "max_per_day", "km_weight"):
        is_usual = executive and old[name] == (getattr(executive, name) or 0)
        new[name] = None if is_usual or old[name] == copied.get(name) else old[name]
    fix: Json = {"message": "", "min_per_day": None, "max_per_day": None, "unpin": {}}
    fix |= {"day_limits": old["day_limits"], "rhythms": old["rhythms"]}
    return new | {
        "first_day": None,
        "emergencies": [],
        "fix": fix if old["day_limits"] or old["rhythms"] else None,
        "fixed_for": _usual_counts(snapshot, own_visits, old["rhythms"]),
    }


def _usual_counts(snapshot: Any, own_visits: dict[str, int], codes: Json) -> Json:
    problem = snapshot.problem_json
    by_class = {each["name"]: each["visits"] for each in problem["classes"]}
    months = sum(Fraction(1, monthrange(day.year, day.month)[1]) for day in _dates(snapshot.period))
    return {
        code: [floor(own_visits[code] * months + Fraction(1, 2)), None]
        if code in own_visits
        else [by_class[each["class"]], None]
        for each in problem["customers"]
        if (code := each["code"]) in codes
    }


def _dates(period: Any) -> list[date]:
    return [period.start + timedelta(offset) for offset in range((period.end - period.start).days + 1)]


class Migration(migrations.Migration):
    dependencies = [("scheduler", "0008_visit_history")]
    operations = [migrations.RunPython(fill)]
