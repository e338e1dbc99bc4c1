"""What a file says about whole columns: the unit of their numbers, the order of dates, the language."""

import re
from collections.abc import Mapping

from scheduler.exchange.customer_columns import Reading
from scheduler.exchange.tables import Answers, Question, Table
from scheduler.notation import Unit, language_of, unit_in
from scheduler.notation.date_spellings import DateOrder
from scheduler.notation.frequency import MAX_VISITS_A_MONTH
from scheduler.notation.text import quoted

from .day_columns import heading_words
from .headings import language_of_headings, remark_in
from .samples import BARE_NUMBER

UNITS = {
    "month": (Unit.A_MONTH, "Visits a month"),
    "week": (Unit.A_WEEK, "Visits a week"),
    "fortnight": (Unit.A_FORTNIGHT, "Visits a fortnight"),
    "four-weeks": (Unit.A_FOUR_WEEK_CYCLE, "Visits in four weeks"),
    "quarter": (Unit.A_QUARTER, "Visits a quarter"),
    "year": (Unit.A_YEAR, "Visits a year"),
    "days": (Unit.DAYS, "Days between visits"),
    "weeks": (Unit.WEEKS, "Weeks between visits"),
    "months": (Unit.MONTHS, "Months between visits"),
}
_COUNTS = re.compile(r"\b(visits|calls|count|besuche|visites|visitas)\b")
_INTERVALS = re.compile(r"cycle|interval|every|rhythm|turnus|zyklus|ciclo|periodic|cadence")
_REMARK_ON_NO_UNIT = re.compile(r"(?i)target|planned|plan|required|optional|soll|objectif|objetivo|meta")
_HOURS = {"h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"}
_ORDERS: dict[DateOrder, str] = {
    "dmy": r"\b(dd?|tt|jj)[-/. ]mm?[-/. ](yy|jj|aa)",
    "mdy": r"\bmm?[-/. ]dd?[-/. ]yy",
}
_DATED = ("closed_dates", "closed_from", "closed_until", "last_visit")
_UNLIKELY_A_MONTH = 14  # from here up, a bare frequency is as likely to be days between visits
_LONGEST_IN_HOURS = 4


def settle_reading(table: Table, numbers: list[int], answers: Answers) -> Reading:
    dates = [cell for key in _DATED for cell in table.cells_of(key, numbers)]
    weekdays = {
        text
        for key in ("standing_days", "open_days", "closed_weekdays", "hours")
        for *_, text in table.cells_of(key, numbers)
    }
    has_units = bool(table.columns_of("frequency_unit") and table.columns_of("frequency"))
    return Reading(
        unit=None if has_units else _frequency_unit(table, numbers, answers.replies),
        counts_in_span=_counts_in_span(table, answers.replies) if has_units else None,
        date_order=table.settle_date_order(dates, answers.dates or _order_in_headings(table)),
        language=language_of(weekdays) or language_of_headings(table.headings.values()),
        lengths_in_hours=_lengths_in_hours(table, numbers, answers.replies),
    )


def is_longitude_first(heading: str) -> bool:
    return bool(re.search(r"(?i)(?<![a-z])(lon|lng).*lat|\bx ?[,/;] ?y\b", heading))


def _order_in_headings(table: Table) -> DateOrder | None:
    headings = " ".join(
        table.headings.get(column, "").casefold()
        for column in table.columns
        if table.mapping.get(column) in _DATED
    )
    orders = [order for order, pattern in _ORDERS.items() if re.search(pattern, headings)]
    return orders[0] if len(orders) == 1 else None


def _bare_numbers(table: Table, key: str, numbers: list[int]) -> list[float]:
    texts = {text for *_, text in table.cells_of(key, numbers)}
    return sorted({float(text.replace(",", ".")) for text in texts if BARE_NUMBER.fullmatch(text)})


def _frequency_unit(table: Table, numbers: list[int], replies: Mapping[str, str]) -> Unit | None:
    """None while it is asked."""
    bare = _bare_numbers(table, "frequency", numbers)
    columns = [n for n in table.columns_of("frequency") if unit_in(table.headings.get(n, "")) is None]
    if not bare or not columns:
        return Unit.A_MONTH
    heading, name = table.headings.get(columns[0], ""), table.column_name(columns[0])
    said = " ".join(heading_words(heading))
    is_count = bool(_COUNTS.search(said))
    if (
        _REMARK_ON_NO_UNIT.sub("", remark_in(heading)).strip()
        or _INTERVALS.search(said)
        or re.search(r"\b(per|day|week)s?\b", said)
    ):
        is_clear = False
    elif is_count:
        is_clear = sum(number > MAX_VISITS_A_MONTH for number in bare) < 2
    else:
        is_clear = bare[-1] < _UNLIKELY_A_MONTH and bare != [7]
    examples = ", ".join(f"{number:g}" for number in bare[-3:])
    question = Question(
        "unit",
        f"Column {name} has numbers such as {examples}. What do they count?",
        {answer: label for answer, (_, label) in UNITS.items()},
    )
    answer = table.ask(question, replies, assumed="month" if is_clear else "")
    if is_clear and "unit" not in replies and (not is_count or bare[-1] >= _UNLIKELY_A_MONTH):
        table.notes.append(f"The numbers in column {name} are read as visits a month.")
    return UNITS[answer][0] if answer else None


def _counts_in_span(table: Table, replies: Mapping[str, str]) -> bool | None:
    """None while it is asked."""
    names = " and ".join(
        table.column_name(table.columns_of(key)[0]) for key in ("frequency", "frequency_unit")
    )
    options = {"count": "2 visits a week", "interval": "A visit every 2 weeks"}
    question = Question("span", f"Columns {names} go together. What would 2 and “week” mean?", options)
    answer = table.ask(question, replies)
    return answer == "count" if answer else None


def _lengths_in_hours(table: Table, numbers: list[int], replies: Mapping[str, str]) -> bool:
    if not (bare := _bare_numbers(table, "minutes", numbers)):
        return False
    column = table.columns_of("minutes")[0]
    said = heading_words(table.headings.get(column, ""))
    if is_in_hours := not _HOURS.isdisjoint(said) or any(word.startswith("min") for word in said):
        return is_in_hours and not any(word.startswith("min") for word in said)
    if not 0 < bare[-1] <= _LONGEST_IN_HOURS:
        return False
    text = f"Column {table.column_name(column)} has lengths such as {quoted(f'{bare[-1]:g}')}. In what?"
    question = Question("length", text, {"hours": "Hours", "minutes": "Minutes"})
    return table.ask(question, replies) != "minutes"
