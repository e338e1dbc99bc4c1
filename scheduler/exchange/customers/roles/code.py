"""Which column holds the code, where several could or none does."""

import re
from collections.abc import Mapping

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.exchange.customers.day_columns import heading_words
from scheduler.exchange.customers.heading_words import SERIAL_NUMBER, words
from scheduler.exchange.customers.headings import NOUNS, VOCABULARY
from scheduler.exchange.customers.samples import Samples
from scheduler.exchange.tables import Question, Table
from scheduler.exchange.tables.vocabulary import letters
from scheduler.notation.text import quoted

FROM_NAMES = "names"
EMPTY_CODES = "empty-codes"  # the topic under which that is asked for where only some codes are missing
_NOUNS = {letters(noun) for noun in NOUNS}
_SERIAL_NUMBERS = {letters(heading) for heading in words(SERIAL_NUMBER)}
_LOOKS_LIKE_CODE = re.compile(r"(?=.*\d)[\w/-]{1,30}")
_MOST_OFFERED = 3


def is_serial_number(heading: str) -> bool:
    return letters(heading) in _SERIAL_NUMBERS


def settle_code(table: Table, samples: Samples, free: set[int], replies: Mapping[str, str]) -> bool:
    """Maps the code among the `free` columns. True if there is none, and codes are made from the names."""
    if not set(table.columns_of("code")) <= free:
        return False
    if len(table.columns_of("code")) == 1:
        _settle_rivals(table, samples, free, replies)
        _take_names_for_names(table, samples)
    if table.columns_of("code") or not (table.columns_of("name") or table.columns_of("last_name")):
        return False
    offered = [
        column
        for column in sorted(free - table.mapping.keys())
        if not is_serial_number(table.headings.get(column, ""))
        and samples.mostly(column, _LOOKS_LIKE_CODE.fullmatch)
        and samples.are_distinct(column)
    ]
    options = {FROM_NAMES: "Make codes from the names"} | _options(table, samples, offered[:_MOST_OFFERED])
    text = "No column is headed as a code. What tells one customer from another?"
    answer = table.ask(Question("code", text, options, suggested="" if offered else FROM_NAMES), replies)
    if answer and answer != FROM_NAMES:
        table.mapping[int(answer)] = "code"
    return not table.columns_of("code")


def _settle_rivals(table: Table, samples: Samples, free: set[int], replies: Mapping[str, str]) -> None:
    [first] = table.columns_of("code")
    rivals = [
        column
        for column in sorted(free - table.mapping.keys())
        if VOCABULARY.knows("code", heading := table.headings.get(column, ""))
        and letters(heading) not in _NOUNS
        and samples.of(column)
    ]
    if not rivals:
        return
    candidates = [first, *rivals]
    fitting = [column for column in candidates if samples.are_distinct(column)] or candidates
    owners = {_owner(table, column) for column in fitting} - {""}
    is_clear = len(owners) < 2 or _owner(table, fitting[0]) in ("", "customer")
    question = Question(
        "code",
        "Several columns could hold the customer's code. Which does?",
        _options(table, samples, candidates),
    )
    chosen = int(table.ask(question, replies, assumed=str(fitting[0]) if is_clear else "") or fitting[0])
    if is_clear and "code" not in replies:
        others = " or ".join(table.column_name(column) for column in candidates if column != chosen)
        table.notes.append(f"The code is read from column {table.column_name(chosen)}, not from {others}.")
    del table.mapping[first]
    table.mapping[chosen] = "code"
    _follow_with_name(table, free, _owner(table, chosen))


def _follow_with_name(table: Table, free: set[int], owner: str) -> None:
    """ "Retailer ID" goes with "Retailer Name", not with "Distributor Name"."""
    names = set(table.columns_of("name"))
    for column in sorted(free - table.mapping.keys()) if owner and names <= free else ():
        is_name = VOCABULARY.knows("name", table.headings.get(column, ""))
        if is_name and _owner(table, column) == owner and all(_owner(table, each) for each in names):
            table.assign({column: "name"})
            return


def _take_names_for_names(table: Table, samples: Samples) -> None:
    """A lone "Company" is the code, unless its names repeat or are too long for codes."""
    [column] = table.columns_of("code")
    if table.columns_of("name") or letters(table.headings.get(column, "")) not in _NOUNS:
        return
    texts = [row[column] for row in table.rows.values() if column in row and len(row) > 1]
    is_unfit = len(set(texts)) < len(texts) or any(
        len(text) > (COLUMNS["code"].longest or 0) for text in texts
    )
    if is_unfit and samples.mostly(column, lambda text: " " in text):
        table.mapping[column] = "name"


def _owner(table: Table, column: int) -> str:
    return next((word for word in heading_words(table.headings.get(column, "")) if word in _NOUNS), "")


def _options(table: Table, samples: Samples, columns: list[int]) -> dict[str, str]:
    return {
        str(column): f"Column {table.column_name(column)}: {', '.join(map(quoted, samples.of(column)[:2]))}"
        for column in columns
    }
