"""Applies an upload to the customer list, all of it or none."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User

from scheduler.exchange.customers import VOCABULARY, CustomerList, customers_in
from scheduler.exchange.tables.layout import find_table
from scheduler.models import Customer, Upload
from scheduler.models.twins import twins_among
from scheduler.services.errors import Refused
from scheduler.services.imports import layouts, uploads
from scheduler.services.imports.compare import Comparison
from scheduler.services.imports.preview import Preview
from scheduler.services.imports.store import customers_locked, store

_STALE = "The customers have changed since this preview was shown. Nothing was imported; check it again."


def confirm(
    user: User, upload: Upload, fingerprint: str, revised: Mapping[str, Any] | None = None
) -> Preview:
    """`fingerprint` is that of the preview which the user saw. `revised` adds what they typed on it."""
    source = read_upload(upload)  # before the transaction, which on SQLite keeps other writers waiting
    with customers_locked(user):
        uploads.claim(upload)
        preview = Comparison(user, source, upload.answers).preview
        _check_ready(preview)
        if preview.fingerprint != fingerprint:
            raise Refused(_STALE)
        if revised is not None and revised != upload.answers:
            _check_ready(preview := Comparison(user, source, revised).preview)
        store(user, preview)
        for starter in preview.unused_starters:
            starter.delete()
        layouts.remember(user, source.table, upload.answers)
    return preview


def read_upload(upload: Upload) -> CustomerList:
    sheets = layouts.sheets_with_recall(upload)
    answers = uploads.table_answers(upload)
    twins = {code for codes in twins_among(Customer.objects.all(), "code") for code in codes}
    return customers_in(find_table(sheets, VOCABULARY, answers), answers, keeps_own_columns=True, twins=twins)


def _check_ready(preview: Preview) -> None:
    if not preview.is_ready:
        raise Refused("Nothing was imported. Mend the problems and answer the questions first.")
