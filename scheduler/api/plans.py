from collections.abc import Iterator
from datetime import date, datetime
from enum import StrEnum
from typing import Any

from django.db import transaction
from django.db.models import F, Q
from django.http import HttpResponse
from django.utils import timezone
from ninja import Path, Query, Router
from pydantic import BaseModel, Field, StrictBool, StrictInt

from scheduler.api.errors import ApiError
from scheduler.api.gate import ANY_USER
from scheduler.api.paging import Page, Paging, page_of_list, page_of_rows
from scheduler.api.values import IdInAddress, Input, Moment, Month, first_day_of
from scheduler.display.broken_rules import broken_rules
from scheduler.display.day_times import DayTimes
from scheduler.display.grid import DayColumn, Grid
from scheduler.models import Plan
from scheduler.services.access import readable_plans
from scheduler.services.company.codes import todays_codes
from scheduler.services.company.working_days import month_of
from scheduler.services.field.past import rewritten_past
from scheduler.services.plans import versions
from scheduler.services.plans.situation import Situation
from scheduler.views import plans as plan_pages
from scheduler.views.downloads import XLSX
from scheduler.views.guards import Request, fetch

router = Router(tags=["Plans"])
_A_FILE = {"content": {XLSX: {"schema": {"type": "string", "format": "binary"}}}}


class PlanState(StrEnum):
    DRAFT = "draft"
    PUBLISHED = "published"
    REPLACED = "replaced"
    WITHDRAWN = "withdrawn"


class PlanSearch(Paging):
    executive: IdInAddress | None = None
    month: Month | None = Field(default=None, description="Plans that have a day in this month.")
    published: bool | None = Field(default=None, description="True for those in force, and false for drafts.")
    published_since: Moment | None = None


class PlanSummary(BaseModel):
    id: int
    executive: int | None
    start: date
    end: date
    state: PlanState = Field(description="Replaced means that a later version of its period is in force.")
    version: int | None
    revision: int = Field(description="It rises with each edit of a draft.")
    published_at: datetime | None
    verdict: str = Field(examples=["Best possible"])
    visits: int
    keeps_rules: bool
    km: float | None


class PlanOut(PlanSummary):
    broken_rules: list[str]
    out_of_date: list[str] = Field(description="What has changed since it was made. Only managers are told.")
    time_note: str = Field(description="How far the times can be trusted. Empty if there are none.")


class VisitOut(BaseModel):
    """Times are null unless the executive has a workday."""

    date: date
    stop: int = Field(description="Its place in the day, from 1.")
    code: str = Field(description="The customer's code today, which may be newer than the plan.")
    name: str
    arrive: datetime | None
    start: datetime | None
    end: datetime | None
    drive_minutes: int | None = Field(description="From the stop before, or the base.")


class DayOut(BaseModel):
    date: date
    off: str | None = Field(description="Why it is not a working day.")
    visits: int
    km: float | None
    leave: datetime | None = Field(description="When the executive sets out.")
    back: datetime | None


class PublishIn(Input):
    revision: StrictInt | None = Field(
        default=None, description="Refuse if the draft was edited since this one."
    )
    despite_broken_rules: StrictBool = False
    despite_the_past: StrictBool = Field(
        default=False, description="Even if it changes days that have happened."
    )


@router.get("/plans", response=Page[PlanSummary], auth=ANY_USER)
def list_plans(request: Request, search: Query[PlanSearch]) -> dict[str, Any]:
    """Each period's published plan, and its chosen draft. Earlier ones can still be had by id."""
    in_force, chosen_draft = Q(period__published=F("pk")), Q(period__current=F("pk"), version=None)
    wanted = {True: in_force, False: chosen_draft, None: in_force | chosen_draft}[search.published]
    if search.executive is not None:
        wanted &= Q(period__executive=search.executive)
    if search.month:
        start, end = month_of(first_day_of(search.month))
        wanted &= Q(period__start__lte=end, period__end__gte=start)
    if search.published_since:
        wanted &= Q(published_at__gte=search.published_since)
    rows = readable_plans(request.user).filter(wanted).select_related("period").defer(*Plan.BULKY)
    return page_of_rows(request, search, rows, _summary)


@router.get("/plans/{int:plan_id}", response=PlanOut, auth=ANY_USER)
def get_plan(request: Request, plan_id: Path[IdInAddress]) -> PlanOut:
    plan = plan_pages.readable_plan(request, plan_id)
    return PlanOut(
        **_summary(plan).model_dump(),
        broken_rules=[f"{rule.heading}: {case}" for rule in broken_rules(plan.grid) for case in rule.cases],
        out_of_date=Situation(plan, request.user).changes,
        time_note=plan.grid.time_note,
    )


@router.get("/plans/{int:plan_id}/visits", response=Page[VisitOut], auth=ANY_USER)
def list_visits(request: Request, plan_id: Path[IdInAddress], paging: Query[Paging]) -> dict[str, Any]:
    """By date, and within a day in visiting order."""
    return page_of_list(request, paging, list(_visits(plan_pages.readable_plan(request, plan_id))))


