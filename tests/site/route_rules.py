"""Who may use each route, and what to send it. tests/test_routes.py fails for a route that is not here."""

from collections.abc import Callable
from dataclasses import dataclass

ADMIN = {"admin"}
UPLOADER = {"manager"}
OWNERS = ADMIN | {"manager"}
READERS = OWNERS | {"executive"}  # of a plan, only once it is published
MANAGERS = OWNERS | {"another manager"}
USERS = MANAGERS | {"executive", "another executive", "no role"}
ANYONE = USERS | {"anonymous"}


@dataclass(frozen=True)
class Rule:
    """`fields` gives a team's ids for the query or the body. `has_data` is false where nothing could leak."""

    open_to: set[str]
    fields: Callable = lambda team: {}
    has_data: bool = True
    run: str = "queued_run"


def march(team):
    return {"month": "2027-03", "executive": team.executive.pk}


def may(team):
    return {"month": "2027-05"}


def limits(team):
    return {"min_per_day": 0, "max_per_day": 8}


def scheduling(team):
    return march(team) | limits(team) | {"mode": "weighted", "method": "auto", "time_limit": 5}


def replanning(team):
    emergency = {"emergency_customer": team.customer.pk, "emergency_day": "2027-03-22"}
    return limits(team) | emergency | {"start": "2027-03-16", "frozen_days": 0, "aim": "free"}


def bulk(team):
    chosen = {"customers": team.customer.pk, "bulk-executive": team.executive.pk}
    return chosen | {"bulk-action": "executive"}


def cell(team):
    return {"code": team.code, "day": team.last_day, "revision": 1, "action": "unpin", "confirm": "on"}


def marking(team):
    return {"code": team.code, "day": team.day, "kind": "done"}


def unplanned(team):
    return {"code": team.spare_code, "day": team.day, "q": "shop"}


def customer(team):
    fields = {"code": "N1", "customer_class": team.customer.customer_class_id, "executive": team.executive.pk}
    return march(team) | fields | {f"new-{name}": value for name, value in fields.items()}


def executive(team):
    people = {"managers": team.manager.pk, "user": team.executive.user_id, "id": team.executive.pk}
    usual = {"name": "New", "working_week": "Mon", "calendar": team.executive.calendar_id, "active": "on"}
    return usual | limits(team) | people


def rules(names, *arguments, **options):
    return dict.fromkeys(names.split(), Rule(*arguments, **options))


RULES = {
    **rules("login health", ANYONE, has_data=False),
    **rules("feed", ANYONE),  # the token in its address stands for a login
    **rules("welcome", set(), has_data=False),  # there is an admin already
    **rules("logout password_change", USERS, has_data=False),
    **rules("home field_today", USERS, march),
    # The company
    **rules("classes customer_template customer_import", MANAGERS, has_data=False),
    **rules("customers", MANAGERS, customer),
    **rules("customer_export executives dashboard regions", MANAGERS, march),
    **rules("customer_bulk", MANAGERS, bulk),
    **rules("customer_edit customer_row customer_delete", OWNERS, customer),
    **rules("executive_new", MANAGERS, executive),
    **rules("executive_edit leave_remove", OWNERS, executive),
    **rules("executive_delete", OWNERS),
    **rules("leave_add", OWNERS, lambda team: {"start": "2027-06-01", "end": "2027-06-02"}),
    **rules("customer_import_review", UPLOADER),
    **rules("customer_import_confirm", UPLOADER, lambda team: {"fingerprint": team.fingerprint}),
    **rules("calendars calendar", ADMIN),
    **rules("calendar_states calendar_restore calendar_upload calendar_import", ADMIN, has_data=False),
    **rules("calendar_correct", ADMIN, has_data=False),
    **rules("calendar_fill", ADMIN, lambda team: {"country": "PT", "year": 2027}),
    # Planning
    **rules("team_meeting", MANAGERS, lambda team: march(team) | {"date": "2027-03-29"}),
    **rules("schedule", MANAGERS, scheduling),
    **rules("run_progress", OWNERS, has_data=False),
    **rules("schedule_fit", MANAGERS, scheduling, has_data=False),
    **rules("period run run_cancel plan_history plan_rest plan_revise plan_choose", OWNERS),
    **rules("period_withdraw", OWNERS),
    **rules("period_delete", OWNERS, has_data=False),  # a published period is not deleted
    **rules("run_fix", OWNERS, run="impossible_run"),
    **rules("plan plan_days plan_print plan_workbook plan_map plan_ics", READERS),
    **rules("plan_compare", OWNERS, lambda team: {"with": team.published.pk, "against": team.published.pk}),
    **rules("plan_alternatives", OWNERS, lambda team: {"count": 1}),
    **rules("plan_edit plan_undo plan_publish", OWNERS, cell),
    **rules("plan_allowed", OWNERS, cell, has_data=False),
    **rules("plan_replan", OWNERS, replanning),
    # The team
    **rules("team team_drafts team_workbook", MANAGERS, march),
    **rules("team_plan", MANAGERS, lambda team: {"month": "2027-06"}),
    **rules("team_cancel", MANAGERS, may),
    **rules("team_draft_changes", OWNERS, has_data=False),
    **rules("team_publish", MANAGERS, lambda team: march(team) | {"plans": f"{team.draft.pk}:1"}),
    # Regions
    **rules("location_picker regions_balance", MANAGERS, march),
    **rules("location_swap", OWNERS, march),
    **rules("proposal proposal_accept proposal_discard", UPLOADER),
    # In the field
    **rules("field_visits field_week field_month field_record", READERS, marking),
    **rules("field_unplanned field_add field_remove", READERS, unplanned),
    **rules("field_feed field_feed_renew field_feed_revoke", READERS),
}
ADMIN_SITE = Rule(ADMIN, lambda team: {"post": "yes"}, has_data=False)
