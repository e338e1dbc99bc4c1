"""Which class and which executive a name in a file means."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from scheduler.models import CustomerClass, Executive
from scheduler.notation.text import folded, searchable

Named = TypeVar("Named", CustomerClass, Executive)
NEW = "new"  # in place of an id: add a class or an executive of that name


@dataclass
class OpenName:
    """A name that fits no row, or several."""

    text: str
    is_ambiguous: bool
    suggested: str  # an id, `NEW`, or nothing
    rows: int = 0


@dataclass
class Names(Generic[Named]):
    """`ways` are the names that a row goes by, the surest first. `meant` holds the user's own choices."""

    known: Sequence[Named]
    ways: Iterable[Callable[[Named], str]]
    longest: int  # a new one's name
    meant: dict[str, Named] = field(default_factory=dict)
    open: dict[str, OpenName] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._rows: dict[str, list[Named]] = {}
        for way in self.ways:
            rows = defaultdict(list)
            for row in self.known:
                rows[folded(way(row))].append(row)
            self._rows = dict(rows) | self._rows
        self._sure: dict[str, Named] = {}  # as spelled, for speed
        self._by_words: dict[tuple[str, ...], list[Named]] = defaultdict(list)
        for row in self.known:
            self._by_words[_words(row.name)].append(row)

    def choose(self, ids: Mapping[str, str]) -> None:
        by_id = {str(row.pk): row for row in self.known}
        self.meant |= {folded(text): by_id[pk] for text, pk in ids.items() if pk in by_id}

    def add(self, choices: Mapping[str, str], make: Callable[[str], Named]) -> None:
        """Makes an unsaved row for each name that is to be new."""
        for text, choice in choices.items():
            if choice == NEW and 0 < len(text) <= self.longest and folded(text) not in self.meant:
                self.meant[folded(text)] = make(text)

    @property
    def has_ambiguous(self) -> bool:
        return any(name.is_ambiguous for name in self.open.values())

    def knows(self, text: str) -> bool:
        return folded(text) in self._rows or folded(text) in self.meant

    def find(self, text: str, current: Named | None = None) -> Named | None:
        if text in self._sure:
            return self._sure[text]
        key = folded(text)
        fits = self._rows.get(key, [])
        if len(fits) == 1:
            return self._sure.setdefault(text, fits[0])
        if current in fits:
            return current
        if len(exact := [row for row in fits if row.name == text]) == 1:  # older data may hold both É and é
            return exact[0]
        if key not in self.meant:
            if key not in self.open:
                self.open[key] = OpenName(text, bool(fits), "" if fits else self._suggested(text))
            self.open[key].rows += 1
        return self.meant.get(key)

    def _suggested(self, text: str) -> str:
        """ "Rao, Asha" is Asha Rao. A near spelling is not enough: "East rep" is near to "West rep"."""
        alike = self._by_words.get(_words(text), [])
        return str(alike[0].pk) if len(alike) == 1 else NEW if len(text) <= self.longest else ""

    def surest_name(self, row: Named) -> str:
        """The shortest name that means this row alone, where it has one."""
        return next((name for name in (row.name, str(row)) if self._rows[folded(name)] == [row]), str(row))


def _words(name: str) -> tuple[str, ...]:
    return tuple(sorted(re.findall(r"\w+|\++|-$", searchable(name))))


def class_names(classes: Iterable[CustomerClass]) -> Names[CustomerClass]:
    longest = CustomerClass._meta.get_field("name").max_length or 0
    return Names(list(classes), [lambda row: row.name, lambda row: f"Class {row.name}"], longest)


def executive_names(executives: Iterable[Executive]) -> Names[Executive]:
    longest = Executive._meta.get_field("name").max_length or 0
    return Names(list(executives), [lambda row: row.name, str, lambda row: row.region], longest)
