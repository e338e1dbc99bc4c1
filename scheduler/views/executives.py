from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from scheduler.forms.executives import ExecutiveForm, LeaveForm
from scheduler.forms.rendering import error_text
from scheduler.models import Customer, Executive, Leave
from scheduler.services.access import managed
from scheduler.services.company import leaves
from scheduler.services.company.working_days import periods_with_visits_during
from scheduler.services.errors import Refused
from scheduler.services.rhythms.standing_week import on_standing_days
from scheduler.services.rhythms.suggested_day import missing_workday
from scheduler.services.team import executives as team
from scheduler.views.guards import Request, fetch, managers_only


@managers_only
def table(request: Request) -> HttpResponse:
    executives = managed(Executive, request.user).select_related("calendar").order_by("-active", "name")
    counted = executives.annotate(customer_count=Count("customers", filter=Q(customers__active=True)))
    with_week = set(
        on_standing_days(managed(Customer, request.user))
        .values_list("executive", flat=True)
        .distinct()
        .order_by()
    )
    return render(request, "executives/table.html", {"executives": counted, "with_week": with_week})


@managers_only
def edit(request: Request, executive_id: int | None = None) -> HttpResponse:
    executive = None if executive_id is None else fetch(request, Executive, executive_id)
    title = executive.name if executive else "New executive"
    form = ExecutiveForm(request.POST or None, instance=executive)
    if not form.is_valid():
        context = {"form": form, "executive": executive, "title": title, "leave_form": LeaveForm()}
        suggested = missing_workday(executive) if executive and not form.is_bound else ""
        return render(request, "executives/edit.html", context | {"suggested_workday": suggested})
    if executive:
        team.save_executive(request.user, executive)
        messages.success(request, f"Saved {executive.name}.")
        return redirect("executives")
    added = team.add_executive(request.user, form.instance)
    messages.success(request, f"Added {added.name}. Now add their customers.")
    return redirect(reverse("customers", query={"executive": added.pk}))


@require_POST
@managers_only
def delete(request: Request, executive_id: int) -> HttpResponse:
    executive = fetch(request, Executive, executive_id)
    try:
        team.delete_executive(executive)
    except Refused as error:
        messages.error(request, str(error))
        return redirect(reverse("customers", query={"executive": executive.pk}))
    messages.success(request, f"Deleted {executive.name}. An admin still sees their plans.")
    return redirect("executives")


@require_POST
@managers_only
def add_leave(request: Request, executive_id: int) -> HttpResponse:
    executive, form = fetch(request, Executive, executive_id), LeaveForm(request.POST)
    if form.is_valid():
        leave = leaves.add_leave(executive, form.instance.start, form.instance.end)
        messages.success(request, f"Added leave, {leave}.")
        for period in periods_with_visits_during(leave):
            hint = 'The published plan for {} still has visits on those days. <a href="{}">Replan it</a>'
            url = reverse("plan_replan", args=[period.published_id])
            messages.warning(request, format_html(hint, period.label, url))
    else:
        messages.error(request, f"The leave was not added. {error_text(form)}")
    return redirect("executive_edit", executive_id)


@require_POST
@managers_only
def remove_leave(request: Request, leave_id: int) -> HttpResponse:
    leave = fetch(request, Leave, leave_id)
    leave.delete()
    messages.success(request, f"Removed leave, {leave}.")
    return redirect("executive_edit", leave.executive_id)
