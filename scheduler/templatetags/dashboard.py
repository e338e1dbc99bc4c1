"""The dashboard's charts, drawn on the server as SVG. Lengths are percentages, so text never stretches."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import template

from scheduler.services.field.visit_history import VisitState
from scheduler.services.team.dashboard import Tally

register = template.Library()
STACKING = (VisitState.DONE, VisitState.UNPLANNED, VisitState.MISSED, VisitState.UNMARKED, VisitState.TO_DO)


@register.inclusion_tag("dashboard/share_bar.html")
def share_bar(tally: Tally) -> dict[str, Any]:
    return {"parts": _parts(tally, tally.total), "summary": _summary(tally)}


@register.inclusion_tag("dashboard/day_chart.html")
def day_chart(by_day: Mapping[date, Tally]) -> dict[str, Any]:
    top = max(tally.total for tally in by_day.values())
    days = [
        {"day": day, "total": tally.total, "parts": _parts(tally, top), "summary": _summary(tally)}
        for day, tally in by_day.items()
    ]
    return {"days": days, "states": STACKING}


def _parts(tally: Tally, whole: int) -> list[dict[str, str]]:
    parts, start = [], 0
    for state in STACKING:
        if count := getattr(tally, state):
            parts.append({"state": state, "start": f"{start / whole:.2%}", "size": f"{count / whole:.2%}"})
            start += count
    return parts


def _summary(tally: Tally) -> str:
    counts = (f"{count} {state.label.lower()}" for state in STACKING if (count := getattr(tally, state)))
    return ", ".join(counts) or "no visits"
