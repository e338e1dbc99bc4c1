from typing import Any

from django import template

from scheduler.models import Executive
from scheduler.services.field import invitations

register = template.Library()


@register.inclusion_tag("accounts/login_card.html")
def login_card(executive: Executive) -> dict[str, Any]:
    return {
        "executive": executive,
        "obstacle": invitations.obstacle(executive),
        "invitation": invitations.open_invitation_for(executive),
    }
