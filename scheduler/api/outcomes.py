from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from ninja import Query, Router
from pydantic import BaseModel, Field

from scheduler.api.errors import BadFields, field_name
from scheduler.api.gate import ANY_USER
from scheduler.api.paging import Page, Paging, address_with
from scheduler.api.values import Day, Id, IdInAddress, Input, Moment
from scheduler.models import Customer, Executive, Outcome
from scheduler.models.outcomes import MAX_NOTE_LENGTH
from scheduler.notation.text import folded, tidy
from scheduler.services.access import recordable_executives
from scheduler.services.errors import Refused
from scheduler.services.field import outcomes
from scheduler.views.guards import Request

router = Router(tags=["Outcomes"], auth=ANY_USER)
MOST_OUTCOMES = 200
# A row is stamped before its transaction ends, so it can come into view after a later one has.
OVERLAP = timedelta(minutes=1)


class OutcomeIn(Input):
    executive: Id
    date: Day
    code: str = Field(min_length=1, max_length=50)
    kind: Outcome.Kind | None = Field(default=None, description="Unmarked takes a mark back. Null leaves it.")
    note: str | None = Field(default=None, max_length=MAX_NOTE_LENGTH, description="Null leaves it.")
    at: Moment | None = Field(
        default=None, description="When it was marked. It then overrules no newer mark."
    )


class OutcomesIn(Input):
    outcomes: list[OutcomeIn] = Field(max_length=MOST_OUTCOMES)


class Recorded(BaseModel):
    changed: int
    unchanged: int = Field(description="The same outcome, or a newer one, was there already.")


class OutcomeSearch(Paging):
    changed_since: Moment | None = None
    executive: IdInAddress | None = None


class OutcomeOut(BaseModel):
    executive: int | None
    date: date
    code: str
    kind: Outcome.Kind = Field(description="Unmarked and withdrawn are marks that were taken back.")
    unplanned: bool
    note: str
    changed_at: datetime


class OutcomePage(Page[OutcomeOut]):
    next_changed_since: datetime = Field(description="Keep the last page's, and send it the next time.")


@router.get("/outcomes", response=OutcomePage)
def list_outcomes(request: Request, search: Query[OutcomeSearch]) -> dict[str, Any]:
    """What became of visits, in the order of their last change."""
    asked_at, since = timezone.now(), search.changed_since
    rows = outcomes.changed_since(request.user, since)
    if since:
        rows = rows.filter(Q(recorded_at__gt=since) | Q(pk__gt=search.after))
    if search.executive is not None:
        rows = rows.filter(executive=search.executive)
    found = list(rows[: search.limit + 1])
    shown, following = found[: search.limit], None
    if len(found) > len(shown):
        following = address_with(request, changed_since=shown[-1].recorded_at.isoformat(), after=shown[-1].pk)
    next_time = shown[-1].recorded_at if following else asked_at
    return {"items": list(map(_out, shown)), "next": following, "next_changed_since": next_time - OVERLAP}


@router.post("/outcomes", response=Recorded)
def record_outcomes(request: Request, body: OutcomesIn) -> Recorded:
    """Record all of these, or none. A visit that was done and not planned is kept as unplanned."""
    executives = recordable_executives(request.user).in_bulk({each.executive for each in body.outcomes})
    errors, changed = [], 0
    with transaction.atomic():
        # By executive, so that two requests never wait for each other's locks.
        for index, each in sorted(enumerate(body.outcomes), key=lambda pair: pair[1].executive):
            try:
                changed += _record(request, executives.get(each.executive), each)
            except Refused as refusal:
                errors.append((index, _at_fault(each, each.executive in executives), str(refusal)))
        if errors:
            raise BadFields(
                *((field_name(["outcomes", i, field]), text) for i, field, text in sorted(errors))
            )
    return Recorded(changed=changed, unchanged=len(body.outcomes) - changed)


def _record(request: Request, executive: Executive | None, each: OutcomeIn) -> bool:
    if executive is None:
        raise Refused("That is not the id of one of your executives.")
    if each.kind is None and each.note is None:
        raise Refused("Give a kind, a note or both.")
    code = _as_stored(executive, tidy(each.code))
    return outcomes.report(request.user, executive, each.date, code, each.kind, each.note, each.at)


def _as_stored(executive: Executive, code: str) -> str:
    """Letter case is ignored, as it is when customers are sent."""
    alike = Customer.objects.filter(Q(code=code) | Q(code_key=folded(code)), executive=executive)
    codes = list(alike.values_list("code", flat=True))
    return codes[0] if len(codes) == 1 else code


def _at_fault(refused: OutcomeIn, knows_executive: bool) -> str:
    if not knows_executive:
        return "executive"
    if refused.kind is None and refused.note is None:
        return "kind"
    return "date" if refused.date > timezone.localdate() else "code"


def _out(outcome: Outcome) -> OutcomeOut:
    return OutcomeOut(
        executive=outcome.executive_id,
        date=outcome.date,
        code=outcome.code,
        kind=Outcome.Kind(outcome.kind),
        unplanned=outcome.unplanned,
        note=outcome.note,
        changed_at=outcome.recorded_at,
    )
