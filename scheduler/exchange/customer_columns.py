"""The columns that import, export, comparison, search, "out of date", the form and the API follow.

A new plain attribute needs a field on `Customer`, its migration, and a line here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scheduler.exchange import customer_cells as cells
from scheduler.notation import (
    NotationError,
    Unit,
    parse_date,
    parse_date_ranges,
    parse_day_count,
    parse_frequency,
    parse_hours,
    parse_location,
    parse_minutes,
    parse_standing_days,
    parse_weekday_rules,
)
from scheduler.notation.date_spellings import DateOrder
from scheduler.notation.text import tidy, tidy_lines

CellValue = str | int | None
# A row's two keys beside those of the table.
EXTRA = "extra"  # the company's own columns, as [heading, text] pairs
FORMER_CODE = "former_code"  # under which a customer with a new code is stored


@dataclass(frozen=True)
class Reading:
    """What a file says about a whole column, where one cell could be read in two ways."""

    unit: Unit | None = Unit.A_MONTH  # of a bare frequency. None while that is being asked
    counts_in_span: bool | None = None  # beside a column of units, whether 2 is "2 a week" or "every 2 weeks"
    date_order: DateOrder | None = None
    language: str | None = None
    lengths_in_hours: bool = False


AS_TYPED = Reading()


def _as_text(value: object) -> CellValue:
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    advice: str
    parse: Callable[[str, Reading], Any]
    write: Callable[[Any], CellValue] = _as_text  # a cell that reads back as the same value
    width: int = 14  # in a workbook
    longest: int | None = None  # characters
    section: str = ""  # the disclosure that holds it on the customer's form, unless it is always in view
    is_link: bool = False  # it reads as the name of a class or an executive, which the caller looks up
    empty_keeps: bool = False  # an empty cell in a file leaves the customer as it is
    is_searched: bool = False
    change: str = ""  # how "out of date" says that it has changed

    @property
    def attribute(self) -> str:
        """Its name on a `Customer`."""
        return "customer_class" if self.key == "class" else self.key

    def read(self, text: str, reading: Reading = AS_TYPED) -> Any:
        """The value as a `Customer` holds it. Raises NotationError."""
        value = self.parse(text, reading)
        return cells.within(self.longest, value) if self.longest else value

    def cell(self, customer: Any) -> CellValue:
        return self.write(getattr(customer, self.attribute))

    def shown(self, value: Any) -> str:
        written = self.write(value)
        return "" if written is None else str(written)

    def reads_back_as(self, stored: Any, value: Any) -> bool:
        """Whether an export of what is stored gives this value, as an address of two lines gives one."""
        if self.is_link or not isinstance(stored, str | tuple):
            return False
        if self.longest and value and isinstance(stored, str) and stored == tidy(stored):
            return bool(stored == value)  # plain text that is tidy already
        try:
            return bool(self.parse(tidy_lines(self.shown(stored)), AS_TYPED) == value)
        except NotationError:
            return False

    def assign(self, customer: Any, value: Any) -> bool:
        """Whether that changed the customer."""
        if getattr(customer, self.attribute, None) == value:
            return False
        setattr(customer, self.attribute, value)
        return True


class _StandingDaysColumn(Column):
    def assign(self, customer: Any, value: Any) -> bool:
        """What Tourweb has picked stays where the value is silent, so that next month's file moves nobody."""
        stored, given = parse_standing_days(customer.standing_days), parse_standing_days(value)
        is_silent = given.weekdays == stored.weekdays and given.week is None
        if given == stored or is_silent or (not given and customer.standing_picked):
            return False
        customer.standing_days, customer.standing_picked = value, False
        return True


def _plainly(parse: Callable[[str], Any]) -> Callable[[str, Reading], Any]:
    return lambda text, _: parse(text)


def _as_number(value: int | None) -> CellValue:
    return value


RHYTHM, CLOCK, CONTACT = "Standing day and due dates", "Hours and visit length", "Phone and area"

