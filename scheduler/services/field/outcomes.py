"""Recording what happened in the field. Each call names the state it wants, so a double tap is harmless."""

from datetime import date, datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from scheduler.display.labels import day_label
from scheduler.models import Customer, Executive, Outcome, Plan
from scheduler.notation.text import searchable
from scheduler.services.access import recordable_executives
from scheduler.services.company.codes import code_today, todays_codes
from scheduler.services.errors import Refused
from scheduler.services.field.visit_history import Visit, VisitState, agenda_of

Kind = Outcome.Kind


@transaction.atomic
def record(
    user: User, executive: Executive, day: date, code: str, kind: Kind | None = None, note: str | None = None
) -> None:
    """Mark a visit that the day holds, or take the mark back, and set its note. None leaves one as it is."""
    visit = _visit_to_record(executive, day, code)
    if visit is None:
        raise Refused(f"{code} is not planned for {day_label(day)} now. If you went, add it as unplanned.")
    if visit.state == VisitState.UNPLANNED and kind not in (None, Kind.DONE):
        raise Refused(f"{code} was added as an unplanned visit. If it did not happen, remove it.")
    if kind in (Kind.UNMARKED, Kind.WITHDRAWN) and not visit.in_plan:
        raise Refused(f"The plan has changed since {code} was marked. Leave it either done or missed.")
    _store(user, _outcome(executive, day, code), visit.state != VisitState.UNPLANNED, kind, note)


@transaction.atomic
def add_unplanned(user: User, executive: Executive, day: date, code: str) -> None:
    """Record a visit as made. One that the day holds already is marked done."""
    visit = _visit_to_record(executive, day, code)
    if not executive.customers.filter(code=code, active=True).exists():
        raise Refused(f"{code} is not one of {executive.name}'s active customers. Choose one from the list.")
    is_planned = visit is not None and visit.state != VisitState.UNPLANNED
    _store(user, _outcome(executive, day, code), is_planned, Kind.DONE)


@transaction.atomic
def remove_unplanned(user: User, executive: Executive, day: date, code: str) -> None:
    visit = _visit_to_record(executive, day, code)
    if visit and visit.state == VisitState.UNPLANNED:
        _store(user, _outcome(executive, day, code), False, Kind.WITHDRAWN, "")


@transaction.atomic
def report(
    user: User,
    executive: Executive,
    day: date,
    code: str,
    kind: Kind | None = None,
    note: str | None = None,
    at: datetime | None = None,
) -> bool:
    """Keep a mark or a note that was made `at` some time as what happened, whatever the plan says by now.

    Gives False if that changed nothing, because the same one or a newer one stands.
    """
    code = code_today(code)
    visit, outcome = _visit_to_record(executive, day, code), _outcome(executive, day, code)
    if visit or outcome.pk:
        is_planned = not outcome.unplanned
    else:
        is_planned, was_theirs = _in_any_version(executive, day, code)
        if not (was_theirs or executive.customers.filter(code=code).exists()):
            raise Refused(f"{code} is not one of {executive.name}'s customers, so nothing was recorded.")
    return _store(user, outcome, is_planned, kind, note, at)


def changed_since(user: User, time: datetime | None) -> QuerySet[Outcome]:
    """The user's outcomes that were stored from then on, those taken back included, earliest first."""
    rows = Outcome.objects.filter(executive__in=recordable_executives(user)).order_by("recorded_at", "pk")
    return rows.filter(recorded_at__gte=time) if time else rows


def customers_matching(executive: Executive, words: str) -> QuerySet[Customer]:
    """Those who can be added, and whose code, name, address or other text holds every word."""
    rows = executive.customers.filter(active=True).select_related("customer_class").order_by("name", "code")
    for word in searchable(words).split():
        rows = rows.filter(search_text__contains=word)
    return rows


def _visit_to_record(executive: Executive, day: date, code: str) -> Visit | None:
    # The lock keeps two phones from creating the same outcome at once.
    Executive.objects.select_for_update().get(pk=executive.pk)
    agenda = agenda_of(executive, day, day)
    if day > agenda.today:
        raise Refused(f"{day_label(day)} has not come yet. Record a visit on its day, or later.")
    return agenda.visit(day, code)


def _in_any_version(executive: Executive, day: date, code: str) -> tuple[bool, bool]:
    """Whether a version that a phone may still hold has this visit, and whether one has the customer."""
    versions = Plan.objects.filter(
        period__executive=executive, period__start__lte=day, period__end__gte=day, version__isnull=False
    )
    has_customer = False
    for plan in versions.select_related("snapshot"):
        new_codes = todays_codes(plan.snapshot)
        if any(new_codes.get(each, each) == code for each in plan.visits.get(day, ())):
            return True, True
        has_customer |= any(
            new_codes.get(c.code, c.code) == code for c in plan.snapshot.stated_problem.customers
        )
    return False, has_customer


def _outcome(executive: Executive, day: date, code: str) -> Outcome:
    found = executive.outcomes.filter(date=day, code=code).first()
    return found or Outcome(executive=executive, date=day, code=code, kind=Kind.UNMARKED)


def _store(
    user: User,
    outcome: Outcome,
    is_planned: bool,
    kind: Kind | None,
    note: str | None = None,
    at: datetime | None = None,
) -> bool:
    before, now = (outcome.kind, outcome.note), timezone.now()
    # A phone whose clock runs ahead must not outrank every later correction.
    made_at = min(at or now, now)

    def is_newer_than(stored: datetime | None) -> bool:
        return at is None or stored is None or made_at > stored

    if kind is not None and is_newer_than(outcome.marked_at):
        outcome.kind, outcome.marked_at = _fitting(kind, is_planned), made_at
    if note is not None and is_newer_than(outcome.noted_at):
        outcome.note, outcome.noted_at = note, made_at
    has_changed = (outcome.kind, outcome.note) != before
    if has_changed or outcome.pk is None:
        outcome.unplanned, outcome.recorded_by = not is_planned, user
        outcome.save()
    else:
        outcome.save(update_fields=["marked_at", "noted_at"])
    return has_changed


def _fitting(kind: Kind, is_planned: bool) -> Kind:
    """Only a planned visit can be missed or unmarked, and only an unplanned one withdrawn."""
    if is_planned:
        return Kind.UNMARKED if kind == Kind.WITHDRAWN else kind
    return Kind.DONE if kind == Kind.DONE else Kind.WITHDRAWN
