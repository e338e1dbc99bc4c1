"""Recording what happened in the field. Each call names the state it wants, so a double tap is harmless."""

from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet

from scheduler.display.labels import day_label
from scheduler.models import Customer, Executive, Outcome
from scheduler.services.errors import Refused
from scheduler.services.field.visit_history import Agenda, State, Visit, agenda_of

Kind = Outcome.Kind


@transaction.atomic
def record(
    user: User, executive: Executive, day: date, code: str, kind: Kind | None = None, note: str | None = None
) -> None:
    """Mark a visit, or take the mark back, and set its note. What is None stays as it is."""
    visit = _recordable_agenda(executive, day).visit(day, code)
    if visit is None:
        raise Refused(f"{code} is not planned for {day_label(day)} now. If you went, add it as unplanned.")
    outcome = _outcome(executive, day, code)
    if kind is not None:
        _check_mark(visit, kind)
        outcome.kind = kind
    if note is not None:
        outcome.note = note
    _store(outcome, user)


@transaction.atomic
def add_unplanned(user: User, executive: Executive, day: date, code: str) -> None:
    """Record a visit as made. One that the day holds already is marked done."""
    visit = _recordable_agenda(executive, day).visit(day, code)
    if not executive.customers.filter(code=code, active=True).exists():
        raise Refused(f"{code} is not one of {executive.name}'s active customers. Choose one from the list.")
    outcome = _outcome(executive, day, code)
    outcome.kind, outcome.unplanned = Kind.DONE, visit is None or outcome.unplanned
    _store(outcome, user)


@transaction.atomic
def remove_unplanned(user: User, executive: Executive, day: date, code: str) -> None:
    agenda = _recordable_agenda(executive, day)
    visit, plan = agenda.visit(day, code), agenda.plan_on(day)
    if visit is None or visit.state != State.UNPLANNED:
        return
    outcome = _outcome(executive, day, code)
    if plan and visit.in_plan and day < plan.snapshot.problem.plan_from:
        # Without a row to say otherwise, the plan's past would go on counting it as made.
        outcome.kind, outcome.note = Kind.MISSED, ""
        _store(outcome, user)
    else:
        outcome.delete()


def customers_matching(executive: Executive, words: str) -> QuerySet[Customer]:
    """Those who can be added, with every word in their code, name or address."""
    rows = executive.customers.filter(active=True).select_related("customer_class").order_by("name", "code")
    for word in words.split():
        rows = rows.filter(Q(code__icontains=word) | Q(name__icontains=word) | Q(address__icontains=word))
    return rows


def _recordable_agenda(executive: Executive, day: date) -> Agenda:
    # The lock keeps two phones from creating the same outcome at once.
    Executive.objects.select_for_update().get(pk=executive.pk)
    agenda = agenda_of(executive, day, day)
    if day > agenda.today:
        raise Refused(f"{day_label(day)} has not come yet. Record a visit on its day, or later.")
    return agenda


def _check_mark(visit: Visit, kind: Kind) -> None:
    if visit.state == State.UNPLANNED and kind != Kind.DONE:
        raise Refused(f"{visit.code} was added as an unplanned visit. If it did not happen, remove it.")
    if kind == Kind.UNMARKED and not visit.in_plan:
        raise Refused(f"The plan has changed since {visit.code} was marked. Leave it either done or missed.")


def _outcome(executive: Executive, day: date, code: str) -> Outcome:
    found = executive.outcomes.filter(date=day, code=code).first()
    return found or Outcome(executive=executive, date=day, code=code, kind=Kind.UNMARKED)


def _store(outcome: Outcome, user: User) -> None:
    outcome.recorded_by = user
    if outcome.kind != Kind.UNMARKED or outcome.note:
        outcome.save()
    elif outcome.pk:
        outcome.delete()
