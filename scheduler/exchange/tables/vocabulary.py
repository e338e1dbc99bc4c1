"""The words that people head their columns with."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from scheduler.notation.frequency import without_unit

from .sheet import SheetRow

_LONGEST_HEADING = 100
_REMARK = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_WHOLE, _WITHOUT_REMARK, _WITHOUT_UNIT = range(3)  # the places in `spellings`


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    headings: Sequence[str]  # the surest first
    repeats: bool = False  # it may take several columns, such as "Address 1" and "Address 2"
    has_unit: bool = False  # its heading may name one, as "Visits per year" does


class Vocabulary:
    """Fields in the order in which they claim a heading that several of them know.

    `sheet_name_holds` gives the field that sheets of those names differ by. With it, all can be read at once.
    """

    def __init__(
        self,
        fields: Sequence[Field],
        required: Sequence[str],
        sheet_name_holds: Callable[[list[str]], str] | None = None,
    ) -> None:
        self.fields = {field.key: field for field in fields}
        self.required = required
        self.sheet_name_holds = sheet_name_holds
        self._ranks = {
            field.key: {letters(heading): rank for rank, heading in reversed(list(enumerate(field.headings)))}
            for field in fields
        }
        self._known = set[str]().union(*self._ranks.values())
        self._known_with_unit = {
            word for field in fields if field.has_unit for word in self._ranks[field.key]
        }

    def is_heading(self, text: str) -> bool:
        whole, without_remark, unitless = spellings(text)
        return whole in self._known or without_remark in self._known or unitless in self._known_with_unit

    def knows_whole(self, heading: str) -> bool:
        """Remark and all, as in "Closed (dates)"."""
        return spellings(heading)[_WHOLE] in self._known

    def knows(self, key: str, heading: str) -> bool:
        return self._doubt(self.fields[key], heading) is not None

    def mapping(self, headings: SheetRow) -> dict[int, str]:
        """The field of each column. Columns with an equal claim all get it, so that the clash is reported."""
        free, mapping = dict(headings), {}
        for field in self.fields.values():
            doubts = {n: doubt for n, text in free.items() if (doubt := self._doubt(field, text)) is not None}
            least = min(doubts.values(), default=None)
            for column in (column for column, doubt in doubts.items() if doubt == least):
                mapping[column] = field.key
                del free[column]
        return dict(sorted(mapping.items()))

    def _doubt(self, field: Field, heading: str) -> tuple[int, int] | None:
        """The heading's rank among the field's, and how much of it had to be left out to find it."""
        ranks, words = self._ranks[field.key], spellings(heading)
        if words[_WHOLE] in self._known and words[_WHOLE] not in ranks and not field.repeats:
            return None
        kept = words if field.has_unit else words[:_WITHOUT_UNIT]
        stems = [word.rstrip("0123456789") for word in kept] if field.repeats else kept
        if words[_WHOLE] in self._known:  # "Closed (dates)" is not "Closed"
            stems = stems[:_WITHOUT_REMARK]
        return min(((ranks[word], place) for place, word in enumerate(stems) if word in ranks), default=None)


@lru_cache(maxsize=4096)
def spellings(heading: str) -> tuple[str, str, str]:
    """The heading as it stands, then without a remark such as "(A/B/C)", then without a unit as well."""
    if len(heading) > _LONGEST_HEADING:
        return "", "", ""
    plain = _REMARK.sub("", heading)
    return letters(heading), letters(plain), letters(without_unit(plain))


def letters(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.replace("#", "no")).casefold()))
