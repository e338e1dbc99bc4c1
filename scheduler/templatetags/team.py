from collections.abc import Sequence
from datetime import date
from typing import Any

from django import template

from scheduler.services.team.bulk import has_draft, is_untouched_draft
from scheduler.services.team.month_status import MonthState, MonthStatus

register = template.Library()


@register.inclusion_tag("team/actions.html")
def team_actions(statuses: Sequence[MonthStatus], month: date, on_home: bool = False) -> dict[str, Any]:
    """The buttons that apply to the team's month as it stands."""
    return {
        "month": month,
        "on_home": on_home,
        "unplanned": sum(status.state == MonthState.UNPLANNED for status in statuses),
        "waiting": sum(status.needs_plan for status in statuses),
        "planning": any(status.state == MonthState.PLANNING for status in statuses),
        "drafts": sum(map(has_draft, statuses)),
        "untouched": sum(is_untouched_draft(status, month) for status in statuses),
        "has_plans": any(status.period and status.period.current_id for status in statuses),
    }