@router.get("/plans/{int:plan_id}/days", response=Page[DayOut], auth=ANY_USER)
def list_days(request: Request, plan_id: Path[IdInAddress], paging: Query[Paging]) -> dict[str, Any]:
    grid = plan_pages.readable_plan(request, plan_id).grid
    return page_of_list(request, paging, [_day(grid, column) for column in grid.columns])


@router.get("/plans/{int:plan_id}/workbook", auth=ANY_USER, openapi_extra={"responses": {200: _A_FILE}})
def get_workbook(request: Request, plan_id: Path[IdInAddress]) -> HttpResponse:
    return plan_pages.workbook(request, plan_id)


@router.post("/plans/{int:plan_id}/publish", response=PlanSummary)
def publish(request: Request, plan_id: Path[IdInAddress], body: PublishIn = PublishIn()) -> PlanSummary:  # noqa: B008
    """Give a draft to its executive. A plan that is in force already stays as it is."""
    with transaction.atomic():
        plan = _locked(request, plan_id)
        if not plan.is_published:
            _publish(request, plan, body)
        elif (state := _state(plan)) != PlanState.PUBLISHED:
            raise ApiError(409, f"This plan was published, and has since been {state}. Publish a draft.")
    return _summary(fetch(request, Plan, plan_id))


@router.post("/plans/{int:plan_id}/withdraw", response=PlanSummary)
def withdraw(request: Request, plan_id: Path[IdInAddress]) -> PlanSummary:
    """Take a published plan from its executive. A copy of it becomes the draft."""
    with transaction.atomic():
        plan = _locked(request, plan_id)
        if (state := _state(plan)) == PlanState.PUBLISHED:
            versions.withdraw(request.user, plan.period)
        elif state != PlanState.WITHDRAWN:
            raise ApiError(409, "This plan is not the one in force, so it cannot be withdrawn.")
    return _summary(fetch(request, Plan, plan_id))


def _locked(request: Request, plan_id: int) -> Plan:
    """Read again under the lock, so that the second of two like requests sees what the first did."""
    versions.lock_period(fetch(request, Plan, plan_id).period_id)
    return fetch(request, Plan, plan_id)


def _publish(request: Request, plan: Plan, asked: PublishIn) -> None:
    if asked.revision not in (None, plan.revision):
        detail = f"This draft is at revision {plan.revision} now. Read it again."
        raise ApiError(409, detail, [("revision", detail)])
    try:
        versions.publish(request.user, plan, **asked.model_dump())
    except versions.NeedsConfirmation as refusal:
        needed = {"despite_broken_rules": plan.broken_count, "despite_the_past": rewritten_past(plan)}
        fields = [(name, "Send true to publish it anyway.") for name, is_so in needed.items() if is_so]
        raise ApiError(409, str(refusal), fields) from refusal


def _state(plan: Plan) -> PlanState:
    if not plan.is_published:
        return PlanState.DRAFT
    if plan.pk == plan.period.published_id:
        return PlanState.PUBLISHED
    return PlanState.WITHDRAWN if plan.withdrawn else PlanState.REPLACED


def _summary(plan: Plan) -> PlanSummary:
    return PlanSummary(
        id=plan.pk,
        executive=plan.period.executive_id,
        start=plan.period.start,
        end=plan.period.end,
        state=_state(plan),
        version=plan.version,
        revision=plan.revision,
        published_at=plan.published_at,
        verdict=plan.verdict.title,
        visits=plan.visit_count,
        keeps_rules=not plan.broken_count,
        km=_rounded(plan.distance_km),
    )


def _visits(plan: Plan) -> Iterator[VisitOut]:
    grid, new_codes = plan.grid, todays_codes(plan.snapshot)
    for column in grid.columns:
        times = grid.times(column.day)
        for number, code in enumerate(column.codes, start=1):
            stop = times.by_code.get(code) if times else None
            yield VisitOut(
                date=column.day,
                stop=number,
                code=new_codes.get(code, code),
                name=grid.rows[code].customer.name,
                arrive=_moment(times, stop.arrive) if stop else None,
                start=_moment(times, stop.start) if stop else None,
                end=_moment(times, stop.end) if stop else None,
                drive_minutes=stop.drive if stop else None,
            )


def _day(grid: Grid, column: DayColumn) -> DayOut:
    times = grid.times(column.day)
    return DayOut(
        date=column.day,
        off=column.note if column.off else None,
        visits=column.total,
        km=_rounded(column.km),
        leave=_moment(times, times.leave) if times else None,
        back=_moment(times, times.back) if times else None,
    )


def _moment(times: DayTimes | None, minutes: int) -> datetime | None:
    return times.moment(minutes, timezone.get_default_timezone()) if times else None


def _rounded(km: float | None) -> float | None:
    return None if km is None else round(km, 1)
