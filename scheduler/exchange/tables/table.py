"""A table found in a file, with everything that reading it has brought up."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from scheduler.notation import AmbiguousDate, NotationError, parse_date_ranges
from scheduler.notation.date_spellings import DateOrder, orders_shown
from scheduler.notation.text import quoted

from .findings import Fault, Question
from .sheet import UNSAVED_FORMULA, BrokenCell, DateCell, SheetRow, column_letter
from .vocabulary import Vocabulary

DATE_ORDERS = {"dmy": "Day first: 03/04 is 3 April", "mdy": "Month first: 03/04 is 4 March"}
ROWS_A_SHEET = 10_000_000  # where sheets are read together, the second one's rows are numbered from here
Value = TypeVar("Value")


@dataclass(frozen=True)
class Section:
    """One of several sheets that are read together."""

    name: str
    columns: dict[int, int]  # the table's columns that it has, and where it has them


@dataclass
class Table:
    vocabulary: Vocabulary
    sheet_name: str
    header_row: int
    headings: SheetRow = field(default_factory=dict)
    mapping: dict[int, str] = field(default_factory=dict)  # a field's key by column
    rows: dict[int, SheetRow] = field(default_factory=dict)  # those below the headings
    width: int | None = None  # in text, how many fields the row of headings has
    titles: list[str] = field(default_factory=list)  # the cells above the headings
    merged_headings: tuple[range, ...] = ()  # columns that share one heading
    heading_cells: SheetRow = field(
        default_factory=dict
    )  # the (upper) row of headings, as the first sheet has it
    lower_headings: SheetRow = field(default_factory=dict)  # without any heading that is merged above them
    sheet_names: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)  # empty when one sheet is read
    questions: list[Question] = field(default_factory=list)
    settled: list[Question] = field(default_factory=list)  # answered or plain to see, and open to change
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # worth knowing, but nothing to mend

    @cached_property
    def columns(self) -> list[int]:
        return sorted(set(self.headings).union(*self.rows.values()))

    @property
    def columns_by_sheet(self) -> list[set[int]]:
        return [set(section.columns) for section in self.sections] or [set(self.columns) | set(self.mapping)]

    def columns_of(self, key: str) -> list[int]:
        return sorted(column for column, mapped in self.mapping.items() if mapped == key)

    def column_for(self, number: int, key: str) -> int | None:
        """The field's column on the sheet of that row."""
        return next((column for column in self.columns_of(key) if self.has_cell(number, column)), None)

    def has_cell(self, number: int, column: int) -> bool:
        """Whether the row's own sheet has that column."""
        return not self.sections or column in self.sections[number // ROWS_A_SHEET].columns

    def ask(self, question: Question, replies: Mapping[str, str], assumed: str = "") -> str:
        """The user's answer, or else the assumed one. With neither, the question is open."""
        reply = replies.get(question.topic, "")
        if answer := reply if reply in question.options else assumed:
            self.settled.append(replace(question, answer=answer))
        else:
            self.questions.append(question)
        return answer

    def rewrite(self, numbers: list[int], replacements: Mapping[tuple[int, str], str]) -> None:
        """Rewrites the cells of these rows, by column and text."""
        for column in {column for column, _ in replacements} & set(self.columns):
            for number in numbers:
                text = replacements.get((column, self.rows[number].get(column, "")))
                if text is not None and self.has_cell(number, column):
                    cells = self.rows[number] | {column: text}
                    self.rows[number] = {n: cell for n, cell in cells.items() if cell}

    def assign(self, chosen: Mapping[int, str]) -> None:
        """Gives columns the fields that the user chose, and takes those from the columns that had them."""
        fields = self.vocabulary.fields
        for columns in self.columns_by_sheet:
            taken = {
                key for n, key in chosen.items() if n in columns and key in fields and not fields[key].repeats
            }
            self.mapping = {n: key for n, key in self.mapping.items() if n not in columns or key not in taken}
        mapping = self.mapping | {column: key for column, key in chosen.items() if column in self.columns}
        self.mapping = {column: key for column, key in sorted(mapping.items()) if key in fields}

    def cells_of(self, key: str, numbers: Iterable[int]) -> list[tuple[int, int, str]]:
        """The row, column and text of a field's filled cells."""
        columns = self.columns_of(key)
        return [
            (n, column, self.rows[n][column]) for n in numbers for column in columns if column in self.rows[n]
        ]

    def column_name(self, column: int) -> str:
        heading = self.headings.get(column)
        own = next((each.columns[column] for each in self.sections if column in each.columns), column)
        return column_letter(own) + (f" {quoted(heading)}" if heading else "")

    def row_name(self, number: int) -> str:
        """Such as "row 4", or "row 4 of “South”" where several sheets are read."""
        index, own = divmod(number, ROWS_A_SHEET)
        is_stacked = index < len(self.sections)
        return f"row {own} of {quoted(self.sections[index].name)}" if is_stacked else f"row {number}"

    def place(self, fault: Fault) -> str:
        parts = (
            self.sheet_name and not self.sections and f"sheet {quoted(self.sheet_name)}",
            fault.row and self.row_name(fault.row),
            fault.column and f"column {self.column_name(fault.column)}",
        )
        place = ", ".join(part for part in parts if part)
        return place[:1].upper() + place[1:]

    def read(self, number: int, column: int, parse: Callable[[str], Value]) -> Value | None:
        """A cell's value, or None once its fault is on record."""
        text = self.rows[number].get(column, "")
        try:
            return parse(_unbroken(text))
        except AmbiguousDate:
            return None  # the file has one question for all of these
        except NotationError as error:
            self.faults.append(Fault(str(error), number, column))
            return None

    def read_column(
        self, numbers: list[int], column: int, parse: Callable[[str], Value]
    ) -> list[Value | None]:
        """As `read`, with each text parsed once. A row whose sheet lacks the column has None."""
        known: dict[str, Value | None] = {}
        values: list[Value | None] = []
        for number in numbers:
            text = self.rows[number].get(column, "")
            if self.sections and not self.has_cell(number, column):
                values.append(None)
            elif type(text) is not str:  # a date or an error, which the same plain text is not
                values.append(self.read(number, column, parse))
            elif text in known:
                values.append(known[text])
            else:
                try:
                    values.append(known.setdefault(text, parse(text)))
                except NotationError:
                    values.append(self.read(number, column, parse))
        return values

    def check_columns(self, required: Iterable[str]) -> None:
        for key, known in self.vocabulary.fields.items():
            columns = max(
                ([n for n in self.columns_of(key) if n in own] for own in self.columns_by_sheet), key=len
            )
            if not columns and key in required:
                self.faults.append(
                    Fault(f"No column holds the {known.label.lower()}. Head one “{known.label}”.")
                )
            if len(columns) > 1 and not known.repeats:
                names = " and ".join(map(self.column_name, columns))
                each = "both" if len(columns) == 2 else "all"
                self.faults.append(Fault(f"Columns {names} {each} hold “{known.label}”. Use only one."))

    def settle_date_order(
        self, cells: list[tuple[int, int, str]], answer: DateOrder | None
    ) -> DateOrder | None:
        """One order for the whole file: as answered, or as its dates prove. Failing both, it asks."""
        self._note_swapped_dates(cells)
        if answer:
            return answer
        first_rows = {text: number for number, _, text in reversed(cells)}
        proofs = {order: text for text in first_rows for order in orders_shown(text)}
        if len(proofs) == 1:
            return next(iter(proofs))
        if proofs:
            rows = {
                order: f"{quoted(text)} in {self.row_name(first_rows[text])}"
                for order, text in proofs.items()
            }
            self._ask_date_order(f"{rows['dmy']} is day first, but {rows['mdy']} is month first.")
        elif text := next(filter(_is_ambiguous, reversed(first_rows)), None):
            self._ask_date_order(
                f"{quoted(text)} in {self.row_name(first_rows[text])} could be read two ways."
            )
        return None

    def _note_swapped_dates(self, cells: list[tuple[int, int, str]]) -> None:
        """A spreadsheet set to the other order leaves 15/03 as text, but turns 04/03 into 3 April."""
        dates = [(number, text) for number, _, text in cells if isinstance(text, DateCell)]
        if not dates or any(text[8:] > "12" for _, text in dates):
            return
        if any(len(text) <= len("15/03/2027") and orders_shown(text) for *_, text in cells):
            self.notes.append(
                f"Check the date {dates[0][1]} in {self.row_name(dates[0][0])} and others like it: "
                "some dates here are text and some are not, so the spreadsheet may have "
                "swapped days and months."
            )

    def _ask_date_order(self, cause: str) -> None:
        self.questions.append(Question("dates", f"{cause} How does this file write dates?", DATE_ORDERS))


def _unbroken(text: str) -> str:
    if text is UNSAVED_FORMULA:
        raise NotationError(
            "This formula's result was not saved. Save the file again in Excel, or type the value."
        )
    if isinstance(text, BrokenCell):
        raise NotationError(f"The cell shows the error {quoted(text)}. Type the value, or empty the cell.")
    return text


def _is_ambiguous(text: str) -> bool:
    try:
        parse_date_ranges(text)
    except NotationError as error:
        return isinstance(error, AmbiguousDate)
    return False
