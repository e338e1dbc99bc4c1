"""The words that people head their columns with."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .sheet import Row

_LONGEST_HEADING = 100
_REMARK = re.compile(r"\([^)]*\)|\[[^\]]*\]")


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    headings: Sequence[str]  # the surest first
    repeats: bool = False  # it may take several columns, such as "Address 1" and "Address 2"


class Vocabulary:
    """Fields in the order in which they claim a heading that several of them know."""

    def __init__(self, fields: Sequence[Field], required: Sequence[str], sheet_name_holds: str = "") -> None:
        self.fields = {field.key: field for field in fields}
        self.required = required
        self.sheet_name_holds = (
            sheet_name_holds  # the field that may differ by sheet; if set, all can be read at once
        )
        self._ranks = {
            field.key: {
                _letters(heading): rank for rank, heading in reversed(list(enumerate(field.headings)))
            }
            for field in fields
        }

    def is_heading(self, text: str) -> bool:
        spellings = _spellings(text)
        return any(spelling in ranks for ranks in self._ranks.values() for spelling in spellings)

    def mapping(self, headings: Row) -> dict[int, str]:
        """The field of each column. Columns with an equal claim all get it, so that the clash is reported."""
        free = {column: _spellings(text) for column, text in headings.items()}
        mapping: dict[int, str] = {}
        for field in self.fields.values():
            for column in self._claim(field, free):
                mapping[column] = field.key
                del free[column]
        return dict(sorted(mapping.items()))

    def _claim(self, field: Field, free: Mapping[int, Sequence[str]]) -> list[int]:
        ranks, claims = self._ranks[field.key], {}
        for column, spellings in free.items():
            words = [word.rstrip("0123456789") for word in spellings] if field.repeats else spellings
            if known := [(ranks[word], doubt) for doubt, word in enumerate(words) if word in ranks]:
                claims[column] = min(known)
        best = min(claims.values(), default=None)
        return [column for column, claim in claims.items() if claim == best]


def _spellings(heading: str) -> list[str]:
    """The heading as it stands, then without a remark such as "(A/B/C)"."""
    if len(heading) > _LONGEST_HEADING:
        return []
    return [_letters(heading), _letters(_REMARK.sub("", heading))]


def _letters(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.replace("#", "no")).casefold()))
