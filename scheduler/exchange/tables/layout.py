"""Finds the table in a file: which sheets, which row of headings, and which column holds what."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from scheduler.notation.date_spellings import DateOrder
from scheduler.notation.text import quoted

from . import limits
from .files import read_sheets
from .findings import Question
from .heading_rows import Headings, find_headings, known_fields
from .sheet import Sheet, SheetRow, column_letter
from .table import ROWS_A_SHEET, Section, Table
from .vocabulary import Vocabulary

# No sheet's name can hold a star.
ALL_SHEETS = "*"
ALL_SHEETS_NAMED = "*named"  # the same, with each sheet's name as a column
SHEET_NAME_HEADING = "Sheet name"
GUIDE_SHEET = "How to fill it in"  # of our own template, which holds no list


@dataclass(frozen=True)
class Answers:
    """What the user has said about a file. Whatever is left out is found in the file, or asked."""

    encoding: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    mapping: Mapping[int, str] | None = None  # a field's key by column, or "" for none, whatever its heading
    dates: DateOrder | None = None
    replies: Mapping[str, str] = field(default_factory=dict)  # to any other questions, by topic
    corrections: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    replacements: Mapping[tuple[int, str], str] = field(default_factory=dict)  # by column and text
    skipped_rows: frozenset[int] = frozenset()


@dataclass(frozen=True)
class _Found:
    sheet: Sheet
    headings: Headings
    keys: set[str]  # of the fields that its headings name

    @property
    def rows(self) -> dict[int, SheetRow]:
        return {number: row for number, row in self.sheet.rows.items() if number > self.headings.row}

    @property
    def has_rows(self) -> bool:
        return max(self.sheet.rows) > self.headings.row


def read_table(content: bytes, vocabulary: Vocabulary, answers: Answers) -> Table:
    return find_table(read_sheets(content, vocabulary.is_heading, answers.encoding), vocabulary, answers)


def find_table(sheets: list[Sheet], vocabulary: Vocabulary, answers: Answers) -> Table:
    sheets = [sheet for sheet in sheets if sheet.name != GUIDE_SHEET] or sheets
    found = [_find(sheet, vocabulary) for sheet in sheets]
    best = max(found, key=lambda each: _fit(each, vocabulary))
    lists = [each for each in found if each is best or _is_rival(each, best, vocabulary)]
    named = [each for each in found if each.sheet.name.casefold() == (answers.sheet or "").casefold()]
    wants_all = answers.sheet in (ALL_SHEETS, ALL_SHEETS_NAMED)
    if wants_all and best.sheet.name:
        read = lists
        table = _stacked(lists, vocabulary, with_names=answers.sheet == ALL_SHEETS_NAMED)
    else:
        read = named[:1] or [best]
        table = _single(_find(read[0].sheet, vocabulary, answers.header_row), vocabulary)
    if len(table.columns) > limits.MAX_COLUMNS:
        raise limits.too_many_columns()
    table.sheet_names = [sheet.name for sheet in sheets]
    table.notes += read[0].sheet.notes
    if answers.sheet and not named and not wants_all:
        _ask_sheet(table, f"No sheet is called “{answers.sheet}”.", found)
    elif not answers.sheet and len(lists) > 1:
        _ask_sheet(table, "Several sheets hold such a list.", lists)
    else:
        _note_unread_sheets(table, {each.sheet.name for each in read})
    table.assign(answers.mapping or {})
    _correct(table.rows, answers.corrections)
    return table


def _find(sheet: Sheet, vocabulary: Vocabulary, header_row: int | None = None) -> _Found:
    headings = find_headings(sheet, vocabulary, header_row)
    return _Found(sheet, headings, known_fields(headings.texts, vocabulary))


def _fit(found: _Found, vocabulary: Vocabulary) -> tuple[bool, bool, int, int]:
    is_complete = found.keys >= set(vocabulary.required) and found.has_rows
    return is_complete, not found.sheet.hidden, len(found.keys), len(found.sheet.rows)


def _is_rival(found: _Found, best: _Found, vocabulary: Vocabulary) -> bool:
    """Another sheet that holds such a list, even if it lacks a column or two."""
    if not found.has_rows or found.sheet.hidden != best.sheet.hidden or len(found.keys) < 2:
        return False
    return vocabulary.required[0] in found.keys or found.keys >= best.keys


def _ask_sheet(table: Table, cause: str, choices: list[_Found]) -> None:
    options = {each.sheet.name: each.sheet.name for each in choices}
    if len(choices) > 1 and (key := _held_by_names(choices, table.vocabulary)):
        label = table.vocabulary.fields[key].label.lower()
        everything = {ALL_SHEETS: "All of them"}
        if not all(key in each.keys for each in choices):
            everything = {
                ALL_SHEETS_NAMED: f"All of them, with each sheet's name as the {label}"
            } | everything
        options = everything | options
    suggested = next(iter(options)) if ALL_SHEETS in options else ""
    table.questions.append(Question("sheet", f"{cause} Which should be read?", options, suggested))


def _note_unread_sheets(table: Table, read: set[str]) -> None:
    if unread := [quoted(name) for name in table.sheet_names if name not in read]:
        table.notes.append(f"Not read: sheet{'s' * (len(unread) > 1)} {', '.join(unread)}.")


def _single(found: _Found, vocabulary: Vocabulary) -> Table:
    headings = found.headings
    table = Table(
        vocabulary=vocabulary,
        sheet_name=found.sheet.name,
        header_row=headings.row,
        headings=headings.texts,
        mapping=vocabulary.mapping(headings.texts),
        rows=found.rows,
        width=found.sheet.widths.get(headings.row),
        heading_cells=found.sheet.rows.get(headings.row - headings.has_two_rows, {}),
        lower_headings=found.sheet.rows.get(headings.row, {}),
        merged_headings=headings.shared,
        titles=[text for n, row in found.sheet.rows.items() if n < headings.row for text in row.values()],
    )
    table.notes += [
        f"The heading {quoted(headings.texts[span.start])} is merged over columns "
        f"{column_letter(span[0])} to {column_letter(span[-1])}, and counts for each of them."
        for span in headings.shared
    ]
    return table


def _stacked(lists: list[_Found], vocabulary: Vocabulary, with_names: bool) -> Table:
    """Several sheets as one table, in which columns with the same heading and field are one column."""
    table = Table(vocabulary, ALL_SHEETS_NAMED if with_names else ALL_SHEETS, lists[0].headings.row)
    limits.check_row_count(sum(len(found.sheet.rows) - 1 for found in lists))
    columns: dict[tuple[str, str, int], int] = {}
    for index, found in enumerate(lists):
        own, moved = _single(found, vocabulary), {}
        if with_names:
            _add_sheet_name(own, _held_by_names(lists, vocabulary))
        repeats: Counter[tuple[str, str]] = Counter()
        for column in own.columns:
            heading, key = own.headings.get(column, ""), own.mapping.get(column, "")
            likeness = heading.casefold(), key
            repeats[likeness] += 1
            moved[column] = columns.setdefault((*likeness, repeats[likeness]), len(columns) + 1)
        table.headings = {moved[n]: text for n, text in own.headings.items()} | table.headings
        table.mapping |= {moved[n]: key for n, key in own.mapping.items()}
        table.sections.append(Section(own.sheet_name, {new: old for old, new in moved.items()}))
        table.notes += own.notes
        table.heading_cells = table.heading_cells or own.heading_cells
        for number, row in own.rows.items():
            table.rows[index * ROWS_A_SHEET + number] = {moved[n]: text for n, text in row.items()}
    return table


def _held_by_names(lists: list[_Found], vocabulary: Vocabulary) -> str:
    holds = vocabulary.sheet_name_holds
    return holds([found.sheet.name for found in lists]) if holds else ""


def _add_sheet_name(table: Table, key: str) -> None:
    """A column that the sheet has itself goes before the sheet's name."""
    column = max(table.columns) + 1
    if key and not table.columns_of(key):
        table.headings, table.mapping[column] = table.headings | {column: SHEET_NAME_HEADING}, key
        table.rows = {
            n: row | {column: table.sheet_name} if len(row) > 1 else row for n, row in table.rows.items()
        }
        table.columns.append(column)


def _correct(rows: dict[int, SheetRow], corrections: Mapping[tuple[int, int], str]) -> None:
    for (number, column), text in corrections.items():
        if number in rows:
            rows[number] = {key: cell for key, cell in (rows[number] | {column: text}).items() if cell}
