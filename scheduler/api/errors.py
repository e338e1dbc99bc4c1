"""Every refusal has one shape: a sentence, and the fields at fault."""

import logging
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, JsonResponse
from ninja import NinjaAPI
from ninja import errors as ninja_errors
from pydantic import BaseModel, Field

from scheduler.services.errors import Refused

log = logging.getLogger(__name__)

MOST_ERRORS_TOLD = 1_000
MEANINGS = {
    400: "The body is not JSON",
    401: "The token is missing, wrong or revoked",
    403: "The token is read-only, or its user is not a manager",
    404: "There is no such thing, or it is someone else's",
    409: "It cannot be done as things stand",
    413: "The body is too large",
    422: "A field is wrong",
    429: "Too many requests. Retry-After gives the seconds to wait",
}
_PLAINER = {
    "missing": "This is required.",
    "extra_forbidden": "There is no such field. Check its spelling.",
    "model_attributes_type": "Send a JSON object.",
    "model_type": "Send a JSON object.",
    "dict_type": "Send a JSON object.",
}


class FieldError(BaseModel):
    field: str = Field(examples=["customers[3].frequency"])
    message: str


class Error(BaseModel):
    detail: str
    errors: list[FieldError]


class ApiError(Exception):
    def __init__(
        self,
        status: int,
        detail: str,
        fields: Iterable[tuple[str, str]] = (),
        headers: dict[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.status, self.fields, self.headers = status, list(fields), headers

    def response(self) -> JsonResponse:
        errors = [FieldError(field=name, message=text) for name, text in self.fields[:MOST_ERRORS_TOLD]]
        body = Error(detail=str(self), errors=errors).model_dump()
        return JsonResponse(body, status=self.status, headers=self.headers)


class BadFields(ApiError):
    def __init__(self, *fields: tuple[str, str]) -> None:
        count = "A field is" if len(fields) == 1 else f"{len(fields):,} fields are"
        super().__init__(422, f"{count} wrong, so nothing was done.", fields)


def field_name(place: Sequence[str | int]) -> str:
    """As "customers[3].frequency"."""
    parts = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in place)
    return "".join(parts).removeprefix(".") or "body"


def answer_errors(api: NinjaAPI) -> None:
    def answer(request: HttpRequest, error: Any) -> JsonResponse:
        return _as_api_error(error).response()

    # ninja picks the nearest kind's handler, and has its own for all of these.
    for kind in (Exception, Http404, ninja_errors.ValidationError, ninja_errors.HttpError):
        api.add_exception_handler(kind, answer)


def _as_api_error(error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case Http404():
            return ApiError(404, "There is nothing with this id, or it is not yours.")
        case ValidationError():
            return BadFields(*((name, " ".join(texts)) for name, texts in error.message_dict.items()))
        case ninja_errors.ValidationError():
            return BadFields(*map(_from_pydantic, error.errors))
        case ninja_errors.HttpError():
            # ninja wraps whatever our parser raises.
            cause = error.__cause__
            return cause if isinstance(cause, ApiError) else ApiError(error.status_code, str(error))
        case Refused():
            return ApiError(409, str(error))
    log.error("A request to the API crashed", exc_info=error)
    return ApiError(500, "Something went wrong. Send it again in a moment. The cause is in Tourweb's log.")


def _from_pydantic(error: dict[str, Any]) -> tuple[str, str]:
    source, *place = error["loc"]
    if source == "body":
        place = place[1:]  # the name of the function's argument
    message = _PLAINER.get(error["type"]) or error.get("ctx", {}).get("error") or f"{error['msg']}."
    return field_name(place), message
