"""A customer keeps its history under any new code."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from uuid import uuid4

from django.db import transaction
from django.db.models import Exists, OuterRef

from scheduler.models import Customer, Outcome, Snapshot
from scheduler.models.history import CodeChange, PlannedVisit

NewCodes = Mapping[str, str]
"""Old code to new code, for those that changed."""


@transaction.atomic
def carry_history(new_codes: NewCodes) -> None:
    """Call in the transaction that gives customers these codes. Two customers may swap theirs."""
    changed = {old: new for old, new in new_codes.items() if old != new}
    if not changed:
        return
    CodeChange.objects.create(codes=changed)
    # A code that another customer is about to leave is reached by way of a spare one.
    spares = {old: uuid4().hex for old, new in changed.items() if new in changed}
    for old, new in changed.items():
        _move(old, spares.get(old, new))
    for old, spare in spares.items():
        _move(spare, changed[old])


def _move(old: str, new: str) -> None:
    for rows in (Outcome.objects, PlannedVisit.objects):
        # The new code may have been a deleted customer's. On a day that both have, the living one's stays.
        same_day = rows.filter(code=old, executive=OuterRef("executive"), date=OuterRef("date"))
        rows.filter(Exists(same_day), code=new).delete()
        rows.filter(code=old).update(code=new)


def latest_change() -> int:
    return CodeChange.objects.order_by("pk").values_list("pk", flat=True).last() or 0


def todays_codes(snapshot: Snapshot) -> NewCodes:
    """For the codes in a snapshot and its plans that have changed since it was taken."""
    return todays_codes_of([snapshot])[0]


def todays_codes_of(snapshots: Sequence[Snapshot]) -> list[NewCodes]:
    if not snapshots:
        return []
    later = CodeChange.objects.filter(pk__gt=min(each.last_code_change for each in snapshots))
    changes = list(later.order_by("pk").values_list("pk", "codes"))
    since = {
        last: _in_turn(codes for pk, codes in changes if pk > last)
        for last in {each.last_code_change for each in snapshots}
    }
    return [_held_by(each, since[each.last_code_change]) for each in snapshots]


def code_today(code: str) -> str:
    """The code of the customer that has this one, or else of the last that had it."""
    if Customer.objects.filter(code=code).exists():
        return code
    changes = list(CodeChange.objects.order_by("pk").values_list("codes", flat=True))
    last_left = max((number for number, codes in enumerate(changes) if code in codes), default=0)
    return _in_turn(changes[last_left:]).get(code, code)


def _in_turn(changes: Iterable[NewCodes]) -> dict[str, str]:
    total: dict[str, str] = {}
    for change in changes:
        total = {**change, **{first: change.get(last, last) for first, last in total.items()}}
    return {old: new for old, new in total.items() if old != new}


def _held_by(snapshot: Snapshot, new_codes: NewCodes) -> NewCodes:
    """Only its own customers' changes. A deleted customer whose code was taken over gets a spare one."""
    if not new_codes:
        return {}
    holders = defaultdict(list)
    for customer in snapshot.stated_problem.customers:
        holders[new_codes.get(customer.code, customer.code)].append(customer.code)
    held: dict[str, str] = {}
    for new, olds in holders.items():
        living, *deleted = sorted(olds, key=lambda old: old not in new_codes)
        held |= {living: new} | {old: f"{old[:40]} (deleted)" for old in deleted}
    return {old: new for old, new in held.items() if old != new}
