"""The scheduling form and the replan form."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from scheduler.forms.period import FirstDayForm, PeriodForm
from scheduler.forms.replan import ReplanForm
from scheduler.forms.schedule import ChoicesForm
from scheduler.models import Executive, Plan
from scheduler.models.choices import Choices
from scheduler.services.access import managed
from scheduler.services.company.working_days import month_of, years_without_holidays
from scheduler.services.errors import Refused
from scheduler.services.planning import replanning
from scheduler.services.planning.fit import Fit
from scheduler.services.planning.opening import Opening, usual_first_day
from scheduler.services.planning.start import AlreadyRunning
from scheduler.services.plans.build_problem import Region, region_of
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


def _opening(request: Request, region: Region) -> Opening:
    """A period that has begun is offered from today, unless the link to all of it was followed."""
    if request.method == "POST":
        return Opening(region, FirstDayForm(request.POST).within(region))
    return Opening(region, None if "whole" in request.GET else usual_first_day(region))


@managers_only
def schedule(request: Request) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    period_form = _period_form(request, posted or request.GET)
    context: dict[str, Any] = {"period_form": period_form, "executives": period_form.list_executives()}
    if period_form.is_valid():
        region = period_form.region()
        try:
            form = ChoicesForm(_opening(request, region), posted)
        except Refused as error:
            period_form.add_error(None, str(error))
        else:
            if form.is_valid() and (started := _start(request, form)):
                return started
            context |= _choices_context(form)
    return render(request, "schedule/form.html", context)


def _choices_context(form: ChoicesForm) -> dict[str, Any]:
    region, opening = form.region, form.opening
    return {
        "form": form,
        "region": region,
        "opening": opening,
        "rest_from": opening.first_day or usual_first_day(region),
        **_holiday_warning(region),
        **_fit(opening, form.choices() if form.is_valid() else form.decided),
    }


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
    try:
        form = (
            ChoicesForm(_opening(request, period_form.region()), request.POST)
            if period_form.is_valid()
            else None
        )
    except Refused as error:
        return render(request, "schedule/fit.html", {"faults": [str(error)]})
    if form and form.is_valid():
        return render(request, "schedule/fit.html", _fit(form.opening, form.choices()))
    failed = form or period_form
    faults = [
        f"{failed[name].label}: {errors[0]}" if name in failed.fields else errors[0]
        for name, errors in failed.errors.items()
    ]
    return render(request, "schedule/fit.html", {"faults": faults})


def _fit(opening: Opening, choices: Choices) -> dict[str, Any]:
    try:
        return {"fit": Fit.of(opening.statement(choices))}
    except Refused as error:
        return {"faults": [str(error)]}


@managers_only
def replan(request: Request, plan_id: int) -> HttpResponse:
    plan = fetch(request, Plan, plan_id)
    period = plan.period
    try:
        executive = region_of(period).executive
        form = ReplanForm(plan, executive, request.POST if request.method == "POST" else None)
    except Refused as error:
        messages.error(request, str(error))
        return redirect(plan)
    if form.is_valid():
        try:
            return redirect(replanning.replan(request.user, plan, form.request()))
        except Refused as error:
            form.add_error(None, str(error))
    problem = plan.snapshot.stated_problem
    context = {
        "plan": plan,
        "form": form,
        "is_over": replanning.earliest_start(plan) > period.end,
        "has_intervals": any(map(problem.interval, problem.customers)),
        "leaves": executive.leaves.filter(start__lte=period.end, end__gte=period.start),
        "changes": changes_since(plan.snapshot),
        **replanning.marked_so_far(plan),
    }
    return render(request, "schedule/replan.html", context)
