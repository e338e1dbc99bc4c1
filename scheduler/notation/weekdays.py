"""Rules such as "Sundays, second and fourth Saturday" or "every Tuesday but the last"."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from .errors import NotationError
from .languages import read_in_any_language
from .text import is_nothing, plain, quoted

_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SHORT_NAMES = tuple(name[:3].title() for name in _NAMES)
WEEKDAY_WORDS = {
    word: weekday
    for weekday, name in enumerate(_NAMES)
    for word in (name, f"{name}s", name[:2], name[:3], f"{name[:3]}s")
} | {"thur": 3, "thurs": 3}

# A place in the month: which of that month's Mondays (say) a day is, and whether it is the last of them.
PlaceInMonth = tuple[int, bool]
Slots = frozenset[tuple[int, PlaceInMonth]]

_ORDINALS: dict[str, frozenset[PlaceInMonth]] = {
    "1st": frozenset({(1, False)}),
    "2nd": frozenset({(2, False)}),
    "3rd": frozenset({(3, False)}),
    "4th": frozenset({(4, False), (4, True)}),
    "5th": frozenset({(5, True)}),
    "last": frozenset({(4, True), (5, True)}),
}
_EVERY_PLACE = frozenset[PlaceInMonth]().union(*_ORDINALS.values())
_ORDINAL_WORDS = {
    word: _ORDINALS[words[0]]
    for words in map(
        str.split,
        ("1st first 1 i", "2nd second 2 ii", "3rd third 3 iii", "4th fourth 4 iv", "5th fifth 5", "last"),
    )
    for word in words
}

DAY = rf"\b(?:{'|'.join(WEEKDAY_WORDS)})\b"
_ORDINAL = rf"\b(?:{'|'.join(_ORDINAL_WORDS)})\b"
_ORDINAL_LIST = rf"{_ORDINAL}(?:[ ,&]+{_ORDINAL}){{0,5}}+"
_TERM = re.compile(rf"[ ,&]*(?:({_ORDINAL_LIST}) ?)?({DAY})(?: ?- ?({DAY}))?[ ,&]*")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bweekends?\b", "sat-sun"),
        (r"\bm ?- ?f\b", "mon-fri"),
        (r"\bm[/, -]?w[/, -]?f\b", "mon, wed, fri"),
        (r"\bt[/, -]?th?[/, -]?s\b", "tue, thu, sat"),
        (r"\bweekdays\b", "mon-fri"),
        (r"\b(?:daily|every ?days?|all days)\b", "mon-sun"),
        (r"\b(?:(?:of|in) (?:the|each|every) month|every|each|all|the|on|only|closed|off|from)\b|[.']", " "),
        (r"\band\b|[/+]", "&"),
        (r"\|", ";"),
        (r"\b(?:to|through|thru|till)\b", "-"),
        (r"\b(?:but not|except for|but|excluding|other than)\b", "except"),
        (r" +", " "),
        # "Sat (2nd & 4th)" and "Sat 2nd" put the ordinals last.
        (rf"({DAY}) ?\( ?({_ORDINAL_LIST}) ?\)", r"\2 \1"),
        (rf"({DAY}) ({_ORDINAL_LIST})(?! ?{DAY})", r"\2 \1"),
    )
]


@dataclass(frozen=True)
class WeekdayRules:
    slots: Slots = frozenset()

    def matches(self, day: date) -> bool:
        is_last = day.day + 7 > monthrange(day.year, day.month)[1]
        return (day.weekday(), ((day.day + 6) // 7, is_last)) in self.slots

    @property
    def whole_weekdays(self) -> tuple[int, ...]:
        """The weekdays that match in every week of a month, with 0 for Monday."""
        return tuple(day for day in range(7) if all((day, place) in self.slots for place in _EVERY_PLACE))

    @property
    def terms(self) -> list[str]:
        """Each rule on its own, such as "Sun" and "2nd Sat"."""
        return re.findall(r"\w[\w ]*", str(self))

    def __bool__(self) -> bool:
        return bool(self.slots)

    def __or__(self, other: "WeekdayRules") -> "WeekdayRules":
        return WeekdayRules(self.slots | other.slots)

    def __str__(self) -> str:
        return _written(self.slots)


@lru_cache(maxsize=4096)
def parse_weekday_rules(text: str, language: str | None = None) -> WeekdayRules:
    if is_nothing(plain(text)):
        return WeekdayRules()
    return read_in_any_language(text, lambda words: _read(words, text), language)


def read_whole_weekdays(words: str) -> tuple[int, ...]:
    """The weekdays that plain English names. None if it is not a rule, or holds one such as "2nd Sat"."""
    try:
        rules = _read(words, words)
    except NotationError:
        return ()
    return rules.whole_weekdays if len(rules.whole_weekdays) == len(_weekdays(rules.slots)) else ()


def some_weeks_of(words: str) -> tuple[int, int] | None:
    """For "1st and 3rd Monday" and the like: the weekday, and in how many weeks of a month it counts."""
    try:
        rules = _read(words, words)
    except NotationError:
        return None
    weekdays = _weekdays(rules.slots)
    if len(weekdays) > 1 or rules.whole_weekdays:
        return None
    return weekdays.pop(), len(_fewest_ordinals(frozenset(place for _, place in rules.slots))[0])


def _read(words: str, text: str) -> WeekdayRules:
    if re.search(r"\b(alternate|alternating|alt|every other|fortnightly)\b", words):
        raise NotationError(f"{quoted(text)} does not say which weeks. Name them, as in “2nd and 4th Sat”.")
    for pattern, replacement in _REWRITES:
        words = pattern.sub(replacement, words)
    try:
        rules = WeekdayRules(frozenset().union(*map(_clause, words.split(";"))))
    except NotationError:
        rules = WeekdayRules()
    if not rules:
        raise NotationError(
            f"{quoted(text)} is not a weekday rule. "
            "Write days as in “Mon, Thu”, “2nd and 4th Sat” or “Tue except last”."
        )
    return rules


def _clause(words: str) -> Slots:
    """Reads "A", "A except B" and "A except B, C", where C names other weekdays than A."""
    kept, has_exception, exception = words.partition("except")
    slots = _terms(kept)
    if not has_exception:
        return slots
    match = re.fullmatch(rf" ?({_ORDINAL}(?:[ ,&]+{_ORDINAL}){{0,5}}) ?(?:,(.*))?", exception)
    added = _terms(match[2] or "") if match else frozenset()
    if match and not _weekdays(added) & _weekdays(slots):
        return (slots - _on_only_weekday(kept.rpartition(",")[2], match[1])) | added
    removed = _terms(exception)
    if not removed or not _weekdays(removed) <= _weekdays(slots):
        raise NotationError
    return slots - removed


def _on_only_weekday(words: str, ordinals: str) -> Slots:
    weekdays = _weekdays(_terms(words))
    if len(weekdays) != 1:
        raise NotationError
    return frozenset((weekday, place) for weekday in weekdays for place in _places(ordinals))


def _terms(words: str) -> Slots:
    slots: set[tuple[int, PlaceInMonth]] = set()
    position, words = 0, words.strip(" ,&")
    while position < len(words):
        if not (match := _TERM.match(words, position)):
            raise NotationError
        first, last = WEEKDAY_WORDS[match[2]], WEEKDAY_WORDS[match[3] or match[2]]
        weekdays = [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        slots.update((weekday, place) for weekday in weekdays for place in _places(match[1]))
        position = match.end()
    return frozenset(slots)


def _places(ordinals: str | None) -> frozenset[PlaceInMonth]:
    if not ordinals:
        return _EVERY_PLACE
    return frozenset().union(*(_ORDINAL_WORDS[word] for word in re.findall(_ORDINAL, ordinals)))


def _weekdays(slots: Slots) -> set[int]:
    return {weekday for weekday, _ in slots}


@lru_cache(maxsize=4096)
def _written(slots: Slots) -> str:
    whole, numbered, excepted = [], [], []
    for weekday in sorted(_weekdays(slots)):
        name = SHORT_NAMES[weekday]
        places = frozenset(place for day, place in slots if day == weekday)
        if places == _EVERY_PLACE:
            whole.append(name)
        elif places == _EVERY_PLACE - _ORDINALS["last"]:
            excepted.append(f"{name} except last")
        else:
            ordinals, rest = _fewest_ordinals(places)
            numbered += [f"{ordinal} {name}" for ordinal in ordinals]
            excepted += [_FOURTH_WEEK[place].format(name) for place in rest]
    return "; ".join(filter(None, [", ".join(whole + numbered), *excepted]))


# The two places that no single ordinal names.
_FOURTH_WEEK = {(4, False): "4th {} except last", (4, True): "last {} except 5th"}


def _fewest_ordinals(places: frozenset[PlaceInMonth]) -> tuple[list[str], frozenset[PlaceInMonth]]:
    """The ordinals that cover the places, and the places left over."""
    ordinals, rest = [], places
    for ordinal, covered in _ORDINALS.items():
        if covered <= places and covered & rest:
            ordinals.append(ordinal)
            rest -= covered
    if "last" in ordinals:
        ordinals.remove("5th")  # a fifth is always the last
    return ordinals, rest
