"""Customers in from a spreadsheet, and out to one."""

import re

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from scheduler.display.labels import counted
from scheduler.exchange.customers.causes import sort_faults
from scheduler.exchange.tables import OpenQuestion, UnreadableFile, limits
from scheduler.forms.imports import UploadForm, chosen_remedies, revised_answers, typed_answers
from scheduler.models import Customer, Executive, Upload
from scheduler.services.access import managed
from scheduler.services.errors import Refused
from scheduler.services.imports import apply, uploads
from scheduler.services.imports.compare import Comparison
from scheduler.services.imports.export import as_csv, as_workbook
from scheduler.services.imports.layouts import RECALLED
from scheduler.services.imports.preview import Preview
from scheduler.services.imports.remedies import remedied
from scheduler.views.downloads import download
from scheduler.views.guards import Request, fetch, managers_only
from scheduler.views.import_review import review_context


def own_upload(request: Request, upload_id: int) -> Upload:
    """An upload is for its owner's eyes alone."""
    return get_object_or_404(request.user.uploads, pk=upload_id)


@managers_only
def start(request: Request) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return redirect("customer_import_review", uploads.keep(request.user, **form.cleaned_data).pk)
    context = {
        "form": form,
        "max_megabytes": limits.MAX_FILE_BYTES // 2**20,
        "max_rows": f"{limits.MAX_ROWS:,}",
    }
    return render(request, "imports/start.html", context)


@managers_only
def review(request: Request, upload_id: int) -> HttpResponse:
    upload = own_upload(request, upload_id)
    if upload.imported:
        return _imported_already(request)
    try:
        if request.method == "POST":
            _revise(request, upload)
            return redirect("customer_import_review", upload.pk)
        context = review_context(_compared(request, upload), upload, request.GET)
    except OpenQuestion as stop:
        context = {"questions": [stop.question]}
    except UnreadableFile as error:
        context = {"refusal": str(error)}
    return render(request, "imports/review.html", {"upload": upload, **context})


def _imported_already(request: Request) -> HttpResponse:
    messages.info(request, uploads.IMPORTED_ALREADY)
    return redirect("customers")


def _compared(request: Request, upload: Upload) -> Comparison:
    return Comparison(request.user, apply.read_upload(upload), upload.answers)


def _revise(request: Request, upload: Upload) -> None:
    action = request.POST.get("action")
    if action == "undo":
        uploads.save_answers(upload, {RECALLED: False})
        return
    if remedies := chosen_remedies(request.POST):
        table, answers = _compared(request, upload).table, upload.answers
        for cause in sort_faults(table).causes:
            if cause.name in remedies:
                answers = remedied(answers, table, cause, *remedies[cause.name])
        upload.answers = answers
    uploads.save_answers(upload, revised_answers(upload.answers, request.POST))
    if action == "skip_faulty":
        uploads.save_answers(upload, _compared(request, upload).with_faulty_rows_skipped())
    elif action == "add_executives":
        uploads.save_answers(upload, _compared(request, upload).with_unknown_names_added("executives"))


@require_POST
@managers_only
def confirm(request: Request, upload_id: int) -> HttpResponse:
    upload = own_upload(request, upload_id)
    if upload.imported:
        return _imported_already(request)
    revised = typed_answers(upload.answers, request.POST)
    try:
        done = apply.confirm(request.user, upload, request.POST.get("fingerprint", ""), revised)
    except (Refused, UnreadableFile) as error:
        uploads.save_answers(upload, revised)
        messages.error(request, str(error))
        return redirect("customer_import_review", upload_id)
    others = {"changed": done.changed, "deactivated": done.deactivated, "left alone": done.unchanged}
    tally = "".join(f", {len(rows):,} {verb}" for verb, rows in others.items() if rows)
    messages.success(request, f"Imported: {counted(len(done.added), 'customer')} added{tally}.")
    if request.POST.get("then") == "plan":
        return _on_to_planning(done)
    if "location" in done.source.fields and any(
        entry.customer.location for entry in done.added + done.changed
    ):
        hint = '<a href="{}">See them on the map</a>, which flags a location far from its region.'
        messages.info(request, format_html(hint, reverse("regions")))
    return redirect("customers")


def _on_to_planning(done: Preview) -> HttpResponse:
    """One executive's form, or the page from which a team is planned at once."""
    executives = {entry.customer.executive_id for entry in done.added} - {None}
    if len(executives) == 1:
        return redirect(f"{reverse('schedule')}?executive={executives.pop()}")
    return redirect("home")


@managers_only
def export(request: Request) -> HttpResponse:
    customers, name = managed(Customer, request.user), "Customers"
    if chosen := request.GET.get("executive"):
        if not re.fullmatch("[0-9]{1,18}", chosen):
            raise Http404
        executive = fetch(request, Executive, int(chosen))
        customers, name = customers.filter(executive=executive), f"Customers of {executive.name}"
    name = f"{name} {timezone.localdate()}"
    if request.GET.get("format") == "csv":
        return download(as_csv(request.user, customers), f"{name}.csv", "text/csv; charset=utf-8")
    return download(as_workbook(request.user, customers), f"{name}.xlsx")


@managers_only
def template(request: Request) -> HttpResponse:
    return download(as_workbook(request.user, Customer.objects.none()), "Customer template.xlsx")
