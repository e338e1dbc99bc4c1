"""Tags and filters that every template has, with no `load`."""

from datetime import date
from functools import lru_cache
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from scheduler.display.day_times import span_label
from scheduler.display.labels import counted, day_label, is_whole_month
from scheduler.display.travel import duration_label, time_label
from scheduler.models import Period
from scheduler.services.company.working_days import next_month, previous_month

register = template.Library()
register.filter("counted", counted)
register.filter("day", day_label)
register.filter("clock", time_label)
register.filter("span", span_label)
register.filter("duration", duration_label)


@register.simple_tag
@lru_cache(maxsize=256)
def class_chip(name: str, colour: int) -> SafeString:
    return format_html('<span class="chip c{}" title="Class {}">{}</span>', colour, name, name)


@register.simple_tag(takes_context=True)
def nav_link(context: dict[str, Any], url: str, label: str, current: bool | None = None) -> SafeString:
    if current is None:
        current = context["request"].path.startswith(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if current else "false", label)


@register.simple_tag(takes_context=True)
def tab(context: dict[str, Any], url_name: str, pk: int, label: str, also: str = "") -> SafeString:
    """A link that is current on its own route, and on those that `also` names."""
    current = context["request"].resolver_match.url_name in (url_name, *also.split())
    return nav_link(context, reverse(url_name, args=[pk]), label, current)


@register.simple_tag
def schedule_url(period: Period) -> str:
    if is_whole_month(period.start, period.end):
        dates = {"month": f"{period.start:%Y-%m}"}
    else:
        dates = {"start": str(period.start), "end": str(period.end)}
    return reverse("schedule", query={"executive": period.executive_id, **dates})


@register.inclusion_tag("parts/month_switch.html", takes_context=True)
def month_switch(context: dict[str, Any], month: date) -> dict[str, Any]:
    return {"request": context["request"], "previous": previous_month(month), "next": next_month(month)}
