from dataclasses import dataclass, field
from datetime import date, timedelta

from scheduler.exchange.tables import Question, UnreadableFile
from scheduler.notation.text import quoted, tidy

MAX_HOLIDAYS = 1_000  # from one file, within the years asked for
MAX_NAME_LENGTH = 200
MAX_YEARS = 10


@dataclass
class FoundHolidays:
    """What a source holds for the years asked for."""

    years: range
    names: dict[date, str] = field(default_factory=dict)
    doubts: dict[date, str] = field(default_factory=dict)  # why a date is offered without a tick
    other_years: set[int] = field(default_factory=set)
    left_out: list[str] = field(default_factory=list)  # each with its place and the reason
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def add(self, first: date, last: date, name: str, doubt: str = "") -> None:
        if (last - first).days > 366:
            self.left_out.append(f"{quoted(name)} runs for over a year from {first}. Check its last day.")
            return
        for offset in range((last - first).days + 1):
            self._add_day(first + timedelta(offset), tidy(name[: 2 * MAX_NAME_LENGTH]) or "Holiday", doubt)

    def _add_day(self, day: date, name: str, doubt: str) -> None:
        if day.year not in self.years:
            self.other_years.add(day.year)
            return
        earlier = self.names[day].split("; ") if day in self.names else []
        if not doubt:
            self.doubts.pop(day, None)
        elif not earlier:
            self.doubts[day] = doubt
        self.names[day] = "; ".join(dict.fromkeys([*earlier, name]))[:MAX_NAME_LENGTH]
        if len(self.names) > MAX_HOLIDAYS:
            raise UnreadableFile(
                f"The file has more than {MAX_HOLIDAYS:,} holidays in those years. Choose fewer years."
            )
