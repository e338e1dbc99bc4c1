"""Columns of weekdays, and of a month's weeks: what their ticks and names mean."""

from collections.abc import Callable
from functools import partial

from scheduler.exchange.customers import day_columns
from scheduler.exchange.customers.day_columns import meaning_of
from scheduler.exchange.customers.headings import OWN_MARK, UNSAID_WEEKDAYS, VOCABULARY, remark_in
from scheduler.exchange.customers.samples import reads
from scheduler.exchange.tables import Question
from scheduler.notation import parse_hours
from scheduler.notation.text import quoted

from .state import DAY_FIELDS, Roles

_IGNORED = "Something else, which plans ignore"
_DAY_ANSWERS = {
    "visit": ("standing_days", "The days on which they are visited"),
    "open": ("open_days", "The days on which they are open"),
    "closed": ("closed_weekdays", "The days on which they are closed"),
    "other": ("", _IGNORED),
}


def find_weekday_columns(roles: Roles) -> None:
    table, held = roles.table, {*DAY_FIELDS, "hours", UNSAID_WEEKDAYS}
    headings = {n: text for n, text in table.headings.items() if not text.endswith(OWN_MARK)}
    for rest, days in day_columns.weekday_groups(headings).items():
        columns = [column for column in days if roles.is_open(column)]
        texts = {text for column in columns for text in roles.samples.of(column)}
        if texts and (key := _held_by_weekdays(meaning_of(rest), texts, len(set(days.values())))):
            table.mapping |= dict.fromkeys(columns, key)
        roles.weekdays |= {n: day for n, day in days.items() if table.mapping.get(n) in held}


def _held_by_weekdays(meaning: str | None, texts: set[str], days: int) -> str | None:
    is_tick = partial(reads, partial(day_columns.ticked_day, weekday=0, key=UNSAID_WEEKDAYS))
    others = [text for text in texts if not is_tick(text)]
    # "Open Sat" and "Open Sun" say nothing of the other days.
    if not (days >= 5 or (days >= 2 and meaning != "open_days") or meaning == "closed_weekdays"):
        return None
    if days >= 5 and meaning != "closed_weekdays" and _are_most(others, partial(reads, parse_hours)):
        return "hours"
    if len(others) > len(texts) // 2:
        return None
    return "closed_weekdays" if day_columns.says_closed(texts) else meaning or UNSAID_WEEKDAYS


def find_week_columns(roles: Roles) -> None:
    table = roles.table  # "Visits week 1" may have passed for the visits themselves
    headings = {
        n: roles.heading(n) for n in sorted(roles.free) if table.mapping.get(n) in (None, "frequency")
    }
    for rest, columns in day_columns.week_groups(headings).items():
        texts = [text for column in columns for text in roles.samples.of(column)]
        is_said = VOCABULARY.knows("frequency", rest) or meaning_of(rest) == "standing_days"
        has_other = set(table.columns_of("frequency")) - set(columns) or table.columns_of("week_visits")
        if (
            (is_said or not rest)
            and not has_other
            and _are_most(texts, partial(reads, day_columns.week_visits))
        ):
            ask_about_weeks(roles, columns, is_said)


def ask_about_weeks(roles: Roles, columns: list[int], is_said: bool) -> None:
    table, span = roles.table, roles.span(columns)
    options = {"visits": "Each week's visits, which add up to a month's", "other": _IGNORED}
    question = Question(f"weeks-{columns[0]}", f"What do columns {span} hold?", options)
    for column in columns:
        table.mapping.pop(column, None)
    roles.weeks.update(columns)
    if table.ask(question, roles.replies, assumed="visits" if is_said else "") == "visits":
        table.mapping |= dict.fromkeys(columns, "week_visits")
        table.notes.append(f"Columns {span} are added up to visits a month.")


def settle_weekdays(roles: Roles) -> None:
    mapping = roles.table.mapping
    for column in sorted(roles.free - roles.weekdays.keys()):
        heading, key = roles.heading(column), mapping.get(column)
        if key == UNSAID_WEEKDAYS:
            mapping[column] = meaning_of(heading) or key
        elif key in DAY_FIELDS and meaning_of(remark_in(heading)) not in (None, key):
            mapping[column] = UNSAID_WEEKDAYS
    unsaid = roles.table.columns_of(UNSAID_WEEKDAYS)
    ticks = [column for column in unsaid if column in roles.weekdays]
    for columns in filter(None, [ticks, *([column] for column in unsaid if column not in ticks)]):
        _ask_about_weekdays(roles, columns)


def _ask_about_weekdays(roles: Roles, columns: list[int]) -> None:
    texts = [text for column in columns for text in roles.samples.of(column)]
    if columns[0] in roles.weekdays:
        text = f"Columns {roles.span(columns)} tick weekdays."
    else:
        text = f"Column {roles.span(columns)} holds weekdays, such as {quoted(''.join(texts[:1]))}."
    options = {name: label for name, (_, label) in _DAY_ANSWERS.items()}
    question = Question(f"days-{columns[0]}", f"{text} Which days are they?", options)
    if answer := roles.table.ask(question, roles.replies) if texts else "other":
        roles.table.assign(dict.fromkeys(columns, _DAY_ANSWERS[answer][0]))


def _are_most(texts: list[str], holds: Callable[[str], bool]) -> bool:
    return sum(map(holds, texts)) > len(texts) / 2
