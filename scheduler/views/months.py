"""The month that a page is about, which travels in its address."""

from datetime import date

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from scheduler.forms.fields import MonthField
from scheduler.services.company.working_days import next_month
from scheduler.views.guards import Request


def month_asked(request: Request, default: date | None = None) -> date:
    """The month in `?month=2027-03`; failing that the default, or the coming month."""
    try:
        month: date = MonthField().clean(request.POST.get("month") or request.GET.get("month"))
    except forms.ValidationError:
        return default or next_month(timezone.localdate())
    return month


def to_month(page: str, month: date) -> HttpResponse:
    return redirect(reverse(page, query={"month": f"{month:%Y-%m}"}))
