"""Applies an upload to the customer list, all of it or none."""

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction

from scheduler.exchange.customers import CustomerList, read_customers
from scheduler.models import Customer, Executive, Upload
from scheduler.services.access import managed
from scheduler.services.errors import Refused
from scheduler.services.imports import uploads
from scheduler.services.imports.compare import Comparison
from scheduler.services.imports.preview import Preview

_UPDATED = [field.name for field in Customer._meta.concrete_fields if field.name not in ("id", "code")]
_STALE = "The customers have changed since this preview was shown. Nothing was imported; check it again."


def confirm(user: User, upload: Upload, fingerprint: str) -> Preview:
    """`fingerprint` is that of the preview which the user saw."""
    source = read_upload(upload)  # before the transaction, which on SQLite keeps other writers waiting
    try:
        with transaction.atomic():
            uploads.claim(upload)
            list(managed(Customer, user).select_for_update().order_by("pk").values_list("pk"))
            preview = Comparison(user, source, upload.answers).preview
            _check(preview, fingerprint)
            _apply(user, preview)
    except IntegrityError as error:  # someone took one of the codes meanwhile
        raise Refused(_STALE) from error
    return preview


def read_upload(upload: Upload) -> CustomerList:
    """A file that only updates customers needs no class column."""
    return read_customers(bytes(upload.content), uploads.table_answers(upload), required=["code"])


def _check(preview: Preview, fingerprint: str) -> None:
    if not preview.is_ready:
        raise Refused("Nothing was imported. Mend the problems and answer the questions first.")
    if preview.fingerprint != fingerprint:
        raise Refused(_STALE)


def _apply(user: User, preview: Preview) -> None:
    added = [entry.customer for entry in preview.added]
    changed = [entry.customer for entry in preview.changed + preview.deactivated]
    for customer in added + changed:
        if customer.executive and customer.executive.pk is None:
            _add_executive(user, customer.executive)
    Customer.objects.bulk_create(added, batch_size=2_000)
    # An upsert by id, because bulk_update's CASE expressions take many times as long.
    Customer.objects.bulk_create(
        changed, batch_size=2_000, update_conflicts=True, unique_fields=["id"], update_fields=_UPDATED
    )


def _add_executive(user: User, executive: Executive) -> None:
    executive.save()
    if not user.is_superuser:
        executive.managers.add(user)
