from collections.abc import Callable
from datetime import date, datetime
from typing import Annotated

from django.http import Http404
from ninja import Path, Router, Status
from pydantic import BaseModel, Field, StrictBool, StrictInt

from scheduler import engine
from scheduler.api.errors import BadFields
from scheduler.api.repeats import start_once
from scheduler.api.values import Day, Id, IdInAddress, Input, Month, first_day_of
from scheduler.engine.limits import MAX_PERIOD_DAYS, MAX_VISITS_PER_DAY
from scheduler.models import Executive, Plan, Run
from scheduler.models.runs import DEFAULT_TIME_LIMIT
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of
from scheduler.services.planning import replanning
from scheduler.services.planning.opening import plan_as_usual
from scheduler.services.planning.start import MAX_TIME_LIMIT, SearchSettings, apply_fix, can_be_a_period
from scheduler.services.workers import dispatch
from scheduler.views.guards import Request, fetch

router = Router(tags=["Runs"])
Seconds = Annotated[StrictInt, Field(ge=1, le=MAX_TIME_LIMIT, description="In seconds.")]
VisitsADay = Annotated[StrictInt, Field(ge=0, le=MAX_VISITS_PER_DAY)]


class RunIn(Input):
    """Give `month`, or `start` and `end`."""

    model_config = {"json_schema_extra": {"examples": [{"executive": 1, "month": "2027-03"}]}}

    executive: Id
    month: Month | None = None
    start: Day | None = None
    end: Day | None = None
    whole_period: StrictBool = Field(
        default=False, description="Else a period that has begun is planned from today."
    )
    min_per_day: VisitsADay | None = Field(
        default=None, description="For this period, in place of the executive's."
    )
    max_per_day: VisitsADay | None = Field(default=None, ge=1, description="For this period, likewise.")
    time_limit: Seconds = DEFAULT_TIME_LIMIT

    def dates(self) -> tuple[date, date]:
        if self.month and not (self.start or self.end):
            return month_of(first_day_of(self.month))
        if self.month or not (self.start and self.end):
            raise BadFields(("month", "Give either a month, or both start and end."))
        if not can_be_a_period(self.start, self.end):
            raise BadFields(("end", "A period runs forwards, for up to a year."))
        return self.start, self.end


class ReplanIn(Input):
    start: Day | None = Field(
        default=None, description="Earlier days stay. By default, the first that is still open."
    )
    frozen_days: StrictInt = Field(
        default=0, ge=0, le=MAX_PERIOD_DAYS, description="Working days that stay too."
    )
    fewest_moves: StrictBool = Field(default=True, description="False plans the remaining days afresh.")
    time_limit: Seconds = DEFAULT_TIME_LIMIT


class FixOut(BaseModel):
    number: int
    message: str


class RunOut(BaseModel):
    id: int
    executive: int | None
    start: date
    end: date
    state: Run.State = Field(description="Ask again while it is queued or running.")
    stage: str = Field(description="What it is doing, in words.")
    status: engine.Status | None = Field(description="A plan keeps every rule if it is optimal or feasible.")
    plan: int | None
    reasons: list[str] = Field(description="Why no plan keeps every rule, or why the run failed.")
    fixes: list[FixOut] = Field(description="Changes that make the period possible.")
    created_at: datetime
    finished_at: datetime | None


STARTED = {200: RunOut, 201: RunOut}


@router.post("/runs", response=STARTED)
def start_run(request: Request, body: RunIn) -> Status[RunOut]:
    """Plan an executive's period. If nothing has changed since its last run, the answer is that run (200)."""
    executive = managed(Executive, request.user).filter(pk=body.executive, active=True).first()
    if executive is None:
        raise BadFields(("executive", "That is not the id of one of your active executives."))
    (start, end), search = body.dates(), SearchSettings(time_limit=body.time_limit)
    limits = body.model_dump(include={"min_per_day", "max_per_day"}, exclude_none=True)
    if limits.get("min_per_day", 0) > limits.get("max_per_day", MAX_VISITS_PER_DAY):
        raise BadFields(("min_per_day", "The least cannot be above the most. Lower it."))
    return _started(
        lambda: plan_as_usual(
            request.user, executive, start, end, search=search, whole_period=body.whole_period, **limits
        )
    )


@router.get("/runs/{int:run_id}", response=RunOut)
def get_run(request: Request, run_id: Path[IdInAddress]) -> RunOut:
    return _out(fetch(request, Run, run_id))


@router.post("/runs/{int:run_id}/cancel", response=RunOut)
def cancel_run(request: Request, run_id: Path[IdInAddress]) -> RunOut:
    """A run that has ended stays as it is."""
    dispatch.cancel(fetch(request, Run, run_id))
    return _out(fetch(request, Run, run_id))


@router.post("/runs/{int:run_id}/fixes/{int:number}", response=STARTED)
def run_with_fix(request: Request, run_id: Path[IdInAddress], number: Path[IdInAddress]) -> Status[RunOut]:
    """Plan again with one of the fixes that this run offers."""
    run = fetch(request, Run, run_id)
    if number >= len(run.fixes):
        raise Http404
    return _started(lambda: apply_fix(request.user, run, run.fixes[number]))


@router.post("/plans/{int:plan_id}/replan", response=STARTED)
def replan(request: Request, plan_id: Path[IdInAddress], body: ReplanIn = ReplanIn()) -> Status[RunOut]:  # noqa: B008
    """Bring a plan up to today's customers, leave and outcomes. The run's plan is a draft, to publish."""
    plan = fetch(request, Plan, plan_id)
    start = body.start or replanning.usual_start(plan)
    asked = replanning.ReplanRequest(start, body.frozen_days, body.fewest_moves)
    search = SearchSettings(time_limit=body.time_limit)
    return _started(lambda: replanning.replan(request.user, plan, asked, search))


def _started(start: Callable[[], Run]) -> Status[RunOut]:
    run, is_new = start_once(start)
    return Status(201 if is_new else 200, _out(run))


def _out(run: Run) -> RunOut:
    result = run.result
    reasons = [reason.message for reason in result.reasons] if result else []
    return RunOut(
        id=run.pk,
        executive=run.period.executive_id,
        start=run.period.start,
        end=run.period.end,
        state=Run.State(run.state),
        stage=_stage(run),
        status=result.status if result else None,
        plan=run.plans.filter(rank=0).values_list("pk", flat=True).first(),
        reasons=[run.error] if run.error else reasons,
        fixes=[FixOut(number=number, message=fix.message) for number, fix in enumerate(run.fixes)],
        created_at=run.created_at,
        finished_at=run.finished_at,
    )


def _stage(run: Run) -> str:
    if run.state == Run.State.QUEUED:
        return "Waiting for its turn" if dispatch.workers_alive() else "No worker is running. Tell your admin"
    return str(run.progress.get("stage", "")) if run.is_active else ""
