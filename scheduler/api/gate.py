"""What a request passes before its operation: the token, the limits, and the reading of its body."""

import json
import re
import time
from collections.abc import Iterator
from typing import Any

from django.core.cache import cache
from django.http import HttpRequest
from ninja.parser import Parser
from ninja.security import HttpBearer

from scheduler.api.errors import ApiError, BadFields, field_name
from scheduler.models import ApiToken
from scheduler.services.access import role_of
from scheduler.services.company.tokens import recognise

MOST_REQUESTS_A_MINUTE = 600
MOST_BODY_BYTES = 10 * 2**20
NO_TOKEN = 'Send a token that is in force, in the header "Authorization: Bearer TOKEN".'
# JSON can spell these, and a database cannot store them.
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class Token(HttpBearer):
    """The request then acts as the token's user. A session's cookie counts for nothing here."""

    def __init__(self, *, managers_only: bool) -> None:
        super().__init__()
        self.managers_only = managers_only

    def __call__(self, request: HttpRequest) -> ApiToken:
        token: ApiToken | None = super().__call__(request)
        if token is None:
            raise ApiError(401, NO_TOKEN, headers={"WWW-Authenticate": "Bearer"})
        _count_request(token.user_id)
        if token.read_only and request.method != "GET":
            raise ApiError(403, "This token is read-only. Make another to change anything.")
        if self.managers_only and not role_of(token.user).manages:
            raise ApiError(403, "This needs the token of a manager or an admin.")
        if int(request.headers.get("Content-Length") or 0) > MOST_BODY_BYTES:
            raise ApiError(413, f"A body may have {MOST_BODY_BYTES // 2**20} MB. Send the list in parts.")
        request.user = token.user
        return token

    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        return recognise(token.strip())


ANY_USER, MANAGERS = Token(managers_only=False), Token(managers_only=True)


def _count_request(user_id: int) -> None:
    """ninja's own throttles keep a request's state on an object that the server's threads share."""
    minute, second = divmod(int(time.time()), 60)
    key = f"api-requests:{user_id}:{minute}"
    cache.add(key, 0, timeout=120)
    if cache.incr(key) > MOST_REQUESTS_A_MINUTE:
        detail = f"A user may send {MOST_REQUESTS_A_MINUTE} requests a minute. Wait {60 - second} s."
        raise ApiError(429, detail, headers={"Retry-After": str(60 - second)})


class JsonParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        try:
            body = json.loads(request.body, parse_constant=_refuse_constant)
            broken = next(_broken_texts(body, ()), None)
        except UnicodeDecodeError as error:
            raise ApiError(400, "The body is not UTF-8. Encode it so.") from error
        except (ValueError, RecursionError) as error:
            raise ApiError(400, f"The body is not JSON: {error}.") from error
        if broken is not None:
            name = _NOT_TEXT.sub("?", field_name(broken))
            raise BadFields((name, "This holds a null character or half of a surrogate pair. Remove it."))
        return body


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


def _broken_texts(value: Any, place: tuple[str | int, ...]) -> Iterator[tuple[str | int, ...]]:
    if isinstance(value, str) and _NOT_TEXT.search(value):
        yield place
    elif isinstance(value, list | dict):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _broken_texts(key, (*place, key))
            yield from _broken_texts(each, (*place, key))
