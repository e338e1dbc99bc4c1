"""What a user has said about a file's layout, kept for their next file with the same headings."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from django.contrib.auth.models import User

from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.customers import VOCABULARY
from scheduler.exchange.tables import ALL_SHEETS, ALL_SHEETS_NAMED, Table, UnreadableFile
from scheduler.exchange.tables.encodings import is_unicode
from scheduler.exchange.tables.files import read_sheets
from scheduler.exchange.tables.limits import MAX_TITLE_ROWS
from scheduler.exchange.tables.sheet import Sheet, SheetRow
from scheduler.models.imports import Layout, Upload
from scheduler.notation.text import folded
from scheduler.services.imports import uploads
from scheduler.services.imports.names import NEW

KEPT_PER_USER = 20
MOST_REPLACEMENTS = 200
RECALLED = "recalled"  # among an upload's answers: whether they began as a remembered layout's
# Not among them: anything about single rows, whom to deactivate, or whose customers the file holds.
_LASTING = ("encoding", "sheet", "header_row", "mapping", "dates", "default_class", "new_class")
_ASKED_EACH_TIME = {"new-codes"}


def remember(user: User, table: Table, answers: Mapping[str, Any]) -> None:
    if not table.heading_cells:
        return
    lasting = {key: answers[key] for key in _LASTING if key in answers}
    replies = answers.get("replies", {})
    lasting["replies"] = {topic: reply for topic, reply in replies.items() if topic not in _ASKED_EACH_TIME}
    lasting["replacements"] = answers.get("replacements", [])[:MOST_REPLACEMENTS]
    for kind in ("classes", "executives"):
        lasting[kind] = {name: meant for name, meant in answers.get(kind, {}).items() if meant != NEW}
    earlier = list(user.layouts.all())
    replaced = [layout.pk for layout in earlier if _fits(layout, table.heading_cells)]
    user.layouts.filter(pk__in=replaced + [layout.pk for layout in earlier[KEPT_PER_USER - 1 :]]).delete()
    if lasting := {key: answer for key, answer in lasting.items() if answer or answer == 0}:
        chosen = dict(answers.get("mapping", []))
        headings = [
            [column, folded(text), table.mapping.get(column, EXTRA) == EXTRA and column not in chosen]
            for column, text in table.heading_cells.items()
        ]
        user.layouts.create(headings=headings, answers=lasting)


def sheets_with_recall(upload: Upload) -> list[Sheet]:
    """The upload's sheets. One with no answers yet is given those of a layout that it fits."""
    content = bytes(upload.content)
    known = [] if upload.answers else list(Layout.objects.filter(user=upload.user_id))
    encodings = {layout.answers.get("encoding") for layout in known} - {None}
    for encoding in sorted(encodings) if encodings and not is_unicode(content) else ():
        with suppress(UnreadableFile):
            sheets = read_sheets(content, VOCABULARY.is_heading, encoding)
            if _recall(upload, sheets, [each for each in known if each.answers.get("encoding") == encoding]):
                return sheets
    sheets = read_sheets(content, VOCABULARY.is_heading, upload.answers.get("encoding"))
    _recall(upload, sheets, known)
    return sheets


def _recall(upload: Upload, sheets: list[Sheet], known: list[Layout]) -> bool:
    for layout in known:
        for sheet in sorted(sheets, key=lambda sheet: sheet.name != layout.answers.get("sheet")):
            for number, row in islice(sheet.rows.items(), MAX_TITLE_ROWS):
                if _fits(layout, row):
                    uploads.save_answers(upload, _moved(layout.answers, sheet, number) | {RECALLED: True})
                    return True
    return False


def _fits(layout: Layout, row: SheetRow) -> bool:
    """A column that plans ignore may have a new heading, as "Sales in May" does each month."""
    if len(row) != len(layout.headings):
        return False
    changed = [is_free for column, text, is_free in layout.headings if folded(row.get(column, "")) != text]
    return all(changed) and len(changed) <= len(row) // 4


def _moved(answers: dict[str, Any], sheet: Sheet, number: int) -> dict[str, Any]:
    """The list may now be on another sheet, or further down."""
    moved = dict(answers)
    if "header_row" in moved:
        moved["header_row"] = number
    if moved.get("sheet") not in (ALL_SHEETS, ALL_SHEETS_NAMED, sheet.name):
        moved.pop("sheet", None)
    return moved
