from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from scheduler.display.grid import class_colour
from scheduler.forms.classes import ClassFormSet
from scheduler.services.company.classes import rules_in_use
from scheduler.views.guards import Request, managers_only


@managers_only
def classes(request: Request) -> HttpResponse:
    formset = ClassFormSet(request.POST or None)
    if formset.is_valid():
        with transaction.atomic():
            formset.save()
        messages.success(request, "Saved the classes.")
        return redirect("classes")
    rows = [(form, class_colour(position)) for position, form in enumerate(formset)]
    shows_all = any(form.errors.keys() & {"weight", "order", "minutes"} for form in formset)
    context = {"formset": formset, "rows": rows, "in_use": rules_in_use(), "shows_all": shows_all}
    return render(request, "classes/edit.html", context)
