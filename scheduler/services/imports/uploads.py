"""Files waiting to be imported, and what their owners have said about them."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.exchange.safe_cells import safe_file_name
from scheduler.exchange.tables import Answers
from scheduler.models import Upload
from scheduler.services.errors import Refused

KEPT_FOR = timedelta(days=1)
KEPT_PER_USER = 5
IMPORTED_ALREADY = "That file has been imported. Nothing was imported twice."


@transaction.atomic
def keep(user: User, name: str, content: bytes) -> Upload:
    """Stores the file, and clears away those that were left unfinished."""
    surplus = list(user.uploads.order_by("-pk").values_list("pk", flat=True)[KEPT_PER_USER - 1 :])
    (
        Upload.objects.filter(pk__in=surplus) | Upload.objects.filter(created__lt=timezone.now() - KEPT_FOR)
    ).delete()
    return Upload.objects.create(user=user, name=safe_file_name(name), content=content)


def claim(upload: Upload) -> None:
    """Called in the transaction that applies the file, so that it is applied once."""
    if not Upload.objects.filter(pk=upload.pk, imported=False).update(imported=True, content=b"", answers={}):
        raise Refused(IMPORTED_ALREADY)


def save_answers(upload: Upload, answers: dict[str, Any]) -> None:
    upload.answers = answers
    Upload.objects.filter(pk=upload.pk, imported=False).update(answers=answers)


def table_answers(upload: Upload) -> Answers:
    stored = upload.answers
    return Answers(
        encoding=stored.get("encoding"),
        sheet=stored.get("sheet"),
        header_row=stored.get("header_row"),
        mapping=dict(stored["mapping"]) if "mapping" in stored else None,
        dates=stored.get("dates"),
        replies=stored.get("replies", {}),
        replacements={(column, old): new for column, old, new in stored.get("replacements", [])},
        corrections={(row, column): text for row, column, text in stored.get("corrections", [])},
        skipped_rows=frozenset(stored.get("skipped", [])),
    )
