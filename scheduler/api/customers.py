"""A customer's fields follow the column table, so the API has whatever a spreadsheet has."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from django.db.models import IntegerField
from ninja import Query, Router
from pydantic import BaseModel, Field, WithJsonSchema, create_model

from scheduler.api.errors import BadFields, field_name
from scheduler.api.paging import Page, Paging, page_of_rows
from scheduler.api.values import IdInAddress, Input
from scheduler.exchange.customer_columns import COLUMNS, EXTRA, FORMER_CODE, Column
from scheduler.models import Customer
from scheduler.notation.text import folded, tidy
from scheduler.services.access import managed
from scheduler.services.imports.changes import Entry
from scheduler.services.imports.upsert import MAX_ROWS, BadRows, upsert
from scheduler.views.guards import Request

router = Router(tags=["Customers"])
A_CELL = ["string", "number", "null"]
_NUMBERS = {field.name for field in Customer._meta.fields if isinstance(field, IntegerField)}


class Shape(NamedTuple):
    """How one field is given out, and the JSON types in which it is taken."""

    kind: Any
    value: Callable[[Customer], Any]
    advice: str
    taken_as: list[str] = A_CELL


def _shape(column: Column) -> Shape:
    if column.attribute in _NUMBERS:
        return Shape(int | None, column.cell, column.advice)
    return Shape(str, column.cell, column.advice)


SHAPES = {key: _shape(column) for key, column in COLUMNS.items()} | {
    "class": Shape(str, lambda row: row.customer_class.name, "A class's name. A new customer needs one."),
    "executive": Shape(int | None, lambda row: row.executive_id, "An id. Their name is taken too."),
    "location": Shape(
        tuple[float, float] | None, lambda row: row.location, "Latitude and longitude.", ["array", *A_CELL]
    ),
    "active": Shape(bool, lambda row: row.active, "False keeps them out of new plans.", ["boolean", *A_CELL]),
    EXTRA: Shape(dict[str, str], lambda row: dict(row.extra), "Your own columns.", ["object", "null"]),
}
_OUT_FIELDS: dict[str, Any] = {
    key: (each.kind, Field(description=each.advice)) for key, each in SHAPES.items()
}
CustomerOut: type[BaseModel] = create_model("CustomerOut", **_OUT_FIELDS)

# `upsert` checks the rows, so that all their errors come in one answer. This only describes them.
_A_ROW = {
    "type": "object",
    "required": ["code"],
    "additionalProperties": False,
    "properties": {key: {"type": each.taken_as, "description": each.advice} for key, each in SHAPES.items()}
    | {FORMER_CODE: {"type": A_CELL, "description": "Gives that customer this code, with their history."}},
    "examples": [{"code": "C1", "name": "Lake Stores", "class": "A", "executive": 1}],
}


class CustomersIn(Input):
    customers: list[Annotated[dict[str, Any], WithJsonSchema(_A_ROW)]] = Field(max_length=MAX_ROWS)


class CustomerSearch(Paging):
    executive: IdInAddress | None = None
    active: bool | None = None
    code: str | None = Field(default=None, pattern=r"^[^\x00]*$", description="Letter case is ignored.")


class FieldChange(BaseModel):
    field: str
    old: str
    new: str


class ChangedCustomer(BaseModel):
    code: str
    changes: list[FieldChange]


class Upserted(BaseModel):
    dry_run: bool
    added: list[str] = Field(description="Their codes.")
    changed: list[ChangedCustomer]
    unchanged: int


@router.get("/customers", response=Page[CustomerOut])  # type: ignore[valid-type]
def list_customers(request: Request, search: Query[CustomerSearch]) -> dict[str, Any]:
    wanted = {
        "executive": search.executive,
        "active": search.active,
        "code_key": search.code and folded(tidy(search.code)),
    }
    rows = managed(Customer, request.user).select_related("customer_class")
    rows = rows.filter(**{name: value for name, value in wanted.items() if value is not None})
    return page_of_rows(request, search, rows, _out)


@router.post("/customers", response=Upserted)
def upsert_customers(request: Request, body: CustomersIn, dry_run: bool = False) -> Upserted:
    """Add and update customers by code, all of them or none. A dry run answers alike and stores nothing.

    A customer or a field that is left out stays as it is. Null clears a field.
    """
    try:
        changes = upsert(request.user, body.customers, dry_run)
    except BadRows as refusal:
        errors = ((field_name(["customers", row, field]), text) for row, field, text in refusal.errors)
        raise BadFields(*errors) from refusal
    return Upserted(
        dry_run=dry_run,
        added=[entry.customer.code for entry in changes.added],
        changed=list(map(_changed, changes.changed)),
        unchanged=len(changes.unchanged),
    )


def _out(customer: Customer) -> BaseModel:
    return CustomerOut.model_validate({key: shape.value(customer) for key, shape in SHAPES.items()})


def _changed(entry: Entry) -> ChangedCustomer:
    keys = {column.label: key for key, column in COLUMNS.items()}
    changes = [
        FieldChange(field=keys.get(label, f"{EXTRA}.{label}"), old=old, new=new)
        for label, old, new in entry.differences
    ]
    return ChangedCustomer(code=entry.customer.code, changes=changes)
