"""Columns that are not read as their headings suggest, and the notes that say so."""

import re

from scheduler.exchange.customers.day_columns import meaning_of
from scheduler.exchange.customers.headings import OWN_MARK, UNSAID_WEEKDAYS, VOCABULARY, remark_in
from scheduler.notation.text import quoted

from .state import AXES, DAY_FIELDS, Roles

ANOTHER_THING = re.compile(
    r"(?i)\b(old|former|previous|prev|prior|last (year|month|week|quarter)|done|made|actual|achieved|"
    r"completed|ytd|mtd|alt|bisher|vorjahr|ist|ancien(ne)?|anterior|antigo|r[eé]alis[eé]e?s?|realizadas)\b"
)
# Two columns with one of these headings are a fault. Of two "Phone" columns, the first will do.
_NEVER_GUESSED = {"code", "name", "class", "executive", "frequency", "location", "active", *AXES}
_RIVALLED = ("class", "executive", "frequency", "address")
_PLAIN_REMARK = re.compile(
    r"(?i)required|optional|mandatory|degrees?|deg|decimal|°|\w+( ?[/,|.-] ?\w+)+|e\.?g\b.*|"
)
_UNITS_READ = {
    "frequency": re.compile(".*"),  # one that is not understood gets a question
    "minutes": re.compile(r"(?i)(in |en |em )?(min|h|std|stunden).*"),
    **dict.fromkeys(("leeway", "max_shift"), re.compile(r"(?i)(in )?days?")),
}


def set_aside(roles: Roles) -> None:
    """Columns whose headings only seem to name a field: "Visits (done)", or a second "Phone"."""
    table = roles.table
    for column in sorted(roles.free):
        heading, key = roles.heading(column), table.mapping.get(column, "")
        if heading.endswith(OWN_MARK):
            roles.aside.add(column)
            roles.free.remove(column)
        elif ANOTHER_THING.search(remark_in(heading)) and not VOCABULARY.knows_whole(heading):
            roles.aside.add(column)
        elif key and key not in _NEVER_GUESSED and not VOCABULARY.fields[key].repeats:
            del table.mapping[column]
            if roles.is_missing(key, column):
                table.mapping[column] = key
    lost = {table.mapping.pop(column) for column in roles.aside if column in table.mapping}
    rest = VOCABULARY.mapping(
        {n: roles.heading(n) for n in sorted(roles.free - roles.aside) if roles.is_open(n)}
    )
    table.mapping |= {n: key for n, key in rest.items() if key in lost and roles.is_missing(key, n)}


def drop_lone_parts(roles: Roles) -> None:
    """A part with no whole to belong to is the company's own column. A town alone is an area."""
    table, keys = roles.table, set(roles.table.mapping.values())
    has_address = "address" in keys or {"postcode", "town"} <= keys
    is_lone = {
        **dict.fromkeys(("postcode", "state", "country"), not has_address),
        **{
            key: not set(pair) <= keys
            for pair in (("opens", "closes"), ("closed_from", "closed_until"))
            for key in pair
        },
        "town": not has_address and "area" in keys,
        "house_number": "address" not in keys,
        "first_name": "name" in keys or "last_name" not in keys,
        "last_name": "name" in keys,
        "standing_week": not keys & {"standing_days", "frequency"},
        "inactive": "active" in keys,
        "frequency_unit": "frequency" not in keys,
    }
    for column in roles.free & table.mapping.keys():
        key = table.mapping[column]
        # A lone "Latitude" is a fault, but a lone "X" is just a column.
        is_lone_axis = (
            key in AXES and not keys >= set(AXES) and not VOCABULARY.knows(key, roles.heading(column))
        )
        if is_lone.get(key) or is_lone_axis:
            del table.mapping[column]
            table.notes[:] = [note for note in table.notes if roles.name(column) not in note]


def note_doubts(roles: Roles) -> None:
    table = roles.table
    for column in sorted(roles.free - roles.aside):
        heading, name = roles.heading(column), roles.name(column)
        rivals = [key for key in _RIVALLED if VOCABULARY.knows(key, heading) and table.columns_of(key)]
        if key := table.mapping.get(column):
            if not _is_remark_understood(roles, column, key):
                label, remark = quoted(VOCABULARY.fields[key].label), quoted(remark_in(heading))
                table.notes.append(f"Column {name} is read as {label}, whatever {remark} means.")
        elif rivals:
            label, read = VOCABULARY.fields[rivals[0]].label, roles.name(table.columns_of(rivals[0])[0])
            table.notes.append(f"{quoted(label)} is read from column {read}, not from {name}.")
        elif roles.samples.fit(column, "weekdays") and f"days-{column}" not in roles.replies:
            table.notes.append(
                f"Column {name} holds weekdays, which plans ignore. "
                "If they are visit, open or closed days, say so over the column."
            )


def _is_remark_understood(roles: Roles, column: int, key: str) -> bool:
    heading = roles.heading(column)
    remark = remark_in(heading)
    if VOCABULARY.knows_whole(heading) or column in roles.weekdays or key == UNSAID_WEEKDAYS:
        return True
    is_unit = key in _UNITS_READ and _UNITS_READ[key].fullmatch(remark)
    return bool(is_unit or (key in DAY_FIELDS and meaning_of(remark)) or _PLAIN_REMARK.fullmatch(remark))
