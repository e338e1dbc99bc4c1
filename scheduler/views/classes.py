from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from scheduler.display.grid import class_colour
from scheduler.forms.classes import ClassFormSet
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
    return render(request, "classes/edit.html", {"formset": formset, "rows": rows})
