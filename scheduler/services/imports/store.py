"""Writes a list's changes, all of them or none."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction

from scheduler.models import Customer
from scheduler.services.access import managed
from scheduler.services.company.codes import carry_history
from scheduler.services.errors import Refused
from scheduler.services.imports.bulk import insert_customers, update_customers
from scheduler.services.imports.changes import Changes
from scheduler.services.team.executives import save_executive

CHANGED_MEANWHILE = "Someone changed these customers meanwhile. Nothing was imported; check it again."


@contextmanager
def customers_locked(user: User) -> Iterator[None]:
    """The transaction in which changes are worked out and stored."""
    try:
        with transaction.atomic():
            list(managed(Customer, user).select_for_update().order_by("pk").values_list("pk"))
            yield
    except IntegrityError as error:  # someone took one of the codes or class names
        raise Refused(CHANGED_MEANWHILE) from error


def store(user: User, changes: Changes) -> None:
    for customer_class in changes.classes:
        customer_class.save()
    for executive in changes.executives:
        if executive.calendar.pk is None:
            executive.calendar.save()
        save_executive(user, executive)
    carry_history({entry.former_code: entry.customer.code for entry in changes.changed if entry.former_code})
    insert_customers([entry.customer for entry in changes.added])
    update_customers([entry.customer for entry in changes.changed + changes.deactivated])
