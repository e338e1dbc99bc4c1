"""Finds a holiday list in a file: its columns, and the year of dates that are written without one."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace

from scheduler.exchange.tables import Answers, Field, Table, UnreadableFile, Vocabulary, read_table
from scheduler.exchange.tables.heading_rows import NO_HEADINGS
from scheduler.notation import NotationError
from scheduler.notation.date_spellings import read_spans
from scheduler.notation.weekdays import WEEKDAY_WORDS

MAX_HOLIDAY_ROWS = 5_000
SAMPLE_ROWS = 40
YEAR = re.compile(r"(?<!\d)(?:19|20|21)\d\d(?!\d)")

_LEAP_YEAR = 2028
_RUNS_ON = re.compile(r"(?<!\d)(20\d\d) ?[-–/] ?(?:20)?(\d\d)(?![-/]?\d)")  # 2027-28
_FIELDS = {
    ("date", "Date"): "date, dates, holiday date, date of holiday, start date, datum, fecha, data, "
    "beginnt am, date de début, fecha de inicio, data de início, from date, first day, start, from, von, day",
    ("end", "Last day"): "end date, to date, last day, endet am, date de fin, fecha de finalización, "
    "data de término, end, to, until, till, bis, fin, hasta, até",
    ("name", "Name"): "name, holiday name, name of holiday, name of the holiday, holiday, holidays, "
    "occasion, festival, event, subject, title, feiertag, betreff, bezeichnung, jour férié, fête, objet, "
    "nom, festivo, feriado, asunto, assunto, nombre, nome, description, particulars, reason",
    ("start_time", "Start time"): "start time, beginnt um, heure de début, hora de inicio",
    ("end_time", "End time"): "end time, endet um, heure de fin, hora de finalización, hora de término",
    ("all_day", "All day"): "all day event, all day, ganztägiges ereignis, journée entière, todo el día, "
    "o dia inteiro",
    ("kind", "Type"): "type, holiday type, type of holiday, kind, category, art, tipo, remarks",
    ("month", "Month"): "month, monat, mois, mes",
    ("year", "Year"): "year, jahr, année, año, ano",
}
VOCABULARY = Vocabulary(
    [Field(key, label, headings.split(", ")) for (key, label), headings in _FIELDS.items()],
    required=("date", "name"),
)


@dataclass(frozen=True)
class HolidayList:
    table: Table
    column_years: dict[int, int]  # for columns of dates that are headed by a year
    title_year: int | None
    runs_into_next_year: bool


def find_list(content: bytes, answers: Answers) -> HolidayList:
    table = read_table(content, VOCABULARY, answers)
    if len(table.rows) > MAX_HOLIDAY_ROWS:
        raise UnreadableFile(f"The file has more than {MAX_HOLIDAY_ROWS:,} rows. Is it a holiday list?")
    whole = read_table(content, VOCABULARY, replace(answers, sheet=table.sheet_name, header_row=NO_HEADINGS))
    is_split = all(map(table.columns_of, ("date", "month", "year")))
    if not is_split and not set(table.columns_of("date")) & set(_date_columns(table)):
        table = _mapped_by_content(table, whole)
    above = [row for number, row in whole.rows.items() if number <= table.header_row]
    column_years = {
        column: int(year[0])
        for column in table.columns_of("date")
        if (year := YEAR.search(table.headings.get(column, "")))
    }
    _check_columns(table, column_years)
    table.notes += [
        f"Column {table.column_name(column)} holds dates too, which are not read."
        for column in _date_columns(table)
        if column not in table.mapping
    ]
    title = " ".join(
        [*(text for row in above for text in row.values() if not _is_day(text)), table.sheet_name]
    )
    span = _RUNS_ON.search(title)
    runs_on = bool(span and (int(span[1]) + 1) % 100 == int(span[2]))
    years = {span[1]} if span and runs_on else set(YEAR.findall(title))
    title_year = int(years.pop()) if len(years) == 1 else None
    return HolidayList(table, column_years, title_year, runs_on)


def _check_columns(table: Table, column_years: dict[int, int]) -> None:
    if len(column_years) > 1:  # a column for each year
        table.mapping = {c: key for c, key in table.mapping.items() if key != "date" or c in column_years}
        return
    table.check_columns(["date"])  # names help to find the headings, but a holiday can do without
    if table.faults:
        raise UnreadableFile(table.faults[0].message)


def _sample(table: Table) -> list[tuple[int, str]]:
    """Cells from all through the list, since a long one may begin before any date that can be read."""
    rows = list(table.rows.values())
    return [cell for row in rows[::-1][:: len(rows) // SAMPLE_ROWS + 1] for cell in row.items()]


def _date_columns(table: Table) -> list[int]:
    dates = Counter(column for column, text in _sample(table) if _is_day(text))
    # A stray date in another column, such as the date of the circular, does not make it one of dates.
    return sorted(column for column, count in dates.items() if 3 * count > max(dates.values()))


def _mapped_by_content(headed: Table, whole: Table) -> Table:
    """With no known headings, the dates show themselves, and the names are the wordiest other column."""
    dates = _date_columns(whole)
    if not dates:
        return headed
    first = next(n for n, row in whole.rows.items() if any(_has_a_day(row.get(c, "")) for c in dates))
    header_row = max((number for number in whole.rows if number < first), default=NO_HEADINGS)
    table = replace(
        whole,
        header_row=header_row,
        headings=whole.rows.get(header_row, {}),
        rows={number: row for number, row in whole.rows.items() if number >= first},
        questions=headed.questions,
    )
    letters: Counter[int] = Counter()
    for column, text in _sample(table):
        if column not in dates and text.casefold() not in WEEKDAY_WORDS:
            letters[column] += sum(map(str.isalpha, text))
    names = {column: "name" for column, count in letters.most_common(1) if count}
    known = {column: key for column, key in VOCABULARY.mapping(table.headings).items() if key != "date"}
    known = {column: key for column, key in known.items() if (key == "end") == (column in dates)}
    table.mapping = dict.fromkeys(dates, "date") | ({} if "name" in known.values() else names) | known
    return table


def with_year(text: str, year: int) -> str:
    """The date as it is written if it has a year, and otherwise with this one added."""
    if _reads(text) or YEAR.search(text):
        return text
    bare = text.rstrip(".")
    mark = re.search(r"\d([/.])\d+$", bare)
    dated = f"{bare}{mark[1] if mark else ' '}{year}"
    return dated if _reads(dated) and not bare.isdigit() else text


def _is_day(text: str) -> bool:
    return _reads(with_year(text, _LEAP_YEAR))


def _has_a_day(text: str) -> bool:
    """Also one of long ago, which is a row of the list and not its heading."""
    return _is_day(YEAR.sub(str(_LEAP_YEAR), text)) or _is_day(text)


def _reads(text: str) -> bool:
    for order in ("dmy", "mdy"):
        with suppress(NotationError):
            return bool(read_spans(text, order))
    return False
