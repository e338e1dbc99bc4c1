from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduler.services.field import feed_links, feeds
from scheduler.views.downloads import download
from scheduler.views.field import fetch_executive
from scheduler.views.guards import Request
from scheduler.views.links import shareable_link
from scheduler.views.plans import readable_plan

CALENDAR_TYPE = "text/calendar; charset=utf-8"


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest, token: str) -> HttpResponse:
    """A calendar app cannot log in, so the token stands for the executive."""
    executive = feed_links.executive_with(token)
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
        "tab": "feed",
        "asked": timezone.localdate(),
        "suspended": feed_links.is_suspended(executive),
        "has_link": feed_links.has_link(executive),
        "has_lapsed": feed_links.has_lapsed(executive),
    }
    if context["has_link"] and feed_links.may_see_link(request.user, executive):
        link = shareable_link(request, "feed", executive.feed_token)
        context |= {"link": link, "subscribe_link": f"webcal:{link.partition(':')[2]}"}
    return render(request, "field/feed.html", context)


@require_POST
def renew(request: Request, executive_id: int) -> HttpResponse:
    feed_links.renew(fetch_executive(request, executive_id), request.user)
    messages.success(request, "The link is ready. It is the only one that works.")
    return redirect("field_feed", executive_id)


@require_POST
def revoke(request: Request, executive_id: int) -> HttpResponse:
    feed_links.revoke(fetch_executive(request, executive_id))
    messages.success(request, "The link is revoked. Calendars that use it get no more updates.")
    return redirect("field_feed", executive_id)
