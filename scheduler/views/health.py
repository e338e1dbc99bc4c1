from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from scheduler.services.workers.dispatch import workers_alive


@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    try:
        parts = {"database": True, "workers": workers_alive()}
    except DatabaseError:
        parts = {"database": False, "workers": False}
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)
