"""Tidying that every notation shares."""

import re
import unicodedata

from .errors import NotationError

MAX_NOTATION_LENGTH = 20_000

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_ACCENTS = re.compile("[\u0300-\u036f]")
_NOTHING = {"", "nil", "none", "no", "na", "n/a", "n.a", "null", "never", "not applicable", "nothing"}


def tidy(text: str) -> str:
    """The text on one line, without stray spaces or invisible characters."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def tidy_lines(text: str) -> str:
    """Like `tidy`, but line breaks stay, since they part the items of a list."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    return "\n".join(filter(None, map(tidy, text.splitlines())))


def is_nothing(text: str) -> bool:
    """Whether the text is one of the ways people write "none": Nil, N/A, a dash and so on."""
    return text.casefold().strip(" .-–—") in _NOTHING


def plain(text: str) -> str:
    """The text as the parsers see it: lower case, ordinary digits and dashes, lines parted by semicolons."""
    if len(text) > MAX_NOTATION_LENGTH:
        raise NotationError(f"{quoted(text)} is too long. Keep it under {MAX_NOTATION_LENGTH:,} characters.")
    lines = tidy_lines(unicodedata.normalize("NFKC", text))
    return _DASHES.sub("-", lines.replace("\n", "; ")).casefold()


def quoted(text: str) -> str:
    """The text as a message shows it."""
    shown = tidy(text[:200])
    return f"“{shown}”" if len(shown) <= 60 else f"“{shown[:59]}…”"


def folded(text: str) -> str:
    """Codes and names that differ only in letter case, of any alphabet, or in stray spaces fold alike."""
    if text.isascii() and text.isprintable():
        return " ".join(text.lower().split())
    return tidy(tidy(text).casefold())


def unaccented(text: str) -> str:
    return text if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFD", text))


def searchable(text: str) -> str:
    """The text as a search compares it, so that "koln" finds "Köln"."""
    return unaccented(folded(text)).replace("ı", "i")
