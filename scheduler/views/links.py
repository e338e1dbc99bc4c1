from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse


def shareable_link(request: HttpRequest, route: str, token: str) -> str:
    """The installation's public address comes first, since the link is opened on another machine."""
    return request.build_absolute_uri(settings.PUBLIC_URL + reverse(route, args=[token]))
