from collections.abc import Sequence
from datetime import date
from typing import Any

from django import template

from scheduler.services.team import workbooks
from scheduler.services.team.month_status import MonthState, MonthStatus
from scheduler.services.team.starting import days_left

register = template.Library()


@register.inclusion_tag("team/actions.html")
def team_actions(statuses: Sequence[MonthStatus], month: date, on_home: bool = False) -> dict[str, Any]:
    """The buttons that apply to the team's month as it stands."""
    first_day = days_left(month)[0]
    return {
        "month": month,
        "on_home": on_home,
        "rest_from": first_day if first_day > month else None,
        "unplanned": sum(status.state == MonthState.UNPLANNED for status in statuses),
        "waiting": sum(status.needs_plan for status in statuses),
        "planning": any(status.state == MonthState.PLANNING for status in statuses),
        "drafts": sum(status.has_draft for status in statuses),
        "untouched": sum(status.is_untouched_draft for status in statuses),
        "has_plans": any(status.plan for status in statuses),
        "is_large": workbooks.is_large(statuses),
    }
