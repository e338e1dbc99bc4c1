from datetime import date
from typing import Annotated, Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from ninja import Path, Query, Router, Status
from pydantic import BaseModel, Field, StrictBool, StrictFloat, StrictInt

from scheduler.api.errors import ApiError, BadFields
from scheduler.api.paging import Page, Paging, page_of_rows
from scheduler.api.values import Day, IdInAddress, Input
from scheduler.models import Executive, HolidayCalendar, Leave
from scheduler.notation.text import folded, quoted, tidy
from scheduler.services.access import managed
from scheduler.services.company import leaves
from scheduler.services.team import executives
from scheduler.views.guards import Request, fetch

router = Router(tags=["Executives"])
Latitude = Annotated[StrictFloat, Field(ge=-90, le=90)]
Longitude = Annotated[StrictFloat, Field(ge=-180, le=180)]


class ExecutiveChange(Input):
    """A field that is left out stays as it is. An empty text clears one."""

    name: str = ""
    region: str = ""
    active: StrictBool = True
    working_week: str = Field(default="", examples=["Mon-Fri"])
    min_per_day: StrictInt = 0
    max_per_day: StrictInt = 8
    calendar: str = Field(
        default="", description="A holiday calendar's name. A new executive gets the first."
    )
    head_office_days: str = Field(default="", examples=["every Tuesday but the last"])
    workday: str = Field(default="", description="It turns times on.", examples=["9:00-18:00"])
    lunch: str = Field(default="", examples=["13:00-14:00"])
    half_day_workday: str = Field(default="", examples=["9:00-13:00"])
    pace: StrictFloat = Field(default=1, description="Driving times are multiplied by this.")
    base_address: str = ""
    location: tuple[Latitude, Longitude] | None = Field(
        default=None, description="The base. It turns routes on."
    )


class ExecutiveIn(ExecutiveChange):
    name: str = Field(min_length=1, examples=["Asha Rao"])


class LeaveIn(Input):
    start: Day
    end: Day


class LeaveOut(BaseModel):
    id: int
    start: date
    end: date


class ExecutiveOut(ExecutiveChange):
    model_config = {"json_schema_serialization_defaults_required": True}

    id: int
    leave: list[LeaveOut]


@router.get("/executives", response=Page[ExecutiveOut])
def list_executives(request: Request, paging: Query[Paging]) -> dict[str, Any]:
    rows = managed(Executive, request.user).select_related("calendar").prefetch_related("leaves")
    return page_of_rows(request, paging, rows, _out)


@router.post("/executives", response={200: ExecutiveOut, 201: ExecutiveOut})
def upsert_executive(request: Request, body: ExecutiveIn) -> Status[ExecutiveOut]:
    """Update your executive of this name (and region, if you give one), or add one."""
    with transaction.atomic():
        # Two requests at once must not both find nobody.
        User.objects.select_for_update().get(pk=request.user.pk)
        stored = _namesake(managed(Executive, request.user), body)
        executive = _save(request.user, stored or Executive(calendar=_first_calendar()), body)
    return Status(200 if stored else 201, _out(executive))


@router.get("/executives/{int:executive_id}", response=ExecutiveOut)
def get_executive(request: Request, executive_id: Path[IdInAddress]) -> ExecutiveOut:
    return _out(fetch(request, Executive, executive_id))


@router.patch("/executives/{int:executive_id}", response=ExecutiveOut)
def change_executive(
    request: Request, executive_id: Path[IdInAddress], body: ExecutiveChange
) -> ExecutiveOut:
    return _out(_save(request.user, fetch(request, Executive, executive_id), body))


@router.post("/executives/{int:executive_id}/leave", response=LeaveOut)
def add_leave(request: Request, executive_id: Path[IdInAddress], body: LeaveIn) -> LeaveOut:
    """If one leave covers these days already, that is the answer."""
    executive = fetch(request, Executive, executive_id)
    if body.end < body.start:
        raise BadFields(("end", "The last day cannot come before the first."))
    return _leave_out(leaves.add_leave(executive, body.start, body.end))


@router.delete("/leave/{int:leave_id}", response={204: None})
def remove_leave(request: Request, leave_id: Path[IdInAddress]) -> None:
    fetch(request, Leave, leave_id).delete()


def _namesake(rows: QuerySet[Executive], body: ExecutiveIn) -> Executive | None:
    wanted = {key: folded(tidy(text)) for key, text in body.given().items() if key in ("name", "region")}
    alike = [row for row in rows if all(folded(getattr(row, key)) == text for key, text in wanted.items())]
    if len(alike) > 1:
        raise ApiError(409, f"You have {len(alike)} executives of this name. Give the region, or use the id.")
    return alike[0] if alike else None


def _save(user: User, executive: Executive, change: ExecutiveChange) -> Executive:
    for name, value in change.given().items():
        value = tidy(value) if isinstance(value, str) else value
        setattr(executive, name, _calendar_named(value) if name == "calendar" else value)
    executive.full_clean()
    executives.save_executive(user, executive)
    return executive


def _first_calendar() -> HolidayCalendar | None:
    return HolidayCalendar.objects.order_by("pk").first()


def _calendar_named(name: str) -> HolidayCalendar:
    calendars = {folded(each.name): each for each in HolidayCalendar.objects.all()}
    if folded(name) not in calendars:
        names = ", ".join(each.name for each in calendars.values())
        raise BadFields(("calendar", f"There is no calendar {quoted(name)}. Use one of: {names}."))
    return calendars[folded(name)]


def _out(executive: Executive) -> ExecutiveOut:
    fields = {name: getattr(executive, name) for name in ExecutiveChange.model_fields}
    fields["calendar"] = executive.calendar.name
    return ExecutiveOut(id=executive.pk, leave=list(map(_leave_out, executive.leaves.all())), **fields)


def _leave_out(leave: Leave) -> LeaveOut:
    return LeaveOut(id=leave.pk, start=leave.start, end=leave.end)
