from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.services.field import feeds
from scheduler.views.downloads import download
from scheduler.views.field import fetch_executive
from scheduler.views.guards import Request
from scheduler.views.plans import readable_plan

CALENDAR_TYPE = "text/calendar; charset=utf-8"


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest, token: str) -> HttpResponse:
    """A calendar app cannot log in, so the token stands for the executive."""
    executive = feeds.executive_with(token)
    if executive is None:
        raise Http404
    return HttpResponse(feeds.feed_of(executive), CALENDAR_TYPE, headers={"X-Robots-Tag": "noindex"})


def plan_ics(request: Request, plan_id: int) -> HttpResponse:
    plan = readable_plan(request, plan_id)
    return download(feeds.calendar_of(plan), f"{plan.period}.ics", CALENDAR_TYPE)


@never_cache
def feed_page(request: Request, executive_id: int) -> HttpResponse:
    executive = fetch_executive(request, executive_id)
    context = {
        "executive": executive,
        "asked": timezone.localdate(),
        "suspended": feeds.is_suspended(executive),
    }
    if feeds.has_link(executive):
        link = request.build_absolute_uri(settings.PUBLIC_URL + reverse("feed", args=[executive.feed_token]))
        context |= {"link": link, "subscribe_link": f"webcal:{link.partition(':')[2]}"}
    return render(request, "field/feed.html", context)


@require_POST
def renew(request: Request, executive_id: int) -> HttpResponse:
    feeds.renew(fetch_executive(request, executive_id))
    messages.success(request, "The link is ready. It is the only one that works.")
    return redirect("field_feed", executive_id)


@require_POST
def revoke(request: Request, executive_id: int) -> HttpResponse:
    feeds.revoke(fetch_executive(request, executive_id))
    messages.success(request, "The link is revoked. Calendars that use it get no more updates.")
    return redirect("field_feed", executive_id)
