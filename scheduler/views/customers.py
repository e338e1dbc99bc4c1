from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.forms.customers import BulkForm, CustomerForm, FilterForm, QuickAddForm
from scheduler.forms.rendering import error_text
from scheduler.models import Customer, Executive
from scheduler.services.access import managed
from scheduler.services.company.classes import class_colours
from scheduler.views.guards import Request, fetch, managers_only

CUSTOMERS_A_PAGE = 100
HEADINGS = ("Code", "Name", "Class", "Executive", "Address")


def _back_to_the_table(request: Request) -> HttpResponse:
    return redirect(reverse("customers", query=request.GET))


@managers_only
def table(request: Request) -> HttpResponse:
    """The table, and on a POST its quick add."""
    usual = request.session.pop("quick_add", {})
    initial = {"executive": request.GET.get("executive"), **usual}
    quick_add = QuickAddForm(request.user, request.POST or None, initial=initial)
    if quick_add.is_valid():
        customer = quick_add.save()
        messages.success(request, f"Added {customer}.")
        request.session["quick_add"] = {
            "customer_class": customer.customer_class_id,
            "executive": customer.executive_id,
        }
        return _back_to_the_table(request)
    if usual:
        quick_add.fields["code"].widget.attrs["autofocus"] = True
    return render(request, "customers/table.html", _table_context(request) | {"quick_add": quick_add})


def _table_context(request: Request) -> dict[str, Any]:
    filters = FilterForm(request.user, request.GET)
    customers = filters.customers().select_related("customer_class", "executive")
    page = Paginator(customers, CUSTOMERS_A_PAGE).get_page(request.GET.get("page"))
    colours = class_colours()
    return {
        "filters": filters,
        "page": page,
        "rows": [(customer, colours[customer.customer_class.name]) for customer in page],
        "headings": HEADINGS,
        "sort": request.GET.get("sort") or "code",
        "bulk": BulkForm(request.user),
        "has_executives": managed(Executive, request.user).exists(),
        "has_customers": managed(Customer, request.user).exists(),
    }


@managers_only
def edit(request: Request, customer_id: int) -> HttpResponse:
    """In place of the customer's row for htmx; otherwise a page of its own."""
    customer = fetch(request, Customer, customer_id)
    form = CustomerForm(request.user, request.POST or None, instance=customer, auto_id=f"id_{customer.pk}_%s")
    if form.is_valid():
        form.save()
        if request.htmx:
            return row(request, customer_id)
        messages.success(request, f"Saved {customer}.")
        return redirect("customers")
    template = "customers/editor_row.html" if request.htmx else "customers/edit.html"
    return render(request, template, {"form": form, "customer": customer})


@managers_only
def row(request: Request, customer_id: int) -> HttpResponse:
    customer = fetch(request, Customer, customer_id)
    context = {"customer": customer, "colour": class_colours()[customer.customer_class.name], "focused": True}
    return render(request, "customers/row.html", context)


@require_POST
@managers_only
def delete(request: Request, customer_id: int) -> HttpResponse:
    customer = fetch(request, Customer, customer_id)
    customer.delete()
    messages.success(request, f"Deleted {customer}. Plans made earlier still show it.")
    return redirect("customers")


@require_POST
@managers_only
def bulk(request: Request) -> HttpResponse:
    form = BulkForm(request.user, request.POST)
    if not form.is_valid():
        messages.error(request, f"Nothing was changed. {error_text(form)}")
        return _back_to_the_table(request)
    if form.cleaned_data["all_matching"]:
        customers = FilterForm(request.user, request.GET).customers()
    else:
        ticked = [pk for pk in request.POST.getlist("customers") if pk.isdecimal() and len(pk) < 19]
        customers = managed(Customer, request.user).filter(pk__in=ticked)
    count = customers.count()
    form.apply(customers)
    messages.success(request, f"Changed {counted(count, 'customer')}.")
    return _back_to_the_table(request)
