"""Every other column with a heading is the company's own, within the limits."""

from scheduler.exchange.customer_cells import MAX_EXTRA_COLUMNS, MAX_EXTRA_HEADING, MAX_EXTRA_TEXT
from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.customers.headings import OWN_MARK

from .code import is_serial_number
from .state import Roles


def keep_the_rest(roles: Roles) -> None:
    table = roles.table
    room = MAX_EXTRA_COLUMNS - len(table.columns_of(EXTRA))
    marked = {column for column in table.columns if roles.heading(column).endswith(OWN_MARK)}
    for column in sorted((roles.free | marked) - roles.chosen - table.mapping.keys()):
        heading = roles.heading(column)
        if not heading or is_serial_number(heading):
            continue
        longest = max((len(row.get(column, "")) for row in table.rows.values()), default=0)
        if longest > MAX_EXTRA_TEXT or len(heading.removesuffix(OWN_MARK)) > MAX_EXTRA_HEADING:
            limit = f"{MAX_EXTRA_TEXT} characters a cell and {MAX_EXTRA_HEADING} a heading"
            table.notes.append(f"Column {roles.name(column)} is past the limit of {limit}.")
        elif column in marked or (room := room - 1) >= 0:
            table.mapping[column] = EXTRA
    if room < 0:
        table.notes.append(f"Up to {MAX_EXTRA_COLUMNS} of your own columns are kept.")
