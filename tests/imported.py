"""Imports a file as a user does who takes every suggestion of the preview."""

from scheduler.services.imports import apply, uploads
from scheduler.services.imports.compare import Comparison
from tests.exchange.spreadsheets import SAMPLES


def upload_of(user, content, **answers):
    upload = uploads.keep(user, "list.csv", content.encode() if isinstance(content, str) else content)
    uploads.save_answers(upload, answers)
    return upload


def compared(upload):
    return Comparison(upload.user, apply.read_upload(upload), upload.answers)


def import_file(user, content, **answers):
    """Returns the preview that was applied."""
    upload = upload_of(user, content, **answers)
    for kind in ("classes", "executives", "classes"):
        if (comparison := compared(upload)).preview.is_ready:
            break
        replies = {question.topic: question.suggested for question in comparison.table.questions}
        suggested = comparison.with_unknown_names_added(kind)
        suggested["replies"] = replies | suggested.get("replies", {})
        if comparison.classes.needs_default:
            suggested["default_class"] = comparison.suggested_class
        if comparison.executives.needs_default:
            suggested["default_executive"] = "new"
        uploads.save_answers(upload, suggested)
    return apply.confirm(user, upload, compared(upload).preview.fingerprint)


def import_company(user, name):
    """ "distributor", "pharma" or "wholesaler"."""
    return import_file(user, (SAMPLES / "companies" / f"{name}.xlsx").read_bytes())
