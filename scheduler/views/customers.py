from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.forms.customers import BulkForm, CustomerForm, FilterForm, QuickAddForm
from scheduler.forms.fields import list_choices
from scheduler.forms.rendering import error_text
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.access import managed
from scheduler.views.customer_rows import customer_rows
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
    if quick_add.saves():
        customer = quick_add.instance
        messages.success(request, f"Added {customer}.")
        request.session["quick_add"] = {
            "customer_class": customer.customer_class_id,
            "executive": customer.executive_id,
        }
        return _back_to_the_table(request)
    if usual:
        quick_add.fields["code"].widget.attrs["autofocus"] = True
    return render(request, "customers/table.html", _table_context(request, quick_add))


def _table_context(request: Request, quick_add: QuickAddForm) -> dict[str, Any]:
    filters, bulk_form = FilterForm(request.user, request.GET), BulkForm(request.user)
    page = Paginator(filters.customers(), CUSTOMERS_A_PAGE).get_page(request.GET.get("page"))
    classes, executives = list(CustomerClass.objects.all()), list(managed(Executive, request.user))
    for form in (quick_add, filters, bulk_form):
        list_choices(form, "customer_class", classes)
        list_choices(form, "executive", executives)
    rows = customer_rows(page, classes, executives)
    return {
        "quick_add": quick_add,
        "filters": filters,
        "page": page,
        "rows": rows,
        "headings": HEADINGS,
        "sort": request.GET.get("sort") or "code",
        "bulk": bulk_form,
        "has_executives": bool(executives),
        "has_customers": bool(rows) or managed(Customer, request.user).exists(),
        "has_hours": any(customer.hours for customer in page),
        "week_of": next((row["executive_id"] for row in rows if row["has_standing_days"]), None),
    }


@managers_only
def edit(request: Request, customer_id: int) -> HttpResponse:
    """In place of the customer's row for htmx; otherwise a page of its own."""
    customer = fetch(request, Customer, customer_id)
    form = CustomerForm(request.user, request.POST or None, instance=customer, auto_id=f"id_{customer.pk}_%s")
    if form.saves():
        if request.htmx:
            return row(request, customer_id)
        messages.success(request, f"Saved {customer}.")
        return redirect("customers")
    template = "customers/editor_row.html" if request.htmx else "customers/edit.html"
    return render(request, template, {"form": form, "customer": customer})


@managers_only
def row(request: Request, customer_id: int) -> HttpResponse:
    customer = fetch(request, Customer, customer_id)
    executives = [customer.executive] if customer.executive else []
    rows = customer_rows([customer], list(CustomerClass.objects.all()), executives)
    return render(request, "customers/rows.html", {"rows": rows, "focused": True})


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
