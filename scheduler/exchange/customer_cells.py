"""How the plainer cells of a customer's row are read. One that cannot be raises NotationError."""

import re
from collections.abc import Iterable, Sequence

from scheduler.notation import NotationError
from scheduler.notation.text import folded, is_nothing, quoted, tidy, unaccented

MAX_EXTRA_COLUMNS = 30
MAX_EXTRA_HEADING = 100
MAX_EXTRA_TEXT = 500

_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?e\+\d\d+", re.IGNORECASE)
_YES = {
    *("yes", "y", "true", "1", "x", "ja", "j", "wahr"),
    *("oui", "vrai", "si", "sim", "verdadero", "verdadeiro"),
}
_TICKS = {"✓", "✔", "✔️", "✅", "☑", "√", "×", "•", "*"}
_NO = {"no", "n", "false", "0", "nein", "falsch", "non", "faux", "nao", "falso", "☐"}
_ACTIVE = {"active", "aktiv", "actif", "activo", "activa", "ativo", "ativa"}
_INACTIVE = {
    *("inactive", "not active", "in-active", "closed", "dormant", "blocked", "suspended", "discontinued"),
    *("inaktiv", "gesperrt", "inactif", "inactivo", "inactiva", "baja", "inativo", "inativa"),
}


def code(text: str) -> str:
    if not (text := tidy(text)):
        raise NotationError("The code is empty. Give the customer a code.")
    if _ROUNDED_NUMBER.fullmatch(text):
        raise NotationError(f"The spreadsheet rounded this code to {quoted(text)}. Type it again as text.")
    return text


def class_name(text: str) -> str:
    if is_nothing(text) and text.casefold() != "none":  # a class that is never visited may be called None
        raise NotationError("The class is empty. Give the customer a class, such as A.")
    return text.upper() if len(text) == 1 else tidy(text)


def optional_text(text: str) -> str:
    return "" if is_nothing(text) else tidy(text)


def address(text: str) -> str:
    return optional_text(text.replace(",\n", "\n").replace("\n", ", "))


def phone(text: str) -> str:
    if _ROUNDED_NUMBER.fullmatch(text):
        raise NotationError(f"The spreadsheet rounded this number to {quoted(text)}. Type it again as text.")
    return address(text)


def yes_or_no(text: str) -> bool | None:
    word = unaccented(text.casefold())
    return True if word in _YES or text in _TICKS else False if word in _NO else None


def active(text: str) -> bool | None:
    """An empty cell says nothing either way."""
    if (word := unaccented(text.casefold())) in _ACTIVE | _INACTIVE:
        return word in _ACTIVE
    if (answer := yes_or_no(text)) is not None or is_nothing(text):
        return answer
    raise NotationError(f"{quoted(text)} does not say whether the customer is active. Write Yes or No.")


def within(limit: int, text: str) -> str:
    if len(text) > limit:
        raise NotationError(f"{quoted(text)} is past the limit. Keep it within {limit} characters.")
    return text


def own_text(text: str) -> str:
    return within(MAX_EXTRA_TEXT, tidy(text.replace("\n", "; ")))


def checked_extra(pairs: Iterable[Sequence[str]]) -> list[list[str]]:
    """The company's own columns as a customer stores them: in order, each heading once, none empty."""
    kept: dict[str, list[str]] = {}
    for heading, text in pairs:
        if not tidy(heading):
            raise NotationError(f"{quoted(text)} has no heading. Name its column.")
        kept[folded(heading)] = [within(MAX_EXTRA_HEADING, tidy(heading)), within(MAX_EXTRA_TEXT, tidy(text))]
    filled = [pair for pair in kept.values() if pair[1]]
    if len(filled) > MAX_EXTRA_COLUMNS:
        raise NotationError(
            f"A customer keeps up to {MAX_EXTRA_COLUMNS} of your own columns. Leave some out."
        )
    return filled