_TABLE = [
    Column(
        "code",
        "Code",
        "Required. Rows are matched to customers by code, ignoring letter case.",
        _plainly(cells.code),
        width=12,
        longest=50,
        is_searched=True,
    ),
    Column(
        "name",
        "Name",
        "The customer's name.",
        _plainly(tidy),
        width=32,
        longest=200,
        is_searched=True,
        change="has a new name",
    ),
    Column(
        "class",
        "Class",
        "Required. One of the classes listed here.",
        _plainly(cells.class_name),
        width=9,
        is_link=True,
    ),
    Column(
        "executive",
        "Executive",
        "A name or a region. Empty leaves a customer with their executive.",
        _plainly(cells.optional_text),
        width=22,
        is_link=True,
        empty_keeps=True,
    ),
    Column(
        "frequency",
        "How often",
        "Empty follows the class. For example: 4 a month, weekly, every 6 weeks",
        _plainly(parse_frequency),
        width=16,
        change="has a new frequency",
    ),
    _StandingDaysColumn(
        "standing_days",
        "Standing day",
        "If weekly or fortnightly: Mon, Thu or Tue, week A. Empty lets Tourweb pick.",
        lambda text, reading: str(parse_standing_days(text, reading.language)),
        section=RHYTHM,
        change="has a new standing day",
    ),
    Column(
        "last_visit",
        "Last visit",
        "The next visit falls due from this date, until Tourweb knows a later one.",
        lambda text, reading: parse_date(text, reading.date_order),
        width=12,
        section=RHYTHM,
        change="has a new last visit",
    ),
    Column(
        "leeway",
        "Leeway",
        "Days early or late that are as good as the due date.",
        _plainly(parse_day_count),
        _as_number,
        width=9,
        section=RHYTHM,
        change="has a new leeway",
    ),
    Column(
        "max_shift",
        "Give or take",
        "A visit is never more days than this from its due date.",
        _plainly(parse_day_count),
        _as_number,
        section=RHYTHM,
        change="has a new give or take",
    ),
    Column(
        "minutes",
        "Visit length",
        "In minutes. Empty follows the class.",
        lambda text, reading: parse_minutes(text, reading.lengths_in_hours),
        _as_number,
        section=CLOCK,
        change="has a new visit length",
    ),
    Column(
        "hours",
        "Open days and hours",
        "For example: Tue, Thu 14:00-16:00 or Mon-Sat 10-1, 5-7 pm",
        lambda text, reading: str(parse_hours(text, reading.language)),
        width=30,
        section=CLOCK,
        change="has new hours",
    ),
    Column(
        "closed_weekdays",
        "Closed weekdays",
        "For example: Mon, 2nd and 4th Sat",
        lambda text, reading: str(parse_weekday_rules(text, reading.language)),
        width=20,
        change="has new closed weekdays",
    ),
    Column(
        "closed_dates",
        "Closed dates",
        "For example: 15 Mar 2027, 18-20 Mar 2027",
        lambda text, reading: str(parse_date_ranges(text, reading.date_order)),
        width=30,
        change="has new closed dates",
    ),
    Column(
        "phone",
        "Phone",
        "The executive can tap it to call.",
        _plainly(cells.phone),
        width=16,
        longest=100,
        section=CONTACT,
        is_searched=True,
        change="has a new phone number",
    ),
    Column(
        "address",
        "Address",
        "Shown to the executive.",
        _plainly(cells.address),
        width=40,
        longest=500,
        is_searched=True,
        change="has a new address",
    ),
    Column(
        "area",
        "Area",
        "A beat, route or town. Its customers are kept to the same days.",
        _plainly(cells.optional_text),
        width=18,
        longest=100,
        section=CONTACT,
        is_searched=True,
        change="is in a new area",
    ),
    Column(
        "location",
        "Location",
        "Latitude, longitude, or a pasted map link.",
        _plainly(parse_location),
        lambda point: "{}, {}".format(*point) if point else "",
        width=24,
        change="has a new location",
    ),
    Column(
        "active",
        "Active",
        "No keeps the customer out of new plans.",
        _plainly(cells.active),
        lambda is_active: "Yes" if is_active else "No",
        width=9,
        empty_keeps=True,
    ),
]
COLUMNS = {column.key: column for column in _TABLE}


def empty_keeps(key: str) -> bool:
    """Whether an empty value, in a file or through the API, leaves the customer as it is."""
    return key == FORMER_CODE or (key in COLUMNS and COLUMNS[key].empty_keeps)
