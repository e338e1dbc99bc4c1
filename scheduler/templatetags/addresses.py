from typing import Any

from django import template
from django.conf import settings

from scheduler.services.addresses.placings import Unplaced

register = template.Library()


@register.inclusion_tag("maps/locate_offer.html", takes_context=True)
def locate_offer(context: template.RequestContext) -> dict[str, Any]:
    """Nothing, unless a geocoder is set up and has something to do."""
    user: Any = context.request.user
    return {"count": Unplaced(user).count_open() if settings.GEOCODER_URL else 0}
