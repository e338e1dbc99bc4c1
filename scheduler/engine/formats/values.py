"""Typed access to parsed JSON, in which every complaint names its field."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from enum import StrEnum
from functools import lru_cache
from typing import Any, NoReturn, TypeVar

from scheduler.engine.errors import ProblemError
from scheduler.engine.limits import MAX_TEXT_LENGTH
from scheduler.engine.times import Span

Json = dict[str, Any]
T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)

SURROGATE = re.compile("[\ud800-\udfff]")
TIME = re.compile("([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00")


@dataclass(slots=True)
class Value:
    raw: Any
    field: str = ""

    def refuse(self, wanted: str) -> NoReturn:
        raise ProblemError(f"{self.field or 'The problem'}: found {_describe(self.raw)}. Use {wanted}.")

    def record(self, required: Collection[str], optional: Collection[str] = ()) -> "Value":
        """Check that this is an object with all the required keys and no unknown one."""
        if not isinstance(self.raw, dict):
            self.refuse(f"an object with {', '.join(required or optional)}")
        for key in self.raw:
            if key not in required and key not in optional:
                self._refuse_key(key, [*required, *optional])
        for key in required:
            if key not in self.raw:
                raise ProblemError(f"{self._inner(key)}: it is missing. Add it.")
        return self

    def __getitem__(self, key: str) -> "Value":
        return Value(self.raw[key], self._inner(key))

    def optional(self, key: str, read: Callable[["Value"], T]) -> T | None:
        """Read a key that may be absent or null."""
        return None if self.raw.get(key) is None else read(self[key])

    def items(self) -> Iterator["Value"]:
        if not isinstance(self.raw, list | tuple):
            self.refuse("a list")
        return (Value(item, f"{self.field}[{index}]") for index, item in enumerate(self.raw))

    def by_date(self, read: Callable[["Value"], T]) -> dict[date, T]:
        if not isinstance(self.raw, dict):
            self.refuse("an object whose keys are dates")
        return {
            Value(key, self.field).day(): read(Value(item, f"{self.field}[{key}]"))
            for key, item in self.raw.items()
        }

    def pair(self, read: Callable[["Value"], T], wanted: str) -> tuple[T, T]:
        if not isinstance(self.raw, list | tuple) or len(self.raw) != 2:
            self.refuse(wanted)
        first, second = map(read, self.items())
        return first, second

    def text(self) -> str:
        if not isinstance(self.raw, str):
            self.refuse("text in double quotes")
        if len(self.raw) > MAX_TEXT_LENGTH or SURROGATE.search(self.raw):
            self.refuse(f"valid Unicode text of at most {MAX_TEXT_LENGTH:,} characters")
        return self.raw

    def number(self) -> float:
        if isinstance(self.raw, bool) or not isinstance(self.raw, int | float) or not abs(self.raw) < 1e18:
            self.refuse("a number of ordinary size, without quotes")
        return self.raw

    def whole(self) -> int:
        number = self.number()
        if number != int(number):
            self.refuse("a whole number")
        return int(number)

    def day(self) -> date:
        day = _parse_date(self.raw) if isinstance(self.raw, str) and len(self.raw) == 10 else None
        return day or self.refuse("a real date written as 2027-03-31")

    def days(self) -> frozenset[date]:
        return frozenset(map(Value.day, self.items()))

    def time(self) -> int:
        if not (isinstance(self.raw, str) and TIME.fullmatch(self.raw)):
            self.refuse('a time from "00:00" to "24:00", written as "09:30"')
        return 60 * int(self.raw[:-3]) + int(self.raw[-2:])

    def span(self) -> Span:
        return self.pair(Value.time, '[from, to], such as ["09:00", "17:30"]')

    def flag(self) -> bool:
        if not isinstance(self.raw, bool):
            self.refuse("true or false, without quotes")
        return self.raw

    def choice(self, options: type[Choice]) -> Choice:
        if self.raw not in list(options):
            self.refuse(f"one of {', '.join(options)}")
        return options(self.raw)

    def _inner(self, key: str) -> str:
        return f"{self.field}.{key}" if self.field else key

    def _refuse_key(self, key: object, known: list[str]) -> NoReturn:
        shown = ascii(str(key)[:40])[1:-1]
        similar = get_close_matches(shown, known, n=1)
        fix = f"Did you mean {similar[0]}?" if similar else f"Use only {', '.join(known)}."
        raise ProblemError(f"{self._inner(shown)}: there is no such key. {fix}")


@lru_cache(maxsize=4096)
def _parse_date(text: str) -> date | None:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return None
    return day if day.isoformat() == text else None


def _describe(raw: object) -> str:
    if isinstance(raw, dict):
        return "an object"
    if isinstance(raw, list | tuple):
        return f"a list of {len(raw):,}"
    shown = json.dumps(raw, default=str)
    return shown if len(shown) <= 40 else f"{shown[:40]}..."
