"""Which class and which executive a name in a file means."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from scheduler.models import CustomerClass, Executive
from scheduler.notation.text import tidy

Named = TypeVar("Named", CustomerClass, Executive)
NEW = "new"  # in place of an id: add an executive of that name


@dataclass
class OpenName:
    """A name that fits no row, or several."""

    text: str
    is_ambiguous: bool
    rows: int = 0


@dataclass
class Names(Generic[Named]):
    """`ways` are the names that a row goes by, the surest first. `meant` holds the user's own choices."""

    known: Sequence[Named]
    ways: Iterable[Callable[[Named], str]]
    meant: dict[str, Named] = field(default_factory=dict)
    open: dict[str, OpenName] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._rows: dict[str, list[Named]] = {}
        for way in self.ways:
            rows = defaultdict(list)
            for row in self.known:
                rows[name_key(way(row))].append(row)
            self._rows = rows | self._rows

    def choose(self, ids: Mapping[str, str]) -> None:
        by_id = {str(row.pk): row for row in self.known}
        self.meant |= {name_key(text): by_id[pk] for text, pk in ids.items() if pk in by_id}

    def find(self, text: str, current: Named | None = None) -> Named | None:
        key = name_key(text)
        fits = self._rows.get(key, [])
        if current in fits:
            return current
        if len(fits) == 1:
            return fits[0]
        if key not in self.meant:
            self.open.setdefault(key, OpenName(text, is_ambiguous=bool(fits))).rows += 1
        return self.meant.get(key)

    def surest_name(self, row: Named) -> str:
        """The shortest name that means this row alone, where it has one."""
        return next((name for name in (row.name, str(row)) if self._rows[name_key(name)] == [row]), str(row))


def name_key(text: str) -> str:
    return tidy(text).casefold()


def class_names(classes: Iterable[CustomerClass]) -> Names[CustomerClass]:
    return Names(list(classes), [lambda row: row.name, lambda row: f"Class {row.name}"])


def executive_names(executives: Iterable[Executive]) -> Names[Executive]:
    return Names(list(executives), [lambda row: row.name, str, lambda row: row.region])
