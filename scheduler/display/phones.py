"""A customer's phone cell as numbers to tap. A cell often holds several, with remarks."""

import re
import unicodedata
from typing import NamedTuple

_SHORTEST_NUMBER = 5
# A slash may be part of one number, as in 030/123456. It parts two only if both are this long.
_WHOLE_NUMBER = 7
_BETWEEN_NUMBERS = re.compile(r"[,;|\n]|\s(?:or|and|&)\s")
_NUMBER = re.compile(r"\+?[\d(][\d\s().\-–/]*")


class Phone(NamedTuple):
    text: str
    link: str | None


def phones_in(cell: str) -> list[Phone]:
    parts = (part.strip() for each in _BETWEEN_NUMBERS.split(cell) for part in _apart_at_slashes(each))
    return [Phone(part, _link(part)) for part in parts if part]


def _apart_at_slashes(text: str) -> list[str]:
    parts = text.split("/")
    return parts if all(len(_digits(part)) >= _WHOLE_NUMBER for part in parts) else [text]


def _link(text: str) -> str | None:
    for number in _NUMBER.findall(text):
        prefix = "+" if "+" in text[: text.index(number) + 1] else ""
        # In +44 (0)20 7946 0000 the zero is dialled only from within the country.
        digits = _digits(number.replace("(0)", "") if prefix else number)
        if len(digits) >= _SHORTEST_NUMBER:
            return f"tel:{prefix}{digits}"
    return None


def _digits(text: str) -> str:
    return "".join(str(unicodedata.decimal(each)) for each in text if each.isdecimal())
