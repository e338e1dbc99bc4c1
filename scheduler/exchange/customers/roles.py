"""Settles what each column holds, from its values as well as its heading. What the user chose stays."""

import re
from collections.abc import Iterable
from functools import partial

from scheduler.exchange import customer_cells as cells
from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.tables import Answers, Question, Table
from scheduler.exchange.tables.vocabulary import letters, spellings
from scheduler.notation import parse_hours
from scheduler.notation.text import quoted

from . import day_columns
from .code_column import is_serial_number, settle_code
from .heading_words import LOOSE, words
from .headings import OWN_MARK, UNSAID_WEEKDAYS, VOCABULARY, remark_in
from .samples import BARE_NUMBER, Samples, reads

DAY_ANSWERS = {
    "visit": ("standing_days", "The days on which they are visited"),
    "open": ("open_days", "The days on which they are open"),
    "closed": ("closed_weekdays", "The days on which they are closed"),
    "other": ("", "Something else, which plans ignore"),
}
_DAY_FIELDS = {"standing_days", "open_days", "closed_weekdays"}
_LOOSE: dict[str, list[str]] = {}
for _headings, _keys in LOOSE.items():
    for _heading in words(_headings):
        _LOOSE.setdefault(letters(_heading), []).extend(_keys.split())
# Two columns with one of these headings are a fault. Of two "Phone" columns, the first will do.
_NEVER_GUESSED = {
    "code",
    "name",
    "class",
    "executive",
    "frequency",
    "latitude",
    "longitude",
    "location",
    "active",
}
_ANOTHER_THING = re.compile(
    r"(?i)\b(old|former|previous|prev|prior|last (year|month|week|quarter)|done|made|actual|achieved|"
    r"completed|ytd|mtd|alt|bisher|vorjahr|ist|ancien(ne)?|anterior|antigo|r[eé]alis[eé]e?s?|realizadas)\b"
)
_PLAIN_REMARK = re.compile(
    r"(?i)required|optional|mandatory|degrees?|deg|decimal|°|\w+( ?[/,|.-] ?\w+)+|e\.?g\b.*|"
)


