"""Visit days that a customer's frequency cannot keep as standing days, such as Mondays with 2 a month."""

from collections.abc import Mapping, Sequence

from scheduler.display.labels import counted
from scheduler.exchange.tables import Fault, Question, Table
from scheduler.notation import (
    Frequency,
    NotationError,
    OpeningHours,
    StandingDays,
    parse_hours,
    parse_standing_days,
)
from scheduler.notation.hours import ALL_DAY
from scheduler.notation.text import quoted
from scheduler.services.imports.preview import Listed

_OPTIONS = {
    "only": "Keep their frequency, and visit them only on those days",
    "weekly": "Visit them on each of those days, every week",
    "ignore": "Keep their frequency, on any day",
}


def settle_visit_days(table: Table, rows: Sequence[Listed], replies: Mapping[str, str]) -> None:
    if not (misfits := [row for row in rows if row.values.get("standing_days") and _is_misfit(row)]):
        return
    first = misfits[0]
    frequency = _frequency(first)
    text = (
        f"The visit days of {counted(len(misfits), 'customer')} are more than their frequency needs. "
        f"{quoted(first.values['code'])} has {quoted(first.values['standing_days'])}"
        f"{f' and is visited {frequency}' if frequency else ''}. What do the days mean?"
    )
    has_own = all(row.values.get("frequency") for row in misfits)
    question = Question("visit-days", text, _OPTIONS, suggested="only" if has_own else "weekly")
    answer = table.ask(question, replies)
    for number, stored, values in misfits:
        days = parse_standing_days(values["standing_days"])
        if answer == "weekly":
            is_fortnightly = days.week is not None and len(days.weekdays) == 1
            values["frequency"] = Frequency(every_days=14 if is_fortnightly else 7, times=len(days.weekdays))
        elif answer == "only":
            hours = parse_hours(values.get("hours", stored.hours if stored else ""))
            try:
                values["hours"] = str(_only_on(days, hours, is_given="hours" in values))
            except NotationError as error:
                table.faults.append(Fault(str(error), number, table.column_for(number, "standing_days")))
        if answer in ("only", "ignore"):
            values["standing_days"] = ""


def _only_on(days: StandingDays, hours: OpeningHours, is_given: bool) -> OpeningHours:
    """Stored open days with no times came from such a column, so the new days take their place."""
    visit_days = parse_hours(str(StandingDays(days.weekdays)))
    has_times = any(span != ALL_DAY for spans in hours.days for span in spans)
    return hours & visit_days if is_given or has_times else visit_days


def _frequency(row: Listed) -> Frequency | None:
    _, stored, values = row
    own: Frequency | None = values.get("frequency", stored.frequency if stored else None)
    customer_class = values.get("class") or (stored and stored.customer_class)
    return own or (customer_class.frequency if customer_class else None)


def _is_misfit(row: Listed) -> bool:
    frequency, stored, text = _frequency(row), row.stored, row.values["standing_days"]
    if stored and stored.standing_days == text and stored.usual_frequency == frequency:
        return False  # nothing changes
    if frequency is None or not frequency.has_standing_days:
        return True
    return len(parse_standing_days(text).weekdays) > frequency.times
