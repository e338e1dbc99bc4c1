"""A table whose columns are being given their fields."""

from scheduler.exchange.customers.samples import Samples
from scheduler.exchange.tables import Answers, Table
from scheduler.notation.locations import Axis

AXES: tuple[Axis, Axis] = ("latitude", "longitude")
DAY_FIELDS = {"standing_days", "open_days", "closed_weekdays"}


class Roles:
    def __init__(self, table: Table, answers: Answers) -> None:
        self.table, self.replies, self.samples = table, answers.replies, Samples(table)
        self.chosen = set(answers.mapping or {})  # by the user
        self.free = set(table.columns) - self.chosen
        self.aside: set[int] = set()  # their headings only seem to name a field
        self.weeks: set[int] = set()  # taken for the weeks of a month
        self.weekdays: dict[int, int] = {}  # of the columns that are headed by one
        self.codes_from_names = False

    def heading(self, column: int) -> str:
        return self.table.headings.get(column, "")

    def name(self, column: int) -> str:
        return self.table.column_name(column)

    def span(self, columns: list[int]) -> str:
        return " to ".join(map(self.name, dict.fromkeys((columns[0], columns[-1]))))

    def is_open(self, column: int) -> bool:
        return column in self.free and column not in self.table.mapping

    def is_missing(self, key: str, column: int) -> bool:
        """Whether the field has no column yet on the sheets that have this one."""
        taken = set(self.table.columns_of(key))
        return not any(column in own and own & taken for own in self.table.columns_by_sheet)