class Roles:
    """Changes the table's mapping, and adds its questions and notes."""

    def __init__(self, table: Table, answers: Answers) -> None:
        self.table, self.replies, self.samples = table, answers.replies, Samples(table)
        self.free = set(table.columns) - set(answers.mapping or {})
        self._set_aside()
        self.codes_from_names = settle_code(table, self.samples, self.free, self.replies)
        self.weekdays: dict[int, int] = {}  # of the columns that are headed by one
        self._find_weekday_columns()
        self._find_week_columns()
        for column in sorted(self.free - self.weekdays.keys()):
            self._go_by_values(column)
        self._settle_weekdays()
        self._drop_lone_parts()
        self._note_doubts()

    def keep_the_rest(self) -> None:
        """Every other column with a heading and a value is the company's own, within the limits."""
        room = cells.MAX_EXTRA_COLUMNS - len(self.table.columns_of(EXTRA))
        marked = [column for column in self.table.columns if self._heading(column).endswith(OWN_MARK)]
        for column in sorted((self.free | set(marked) - self.chosen) - self.table.mapping.keys()):
            heading = self._heading(column)
            if not heading or is_serial_number(heading):
                continue
            longest = max(len(row.get(column, "")) for row in [{}, *self.table.rows.values()])
            if (
                longest > cells.MAX_EXTRA_TEXT
                or len(heading.removesuffix(OWN_MARK)) > cells.MAX_EXTRA_HEADING
            ):
                limit = f"{cells.MAX_EXTRA_TEXT} characters a cell and {cells.MAX_EXTRA_HEADING} a heading"
                self.table.notes.append(f"Column {self._name(column)} is past the limit of {limit}.")
            elif (room := room - 1) >= 0:
                self.table.mapping[column] = EXTRA
        if room < 0:
            self.table.notes.append(f"Up to {cells.MAX_EXTRA_COLUMNS} of your own columns are kept.")

    def _heading(self, column: int) -> str:
        return self.table.headings.get(column, "")

    def _name(self, column: int) -> str:
        return self.table.column_name(column)

    def _is_open(self, column: int) -> bool:
        return column in self.free and column not in self.table.mapping

    def _is_missing(self, key: str, column: int) -> bool:
        """From the sheets that have this column."""
        taken = set(self.table.columns_of(key))
        return not any(column in own and own & taken for own in self.table.columns_by_sheet)

    def _set_aside(self) -> None:
        """Columns whose headings only seem to name a field: "Visits (done)", or a second "Phone"."""
        table, self.chosen = self.table, set(self.table.columns) - self.free
        aside = set()
        for column in sorted(self.free):
            heading, key = self._heading(column), table.mapping.get(column, "")
            is_other = _ANOTHER_THING.search(remark_in(heading)) and not VOCABULARY.knows_whole(heading)
            if heading.endswith(OWN_MARK) or is_other:
                aside.add(column)
                if heading.endswith(OWN_MARK):
                    self.free.remove(column)
            elif key and key not in _NEVER_GUESSED and not VOCABULARY.fields[key].repeats:
                del table.mapping[column]
                if self._is_missing(key, column):
                    table.mapping[column] = key
        lost = {table.mapping.pop(column) for column in aside if column in table.mapping}
        rest = {n: self._heading(n) for n in sorted(self.free - aside) if self._is_open(n)}
        table.mapping |= {
            n: key for n, key in VOCABULARY.mapping(rest).items() if key in lost and self._is_missing(key, n)
        }
        self.aside = aside

    def _find_weekday_columns(self) -> None:
        headings = {n: text for n, text in self.table.headings.items() if not text.endswith(OWN_MARK)}
        for rest, days in day_columns.weekday_groups(headings).items():
            columns = [column for column in days if self._is_open(column)]
            key = self._held_by_weekdays(rest, columns, len(set(days.values()))) if columns else None
            if key:
                self.table.mapping |= dict.fromkeys(columns, key)
            held = {*_DAY_FIELDS, "hours", UNSAID_WEEKDAYS}
            self.weekdays |= {n: day for n, day in days.items() if self.table.mapping.get(n) in held}

    def _held_by_weekdays(self, rest: str, columns: list[int], days: int) -> str | None:
        texts = {text for column in columns for text in self.samples.of(column)}
        meaning = day_columns.meaning_of(rest)
        is_tick = partial(reads, partial(day_columns.ticked_day, weekday=0, key=UNSAID_WEEKDAYS))
        others = [text for text in texts if not is_tick(text)]
        # "Open Sat" and "Open Sun" say nothing of the other days.
        is_week = days >= 5 or (days >= 2 and meaning != "open_days") or meaning == "closed_weekdays"
        if not texts or not is_week:
            return None
        if days >= 5 and meaning != "closed_weekdays" and _are_most(others, partial(reads, parse_hours)):
            return "hours"
        if len(others) > len(texts) // 2:
            return None
        if day_columns.says_closed(texts):
            return "closed_weekdays"
        return meaning or (
            UNSAID_WEEKDAYS if not rest or VOCABULARY.is_heading(rest) or rest in _LOOSE else None
        )

    def _find_week_columns(self) -> None:
        headings = {n: text for n, text in self.table.headings.items() if self._is_open(n)}
        for rest, columns in day_columns.week_groups(headings).items():
            texts = [text for column in columns for text in self.samples.of(column)]
            is_said = VOCABULARY.knows("frequency", rest) or day_columns.meaning_of(rest) == "standing_days"
            if (rest and not is_said) or not _are_most(texts, partial(reads, day_columns.week_visits)):
                continue
            if not self._is_missing("frequency", columns[0]) or self.table.columns_of("week_visits"):
                continue
            question = Question(
                f"weeks-{columns[0]}",
                f"What do columns {self._span(columns)} hold?",
                {"visits": "Each week's visits, which add up to a month's", "other": DAY_ANSWERS["other"][1]},
            )
            if self.table.ask(question, self.replies, assumed="visits" if is_said else "") == "visits":
                self.table.mapping |= dict.fromkeys(columns, "week_visits")
                self.table.notes.append(f"Columns {self._span(columns)} are added up to visits a month.")

    def _span(self, columns: list[int]) -> str:
        return " to ".join(map(self._name, dict.fromkeys((columns[0], columns[-1]))))

    def _go_by_values(self, column: int) -> None:
        mapping, fit, heading = self.table.mapping, partial(self.samples.fit, column), self._heading(column)
        key = mapping.get(column)
        if key in ("closed_weekdays", "closed_dates"):
            other = "closed_dates" if key == "closed_weekdays" else "closed_weekdays"
            if not fit(key) and fit(other):
                mapping[column] = other
        elif letters(heading) in ("location", "standort", "ubicacion", "localizacao") and fit("location"):
            if self._is_missing("location", column):
                mapping[column] = "location"
        elif key is None and column not in self.aside:
            loose = (key for spelling in spellings(heading) for key in _LOOSE.get(spelling, ()))
            for found in (*loose, *self._unmistakable(column)):
                is_free = self._is_missing(found, column) or (found in ("hours", UNSAID_WEEKDAYS) and heading)
                if is_free and fit(found):
                    mapping[column] = found
                    if found != UNSAID_WEEKDAYS:
                        label = quoted(VOCABULARY.fields[found].label)
                        self.table.notes.append(
                            f"Column {self._name(column)} is read as {label}, by its values."
                        )
                    return

    def _unmistakable(self, column: int) -> Iterable[str]:
        """The fields whose values are known whatever the heading."""
        heading = self._heading(column)
        if day_columns.meaning_of(heading):
            yield UNSAID_WEEKDAYS
        if not VOCABULARY.is_heading(heading) and not re.search(
            r"(?i)block|wing|building|zone|week|shift", heading
        ):
            yield "class"
        is_of_visits = day_columns.meaning_of(heading) == "standing_days"
        if is_of_visits and not self.samples.mostly(column, BARE_NUMBER.fullmatch):
            yield "frequency"

    def _settle_weekdays(self) -> None:
        mapping = self.table.mapping
        for column in sorted(self.free - self.weekdays.keys()):
            heading, key = self._heading(column), mapping.get(column)
            if key == UNSAID_WEEKDAYS:
                mapping[column] = day_columns.meaning_of(heading) or key
            elif key in _DAY_FIELDS and day_columns.meaning_of(remark_in(heading)) not in (None, key):
                mapping[column] = UNSAID_WEEKDAYS
        unsaid = self.table.columns_of(UNSAID_WEEKDAYS)
        ticks = [column for column in unsaid if column in self.weekdays]
        for columns in filter(None, [ticks, *([column] for column in unsaid if column not in ticks)]):
            self._ask_about_weekdays(columns)

    def _ask_about_weekdays(self, columns: list[int]) -> None:
        texts = [text for column in columns for text in self.samples.of(column)]
        if columns[0] in self.weekdays:
            text = f"Columns {self._span(columns)} tick weekdays."
        else:
            text = f"Column {self._span(columns)} holds weekdays, such as {quoted(''.join(texts[:1]))}."
        question = Question(
            f"days-{columns[0]}",
            f"{text} Which days are they?",
            {name: label for name, (_, label) in DAY_ANSWERS.items()},
        )
        if answer := self.table.ask(question, self.replies) if texts else "other":
            self.table.assign(dict.fromkeys(columns, DAY_ANSWERS[answer][0]))

    def _drop_lone_parts(self) -> None:
        """A part with no whole to belong to is the company's own column. A town alone is an area."""
        keys = set(self.table.mapping.values())
        has_address = "address" in keys or {"postcode", "town"} <= keys
        is_lone = {
            **dict.fromkeys(("postcode", "state", "country"), not has_address),
            **dict.fromkeys(("opens", "closes"), not {"opens", "closes"} <= keys),
            "town": not has_address and "area" in keys,
            "house_number": "address" not in keys,
            "first_name": "name" in keys or "last_name" not in keys,
            "last_name": "name" in keys,
            "standing_week": not keys & {"standing_days", "frequency"},
            "inactive": "active" in keys,
        }
        for column in self.free & self.table.mapping.keys():
            if is_lone.get(self.table.mapping[column]):
                del self.table.mapping[column]
                self.table.notes[:] = [note for note in self.table.notes if self._name(column) not in note]

    def _note_doubts(self) -> None:
        table = self.table
        for column in sorted(self.free - self.aside):
            heading, key = self._heading(column), table.mapping.get(column)
            if key:
                self._note_remark(column, key)
            elif rival := next(
                (
                    key
                    for key in ("class", "executive", "frequency", "address")
                    if VOCABULARY.knows(key, heading) and table.columns_of(key)
                ),
                None,
            ):
                label, read = VOCABULARY.fields[rival].label, self._name(table.columns_of(rival)[0])
                table.notes.append(
                    f"{quoted(label)} is read from column {read}, not from {self._name(column)}."
                )
            elif self.samples.fit(column, "weekdays") and f"days-{column}" not in self.replies:
                table.notes.append(
                    f"Column {self._name(column)} holds weekdays, which plans ignore. "
                    "If they are visit, open or closed days, say so over the column."
                )

    def _note_remark(self, column: int, key: str) -> None:
        heading, field = self._heading(column), VOCABULARY.fields[key]
        remark = remark_in(heading)
        is_understood = field.has_unit or VOCABULARY.knows_whole(heading) or column in self.weekdays
        is_understood |= key == UNSAID_WEEKDAYS or (
            key in _DAY_FIELDS and bool(day_columns.meaning_of(remark))
        )
        if not is_understood and not _PLAIN_REMARK.fullmatch(remark):
            self.table.notes.append(
                f"Column {self._name(column)} is read as {quoted(field.label)}, "
                f"whatever {quoted(remark)} means."
            )


def _are_most(texts: list[str], holds: "partial[bool]") -> bool:
    return sum(map(holds, texts)) > len(texts) / 2
