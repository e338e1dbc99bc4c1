from typing import Any

from django.db import IntegrityError, transaction
from django.shortcuts import get_object_or_404
from ninja import Path, Query, Router, Status
from pydantic import Field, StrictBool, StrictInt

from scheduler.api.errors import ApiError, BadFields
from scheduler.api.paging import Page, Paging, page_of_rows
from scheduler.api.values import IdInAddress, Input
from scheduler.engine.limits import MAX_CLASSES
from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import CustomerClass
from scheduler.notation import NotationError
from scheduler.notation.text import folded, tidy
from scheduler.views.guards import Request

router = Router(tags=["Classes"])
FREQUENCY = COLUMNS["frequency"]


class ClassChange(Input):
    """A field that is left out stays as it is. Null makes one automatic."""

    name: str = ""
    frequency: str = Field(
        default="", description="A new class needs one.", examples=["4 a month", "every 6 weeks"]
    )
    weight: StrictInt = Field(
        default=1, description="How much its even spacing counts, against other classes'."
    )
    order: StrictInt = Field(default=1, description="Its place among the classes. A new one comes last.")
    min_gap: StrictInt | None = Field(default=None, description="In working days, for a count a month.")
    ideal_gap: StrictInt | None = Field(default=None, description="In working days, for a count a month.")
    leeway: StrictInt | None = Field(default=None, description=COLUMNS["leeway"].advice)
    max_shift: StrictInt | None = Field(default=None, description=COLUMNS["max_shift"].advice)
    minutes: StrictInt | None = Field(default=None, description="A visit's length.")
    skips_holidays: StrictBool = Field(
        default=False, description="A visit due on a holiday is skipped, not moved."
    )


class ClassIn(ClassChange):
    name: str = Field(min_length=1, examples=["A"])


class ClassOut(ClassChange):
    model_config = {"json_schema_serialization_defaults_required": True}

    id: int


@router.get("/classes", response=Page[ClassOut])
def list_classes(request: Request, paging: Query[Paging]) -> dict[str, Any]:
    return page_of_rows(request, paging, CustomerClass.objects.all(), _out)


@router.post("/classes", response={200: ClassOut, 201: ClassOut})
def upsert_class(request: Request, body: ClassIn) -> Status[ClassOut]:
    """Update the class of this name, or add one. The whole company shares its classes."""
    classes = list(CustomerClass.objects.all())
    stored = next((each for each in classes if folded(each.name) == folded(tidy(body.name))), None)
    if stored is None and len(classes) >= MAX_CLASSES:
        raise ApiError(409, f"There can be {MAX_CLASSES} classes. Delete one on the Classes page first.")
    return Status(200 if stored else 201, _out(_save(stored or CustomerClass(order=len(classes) + 1), body)))


@router.patch("/classes/{int:class_id}", response=ClassOut)
def change_class(request: Request, class_id: Path[IdInAddress], body: ClassChange) -> ClassOut:
    return _out(_save(get_object_or_404(CustomerClass, pk=class_id), body))


def _save(row: CustomerClass, change: ClassChange) -> CustomerClass:
    try:
        for name, value in change.given().items():
            value = tidy(value) if isinstance(value, str) else value
            setattr(row, name, FREQUENCY.read(value) if name == "frequency" else value)
    except NotationError as error:
        raise BadFields(("frequency", str(error))) from error
    if row.frequency is None:
        raise BadFields(("frequency", "Say how often, as in “4 a month” or “weekly”."))
    row.full_clean()
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        raise ApiError(409, "Someone added a class of this name just now. Send it again.") from error
    return row


def _out(row: CustomerClass) -> ClassOut:
    fields = {name: getattr(row, name) for name in ClassChange.model_fields}
    fields["frequency"] = FREQUENCY.shown(row.frequency)
    return ClassOut(id=row.pk, **fields)
