"""Version 1 of the API: its operations, its description and its addresses."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.urls import URLPattern, re_path
from django.views.decorators.csrf import csrf_exempt
from ninja import NinjaAPI, Swagger
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation

from scheduler.api import classes, customers, errors, executives, gate, outcomes, paging, plans, runs
from scheduler.api.errors import ApiError, BadFields

DESCRIPTION = f"""Keep Tourweb's customers current, plan visits, and exchange what became of them.

Make a token under **API tokens** in the account menu. It acts as its user, and sees what they see.
Any request can be repeated safely. A user may send {gate.MOST_REQUESTS_A_MINUTE} a minute, each of up to
{gate.MOST_BODY_BYTES // 2**20} MB. A list has up to {paging.LARGEST_PAGE:,} `items`, and in `next` the
address of its next page."""
_REFUSALS_OF_A_GET = (401, 403, 404, 422, 429)


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        """With the refusals, which are the same for every operation."""
        schema = super().get_openapi_schema(**options)
        error = errors.Error.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"] |= error.pop("$defs") | {"Error": error}
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
        for operations in schema["paths"].values():
            for method, operation in operations.items():
                for status in _REFUSALS_OF_A_GET if method == "get" else errors.MEANINGS:
                    operation["responses"][status] = {
                        "description": errors.MEANINGS[status],
                        "content": content,
                    }
        return schema


def _refuse_unknown_parameters(view: Callable[..., Any]) -> Callable[..., Any]:
    """Were it ignored, ?dryrun=true would store the customers."""

    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> Any:
        known = _query_parameters()[view.__name__]
        if unknown := [name for name in request.GET if name not in known]:
            advice = f"Use: {', '.join(known)}." if known else "This operation takes none."
            raise BadFields(*((name, f"There is no such parameter. {advice}") for name in unknown))
        return view(request, **arguments)

    return checked


@cache
def _query_parameters() -> dict[str, list[str]]:
    return {
        operation["operationId"]: [each["name"] for each in operation["parameters"] if each["in"] == "query"]
        for path in api.get_openapi_schema()["paths"].values()
        for operation in path.values()
    }


api = _Api(
    title="Tourweb",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api",
    auth=gate.MANAGERS,
    parser=gate.JsonParser(),
    # Swagger UI would otherwise send the description's address to its makers' validator.
    docs=Swagger({"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
errors.answer_errors(api)
api.add_decorator(_refuse_unknown_parameters)
for subject in (executives, classes, customers, runs, plans, outcomes):
    api.add_router("", subject.router)


def urls() -> tuple[list[URLPattern], str, str]:
    """For `path`. A token takes the place of the login, and the description holds nobody's data."""
    found, app_name, namespace = api.urls
    patterns = cast(list[URLPattern], found)
    for pattern in patterns:
        view = _no_such_address if pattern.name == "api-root" else pattern.callback
        pattern.callback = login_not_required(_refusing_methods_in_json(view))
    unknown = re_path(r"^(?P<address>.+)$", login_not_required(_no_such_address), name="unknown")
    return [*patterns, unknown], app_name, namespace


@csrf_exempt
def _no_such_address(request: HttpRequest, address: str = "") -> HttpResponse:
    advice = "Leave out the last slash." if address.endswith("/") else "/api/v1/docs lists those that it has."
    return ApiError(404, f"The API has no such address. {advice}").response()


def _refusing_methods_in_json(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponse:
        response = view(request, **arguments)
        if not isinstance(response, HttpResponseNotAllowed):
            return response
        allowed = response["Allow"]
        return ApiError(405, f"This address takes {allowed}.", headers={"Allow": allowed}).response()

    return answer
