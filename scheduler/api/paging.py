"""Lists come a page at a time. A page starts after a row, so one that is added or removed shifts no other."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

from scheduler.api.values import IdInAddress
from scheduler.services.access import Row

USUAL_PAGE, LARGEST_PAGE = 100, 1_000
Item = TypeVar("Item", bound=BaseModel)


class Paging(BaseModel):
    limit: int = Field(default=USUAL_PAGE, ge=1, le=LARGEST_PAGE, description="The most items on a page.")
    after: IdInAddress = Field(default=0, description="Where the page starts. Take it from `next`.")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    next: str | None = Field(description="The next page's address, or null on the last page.")

    @classmethod
    def model_parametrized_name(cls, params: tuple[Any, ...]) -> str:
        return f"{params[0].__name__}Page"


def page_of_rows(
    request: HttpRequest, paging: Paging, rows: QuerySet[Row], as_item: Callable[[Row], Item]
) -> dict[str, Any]:
    found = list(rows.filter(pk__gt=paging.after).order_by("pk")[: paging.limit + 1])
    shown = found[: paging.limit]
    following = address_with(request, after=shown[-1].pk) if len(found) > len(shown) else None
    return {"items": [as_item(row) for row in shown], "next": following}


def page_of_list(request: HttpRequest, paging: Paging, items: Sequence[Item]) -> dict[str, Any]:
    end = paging.after + paging.limit
    following = address_with(request, after=end) if end < len(items) else None
    return {"items": items[paging.after : end], "next": following}


def address_with(request: HttpRequest, **changed: object) -> str:
    query = request.GET.copy()
    for name, value in changed.items():
        query[name] = str(value)
    return request.build_absolute_uri(f"{request.path}?{query.urlencode()}")
