"""Choosing a file, and saying how it is to be read."""

import re
from typing import Any

from django import forms
from django.core.files.base import ContentFile, File
from django.http import QueryDict

from scheduler.exchange.customers import VOCABULARY
from scheduler.exchange.tables import UnreadableFile
from scheduler.exchange.tables.encodings import CODE_PAGES
from scheduler.exchange.tables.limits import check_file_size
from scheduler.exchange.tables.table import DATE_ORDERS
from scheduler.notation.text import tidy

SPREADSHEETS = ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"

_NUMBER = "([0-9]{1,9})"
# Answers that refer to one sheet's rows and columns.
_OF_THE_SHEET = ("header_row", "mapping", "corrections", "skipped")


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Spreadsheet", required=False, widget=forms.FileInput({"accept": SPREADSHEETS})
    )
    rows = forms.CharField(
        label="Or paste rows, with their headings",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off", "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        """Gives `name` and `content`, from the file or else from the pasted rows."""
        if self.errors:
            return {}
        file, rows = self.cleaned_data["file"], self.cleaned_data["rows"]
        if bool(file) == bool(rows.strip()):
            raise forms.ValidationError("Choose a file or paste some rows, one or the other.")
        file = file or ContentFile(rows.encode(), name="Pasted rows")
        return {"name": file.name, "content": file_content(file)}


def file_content(file: File) -> bytes:
    try:
        check_file_size(file.size)
    except UnreadableFile as error:
        raise forms.ValidationError(str(error)) from error
    return bytes(file.read())


def answered_questions(post: QueryDict) -> dict[str, str]:
    """The answers to a file's open questions, and to the boxes that change them afterwards."""
    given = {topic: post.get(f"answer-{topic}") or post.get(topic, "") for topic in ("encoding", "dates")}
    allowed = {"encoding": CODE_PAGES, "dates": DATE_ORDERS}
    answers = {topic: answer for topic, answer in given.items() if answer in allowed[topic]}
    sheet = post.get("answer-sheet") or _changed(post, "sheet")
    return answers | ({"sheet": sheet} if sheet else {})


def revised_answers(earlier: dict[str, Any], post: QueryDict) -> dict[str, Any]:
    """What is known about a customer file once the review page's form is taken in.

    The form has a box for each column and each faulty cell, so it is read by pattern.
    Ids are only stored here; they are looked up among the user's own rows when they are used.
    """
    answers = earlier | answered_questions(post)
    if answers.get("sheet", post.get("was-sheet")) != post.get("was-sheet", answers.get("sheet")):
        return {key: value for key, value in answers.items() if key not in _OF_THE_SHEET}
    answers |= _mends(answers, post) | _choices(answers, post)
    if re.fullmatch(_NUMBER, header_row := _changed(post, "header_row") or ""):
        answers.pop("mapping", None)
        return answers | {"header_row": int(header_row)}
    columns = _numbered(post, f"column-{_NUMBER}")
    chosen = {place[0]: key for name, place in columns.items() if (key := _changed(post, name)) is not None}
    if chosen:
        known = {column: key if key in VOCABULARY.fields else "" for column, key in chosen.items()}
        answers["mapping"] = list((dict(answers.get("mapping", [])) | known).items())
    return answers


def _mends(answers: dict[str, Any], post: QueryDict) -> dict[str, Any]:
    corrections = {(row, column): text for row, column, text in answers.get("corrections", [])}
    for name, place in _numbered(post, f"cell-{_NUMBER}-{_NUMBER}").items():
        if (text := _changed(post, name)) is not None:
            corrections[place[0], place[1]] = tidy(text)
    skipped = {int(row) for row in post.getlist("skip") if re.fullmatch(_NUMBER, row)}
    return {
        "corrections": [(*place, text) for place, text in corrections.items()],
        "skipped": sorted(skipped.union(answers.get("skipped", []))),
    }


def _choices(answers: dict[str, Any], post: QueryDict) -> dict[str, Any]:
    choices: dict[str, Any] = {
        name: post[name] for name in ("default_executive", "deactivate") if name in post
    }
    for kind in ("classes", "executives"):
        pairs = zip(post.getlist(f"{kind}-text"), post.getlist(kind), strict=False)
        choices[kind] = answers.get(kind, {}) | {tidy(text): tidy(choice) for text, choice in pairs if choice}
    return choices


def _numbered(post: QueryDict, pattern: str) -> dict[str, tuple[int, ...]]:
    matches = filter(None, (re.fullmatch(pattern, name) for name in post))
    places = {match[0]: tuple(map(int, match.groups())) for match in matches}
    return {name: place for name, place in places.items() if all(place)}


def _changed(post: QueryDict, name: str) -> str | None:
    """A box's value, unless it is still what the page showed."""
    return None if post.get(name) == post.get(f"was-{name}") else post.get(name)
