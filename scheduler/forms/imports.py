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
from scheduler.services.imports.executive_choice import DAY_FIELDS
from scheduler.services.imports.names import NEW
from scheduler.services.imports.remedies import REPLACE

SPREADSHEETS = ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.xlsb,.xml,.htm,.html,.mht,.mhtml"

_NUMBER = "([0-9]{1,9})"
# Answers that refer to one sheet's rows and columns.
_OF_THE_SHEET = ("header_row", "mapping", "corrections", "skipped", "replacements", "replies")
_OWN_TOPICS = ("encoding", "dates", "sheet")
_FORMER_KEYS = {"visits": "frequency"}  # as the first release's page sends them
_LONGEST_ANSWER = 200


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
    answers = typed_answers(answers | _mends(answers, post) | _choices(answers, post), post)
    if re.fullmatch(_NUMBER, header_row := _changed(post, "header_row") or ""):
        answers.pop("mapping", None)
        return answers | {"header_row": int(header_row)}
    columns = _numbered(post, f"column-{_NUMBER}")
    chosen = {place[0]: key for name, place in columns.items() if (key := _changed(post, name)) is not None}
    if chosen:
        chosen = {column: _FORMER_KEYS.get(key, key) for column, key in chosen.items()}
        known = {column: key if key in VOCABULARY.fields else "" for column, key in chosen.items()}
        answers["mapping"] = list((dict(answers.get("mapping", [])) | known).items())
    return answers


def typed_answers(earlier: dict[str, Any], post: QueryDict) -> dict[str, Any]:
    """Takes in the boxes that the Import button sends too: new classes' frequencies, and executives' days."""
    answers = dict(earlier)
    frequencies = _pairs(post, "frequency-of", "frequency")
    if post.get("default_class") == NEW and "new_class_frequency" in post:
        frequencies[_short(post.get("new_class"))] = _short(post.get("new_class_frequency"))
    if frequencies:
        answers["class_frequencies"] = answers.get("class_frequencies", {}) | frequencies
    for box in _numbered(post, f"day-{_NUMBER}"):
        typed = {key: _changed(post, f"{box}-{key}") for key in (*DAY_FIELDS, "base")}
        if changed := {key: _short(text) for key, text in typed.items() if text is not None}:
            days, name = answers.get("days", {}), _short(post.get(box))
            answers["days"] = days | {name: days.get(name, {}) | changed}
    return answers


def chosen_remedies(post: QueryDict) -> dict[str, tuple[str, str]]:
    """By the name of a cause: the remedy, and any text for it. A replacement left empty is no answer."""
    names = [box.removeprefix("cause-") for box in post if box.startswith("cause-")]
    chosen = {name: (post.get(f"cause-{name}", ""), tidy(post.get(f"text-{name}", ""))) for name in names}
    return {name: (remedy, text) for name, (remedy, text) in chosen.items() if text or remedy != REPLACE}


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
    plain = ("default_class", "new_class", "default_executive", "new_executive", "deactivate")
    choices: dict[str, Any] = {name: _short(post.get(name)) for name in plain if name in post}
    for kind in ("classes", "executives"):
        choices[kind] = answers.get(kind, {}) | _pairs(post, f"{kind}-text", kind)
    topics = [name.removeprefix("answer-") for name in post if re.fullmatch("answer-[a-z0-9-]{1,30}", name)]
    replies = {topic: _changed(post, f"answer-{topic}") for topic in topics if topic not in _OWN_TOPICS}
    choices["replies"] = answers.get("replies", {}) | {
        topic: _short(reply) for topic, reply in replies.items() if reply
    }
    ticked = post.getlist("shared")
    choices["shared"] = answers.get("shared", {}) | {
        _short(name): name in ticked
        for name in post.getlist("offered")
        if (name in ticked) != (name in post.getlist("was-shared"))
    }
    return choices


def _pairs(post: QueryDict, names: str, values: str) -> dict[str, str]:
    pairs = zip(post.getlist(names), post.getlist(values), strict=False)
    return {tidy(name): _short(value) for name, value in pairs if value}


def _short(text: str | None) -> str:
    return tidy((text or "")[:_LONGEST_ANSWER])


def _numbered(post: QueryDict, pattern: str) -> dict[str, tuple[int, ...]]:
    matches = filter(None, (re.fullmatch(pattern, name) for name in post))
    places = {match[0]: tuple(map(int, match.groups())) for match in matches}
    return {name: place for name, place in places.items() if all(place)}


def _changed(post: QueryDict, name: str) -> str | None:
    """A box's value, unless it is still what the page showed."""
    return None if post.get(name) == post.get(f"was-{name}") else post.get(name)
