"""Rules that hold for every request."""

import logging
from collections.abc import Callable
from time import monotonic

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from scheduler.views.health import health

log = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]
SLOW_SECONDS = 2


def answer_health_checks(handle: Handler) -> Handler:
    """Ahead of all else: a monitor may call by any name, without TLS, and a session needs the database."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return health(request) if request.path == reverse("health") else handle(request)

    return middleware


def log_slow_requests(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = monotonic()
        response = handle(request)
        if (seconds := monotonic() - started) > SLOW_SECONDS:
            log.warning("Slow: %s %r took %.1f s", request.method, request.path, seconds)
        return response

    return middleware


def refuse_null_characters(handle: Handler) -> Handler:
    """Nobody types one, and PostgreSQL answers a query that holds one with an error."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/api/"):
            return handle(request)  # it reads a body only after the token, and refuses in JSON
        values = (value for sent in (request.GET, request.POST) for _, each in sent.lists() for value in each)
        if "\0" in request.path or any("\0" in value for value in values):
            raise BadRequest("A null character in the request")
        return handle(request)

    return middleware


def keep_pages_private(handle: Handler) -> Handler:
    """No proxy may keep a page, nor a browser: Back would show visits as they were before an edit."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware
