"""The scheduling form and the replan form."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from scheduler.engine import capacity
from scheduler.forms.replan import ReplanForm
from scheduler.forms.schedule import ChoicesForm, PeriodForm
from scheduler.models import Executive, Leave, Outcome, Plan
from scheduler.models.choices import Choices
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of, years_without_holidays
from scheduler.services.errors import Refused
from scheduler.services.field.past import outcomes_of
from scheduler.services.planning import replanning
from scheduler.services.planning.opening import Opening
from scheduler.services.planning.start import AlreadyRunning
from scheduler.services.plans.build_problem import Region
from scheduler.services.plans.out_of_date import changes_since
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.months import month_asked


def _period_form(request: Request, asked: QueryDict) -> PeriodForm:
    month = month_asked(request)
    first = managed(Executive, request.user).filter(active=True).first()
    defaults = {
        "executive": first and first.pk,
        "span": "dates" if "start" in asked and "month" not in asked else "month",
        "month": f"{month:%Y-%m}",
        **dict(zip(("start", "end"), month_of(month), strict=True)),
    }
    return PeriodForm(request.user, defaults | asked.dict())


@managers_only
def schedule(request: Request) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    period_form = _period_form(request, posted or request.GET)
    context: dict[str, Any] = {"period_form": period_form}
    if period_form.is_valid():
        region = period_form.region()
        form = ChoicesForm(Opening(region, None), posted)
        if form.is_valid() and (started := _start(request, form)):
            return started
        context |= {
            "form": form,
            "region": region,
            "today": timezone.localdate(),
            **_holiday_warning(region),
            **_fit(region, form.usual if form.errors or not form.is_bound else form.choices()),
        }
    return render(request, "schedule/form.html", context)


def _holiday_warning(region: Region) -> dict[str, Any]:
    years = years_without_holidays(region.executive, region.start, region.end)
    return (
        {"bare_years": years, "calendar_url": region.executive.calendar.year_url(years[0])} if years else {}
    )


def _start(request: Request, form: ChoicesForm) -> HttpResponse | None:
    try:
        if "by_hand" in request.POST:
            return redirect(form.opening.start_by_hand(request.user, form.choices()))
        return redirect(form.opening.start(request.user, form.choices(), form.search()))
    except AlreadyRunning as error:
        messages.warning(request, str(error))
        return redirect(error.run)
    except Refused as error:
        form.add_error(None, str(error))
        return None


@require_POST
@managers_only
def fit(request: Request) -> HttpResponse:
    """The figures that follow the form as the manager types."""
    period_form = _period_form(request, request.POST)
    form = ChoicesForm(Opening(period_form.region(), None), request.POST) if period_form.is_valid() else None
    if form and form.is_valid():
        return render(request, "schedule/fit.html", _fit(form.region, form.choices()))
    failed = form or period_form
    faults = [
        f"{failed[name].label}: {errors[0]}" if name in failed.fields else errors[0]
        for name, errors in failed.errors.items()
    ]
    return render(request, "schedule/fit.html", {"faults": faults})


def _fit(region: Region, choices: Choices) -> dict[str, Any]:
    try:
        room = capacity(problem := region.problem(choices))
    except Refused as error:
        return {"faults": [str(error)]}
    least, most = room.suggested or (0, 0)
    loose = problem.max_per_day - problem.min_per_day > 2 * (most - least + 1)
    return {
        "capacity": room,
        "misfit": max(room.visits_needed - room.most, room.least - room.visits_needed),
        "suggest": loose or not room.fits,
    }


@managers_only
def replan(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    form = ReplanForm(plan, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect(replanning.replan(request.user, plan, form.request()))
        except Refused as error:
            form.add_error(None, str(error))
    period = plan.period
    outcomes = outcomes_of(period)
    context = {
        "plan": plan,
        "form": form,
        "leaves": Leave.objects.filter(
            executive=period.executive_id, start__lte=period.end, end__gte=period.start
        ),
        "changes": changes_since(plan.snapshot),
        "done": outcomes.filter(kind=Outcome.Kind.DONE).count(),
        "missed": outcomes.filter(kind=Outcome.Kind.MISSED).count(),
    }
    return render(request, "schedule/replan.html", context)
